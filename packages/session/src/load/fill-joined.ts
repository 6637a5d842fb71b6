import {
  atomically,
  canBeRespelt,
  fillReference,
  type InstanceState,
  isLoaded,
  keyIn,
  type Link,
} from '@athanor/mapper/internal';
import type { LoadNode } from '../sql/load-plan.js';
import { bindRespelt } from '../sql/spellings.js';
import { forRelated, type LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fillCollections, inKeyOrder } from './fill.js';
import { lacksTarget } from './held-targets.js';
import { hydrate } from './hydrate.js';
import type { JoinedLoad } from './joined.js';

/** The targets of each owner, from the owner and the target of each row. */
export function targetsByOwner<Item>(
  owners: readonly (Item | undefined)[],
  targets: readonly (Item | undefined)[],
): Map<Item, Set<Item>> {
  const byOwner = new Map<Item, Set<Item>>();
  for (const [index, owner] of owners.entries()) {
    if (owner && !byOwner.has(owner)) byOwner.set(owner, new Set());
    if (owner && targets[index]) byOwner.get(owner)!.add(targets[index]);
  }
  return byOwner;
}

/** The owners for which a join has filled each relationship, and which so need no statement for it. */
export type JoinedIn = Map<LoadNode, Set<InstanceState>>;

type Rows = readonly unknown[][];
type Owners = readonly (InstanceState | undefined)[];
type Context = LoadContext & { readonly hidden: boolean; readonly done: JoinedIn };

/** Whether a row's target is the one to give its owner. For any other owner, a loader follows the key afterwards. */
function servesOwner(
  unit: UnitOfWork,
  { node, ownerKey }: JoinedLoad,
  row: readonly unknown[],
  owner: InstanceState,
  context: LoadContext,
): boolean {
  if (node.relationship.role !== 'reference') return true;
  const link = node.relationship.join as Link;
  // A snapshot may lack the parent of an anchored owner.
  if (unit.freshness.isAnchored(owner, unit.lease.source)) return false;
  if (keyIn(ownerKey, row) !== keyIn(link.childKeys, owner.values)) return false;
  // A join that nobody has asked for leaves a held target as it is, as `selectIn` does.
  return node.strategy !== undefined || lacksTarget(unit, owner, link, context);
}

async function fillReferences(
  unit: UnitOfWork,
  link: Link,
  byOwner: Map<InstanceState, Set<InstanceState>>,
): Promise<void> {
  const pairs = Array.from(byOwner, ([owner, [target]]) => [owner, target] as const);
  if (canBeRespelt(link.childKeys)) await bindRespelt(unit, link, pairs);
  atomically(() => {
    for (const [owner, target = null] of pairs) fillReference(owner, link, target);
  });
}

/** Fills the joined relationships of the owners of some rows, and notes them in `done`. */
export async function fillJoined(
  unit: UnitOfWork,
  loads: readonly JoinedLoad[],
  allRows: Rows,
  allOwners: Owners,
  context: Context,
): Promise<void> {
  for (const load of loads) {
    const { node, reader, offset, nested } = load;
    const { relationship } = node;
    const serves = allOwners.map((owner, at) => owner && servesOwner(unit, load, allRows[at]!, owner, context));
    const [rows, owners] = [allRows.filter((_, at) => serves[at]), allOwners.filter((_, at) => serves[at])];
    const targets = await hydrate(unit, reader, rows, forRelated(context), offset);
    const byOwner = targetsByOwner(owners, targets);
    if (relationship.role === 'reference') await fillReferences(unit, relationship.join as Link, byOwner);
    else {
      const members = Array.from(byOwner.values(), (own) => inKeyOrder(node, [...own]));
      const { hidden } = context;
      await fillCollections(
        unit,
        { node, owners: [...byOwner.keys()], hidden, membersOf: (at) => members[at]! },
        context,
      );
    }
    const filled = context.done.get(node) ?? new Set();
    for (const owner of byOwner.keys()) if (isLoaded(owner, relationship)) filled.add(owner);
    context.done.set(node, filled);
    await fillJoined(unit, nested, rows, targets, context);
  }
}
