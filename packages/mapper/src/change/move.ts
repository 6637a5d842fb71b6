import type { ChangeCause } from '@athanor/collections';
import { finerDigitsOf, fromIsoText, isoText } from '@athanor/core/internal';
import type { Initiator } from '../contracts/events.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';
import { type Members, membersOf, newMembers, refile } from '../state/members.js';
import { notify } from '../state/notifications.js';
import { belongsTo, findParent, parentOf } from '../state/parents.js';
import { announceToView, checkTenant, fire } from './announce.js';
import type { MemberChange, Membership } from './membership.js';
import { noteRepointed, settleReference } from './shared-keys.js';
import { accepts, follows } from './views.js';

type Parent = InstanceState | null | undefined;

/** A child changing parents. An undefined parent is one that the session does not hold. */
export interface Move {
  readonly child: InstanceState;
  readonly link: Link;
  readonly from: Parent;
  readonly to: Parent;
  /** The attribute that the program changed. Its events, its checks and its container are the caller's business. */
  readonly via?: ColumnAttribute | RelationshipAttribute;
  /** Whose attribute that is, if not the child's. */
  readonly owner?: InstanceState;
}

/** The children that must make way for another in a parent's one-to-one. */
function displacedBy(
  child: InstanceState | undefined,
  parent: InstanceState,
  view: RelationshipAttribute,
): InstanceState[] {
  const link = view.join as Link;
  const candidates = membersOf(parent, view)?.states() ?? parent.tracker?.childrenOf(parent, link) ?? [];
  return candidates.filter(
    (other) => other !== child && belongsTo(other, link, parent) && accepts(view, other) !== false,
  );
}

/** What a `set` event shows of the parent before. One that only a flush has read counts as not loaded. */
export function previousValue(parent: Parent): object | null | undefined {
  if (parent === null) return null;
  return parent?.concealed ? undefined : parent?.entity;
}

function isOwn({ via, owner }: Move, parent: InstanceState, view: RelationshipAttribute): boolean {
  return view === via && parent === owner;
}

/** Fires the events of every attribute that follows the move, and runs their checks. Nothing changes yet. */
export function announceMove(move: Move, initiator: Initiator): void {
  const { child, link, from, to, via } = move;
  if (to) checkTenant(child, to);
  if (to !== undefined) {
    for (const reference of link.references) {
      if (reference !== via && child.mapper.isA(reference.owner)) {
        fire('set', child, reference, to?.entity ?? null, previousValue(from), initiator);
      }
    }
  }
  for (const view of link.views) {
    if (from && !isOwn(move, from, view) && follows(from, view, child, false)) {
      announceToView(from, view, child, false, initiator);
    }
    if (!to || isOwn(move, to, view) || !follows(to, view, child, true)) continue;
    announceToView(to, view, child, true, initiator);
    if (view.many || view.options.viewOnly) continue;
    for (const other of displacedBy(child, to, view)) {
      announceMove({ child: other, link, from: to, to: null, via: view, owner: to }, initiator);
    }
  }
}

/** Points the child at its new parent, and brings the foreign key and both parents' collections into line. */
export function applyMove(move: Move): void {
  const { child, link, from, to } = move;
  // A custom container may refuse by throwing, so the new parent's go first.
  if (to) enter(move, to);
  child.touch();
  child.setParent(link, to);
  if (move.via?.kind !== 'column') copyKey(child, link, to ?? null);
  // The flush under way will store that parent's key, though the column does not show it yet.
  if (from?.hasRow && from.key === undefined) for (const key of link.childKeys) child.force(key);
  if (to === undefined) child.tracker?.noteStray(child, link);
  markOrphan(move);
  if (from) leave(move, from);
  for (const reference of link.references) notify(child, reference.key);
  refile(child, 'load');
}

function enter(move: Move, parent: InstanceState): void {
  const { child, link } = move;
  for (const view of link.views) {
    if (isOwn(move, parent, view) || !follows(parent, view, child, true)) continue;
    const displaces = !view.many && !view.options.viewOnly;
    const members = displaces ? vacate(parent, view, child) : membersOf(parent, view);
    members?.include(child, true, 'change');
  }
  record(parent, link, child, true);
}

function leave(move: Move, parent: InstanceState): void {
  for (const view of move.link.views) {
    if (!isOwn(move, parent, view)) parent.collectionOf(view)?.include(move.child, false, 'change');
  }
  record(parent, move.link, move.child, false, move.owner === parent);
}

/** The moves that empty a parent's one-to-one of all but `kept`. */
export function displacements(parent: InstanceState, view: RelationshipAttribute, kept?: InstanceState): Move[] {
  const link = view.join as Link;
  return displacedBy(kept, parent, view).map((child) => ({
    child,
    link,
    from: parent,
    to: null,
    via: view,
    owner: parent,
  }));
}

/** Empties a parent's one-to-one of all but `kept`. If it was not loaded, a flush looks for a stored child to displace. */
export function vacate(parent: InstanceState, view: RelationshipAttribute, kept?: InstanceState): Members {
  const moves = displacements(parent, view, kept);
  let members = membersOf(parent, view);
  if (!members) {
    parent.touch();
    members = newMembers(parent, view).install();
    members.extent = 'assigned';
    members.loadedAt = parent.tracker?.tick() ?? 0;
    parent.tracker?.noteLoaded(parent);
    notify(parent, view.key);
  }
  for (const move of moves) {
    members.include(move.child, false, 'change');
    applyMove(move);
  }
  return members;
}

function record(parent: InstanceState, link: Link, child: InstanceState, present: boolean, byOwner = false): void {
  // A new parent's collections are loaded and all their members are new, so they are the record.
  const needed = parent.hasRow ? link.views.length > 0 : link.views.some((view) => view.writeOnly);
  if (!needed) return;
  parent.touch();
  const stored = parent.ledgerOf(link)?.get(child)?.stored ?? !present;
  const queued = present && awaitsPosition(parent, link);
  parent.record(link, child, stored !== present || queued ? { present, stored, queued, byOwner } : undefined);
}

/** Has a filtered collection that is loaded before the next flush look at a child which its stored row would leave out. */
export function expectMember(parent: InstanceState, link: Link, child: InstanceState): void {
  if (parent.ledgerOf(link)?.has(child)) return;
  parent.touch();
  parent.record(link, child, { present: true, stored: true });
}

/** Whether a child that arrives gets its position only when a flush has loaded the parent's ordered list. */
function awaitsPosition(parent: InstanceState, link: Link): boolean {
  return link.views.some(
    (view) => view.collection.position && !view.options.viewOnly && (parent.collectionOf(view)?.lacksPositions ?? true),
  );
}

/** The columns that are set to null when a child loses its parent. One that another key shares stays, if it can. */
export function clearedKeys(link: Link): readonly ColumnAttribute[] {
  if (link.childKeys.length === 1) return link.childKeys;
  const candidates = link.childKeys.filter((key) => key.nullable || !link.nullable);
  const own = candidates.filter((key) => key.links.length === 1);
  return own.length > 0 ? own : candidates;
}

function copyKey(child: InstanceState, link: Link, parent: InstanceState | null): void {
  const keys = parent ? link.childKeys : clearedKeys(link);
  settleReference(child, link);
  if (!parent) giveBackSharedKeys(child, link);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    const value = parent ? parent.values[link.parentKeys[index]!.slot] : null;
    // A key that is not generated yet is filled in by the flush, from the reference.
    const was = child.values[key.slot];
    child.write(key, value === undefined ? (child.hasRow ? null : undefined) : coerceKey(key, value));
    if (child.extras) child.markChosen(key);
    if (parent) noteRepointed(child, link, key, was);
    if (child.suspect) child.force(key);
    if (value === undefined || key.links.length === 1) continue;
    for (const other of key.links) if (other !== link) followSharedKey(child, other, key);
  }
}

/** A reference that is emptied no longer needs what it had put in the columns that it shares. */
function giveBackSharedKeys(child: InstanceState, link: Link): void {
  for (const { shared, was, by } of child.extras?.repointed ?? []) {
    if (by !== link) continue;
    child.write(shared, was);
    for (const other of shared.links) if (other !== link) followSharedKey(child, other, shared);
  }
}

/** A parent's key as the child's column holds it. */
export function coerceKey({ type }: Pick<ColumnAttribute, 'type'>, value: unknown): unknown {
  if (value === null || value === undefined) return value;
  switch (type.family) {
    case 'integer':
    case 'double':
      return Number(value);
    case 'bigint':
      return BigInt(typeof value === 'string' ? value.replace(/\.0*$/, '') : (value as number | bigint));
    case 'decimal':
      return type.check(String(value), 'A foreign key');
    case 'timestamp':
      // A column takes finer digits only from its own rows, and these must not be lost on the way.
      return finerDigitsOf(value as Date) ? fromIsoText(isoText(value as Date), type) : type.copy(value);
    default:
      return type.copy(value);
  }
}

/** A column that two foreign keys share was written for one, so the other may now name a different parent. */
function followSharedKey(child: InstanceState, link: Link, key: ColumnAttribute): void {
  const from = child.parentIn(link);
  if (!from) return;
  const expected = from.values[link.parentKeys[link.childKeys.indexOf(key)]!.slot];
  if (expected === undefined || key.type.equals(coerceKey(key, expected), child.values[key.slot])) return;
  applyMove({ child, link, from, to: findParent(child, link, child.values), via: key });
}

const deletesOrphans = ({ options }: RelationshipAttribute): boolean => options.deleteOrphan === true;

function markOrphan(move: Move): void {
  const { child, link, from, to } = move;
  child.forgetOrphaning(link);
  const owning = link.references.find(deletesOrphans);
  if (owning) child.tracker?.noteOrphan();
  // A stored target is found by the stored key, but nothing else remembers a new one.
  if (owning && from && !from.hasRow) {
    from.touch();
    from.markOrphanOf(owning);
  }
  if (to === null) orphan(move);
}

function orphan({ child, link, from, via }: Move): void {
  const view = link.views.find(
    (candidate) =>
      candidate.options.deleteOrphan &&
      (candidate === via || (from ? follows(from, candidate, child, false) : accepts(candidate, child))),
  );
  if (!view) return;
  child.markOrphanOf(view);
  child.tracker?.noteOrphan();
}

/** Shows a child in the loaded collections of the parent that it already has, or no longer shows it. */
export function showIn(
  parent: InstanceState,
  link: Link,
  child: InstanceState,
  present: boolean,
  cause: ChangeCause,
): void {
  for (const view of link.views) {
    const fits = present && accepts(view, child);
    const members = fits && parent.mapper.isA(view.owner) ? membersOf(parent, view) : parent.collectionOf(view);
    if (!members || fits === undefined) continue;
    const isChosenByProgram = members.extent === 'part' || members.extent === 'assigned';
    if (!(fits && cause === 'load' && (isChosenByProgram || child.concealed))) members.include(child, fits, cause);
  }
}

/** Makes a child that comes into a session a member of the parent that it names. */
export function rejoin(child: InstanceState, link: Link, parent: InstanceState): void {
  child.setParent(link, parent);
  if (parent.ledgerOf(link)?.get(child)?.present) return;
  if (parent.hasRow) enter({ child, link, from: null, to: parent }, parent);
  else showIn(parent, link, child, true, 'change');
}

function moveOf({ owner, view, member, present }: MemberChange): Move {
  const link = view.join as Link;
  return {
    child: member,
    link,
    from: present ? parentOf(member, link) : owner,
    to: present ? owner : null,
    via: view,
    owner,
  };
}

export const linkMembership: Membership = {
  holds: (owner, view, member) => belongsTo(member, view.join as Link, owner),
  announce: (change) => announceMove(moveOf(change), change.initiator),
  apply: (change) => applyMove(moveOf(change)),
};
