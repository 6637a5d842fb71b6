import type { ColumnAttribute } from '../model/attributes.js';
import { Flag, type InstanceState } from './instance-state.js';

/** A date's baseline is its time, which costs far less than a second Date. */
function baselineOf({ type }: ColumnAttribute, value: unknown): unknown {
  return type.family === 'timestamp' ? (value as Date).getTime() : type.copy(value);
}

/** Notes that the program holds a value that it can edit in place. */
export function watchValue(state: InstanceState, attribute: ColumnAttribute, value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  state.baselines ??= new Array(state.mapper.mutableColumns.length);
  state.baselines[attribute.mutableSlot] ??= baselineOf(attribute, value);
  watch(state);
}

export function watch(state: InstanceState): void {
  if ((state.flags & Flag.handedOut) === 0) state.tracker?.watch(state);
}

/** Records the edits in place of the values that the program holds, as if they had been assigned. */
export function noticeValueEdits(state: InstanceState): void {
  const { baselines } = state;
  if (!baselines) return;
  for (const attribute of state.mapper.mutableColumns) {
    const baseline = baselines[attribute.mutableSlot];
    if (baseline === undefined) continue;
    const { type } = attribute;
    const value = state.values[attribute.slot];
    if (type.family === 'timestamp' ? (value as Date).getTime() === baseline : type.equals(value, baseline)) continue;
    state.write(attribute, value);
    baselines[attribute.mutableSlot] = baselineOf(attribute, value);
  }
}

/** Records all that the program may have changed unseen: values edited in place, and custom containers. */
export function noticeEdits(state: InstanceState): void {
  noticeValueEdits(state);
  if (state.collections) for (const members of state.collections) members?.adapter.reconcile?.();
}
