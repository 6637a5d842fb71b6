import { describeValue, InvalidValueError } from '../errors.js';

/** The sorts of column type. `unknown` is the type of raw SQL, whose value the database describes. */
export type TypeFamily =
  | 'integer'
  | 'bigint'
  | 'double'
  | 'decimal'
  | 'boolean'
  | 'text'
  | 'varchar'
  | 'uuid'
  | 'enum'
  | 'timestamp'
  | 'date'
  | 'time'
  | 'json'
  | 'blob'
  | 'array'
  | 'custom'
  | 'unknown';

/** How SQLite writes an instant, where it is not `YYYY-MM-DD HH:MM:SS[.SSS]`. */
export type TimestampStorage = 'iso' | 'microseconds' | 'epochSeconds' | 'epochMilliseconds';

/** How a custom type is stored. */
export interface CustomStorage {
  readonly name: string;
  /** The built-in type that carries the encoded value. */
  readonly base: ColumnType;
  /** The SQL type, for all dialects or by dialect name. Without one, that of `base`. */
  readonly sqlType: string | Readonly<Record<string, string>> | undefined;
  encode(value: unknown): unknown;
  decode(stored: unknown): unknown;
}

/** What a dialect needs to know of a type, beyond its family. */
export interface TypeDetails {
  /** Of a `varchar`, in characters. */
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  /** The members of an enum. */
  readonly values?: readonly string[];
  /** The name of an enum's own type on PostgreSQL. */
  readonly nativeName?: string;
  readonly storage?: TimestampStorage;
  /** The type of an array's items. */
  readonly element?: ColumnType;
  readonly custom?: CustomStorage;
  /** The type was guessed from a JavaScript value, so the database may know better. */
  readonly inferred?: boolean;
}

interface TypeBehaviour<T> {
  /** Returns the value in its normal form, or throws. Never sees null or undefined. */
  normalize(value: unknown, subject: string): T;
  equals?(a: T, b: T): boolean;
  /** Given by types whose values can be edited in place. */
  copy?(value: T): T;
}

/** A type of value, apart from any database: what fits it, and when two values are the same. */
export class ColumnType<T = unknown> {
  readonly family: TypeFamily;
  /** Equal for two types exactly when they behave alike, such as `decimal(10,2)`. */
  readonly key: string;
  readonly details: TypeDetails;
  /** Whether a value can be edited in place, so that tracking it takes a `copy`. */
  readonly mutable: boolean;
  readonly #behaviour: TypeBehaviour<T>;

  constructor(family: TypeFamily, key: string, behaviour: TypeBehaviour<T>, details: TypeDetails = {}) {
    this.family = family;
    this.key = key;
    this.details = details;
    this.mutable = behaviour.copy !== undefined;
    this.#behaviour = behaviour;
  }

  /**
   * Returns the value in its normal form, or throws an `InvalidValueError` that names `subject`.
   * Null passes, and a mutable value is returned itself, not copied.
   */
  check(value: unknown, subject: string): T | null {
    if (value === null) return null;
    if (value === undefined) {
      throw new InvalidValueError(`${subject} was given undefined. Pass a value, or null for SQL NULL.`);
    }
    return this.#behaviour.normalize(value, subject);
  }

  /** Whether two checked values would be stored alike. */
  equals(a: T | null | undefined, b: T | null | undefined): boolean {
    if (a === b) return true;
    if (a === null || b === null || a === undefined || b === undefined) return false;
    return this.#behaviour.equals?.(a, b) ?? false;
  }

  /** A copy that later edits of the value do not reach. */
  copy<V extends T | null | undefined>(value: V): V {
    if (value === null || value === undefined || !this.#behaviour.copy) return value;
    return this.#behaviour.copy(value as T) as V;
  }
}

export function wrongKind(subject: string, expected: string, value: unknown): never {
  throw new InvalidValueError(`${subject} takes ${expected}, but was given ${describeValue(value)}.`);
}

export function unfit(subject: string, problem: string): never {
  throw new InvalidValueError(`${subject} ${problem}.`);
}

let serial = 0;

/** A key for a type that carries user code, and so equals no other. */
export function uniqueTypeKey(name: string): string {
  return `${name}#${++serial}`;
}
