import { checkOptions } from '../check-options.js';
import { SchemaError } from '../errors.js';
import type { TypeOf } from '../expression/functions.js';
import { Column } from '../model/column.js';
import { checkName } from '../model/names.js';
import {
  checkChoices,
  type NativeType,
  type TimestampStorage,
  type TypeDetails,
  YES_OR_NO,
} from '../types/column-type.js';
import { arrayType, type CustomTypeOptions, customTypeFor } from '../types/composite.js';
import { isPlainObject, jsonTypeFor, type StandardSchema } from '../types/json.js';
import {
  anyDecimalType,
  bigintType,
  decimalType,
  doubleType,
  integerTypeFor,
  realType,
  unsignedBigintType,
} from '../types/numbers.js';
import { BYTES_BY_SIZE, blobTypeFor, spelledBooleanType } from '../types/simple.js';
import { enumType, textTypeFor, uuidType, varcharType } from '../types/strings.js';
import { dateType, timestampTypeFor, timeType } from '../types/temporal.js';

const SIZES = Object.keys(BYTES_BY_SIZE);
const PRECISIONS = [0, 1, 2, 3, 4, 5, 6, 'max'] as const;

/** A whole `number`. It has 32 bits on PostgreSQL and MySQL. With options, it is held to their range everywhere. */
export function integer(
  options: { readonly bits?: 8 | 16 | 24 | 32; readonly unsigned?: boolean } = {},
): Column<number, false> {
  checkChoices('integer()', options, { bits: [8, 16, 24, 32], unsigned: YES_OR_NO });
  return new Column({ type: integerTypeFor(options.bits, options.unsigned) });
}

/** A `bigint` of 64 bits. Only MySQL holds an unsigned one from 2^63 on. */
export function bigint(options: { readonly unsigned?: boolean } = {}): Column<bigint, false> {
  checkChoices('bigint()', options, { unsigned: YES_OR_NO });
  return new Column({ type: options.unsigned ? unsignedBigintType : bigintType.refine(options) });
}

/** A finite `number`. With 32 bits it is a `real`, and refuses a number that those would round. */
export function double(options: { readonly bits?: 32 | 64 } = {}): Column<number, false> {
  checkChoices('double()', options, { bits: [32, 64] });
  return new Column({ type: options.bits === 32 ? realType : doubleType.refine(options) });
}

/**
 * An exact number, as a string with `scale` places. A value with more is refused, not rounded.
 * Without a precision it takes any number of digits, which only PostgreSQL can.
 */
export function decimal(...size: [] | [precision: number, scale?: number]): Column<string, false> {
  return new Column({ type: size.length === 0 ? anyDecimalType : decimalType(size[0], size[1] ?? 0) });
}

/** A `boolean`. `storage` is what an existing SQLite file holds for true and for false, as in `['t', 'f']`. */
export function boolean(options: { readonly storage?: TypeDetails['spelling'] } = {}): Column<boolean, false> {
  checkChoices('boolean()', options, { storage: 'any' });
  return new Column({ type: spelledBooleanType(options.storage) });
}

/** A string of any length, or of one of MySQL's sizes. */
export function text(options: Pick<TypeDetails, 'size'> = {}): Column<string, false> {
  checkChoices('text()', options, { size: SIZES });
  return new Column({ type: textTypeFor(options.size) });
}

/** A string of at most `length` characters. A fixed one is a `char`, whose values have no spaces at their end. */
export function varchar(length: number, options: { readonly fixed?: boolean } = {}): Column<string, false> {
  checkChoices('varchar()', options, { fixed: YES_OR_NO });
  return new Column({ type: varcharType(length, options.fixed) });
}

/** A UUID, as a string in lower case. `storage` is the case in which an existing column of text holds it. */
export function uuid(options: { readonly storage?: TypeDetails['letters'] } = {}): Column<string, false> {
  checkChoices('uuid()', options, { storage: ['upper', 'mixed'] });
  return new Column({ type: uuidType.refine({ letters: options.storage }, { compared: undefined }) });
}

/**
 * One of some strings, held to them by a check, which `check` names. On PostgreSQL, `native` names an enum type to use
 * instead, and on MySQL `inline` makes the column an `enum(…)`.
 */
export function enumOf<const V extends string>(
  values: readonly V[],
  options: { readonly native?: string; readonly inline?: boolean; readonly check?: string } = {},
): Column<V, false> {
  checkChoices('enumOf()', options, { native: 'any', inline: YES_OR_NO, check: 'any' });
  const { native, inline, check } = options;
  const type = enumType(values, native === undefined ? undefined : checkName(native, 'An enum'));
  return new Column({
    type: type.refine({ inline, checkName: check && checkName(check, 'A check') }, { compared: undefined }),
  });
}

/** An instant, as a `Date`, which is cut to `precision` digits of a second. Only SQLite heeds `storage`. */
export function timestamp(
  options: {
    readonly precision?: (typeof PRECISIONS)[number];
    /** Chooses between `timestamptz` and `timestamp` on PostgreSQL, and `timestamp` and `datetime` on MySQL. */
    readonly zone?: boolean;
    readonly storage?: TimestampStorage;
  } = {},
): Column<Date, false> {
  checkChoices('timestamp()', options, { precision: PRECISIONS, zone: YES_OR_NO, storage: 'any' });
  const { precision, zone, storage } = options;
  return new Column({ type: timestampTypeFor({ secondDigits: precision, zone, storage }) });
}

/** A calendar day, as `'YYYY-MM-DD'`. */
export function date(): Column<string, false> {
  return new Column({ type: dateType });
}

/** A time of day, as `'HH:MM:SS'`, with up to `precision` digits of a second. */
export function time(options: { readonly precision?: (typeof PRECISIONS)[number] } = {}): Column<string, false> {
  checkChoices('time()', options, { precision: PRECISIONS });
  return new Column({ type: timeType.refine({ secondDigits: options.precision }) });
}

/**
 * Parsed JSON. With a Standard Schema, every value is validated before it is written.
 * With `binary: false` it is PostgreSQL's `json`, and not `jsonb`.
 */
export function json<T = unknown>(options?: { readonly binary?: boolean }): Column<T, false>;
export function json<T = unknown>(
  schema?: StandardSchema<T>,
  options?: { readonly binary?: boolean },
): Column<T, false>;
export function json(first?: StandardSchema | { readonly binary?: boolean }, second = {}): Column<unknown, false> {
  const isOptions =
    typeof first === 'object' &&
    first !== null &&
    isPlainObject(first) &&
    Object.keys(first).length > 0 &&
    !('~standard' in first);
  const [schema, options] = isOptions ? [undefined, first as object] : [first as StandardSchema | undefined, second];
  if (schema !== undefined && typeof schema?.['~standard']?.validate !== 'function') {
    throw new SchemaError('json() takes a Standard Schema, such as one from Zod, Valibot or ArkType.');
  }
  checkChoices('json()', options, { binary: YES_OR_NO });
  return new Column({ type: jsonTypeFor(schema).refine(options) });
}

/** Bytes, as a `Uint8Array`: any number, one of MySQL's sizes, at most `length`, or with `fixed` exactly that many. */
export function blob(options: Pick<TypeDetails, 'length' | 'fixed' | 'size'> = {}): Column<Uint8Array, false> {
  checkChoices('blob()', options, { length: 'any', fixed: YES_OR_NO, size: SIZES });
  return new Column({ type: blobTypeFor(options) });
}

/** A PostgreSQL array, as in `array(text())`. */
export function array<T>(element: TypeOf<T>): Column<T[], false> {
  return new Column({ type: arrayType(element.definition.type) });
}

/** A type of your own, stored as a built-in one. Columns are immutable, so one result serves many tables. */
export function customType<T, Stored = string>(options: CustomTypeOptions<T, Stored>): Column<T, false> {
  checkOptions('customType()', options, [
    'name',
    'base',
    'sqlType',
    'encode',
    'decode',
    'is',
    'equals',
    'mutable',
    'comparable',
    'copy',
  ]);
  return new Column({ type: customTypeFor(options, (options.base ?? text()).definition.type) });
}

/**
 * A type of one dialect's own, whose values are those of a built-in one. `check` may narrow them: it is given each
 * value, and returns its normal form or throws.
 */
export function nativeType<T>(
  base: TypeOf<T>,
  native: NativeType,
  check: (value: T, subject: string) => T = (value) => value,
): Column<T, false> {
  const { type } = base.definition;
  const normalize = (value: unknown, subject: string): T => check(type.check(value, subject) as T, subject);
  const details = { native, sqlTypes: { [native.dialect]: native.sqlType } };
  return new Column({ type: type.refine(details, { normalize, compared: undefined }) });
}
