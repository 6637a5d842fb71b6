import { atomically, Flag, type InstanceState, relink, type StateSnapshot } from '@athanor/mapper';
import { Transitions } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { UndoLevel } from './undo-level.js';

/** Puts the session's objects back as they were when the innermost level began, and begins that level again. */
export function restore(unit: UnitOfWork): void {
  const transitions = new Transitions(unit);
  atomically(() => {
    noticeEditsQuietly(unit);
    const level = unit.undo;
    const oldest = new Map<InstanceState, StateSnapshot>();
    for (const snapshot of level.states) {
      const { state } = snapshot;
      if (!oldest.has(state) && (state.tracker ?? unit) === unit) oldest.set(state, snapshot);
    }
    // Objects that were waiting for an unsaved one when the level began still are.
    const waiting = [...(unit.takeChanges()?.dirty ?? [])].filter((state) => !oldest.has(state));
    for (const state of oldest.keys()) unit.identity.spaceOf(state.mapper).remove(state);
    for (const snapshot of oldest.values()) restoreState(unit, snapshot, transitions);
    for (const snapshot of level.collections.toReversed()) {
      if ((snapshot.members.state.tracker ?? unit) === unit) snapshot.restore();
    }
    unit.undo = new UndoLevel(level.parent, unit.clock);
    if (unit.clock > level.startedAt) undoLoads(unit, level, [...unit.identity.states(), ...oldest.keys()]);
    for (const state of waiting) unit.changes.dirty.add(state);
  });
  transitions.announce();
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
  state.key = key;
  state.freshAt = 0;
  if (status !== 'deleted') unit.deleted?.delete(state);
  if (expunged || status === 'transient' || status === 'detached') {
    transitions.release(state);
    return;
  }
  state.tracker = unit;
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
  if (state.flags & Flag.modified) unit.changes.dirty.add(state);
}

function undoLoads(unit: UnitOfWork, { startedAt, firstWriteAt }: UndoLevel, states: readonly InstanceState[]): void {
  for (const state of states) {
    for (const members of state.collections ?? []) {
      if (!members || members.loadedAt <= startedAt) continue;
      if (!members.withOwner || members.loadedAt > firstWriteAt) members.retire('invalid');
    }
    if (state.tracker !== unit || state.loadedAt <= firstWriteAt) continue;
    state.flags |= Flag.suspect;
    for (const link of state.mapper.links) {
      if (state.parents?.[link.parentSlot]?.hasRow === false) relink(state, link, undefined, undefined);
    }
  }
}
