import type { ColumnAttribute } from '../model/attributes.js';
import { baselineOf, isAtBaseline } from './baselines.js';
import { Flag, type InstanceState } from './instance-state.js';
import { slotAt } from './slots.js';

/** Gives the program a column's value that it can edit in place, and watches it from then on. */
export function handOut(state: InstanceState, attribute: ColumnAttribute, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ((state.flags & Flag.sharesValues) === 0 || slotAt(state.baselines, attribute.mutableSlot) !== undefined) {
    state.hold(attribute, value);
    return value;
  }
  const copy = attribute.type.copy(value);
  state.ownValues()[attribute.slot] = copy;
  state.hold(attribute, copy);
  return copy;
}

/** Whether the object has this value in a column, but for an edit in place that is not yet noticed. */
export function showsValue(state: InstanceState, attribute: ColumnAttribute, value: unknown): boolean {
  if (attribute.type.equals(value, state.values[attribute.slot])) return true;
  const baseline = attribute.mutableSlot >= 0 ? slotAt(state.baselines, attribute.mutableSlot) : undefined;
  return baseline !== undefined && value !== null && value !== undefined && isAtBaseline(attribute, value, baseline);
}

export function watch(state: InstanceState): void {
  if ((state.flags & Flag.handedOut) === 0) state.tracker?.watch(state);
}

/** Records the edits in place of the values that the program holds, as if they had been assigned. */
export function noticeValueEdits(state: InstanceState): void {
  if (state.baselines === undefined) return;
  for (const attribute of state.mapper.mutableColumns) {
    const baseline = slotAt(state.baselines, attribute.mutableSlot);
    const value = state.values[attribute.slot];
    if (baseline === undefined || isAtBaseline(attribute, value, baseline)) continue;
    state.write(attribute, value);
    state.setBaseline(attribute, baselineOf(attribute, value));
  }
}

/** Records all that the program may have changed unseen: values edited in place, and custom containers. */
export function noticeEdits(state: InstanceState): void {
  noticeValueEdits(state);
  if (state.collections) for (const members of state.allCollections()) members.adapter.reconcile?.();
}
