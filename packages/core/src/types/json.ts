import { markAsOurs, refuseOtherCopy } from '@athanor/events/internal';
import { describeValue, InvalidValueError } from '../errors.js';
import { ColumnType, unfit, uniqueTypeKey } from './column-type.js';
import { survivesAsDouble, withDigitsOf } from './json-text.js';
import { checkText } from './strings.js';

/** The part of Standard Schema v1 that is used. Zod, Valibot and ArkType schemas all fit it. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
    readonly types?: { readonly output: T } | undefined;
  };
}

interface SchemaResult {
  readonly issues?: readonly SchemaIssue[] | undefined;
}

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

const nullDocument = { toJSON: (): null => null };
markAsOurs(nullDocument);

/** Writes the JSON value `null` to a JSON column, where plain `null` writes SQL NULL. Both read as `null`. */
export const jsonNull: never = Object.freeze(nullDocument) as never;

// MariaDB's json_valid() refuses deeper documents. The limit also stops a circular value.
const MAX_JSON_DEPTH = 31;

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Refuses what `JSON.stringify` would change or drop, such as a Date, a Map or NaN. */
function checkJson(value: unknown, subject: string, depth: number): void {
  if (value === null || typeof value === 'boolean' || value === jsonNull) return;
  if (typeof value === 'string') {
    checkText(value, subject);
  } else if (typeof value === 'number') {
    if (!Number.isFinite(value)) unfit(subject, 'takes JSON, which cannot hold NaN or Infinity');
  } else if (typeof value === 'bigint') {
    if (survivesAsDouble(String(value)))
      unfit(subject, 'takes JSON, from which this bigint would come back as a number. Pass it as one');
  } else if (depth >= MAX_JSON_DEPTH) {
    unfit(subject, `takes JSON nested at most ${MAX_JSON_DEPTH} deep, and the value is deeper or circular`);
  } else if (Array.isArray(value)) {
    for (const item of value) checkJson(item, subject, depth + 1);
  } else if (isPlainObject(value)) {
    refuseOtherCopy(value);
    for (const key of Object.keys(value)) {
      checkText(key, subject);
      if (value[key] !== undefined) checkJson(value[key], subject, depth + 1);
    }
  } else {
    unfit(subject, `takes JSON, which cannot hold ${describeValue(value)}. Convert it to plain data first`);
  }
}

function validate(schema: StandardSchema, value: unknown, subject: string): void {
  const result = schema['~standard'].validate(value === jsonNull ? null : value);
  if (result instanceof Promise) {
    result.catch(() => {});
    unfit(subject, 'has a schema that validates asynchronously. Give json() a synchronous one');
  }
  if (!result.issues) return;
  const problems = result.issues.map(({ message, path = [] }) => {
    const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
    return keys.length > 0 ? `${keys.join('.')}: ${message}` : message;
  });
  throw new InvalidValueError(`${subject} does not fit its schema: ${problems.join('; ')}.`, { cause: result.issues });
}

function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameJson(item, b[i]));
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const own = (object: Record<string, unknown>, key: string): unknown =>
    Object.hasOwn(object, key) ? object[key] : undefined;
  return (
    Object.keys(a).every((key) => sameJson(a[key], own(b, key))) &&
    Object.keys(b).every((key) => b[key] === undefined || Object.hasOwn(a, key))
  );
}

function copyJson(value: unknown): unknown {
  if (Array.isArray(value)) return withDigitsOf(value, value.map(copyJson));
  if (!isPlainObject(value) || value === jsonNull) return value;
  const copy = { ...value };
  for (const key of Object.keys(copy)) if (typeof copy[key] === 'object') copy[key] = copyJson(copy[key]);
  return withDigitsOf(value, copy);
}

export function jsonTypeFor<T>(schema: StandardSchema | undefined): ColumnType<T> {
  return new ColumnType<T>('json', schema ? uniqueTypeKey('json') : 'json', {
    normalize(value, subject): T {
      checkJson(value, subject, 0);
      if (schema) validate(schema, value, subject);
      return value as T;
    },
    equals: sameJson,
    copy: (value) => copyJson(value) as T,
  });
}

export const jsonType: ColumnType = jsonTypeFor(undefined);
