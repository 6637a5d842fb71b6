import { atomically, type InstanceState, relink, type StateSnapshot } from '@athanor/mapper/internal';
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
    // Objects that were waiting for an unsaved one when the level began still are.
    const waiting = (unit.changes.take()?.dirty.toArray() ?? []).filter((state) => !oldest.has(state));
    for (const state of oldest.keys()) unit.identity.spaceOf(state.mapper).remove(state);
    for (const snapshot of oldest.values()) restoreState(unit, snapshot, transitions);
    for (const snapshot of level.collections.toReversed()) {
      const { state } = snapshot.members;
      if (isOwn(unit, state) && !spared.has(state)) snapshot.restore();
    }
    if (unit.freshness.now > level.startedAt)
      undoLoads(unit, level, [...(level.loaded ?? unit.identity.states()), ...oldest.keys()]);
    if (!level.parent) level.closeJournals();
    if (level.firstWriteAt < Number.POSITIVE_INFINITY) unit.streams.noteAnyRowWritten();
    for (const state of waiting) unit.changes.unflushed.dirty.add(state);
  });
  transitions.announce();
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
