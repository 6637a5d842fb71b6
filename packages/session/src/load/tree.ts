import {
  accepts,
  atomically,
  canBeRespelt,
  fillReference,
  type InstanceState,
  type Link,
} from '@athanor/mapper/internal';
import { keep } from '../base/grouping.js';
import type { LoadNode } from '../sql/load-plan.js';
import { bindRespelt } from '../sql/spellings.js';
import type { LoadContext, Related } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fillCollections } from './fill.js';
import { fetchRelated } from './related.js';

type TreeNode = Pick<InstanceState, 'mapper' | 'hasRow' | 'values' | 'storedValues'>;

/** The targets of each owner that is within a node's depth of the roots. Each is visited once, so a cycle ends. */
export function branchesOf<Node extends TreeNode>(
  { relationship, depth = 1 }: LoadNode,
  roots: readonly Node[],
  { targetsOf }: Related<Node>,
): Map<Node, readonly Node[]> {
  const leadsOn = (target: Node): boolean =>
    target.mapper.isA(relationship.owner) &&
    (relationship.role === 'members' || accepts(relationship, target) !== false);
  const branches = new Map<Node, readonly Node[]>();
  for (let level = 1, owners = roots; owners.length > 0; level++) {
    for (const owner of owners) branches.set(owner, targetsOf(owner.storedValues));
    const targets = new Set(level < depth ? owners.flatMap((owner) => branches.get(owner)!) : []);
    owners = [...targets].filter((target) => !branches.has(target) && leadsOn(target));
  }
  return branches;
}

/** Loads all the levels of a recursive node in one statement, and returns the objects that it has reached. */
export async function loadTree(
  unit: UnitOfWork,
  node: LoadNode,
  all: readonly InstanceState[],
  context: LoadContext,
): Promise<InstanceState[]> {
  const { role, join } = node.relationship;
  const roots = keep(all, ({ hasRow }) => hasRow);
  const [related] = await fetchRelated(
    unit,
    [node],
    roots.map(({ storedValues }) => storedValues),
    context,
  );
  const branches = branchesOf(node, roots, related);
  const owners = [...branches.keys()];
  if (role === 'members') {
    const membersOf = (index: number): readonly InstanceState[] => branches.get(owners[index]!)!;
    await fillCollections(unit, { node, owners, hidden: related.hidden, membersOf }, context);
  } else {
    const link = join as Link;
    const unmoved = owners.filter((owner) => !link.childKeys.some((key) => owner.isChanged(key)));
    if (canBeRespelt(link.childKeys))
      await bindRespelt(
        unit,
        link,
        unmoved.map((owner) => [owner, branches.get(owner)![0]]),
      );
    atomically(() => {
      for (const owner of unmoved) fillReference(owner, link, branches.get(owner)![0] ?? null);
    });
  }
  return [...new Set([...branches.values()].flat())];
}
