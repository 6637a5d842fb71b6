import { describeValue, InvalidValueError } from '../errors.js';
import { ColumnType } from './column-type.js';
import {
  anyDecimalType,
  bigintType,
  decimalType,
  doubleType,
  integerType,
  isNumeric,
  MAX_PRECISION,
  unsignedBigintType,
} from './numbers.js';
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
  if (typeof value === 'bigint') return value < 2n ** 63n ? bigintType : unsignedBigintType;
  if (asDate(value)) return timestampType.compared;
  if (asBytes(value)) return blobType;
  if (value === null || value === undefined) return unknownType;
  throw new InvalidValueError(
    `${subject} was given ${describeValue(value)}, which has no SQL type of its own. Name one, as in param(value, json()).`,
  );
}

/** The type of values that are compared with a column. */
export function comparedType(type: ColumnType): ColumnType {
  return type.compared;
}

/** The places of a number. A decimal that has no precision may have any number of them. */
export function scaleOf({ family, details }: ColumnType): number {
  return details.scale ?? (family === 'decimal' ? Number.POSITIVE_INFINITY : 0);
}

/** A decimal wide enough for any computed result. */
export function wideDecimal(scale: number): ColumnType<string> {
  return Number.isFinite(scale) ? decimalType(Math.max(MAX_PRECISION, scale), scale) : anyDecimalType;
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
