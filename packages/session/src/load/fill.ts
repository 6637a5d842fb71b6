import {
  accepts,
  atomically,
  canBeRespelt,
  fillMembers,
  type InstanceState,
  type Link,
} from '@athanor/mapper/internal';
import { keep } from '../base/grouping.js';
import { isKnownVisible } from '../sql/criteria.js';
import { isNarrowed, type LoadNode } from '../sql/load-plan.js';
import { bindRespelt } from '../sql/spellings.js';
import { isNewTo, type LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { refreshStates } from './reread.js';

/** What one read has found for a collection of several owners. */
export interface FoundMembers {
  readonly node: LoadNode;
  readonly owners: readonly InstanceState[];
  /** Whether global criteria may have hidden some. */
  readonly hidden: boolean;
  membersOf(ownerIndex: number): readonly InstanceState[];
}

/** Fills collections from the rows that were read, so that each child is in the collection of the parent that it names. */
export async function fillCollections(unit: UnitOfWork, found: FoundMembers, context: LoadContext): Promise<void> {
  const { node, owners } = found;
  const extent = isNarrowed(node) ? 'part' : found.hidden ? 'visible' : 'whole';
  const showsAllChildren = node.relationship.join.kind === 'link' && extent !== 'part';
  const vanished = showsAllChildren && extent === 'whole' ? vanishedFrom(found) : [];
  if (vanished.length > 0) await refreshStates(unit, vanished, { missing: 'ignore' });
  const { join } = node.relationship;
  if (join.kind === 'link' && canBeRespelt(join.childKeys))
    await bindRespelt(
      unit,
      join,
      owners.flatMap((owner, index) => found.membersOf(index).map((child) => [child, owner] as const)),
    );
  const time = unit.tick();
  const anchors = showsAllChildren && unit.freshness.hasAnchored;
  atomically(() => {
    owners.forEach((owner, index) => {
      const members = anchors ? withAnchored(unit, found, index, context) : found.membersOf(index);
      fillMembers(owner, node.relationship, members, extent, time, isNewTo(context, owner));
    });
  });
}

/** The members that still name their owner, though its rows no longer include them. Someone else has moved or changed them. */
function vanishedFrom({ node: { relationship }, owners, membersOf }: FoundMembers): InstanceState[] {
  const vanished: InstanceState[] = [];
  owners.forEach((owner, index) => {
    const before = owner.collectionOf(relationship)?.states();
    if (!before?.length) return;
    const now = new Set(membersOf(index));
    for (const member of before) {
      const isStored = member.status === 'persistent' && member.tracker === owner.tracker && !member.modified;
      if (isStored && !now.has(member)) vanished.push(member);
    }
  });
  return vanished;
}

/** An owner's members, where some children go by their own values and not by the rows. */
function withAnchored(
  unit: UnitOfWork,
  found: FoundMembers,
  index: number,
  context: LoadContext,
): readonly InstanceState[] {
  const { node } = found;
  const { relationship: view } = node;
  const { source } = unit.lease;
  const isAnchored = (child: InstanceState): boolean => unit.freshness.isAnchored(child, source);
  const loaded = keep(found.membersOf(index), (child) => !isAnchored(child) || accepts(view, child) !== false);
  const anchored = unit.childrenOf(found.owners[index]!, view.join as Link).filter(isAnchored);
  if (anchored.length === 0 || (!view.many && loaded.length > 0)) return loaded;
  const present = new Set(loaded);
  const missing = anchored.filter(
    (child) => !present.has(child) && accepts(view, child) === true && isKnownVisible(unit, child, context),
  );
  return missing.length === 0 ? loaded : inOrder(node, [...loaded, ...missing]);
}

/** With no order asked for, members go by key, so that every database gives the same. */
export function inKeyOrder<Member extends Pick<InstanceState, 'key'>>(node: LoadNode, members: Member[]): Member[] {
  if ((node.orderBy ?? node.relationship.orderBy).length > 0) return members;
  const sorted = members.every((member, index) => index === 0 || members[index - 1]!.key! <= member.key!);
  return sorted ? members : members.sort((a, b) => (a.key! < b.key! ? -1 : 1));
}

/** By key or by position. Any other order is the database's to tell, so members stay where they are. */
function inOrder(node: LoadNode, members: InstanceState[]): InstanceState[] {
  const { collection, target } = node.relationship;
  if (!collection.position) return inKeyOrder(node, members);
  const { slot } = target.columnAttribute(collection.position);
  return members.sort((a, b) => Number(a.values[slot]) - Number(b.values[slot]));
}
