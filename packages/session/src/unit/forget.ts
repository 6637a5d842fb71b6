import { dropReferences, type InstanceState, leaveJunctions, leaveParents } from '@athanor/mapper/internal';
import { detach } from './attach.js';
import { Transitions } from './status.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Takes an object out of the identity map as one whose row this transaction deletes. */
export function markDeleted(unit: UnitOfWork, state: InstanceState, values?: readonly unknown[]): void {
  unit.undo.remember(state, values);
  unit.identity.spaceOf(state.mapper).remove(state);
  state.markDeleted();
  unit.undo.noteDeleted(state);
}

/** Shows that rows have gone with no flush: `deleted` by a statement of this transaction, or found `missing`. */
export function forgetRows(unit: UnitOfWork, states: readonly InstanceState[], why: 'deleted' | 'missing'): void {
  if (states.length === 0) return;
  const gone = new Set(states);
  const transitions = new Transitions(unit);
  for (const state of states) {
    leaveParents(state, gone);
    leaveJunctions(unit, state, 'all', gone);
    dropReferences(unit, state, gone);
  }
  for (const state of states) {
    if (why === 'missing') detach(unit, state, transitions);
    else {
      markDeleted(unit, state);
      unit.changes.unflushed.forget(state);
      transitions.set(state, 'deleted');
    }
  }
  transitions.announce();
}
