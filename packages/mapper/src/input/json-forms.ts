// How each type's values look in JSON: as `serialize` writes them, and as an input may give them.
import { isDeepStrictEqual } from 'node:util';
import { type ColumnType, type CustomStorage, InvalidValueError, parseInstant } from '@athanor/core';
import { holdsLongNumber, isPlainObject } from '@athanor/core/internal';

const INSTANT =
  /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const WHOLE = /^-?\d{1,20}$/;

export function toJsonForm(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map(toJsonForm);
  // A JSON value may hold a bigint.
  return isPlainObject(value) && holdsLongNumber(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toJsonForm(item)]))
    : value;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function refuse(subject: string, expected: string): never {
  throw new InvalidValueError(`${subject} takes ${expected}.`);
}

/** A custom type does not say how to read its JSON, so a value counts only if it would be written as it was given. */
function customValue({ base, encode, decode, name }: CustomStorage, given: unknown, subject: string): unknown {
  const asSent = (value: unknown): unknown => attempt(() => JSON.parse(JSON.stringify(toJsonForm(value))));
  const viaEncoding = attempt(() => decode(encode(given)));
  // A type may put a plain value in its normal form, as by lowering its case.
  if (typeof given !== 'object' && typeof viaEncoding === typeof given) return viaEncoding;
  if (viaEncoding !== undefined && isDeepStrictEqual(viaEncoding, given)) return viaEncoding;
  const readings = [
    () => viaEncoding,
    () => decode(fromJsonForm(base, given, subject)),
    () => decode(encode(BigInt(given as string))),
    () => decode(encode(new Date(given as string))),
  ];
  const fitting = readings
    .map(attempt)
    .find((value) => value !== undefined && isDeepStrictEqual(asSent(value), asSent(given)));
  return fitting ?? refuse(subject, `a value of its ${name} type`);
}

function converted({ family, details }: ColumnType, given: unknown, subject: string): unknown {
  if (details.custom) return customValue(details.custom, given, subject);
  if (details.element && Array.isArray(given))
    return Array.from(given, (item) => fromJsonForm(details.element!, item, `An item of ${subject}`));
  if (family === 'bigint' && typeof given !== 'bigint') {
    const isWhole = typeof given === 'string' ? WHOLE.test(given) : Number.isSafeInteger(given);
    return isWhole ? BigInt(given as string) : refuse(subject, "a whole number as a string, such as '12'");
  }
  if (typeof given !== 'string') return given;
  if (family === 'timestamp') {
    const instant = INSTANT.test(given) ? attempt(() => parseInstant(given)) : undefined;
    return instant ?? refuse(subject, "a time with its zone, such as '2030-01-31T12:00:00Z'");
  }
  if (family !== 'blob') return given;
  const bytes = Buffer.from(given, 'base64');
  return bytes.toString('base64') === given ? bytes : refuse(subject, 'bytes in base64');
}

/** A checked value of its own, from a value or from its JSON form. Throws an `InvalidValueError` that names `subject`. */
export function fromJsonForm(type: ColumnType, given: unknown, subject: string): unknown {
  return given === null ? null : type.copy(type.check(converted(type, given, subject), subject));
}

/** The JSON Schema of a type's JSON form. It is empty where any value may fit. */
export function jsonFormSchema({ family, details }: ColumnType): Record<string, unknown> {
  switch (family) {
    case 'integer':
    case 'boolean':
      return { type: family };
    case 'double':
      return { type: 'number' };
    case 'bigint':
      return { type: 'string', pattern: WHOLE.source };
    case 'decimal':
      return { type: 'string', pattern: decimalPattern(details) };
    case 'text':
      return { type: 'string' };
    case 'varchar':
      return { type: 'string', maxLength: details.length };
    case 'enum':
      return { type: 'string', enum: [...(details.values ?? [])] };
    case 'uuid':
    case 'date':
      return { type: 'string', format: family };
    case 'timestamp':
      return { type: 'string', format: 'date-time' };
    case 'time':
      return {
        type: 'string',
        pattern: `^([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d${details.secondDigits ? '(\\.\\d{1,6})?' : ''}$`,
      };
    case 'blob':
      return { type: 'string', pattern: '^[A-Za-z0-9+/]*={0,2}$' };
    case 'array':
      return { type: 'array', items: jsonFormSchema(details.element!) };
    default:
      return {};
  }
}

function decimalPattern({ precision, scale = 0 }: ColumnType['details']): string {
  if (precision === undefined) return '^-?\\d+(\\.\\d+)?$';
  const whole = precision > scale ? `\\d{1,${precision - scale}}` : '0';
  return `^-?${whole}${scale > 0 ? `(\\.\\d{1,${scale}})?` : ''}$`;
}
