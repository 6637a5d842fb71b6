import { atomically, type InstanceState, type Members, relink, type StateSnapshot } from '@athanor/mapper/internal';
import type { ChangeSet } from '../state/change-set.js';
import type { UndoLevel } from '../state/undo-level.js';
import { Transitions } from './status.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Puts the session's objects back as they were when the innermost level began, and begins that level again. */
export function restore(unit: UnitOfWork): void {
  const transitions = new Transitions(unit);
  atomically(() => {
    noticeEditsQuietly(unit);
    const level = unit.undo.restart();
    const oldest = oldestSnapshots(level);
    const spared = spare(unit, level, oldest);
    for (const state of level.foreign) if (oldest.delete(state)) spared.add(state);
    unit.undo.keepForeign(level);
    const changes = unit.changes.take();
    const [added, changed] = [changes?.pending.toArray() ?? [], changes?.dirty.toArray() ?? []];
    const streamed = [...oldest.keys()].filter((state) => unit.identity.spaceOf(state.mapper).isWeak(state));
    for (const state of oldest.keys()) unit.identity.spaceOf(state.mapper).remove(state);
    for (const snapshot of oldest.values()) restoreState(unit, snapshot, transitions);
    for (const state of streamed) unit.identity.spaceOf(state.mapper).weaken(state);
    for (const snapshot of level.collections.toReversed()) {
      const { state } = snapshot.members;
      if (isOwn(unit, state) && !spared.has(state)) snapshot.restore();
    }
    if (unit.freshness.now > level.startedAt)
      undoLoads(unit, level, [...(level.loaded ?? unit.identity.states()), ...oldest.keys()]);
    if (!level.parent) level.closeJournals();
    if (level.firstWriteAt < Number.POSITIVE_INFINITY) unit.streams.noteAnyRowWritten();
    for (const state of changed) if (!oldest.has(state)) unit.changes.unflushed.dirty.add(state);
    if (changes && level.parent) keepOtherChanges(unit, changes, added);
    for (const state of level.foreign) for (const members of state.allCollections()) dropUndone(members, oldest);
  });
  transitions.announce();
}

/** What was waiting for a flush and was not the undone level's doing is waiting still. */
function keepOtherChanges(unit: UnitOfWork, changes: ChangeSet, added: readonly InstanceState[]): void {
  const { unflushed } = unit.changes;
  for (const state of added) {
    if (state.tracker !== unit || state.status !== 'pending') continue;
    const { placed } = state;
    unflushed.addPending(state);
    if (placed) unflushed.keepPlace(state);
  }
  for (const state of changes.doomed) if (state.doomed) unflushed.doomed.add(state);
  for (const link of changes.strays.links())
    for (const child of changes.strays.along(link)) unflushed.strays.add(child, link);
  unflushed.hasOrphans = changes.hasOrphans;
  if (unflushed.pending.size + unflushed.dirty.size + unflushed.doomed.size > 0) unit.changes.note();
}

/** Takes the objects whose insert has been undone out of a collection that is not being restored. */
function dropUndone(members: Members, restored: ReadonlyMap<InstanceState, StateSnapshot>): void {
  for (const member of members.states()) {
    if (member.tracker || member.hasRow || !restored.has(member)) continue;
    members.include(member, false, 'load');
    members.state.record(members.attribute.join, member, undefined);
  }
}

function oldestSnapshots({ states }: UndoLevel): Map<InstanceState, StateSnapshot> {
  const oldest = new Map<InstanceState, StateSnapshot>();
  for (const snapshot of states) if (!oldest.has(snapshot.state)) oldest.set(snapshot.state, snapshot);
  return oldest;
}

/** Takes out the objects that another session has had since, and expunged ones whose changes were never written. */
function spare(unit: UnitOfWork, level: UndoLevel, snapshots: Map<InstanceState, StateSnapshot>): Set<InstanceState> {
  const spared = new Set<InstanceState>();
  let flushed: Set<InstanceState> | undefined;
  for (const [state, snapshot] of snapshots) {
    if (state.tracker === unit) continue;
    flushed ??= new Set(level.flushed.flat());
    const unwritten = state.modified && !state.doomed && !flushed.has(state) && snapshot.hasSameRow;
    if (!unwritten && isOwn(unit, state)) continue;
    spared.add(state);
    snapshots.delete(state);
  }
  return spared;
}

/** Whether no other session has had the object since this one did. */
function isOwn(unit: UnitOfWork, { tracker, extras }: InstanceState): boolean {
  return tracker ? tracker === unit : !extras?.takenBy || extras.takenBy.deref() === unit;
}

function noticeEditsQuietly(unit: UnitOfWork): void {
  try {
    unit.noticeEdits('all');
  } catch {
    // A custom container holds something that it may not, and is about to be put right.
  }
}

function restoreState(unit: UnitOfWork, snapshot: StateSnapshot, transitions: Transitions): void {
  const { state, status, key } = snapshot;
  const expunged = state.status === 'detached';
  snapshot.restore();
  // A stale object may take another writer's version, which the end of a savepoint must not allow.
  state.markRead(unit.undo.nested ? snapshot.freshAt : 0);

  if (expunged || status === 'transient' || status === 'detached') {
    transitions.release(state);
    return;
  }
  state.reenter(unit);
  transitions.set(state, status);
  if (status !== 'persistent') return;
  const keys = unit.identity.spaceOf(state.mapper);
  const usurper = keys.get(key!);
  // Of two objects for one row, the one that the session had first stays.
  if (usurper && usurper.loadedAt < state.loadedAt) {
    transitions.release(state);
    return;
  }
  if (usurper) transitions.release(usurper);
  keys.add(state, key!);
  if (state.modified) unit.changes.unflushed.dirty.add(state);
}

function undoLoads(unit: UnitOfWork, { startedAt, firstWriteAt }: UndoLevel, states: readonly InstanceState[]): void {
  for (const state of states) {
    for (const members of state.allCollections()) {
      if (members.loadedAt <= startedAt) continue;
      if (!members.withOwner || members.loadedAt > firstWriteAt) members.retire('invalid');
    }
    if (state.tracker !== unit || state.loadedAt <= firstWriteAt) continue;
    state.setSuspect(true);
    for (const link of state.mapper.links) {
      if (state.parentIn(link)?.hasRow === false) relink(state, link, undefined, undefined);
    }
  }
}
