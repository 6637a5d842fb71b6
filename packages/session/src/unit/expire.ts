import { atomically, type InstanceState, noticeEdits } from '@athanor/mapper/internal';
import { announce } from './status.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Marks objects as stale, and unloads their collections. Changes that are not yet flushed stay. */
export function expire(unit: UnitOfWork, states: readonly InstanceState[], by: 'program' | 'commit'): void {
  const stored = states.filter(({ status }) => status === 'persistent');
  atomically(() => {
    for (const state of stored) {
      noticeEdits(state);
      state.markExpired();
      for (const members of state.allCollections()) {
        if (members.extent === 'assigned') continue;
        // A rollback goes back to how the commit left things, not to before it.
        if (by === 'program') unit.rememberMembers(members);
        members.retire('invalid');
      }
    }
  });
  for (const state of stored) announce(unit, state, 'expire');
}
