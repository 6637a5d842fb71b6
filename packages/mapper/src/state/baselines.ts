import type { ColumnAttribute } from '../model/attributes.js';
import { type Slots, slotAt } from './slots.js';

// A baseline is what a value that the program can edit in place was when it was last compared. Nothing edits it.

/** A date's baseline is its time, which costs far less than a second Date. */
export function baselineOf({ type }: ColumnAttribute, value: unknown): unknown {
  return type.family === 'timestamp' ? (value as Date).getTime() : type.copy(value);
}

export function isAtBaseline({ type }: ColumnAttribute, value: unknown, baseline: unknown): boolean {
  return type.family === 'timestamp' ? (value as Date).getTime() === baseline : type.equals(value, baseline);
}

/** The values with each that the program holds replaced by its baseline, so that no edit in place shows in them. */
export function atBaselines(
  mutable: readonly ColumnAttribute[],
  values: readonly unknown[],
  baselines: Slots<unknown>,
): readonly unknown[] {
  if (baselines === undefined) return values;
  const copy = values.slice();
  for (const { slot, type, mutableSlot } of mutable) {
    const baseline = slotAt(baselines, mutableSlot);
    if (baseline !== undefined) copy[slot] = type.family === 'timestamp' ? new Date(baseline as number) : baseline;
  }
  return copy;
}
