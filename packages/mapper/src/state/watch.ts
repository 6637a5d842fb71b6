import { isDeepStrictEqual } from 'node:util';
import type { ColumnAttribute } from '../model/attributes.js';
import { baselineOf, isAtBaseline } from './baselines.js';
import { Flag } from './flags.js';
import type { InstanceState } from './instance-state.js';
import { instrumentationOf } from './instrumentation.js';
import { catchUpPositions } from './renumbering.js';
import { copySlots, type Slots, slotAt, withSlot } from './slots.js';

/** Gives the program a column's value that it can edit in place, and watches it from then on. */
export function handOut(state: InstanceState, attribute: ColumnAttribute, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const shared = state.flags & Flag.sharesValues && slotAt(state.baselines, attribute.mutableSlot) === undefined;
  // Sharing gives each value of a custom type a baseline. So such a value without one was set afterwards, and is not shared.
  if (!shared || state.mapper.customColumns.includes(attribute)) {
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

/**
 * The baselines of the values that a planned row shares with its object, which stand in for them when it is sent.
 * A custom type's copy may be good only for comparing, and is then left out.
 */
export function baselinesFor({ mapper, values, baselines }: InstanceState, row: readonly unknown[]): Slots<unknown> {
  if (baselines === undefined) return undefined;
  let kept = copySlots(baselines);
  for (const attribute of mapper.mutableColumns) {
    const { slot, mutableSlot } = attribute;
    const unlike = mapper.customColumns.includes(attribute) && !isDeepStrictEqual(slotAt(kept, mutableSlot), row[slot]);
    if (unlike || row[slot] !== values[slot])
      kept = withSlot(kept, mutableSlot, undefined, mapper.mutableColumns.length);
  }
  return kept;
}

/** Records the edits in place of the values that the program holds, as if they had been assigned. */
export function noticeValueEdits(state: InstanceState): void {
  if (state.baselines === undefined) return;
  for (const attribute of state.mapper.mutableColumns) {
    const baseline = slotAt(state.baselines, attribute.mutableSlot);
    const value = state.values[attribute.slot];
    if (baseline === undefined || isAtBaseline(attribute, value, baseline)) continue;
    state.write(attribute, value);
    state.markChosen(attribute);
    state.setBaseline(attribute, baselineOf(attribute, value));
  }
}

/** Records all that the program may have changed unseen: class fields, values edited in place, and custom containers. */
export function noticeEdits(state: InstanceState): void {
  catchUpPositions();
  if (!state.adopted) instrumentationOf(state.mapper).adopt(state.entity, state);
  noticeValueEdits(state);
  if (state.collections) for (const members of state.allCollections()) members.adapter.reconcile?.();
}
