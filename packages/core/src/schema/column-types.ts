import { SchemaError } from '../errors.js';
import type { TypeOf } from '../expression/functions.js';
import { Column } from '../model/column.js';
import { checkName } from '../model/names.js';
import type { TimestampStorage } from '../types/column-type.js';
import { arrayType, type CustomTypeOptions, customTypeFor } from '../types/composite.js';
import { jsonTypeFor, type StandardSchema } from '../types/json.js';
import { bigintType, decimalType, doubleType, integerType } from '../types/numbers.js';
import { blobType, booleanType } from '../types/simple.js';
import { enumType, textType, uuidType, varcharType } from '../types/strings.js';
import { dateType, timestampTypeFor, timeType } from '../types/temporal.js';

/** A whole `number`. It has 32 bits on PostgreSQL and MySQL. */
export function integer(): Column<number, false> {
  return new Column({ type: integerType });
}

/** A `bigint` of 64 bits. */
export function bigint(): Column<bigint, false> {
  return new Column({ type: bigintType });
}

/** A finite `number`. */
export function double(): Column<number, false> {
  return new Column({ type: doubleType });
}

/** An exact number, as a string with `scale` places. A value with more is refused, not rounded. */
export function decimal(precision: number, scale = 0): Column<string, false> {
  return new Column({ type: decimalType(precision, scale) });
}

/** A `boolean`. */
export function boolean(): Column<boolean, false> {
  return new Column({ type: booleanType });
}

/** A string of any length. */
export function text(): Column<string, false> {
  return new Column({ type: textType });
}

/** A string of at most `length` characters. */
export function varchar(length: number): Column<string, false> {
  return new Column({ type: varcharType(length) });
}

/** A UUID, as a string in lower case. */
export function uuid(): Column<string, false> {
  return new Column({ type: uuidType });
}

/** One of some strings, held to them by a check. On PostgreSQL, `native` names an enum type to use instead. */
export function enumOf<const V extends string>(
  values: readonly V[],
  options: { readonly native?: string } = {},
): Column<V, false> {
  return new Column({
    type: enumType(values, options.native === undefined ? undefined : checkName(options.native, 'An enum')),
  });
}

/** An instant, as a `Date`. Only SQLite heeds `storage`. */
export function timestamp(options: { readonly storage?: TimestampStorage } = {}): Column<Date, false> {
  return new Column({ type: timestampTypeFor(options.storage) });
}

/** A calendar day, as `'YYYY-MM-DD'`. */
export function date(): Column<string, false> {
  return new Column({ type: dateType });
}

/** A time of day, as `'HH:MM:SS'`. */
export function time(): Column<string, false> {
  return new Column({ type: timeType });
}

/** Parsed JSON. With a Standard Schema, every value is validated before it is written. */
export function json<T = unknown>(schema?: StandardSchema<T>): Column<T, false> {
  if (schema !== undefined && typeof schema?.['~standard']?.validate !== 'function') {
    throw new SchemaError('json() takes a Standard Schema, such as one from Zod, Valibot or ArkType.');
  }
  return new Column({ type: jsonTypeFor(schema) });
}

/** Bytes, as a `Uint8Array`. */
export function blob(): Column<Uint8Array, false> {
  return new Column({ type: blobType });
}

/** A PostgreSQL array, as in `array(text())`. */
export function array<T>(element: TypeOf<T>): Column<T[], false> {
  return new Column({ type: arrayType(element.definition.type) });
}

/** A type of your own, stored as a built-in one. Columns are immutable, so one result serves many tables. */
export function customType<T, Stored = string>(options: CustomTypeOptions<T, Stored>): Column<T, false> {
  return new Column({ type: customTypeFor(options, options.base?.definition.type ?? textType) });
}
