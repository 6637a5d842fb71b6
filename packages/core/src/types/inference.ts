import { describeValue, InvalidValueError } from '../errors.js';
import { ColumnType } from './column-type.js';
import { bigintType, decimalType, doubleType, integerType, isNumeric, MAX_PRECISION } from './numbers.js';
import { asBytes, asDate } from './realms.js';
import { blobType, booleanType, unknownType } from './simple.js';
import { isTextual, textType } from './strings.js';
import { timestampType } from './temporal.js';

function inferred(type: ColumnType): ColumnType {
  const normalize = (value: unknown, subject: string): unknown => type.check(value, subject);
  return new ColumnType(type.family, `${type.key}?`, { normalize }, { inferred: true });
}

const inferredText = inferred(textType);
const inferredSmallInteger = inferred(integerType);

/** The type of a value that no column describes. Objects and arrays have none: they could be meant as anything. */
export function inferType(value: unknown, subject: string): ColumnType {
  if (typeof value === 'string') return inferredText;
  if (typeof value === 'number') {
    if ((value | 0) === value) return inferredSmallInteger;
    return Number.isSafeInteger(value) ? integerType : doubleType;
  }
  if (typeof value === 'boolean') return booleanType;
  if (typeof value === 'bigint') return bigintType;
  if (asDate(value)) return timestampType;
  if (asBytes(value)) return blobType;
  if (value === null || value === undefined) return unknownType;
  throw new InvalidValueError(
    `${subject} was given ${describeValue(value)}, which has no SQL type of its own. Name one, as in param(value, json()).`,
  );
}

/** The type of values that are compared with a column: a string too long to store simply matches nothing. */
export function comparedType(type: ColumnType): ColumnType {
  return type.family === 'varchar' ? textType : type;
}

export function scaleOf(type: ColumnType): number {
  return type.details.scale ?? 0;
}

/** A decimal wide enough for any computed result. */
export function wideDecimal(scale: number): ColumnType<string> {
  return decimalType(Math.max(MAX_PRECISION, scale), scale);
}

/** The type that holds the values of both, or undefined if they are of different kinds. */
export function commonType(a: ColumnType, b: ColumnType): ColumnType | undefined {
  if (a.key === b.key || b.family === 'unknown') return a;
  if (a.family === 'unknown') return b;
  if (isNumeric(a) && isNumeric(b)) {
    if (a.family === 'double' || b.family === 'double') return doubleType;
    if (a.family === 'decimal' || b.family === 'decimal') return wideDecimal(Math.max(scaleOf(a), scaleOf(b)));
    return a.family === 'bigint' || b.family === 'bigint' ? bigintType : integerType;
  }
  const stringly = (type: ColumnType): boolean => isTextual(type) || type.family === 'enum';
  if (stringly(a) && stringly(b)) return textType;
  return a.family === b.family ? a : undefined;
}
