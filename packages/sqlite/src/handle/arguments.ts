import type { SqliteStatement } from './handle.js';

/** Arguments take room on the stack. */
const MAX_ARGUMENTS = 2000;
const SMALL = 4096;

/** Making a bigint is slow, and most integers are small. */
let small: (bigint | undefined)[] | undefined;

function bigintOf(value: number): bigint {
  if (value < 0 || value >= SMALL) return BigInt(value);
  small ??= new Array(SMALL);
  small[value] ??= BigInt(value);
  return small[value];
}

/** The arguments that bind these values. The driver reads an argument much faster than an item of an array. */
export function argumentsFor(statement: SqliteStatement, params: readonly unknown[]): unknown[] {
  const values = params.slice();
  // A program's wrapper around the driver's statement may pass on one array, and no more.
  let separate = values.length <= MAX_ARGUMENTS && statement.pluck !== undefined;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    // The driver binds every number as a double, which a text column would store as `42.0`.
    if (Number.isSafeInteger(value)) values[index] = bigintOf(value as number);
    // As an argument, an array or an object would be taken for several values.
    else if (typeof value === 'object' && value !== null) separate = false;
  }
  return separate ? values : [values];
}
