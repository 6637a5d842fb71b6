import { finerDigitsOf } from '@athanor/core/internal';
import type { ColumnAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import { type Slots, slotAt, withSlot } from './slots.js';

// A baseline is what a value that the program can edit in place was when it was last compared. Nothing edits it.

/** A date's baseline is its time, which costs far less than a second Date, unless it has digits that a time does not. */
export function baselineOf({ type }: ColumnAttribute, value: unknown): unknown {
  return type.family === 'timestamp' && !finerDigitsOf(value as Date) ? (value as Date).getTime() : type.copy(value);
}

export function isAtBaseline({ type }: ColumnAttribute, value: unknown, baseline: unknown): boolean {
  const isTime = type.family === 'timestamp' && typeof baseline === 'number';
  return isTime ? (value as Date).getTime() === baseline : type.equals(value, baseline);
}

/** Where the Date for a baseline comes from. */
export interface DateSource {
  at(time: number): Date;
}

/** A value, or its baseline if it has one, so that no edit in place shows in it. */
export function atBaseline(
  { type, mutableSlot }: ColumnAttribute,
  value: unknown,
  baselines: Slots<unknown>,
  dates?: DateSource,
): unknown {
  const baseline = mutableSlot < 0 ? undefined : slotAt(baselines, mutableSlot);
  if (baseline === undefined) return value;
  if (type.family !== 'timestamp' || typeof baseline !== 'number') return baseline;
  return dates ? dates.at(baseline) : new Date(baseline);
}

/** The same for all of an object's values. */
export function atBaselines(
  mutable: readonly ColumnAttribute[],
  values: readonly unknown[],
  baselines: Slots<unknown>,
): readonly unknown[] {
  if (baselines === undefined) return values;
  const copy = values.slice();
  for (const attribute of mutable) copy[attribute.slot] = atBaseline(attribute, values[attribute.slot], baselines);
  return copy;
}

/** What the values of one row that can be edited in place were at some time. */
export type Baselines = Slots<unknown>;

export function withoutBaseline(baselines: Baselines, { mutableSlot }: ColumnAttribute, mapper: Mapper): Baselines {
  return mutableSlot < 0 ? baselines : withSlot(baselines, mutableSlot, undefined, mapper.mutableColumns.length);
}
