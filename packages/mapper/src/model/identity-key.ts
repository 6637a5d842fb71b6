import { storedType } from '@athanor/core';
import { finerDigitsOf } from '@athanor/core/internal';
import type { ColumnAttribute } from './attributes.js';

/** Stands for one or more column values in a `Map`: equal values give the same key. */
export type IdentityKey = string | number | boolean | bigint;

/** A double has no room for both a time and the digits past its milliseconds. */
function instantKey(date: Date): IdentityKey {
  const finer = finerDigitsOf(date);
  return finer ? `${date.getTime()}.${finer.digits}` : date.getTime();
}

/** The same for a decimal with any number of places, and for an integer or a double that equals it. */
function decimalKey(text: string): IdentityKey {
  const digits = text.includes('.') ? text.replace(/\.?0*$/, '') : text;
  const number = Number(digits);
  if (/^-?\d+$/.test(digits)) return Number.isSafeInteger(number) ? number : BigInt(digits);
  return String(number) === digits && !Number.isNaN(number) ? number : digits;
}

function keyPart({ type }: Pick<ColumnAttribute, 'type'>, value: unknown): IdentityKey {
  // An integer may refer to a bigint, and must then find it.
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value === 'string' && type.family === 'decimal') return decimalKey(value);
  if (typeof value !== 'object') return value as IdentityKey;
  if (type.details.custom) return keyPart({ type: storedType(type) }, type.details.custom.encode(value));
  if (value instanceof Date) return instantKey(value);
  return value instanceof Uint8Array ? value.join() : JSON.stringify(value);
}

/** The key of the values that `read` gives for some columns, or undefined if one is null or unset. */
export function keyFrom<Typed extends Pick<ColumnAttribute, 'type'>>(
  columns: readonly Typed[],
  read: (column: Typed, index: number) => unknown,
): IdentityKey | undefined {
  let key = '';
  for (let index = 0; index < columns.length; index++) {
    const column = columns[index]!;
    const value = read(column, index);
    if (value === null || value === undefined) return undefined;
    const part = keyPart(column, value);
    if (columns.length === 1) return part;
    key += typeof part === 'string' ? `${part.length}:${part}` : `${part},`;
  }
  return key;
}

/** The key of some attributes among an object's values. */
export function keyIn(
  attributes: readonly Pick<ColumnAttribute, 'type' | 'slot'>[],
  values: readonly unknown[],
): IdentityKey | undefined {
  if (attributes.length === 1) {
    const value = values[attributes[0]!.slot];
    if (typeof value === 'number' || (typeof value === 'string' && attributes[0]!.type.family !== 'decimal'))
      return value;
    if (value === null || value === undefined) return undefined;
  }
  return compositeKey(attributes, values);
}

// Apart from `keyIn`, where its closure would cost an allocation on every call.
function compositeKey(
  attributes: readonly Pick<ColumnAttribute, 'type' | 'slot'>[],
  values: readonly unknown[],
): IdentityKey | undefined {
  return keyFrom(attributes, ({ slot }) => values[slot]);
}
