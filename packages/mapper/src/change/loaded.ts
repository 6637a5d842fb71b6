import { AthanorError } from '@athanor/events';
import { NotLoadedError } from '../errors.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';
import { type Extent, type Members, newMembers, refile } from '../state/members.js';
import { notify } from '../state/notifications.js';
import { belongsTo, findParent, parentOf } from '../state/parents.js';
import { noticeValueEdits } from '../state/watch.js';
import { refilter } from './column.js';
import { announceMove, applyMove, type Move, showIn } from './move.js';
import { accepts } from './views.js';

/**
 * Takes in what the database holds for some columns, without overwriting a change that is not yet flushed.
 * `values` is by slot, and undefined where a column was not read.
 */
export function applyStoredValues(state: InstanceState, values: readonly unknown[]): void {
  noticeValueEdits(state);
  let differing: ColumnAttribute[] | undefined;
  for (const attribute of state.mapper.columns) {
    const value = values[attribute.slot];
    if (value === undefined || attribute.type.equals(state.storedValue(attribute), value)) continue;
    differing ??= [];
    differing.push(attribute);
  }
  if (!differing) return;
  // A column that was not loaded can hold nothing that a rollback must take back, unless something has been written.
  const onlyFillsIn = differing.every((attribute) => state.storedValue(attribute) === undefined);
  if (!onlyFillsIn || state.tracker?.hasWritten) state.tracker?.remember(state);
  const links = new Map(differing.flatMap(({ links }) => links).map((link) => [link, parentOf(state, link)]));
  for (const attribute of differing) {
    // A reference to a parent that has no key yet is a change, though its column may not show it.
    if (attribute.links.some((link) => links.get(link)?.hasRow === false)) state.force(attribute);
    state.settle(attribute, values[attribute.slot]);
  }
  for (const [link, from] of links) {
    if (!link.childKeys.some((key) => state.isChanged(key)))
      relink(state, link, from, findParent(state, link, state.values));
  }
  refile(state, 'load');
  for (const attribute of differing) refilter(state, attribute, 'load');
}

/** Takes in a value that a write has produced, such as a generated key. References are already as they should be. */
export function applyWrittenValue(state: InstanceState, attribute: ColumnAttribute, value: unknown): void {
  state.settle(attribute, value);
  if (state.extras) refile(state, 'load');
  if (attribute.filters.length > 0) refilter(state, attribute, 'load');
}

/**
 * Makes the row that an insert has stored the object's array of values, if that only fills in what was unset and
 * nothing need hear of it. It then takes no copy. Otherwise it returns false.
 */
export function adoptWrittenRow(state: InstanceState, row: readonly unknown[]): boolean {
  const { values, mapper } = state;
  const { storage, attributeChanged } = mapper.manager;
  if (state.stored || state.extras || storage || attributeChanged) return false;
  for (const { slot, filters } of mapper.columns) {
    if (row[slot] !== values[slot] && (values[slot] !== undefined || filters.length > 0)) return false;
  }
  state.takeValues(row);
  state.shareValues();
  return true;
}

/** Shows a change of parent that the database already has. It fires no event and records nothing to flush. */
export function relink(
  child: InstanceState,
  link: Link,
  from: InstanceState | null | undefined,
  to: InstanceState | null | undefined,
): void {
  child.setParent(link, to);
  if (from && from !== to) showIn(from, link, child, false, 'load');
  if (to) showIn(to, link, child, true, 'load');
  if (from !== to) for (const { key } of link.references) notify(child, key);
}

/** Loads a reference. `parent` is null if the key names no row that the query could see. */
export function fillReference(child: InstanceState, link: Link, parent: InstanceState | null): void {
  const current = child.parentIn(link);
  const unseen = parent ? undefined : parentOf(child, link);
  if (unseen?.concealed) unseen.setConcealed('hidden');
  if ((current && !parent) || current === parent || (parent && !belongsTo(child, link, parent))) return;
  child.setParent(link, parent);
  for (const { key } of link.references) notify(child, key);
}

function stillJoined(owner: InstanceState, view: RelationshipAttribute, member: InstanceState): boolean {
  const { join } = view;
  if (member.wasDeleted) return false;
  if (view.filter && member.stored && accepts(view, member) === false) return false;
  if (join.kind === 'junction') return owner.ledgerOf(join)?.get(member)?.present !== false;
  if (!belongsTo(member, join, owner)) return false;
  member.setParent(join, owner);
  return true;
}

function thoseStillJoined(
  owner: InstanceState,
  view: RelationshipAttribute,
  loaded: readonly InstanceState[],
): readonly InstanceState[] {
  let kept: InstanceState[] | undefined;
  for (let index = 0; index < loaded.length; index++) {
    if (stillJoined(owner, view, loaded[index]!)) kept?.push(loaded[index]!);
    else kept ??= loaded.slice(0, index);
  }
  return kept ?? loaded;
}

function areSame(a: readonly InstanceState[], b: readonly InstanceState[]): boolean {
  return a.length === b.length && a.every((member, index) => member === b[index]);
}

/** Loads a collection, or loads it again in the same container, and replays the changes that are not yet flushed. */
export function fillMembers(
  owner: InstanceState,
  view: RelationshipAttribute,
  loaded: readonly InstanceState[],
  extent: Extent,
  time: number,
  withOwner = false,
): void {
  const existing = owner.collectionOf(view);
  existing?.adapter.reconcile?.();
  let stored = thoseStillJoined(owner, view, loaded);
  if (existing?.extent === 'assigned') stored = displaceStored(existing, stored);
  if (view.collection.position && extent !== 'part') stored = byPosition(owner, view, stored);
  if (!view.many && stored.length > 1) {
    throw new AthanorError(
      'MULTIPLE_RESULTS',
      `${view.label} of ${owner.label} is a one-to-one, but ${stored.length} rows fit. Make its foreign key unique.`,
    );
  }
  if (stored.length > 1 && view.collection.needsMembers) {
    const { adapter } = existing ?? newMembers(owner, view);
    ifLoaded(() => adapter.checkReset?.(stored.map(({ entity }) => entity)));
  }

  const members = existing ?? newMembers(owner, view);
  const same = existing !== undefined && areSame(existing.states(), stored);
  if (existing && (!same || extent !== existing.extent)) owner.tracker?.rememberMembers(existing);
  if (!same) members.reset(stored, 'load');
  if (!existing) {
    members.loadedAt = time;
    members.withOwner = withOwner;
    owner.tracker?.noteLoaded(owner);
  }
  const changesLackPositions = !existing || (existing.extent === 'part' && view.collection.needsMembers === true);
  members.freshAt = time;
  members.extent = extent;
  replay(members, changesLackPositions && !members.lacksPositions);
  members.install();
}

/**
 * Runs a map's check of its keys. Those may be read through relationships that the query has yet to load: it then
 * returns false, and the map checks them when it is first used.
 */
function ifLoaded(check: () => void): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof NotLoadedError) return false;
    throw error;
  }
}

/** The members of an ordered list that have their positions, in the order that changes not yet flushed have given them. */
function byPosition(
  owner: InstanceState,
  view: RelationshipAttribute,
  stored: readonly InstanceState[],
): readonly InstanceState[] {
  const ledger = owner.ledgerOf(view.join);
  if (!ledger?.size && !stored.some((member) => member.stored)) return stored;
  const placed = new Set(stored);
  for (const [member, { present, queued }] of ledger ?? []) {
    if (queued) placed.delete(member);
    else if (present && accepts(view, member) !== false) placed.add(member);
  }
  const { slot } = view.target.columnAttribute(view.collection.position!);
  return [...placed].sort((a, b) => Number(a.values[slot]) - Number(b.values[slot]));
}

/** Shows the changes that are not yet flushed. Those made while it was unloaded or partial have yet to be numbered. */
function replay(members: Members, renumber: boolean): void {
  const cause = renumber ? 'change' : 'load';
  const { state, attribute } = members;
  const ledger = state.ledgerOf(attribute.join);
  if (!ledger?.size) return;
  for (const [member, { present, stored, queued }] of ledger) {
    if (queued && renumber && attribute.collection.position) state.record(attribute.join, member, { present, stored });
    if (!present || members.has(member) || accepts(attribute, member) === false) continue;
    const isChecked = ifLoaded(() => members.adapter.checkInsert?.(member.entity));
    members.include(member, true, isChecked ? cause : 'load');
  }
  // An ordered list closes the gaps that removals left.
  if (renumber && [...ledger.values()].some(({ present }) => !present)) members.reset(members.states(), cause);
}

/** Completes an assignment to a one-to-one that was not loaded: whatever else the database had there is taken away. */
function displaceStored(members: Members, stored: readonly InstanceState[]): InstanceState[] {
  const { state: owner, attribute: view } = members;
  for (const child of stored) {
    if (members.has(child)) continue;
    const move: Move = { child, link: view.join as Link, from: owner, to: null, via: view, owner };
    announceMove(move, { entity: owner.entity, attribute: view.key, operation: 'set' });
    applyMove(move);
  }
  return members.states();
}
