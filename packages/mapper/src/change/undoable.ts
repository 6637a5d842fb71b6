import type { InstanceState } from '../state/instance-state.js';
import type { Members } from '../state/members.js';
import { atomically } from '../state/notifications.js';
import { type Recorder, recordedBy } from '../state/recorder.js';
import { catchUpPositions } from '../state/renumbering.js';
import { MembersSnapshot, StateSnapshot } from '../state/snapshot.js';

/** Runs a change of any objects, in a session or not, and puts them all back if it throws. */
export function undoable(change: () => void): void {
  const states = new Map<InstanceState, readonly [StateSnapshot, collections: readonly Members[]]>();
  const collections = new Map<Members, MembersSnapshot>();
  const listener: Recorder = {
    noteState(state) {
      if (!states.has(state)) states.set(state, [new StateSnapshot(state), state.allCollections()]);
    },
    noteMembers(members) {
      if (!collections.has(members)) collections.set(members, new MembersSnapshot(members));
    },
  };
  atomically(() => {
    try {
      recordedBy(listener, change);
    } catch (error) {
      catchUpPositions();
      for (const [snapshot] of states.values()) snapshot.restore();
      for (const snapshot of [...collections.values()].reverse()) snapshot.restore();
      for (const [state, [, before]] of states) {
        const assigned = state
          .allCollections()
          .filter((members) => members.extent === 'assigned' && !before.includes(members));
        for (const members of assigned) members.retire('invalid');
      }
      throw error;
    }
  });
}
