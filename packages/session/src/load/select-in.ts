import {
  atomically,
  canBeRespelt,
  fillReference,
  type InstanceState,
  keyIn,
  type Link,
  parentOf,
} from '@athanor/mapper/internal';
import { keep } from '../base/grouping.js';
import type { LoadNode } from '../sql/load-plan.js';
import { bindRespelt } from '../sql/spellings.js';
import { type LoadContext, PRESENT } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fetchByValues } from './by-values.js';
import { fillCollections } from './fill.js';
import type { JoinedIn } from './fill-joined.js';
import { lacksTarget } from './held-targets.js';
import { targetReader } from './joined.js';
import { fetchRelated, type NodeGroup } from './related.js';

/** The key of a locked object may name a row that is newer than the snapshot, and that only a locking read finds. */
async function fetchPastSnapshot(
  unit: UnitOfWork,
  node: LoadNode,
  owners: readonly InstanceState[],
  context: LoadContext,
): Promise<void> {
  const link = node.relationship.join as Link;
  const locked = unit.lease.source === 'snapshot' ? owners.filter((owner) => unit.freshness.isLocked(owner)) : [];
  if (locked.length === 0) return;
  const keys = locked.map(({ values }) => link.childKeys.map(({ slot }) => values[slot]));
  await fetchByValues(unit, targetReader(node), link.parentKeys, keys, { ...context, lock: PRESENT }, true);
  for (const owner of locked) fillReference(owner, link, parentOf(owner, link) ?? null);
}

async function selectReferences(
  unit: UnitOfWork,
  node: LoadNode,
  owners: readonly InstanceState[],
  context: LoadContext,
  done?: JoinedIn,
): Promise<void> {
  const link = node.relationship.join as Link;
  for (const owner of owners) {
    const parent = parentOf(owner, link);
    // Kept on the owner, so that it can be read after the session has closed.
    if (parent?.hasRow && !parent.concealed) fillReference(owner, link, parent);
  }
  const wanted = owners.filter((owner) => lacksTarget(unit, owner, link, context));
  if (wanted.length === 0) return;
  const keys = wanted.map(({ values }) => values.slice());
  const [{ targetsOf }] = await fetchRelated(unit, [node], keys, context, done);
  if (canBeRespelt(link.childKeys))
    await bindRespelt(
      unit,
      link,
      wanted.map((owner, index) => [owner, targetsOf(keys[index]!)[0]]),
    );
  await fetchPastSnapshot(
    unit,
    node,
    wanted.filter((_, index) => targetsOf(keys[index]!).length === 0),
    context,
  );
  atomically(() => {
    for (const [index, owner] of wanted.entries()) {
      const moved = keyIn(link.childKeys, owner.values) !== keyIn(link.childKeys, keys[index]!);
      if (!moved) fillReference(owner, link, targetsOf(keys[index]!)[0] ?? null);
    }
  });
}

/** Loads a relationship for its owners, by their keys. */
export async function selectIn(
  unit: UnitOfWork,
  nodes: NodeGroup,
  all: readonly InstanceState[],
  context: LoadContext,
  done?: JoinedIn,
): Promise<void> {
  if (nodes[0].relationship.role === 'reference') return selectReferences(unit, nodes[0], all, context, done);
  const owners = keep(all, ({ hasRow }) => hasRow);
  if (owners.length === 0) return;
  const values = owners.map((owner) => owner.storedValues);
  const related = await fetchRelated(unit, nodes, values, context, done);
  for (const [at, { targetsOf, hidden }] of related.entries()) {
    const membersOf = (index: number): readonly InstanceState[] => targetsOf(values[index]!);
    await fillCollections(unit, { node: nodes[at]!, owners, hidden, membersOf }, context);
  }
}
