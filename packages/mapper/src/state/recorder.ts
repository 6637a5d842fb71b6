import type { InstanceState } from './instance-state.js';
import type { Members } from './members.js';

/** Hears of each object and collection before it changes, whether or not that is in a session. */
export interface Recorder {
  noteState(state: InstanceState): void;
  noteMembers(members: Members): void;
}

export let recorder: Recorder | undefined;

export function recordedBy(listener: Recorder, change: () => void): void {
  const outer = recorder;
  recorder = listener;
  try {
    change();
  } finally {
    recorder = outer;
  }
}
