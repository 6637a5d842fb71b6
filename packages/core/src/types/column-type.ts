import { knownOptions } from '@athanor/events/internal';
import { describeValue, InvalidValueError, SchemaError } from '../errors.js';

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

type FixedFraction = '.SSS' | '.SSSSSS';

/** How SQLite writes an instant, where it is not `YYYY-MM-DD HH:MM:SS[.SSS]`. Brackets hold what is left out when zero. */
export type TimestampStorage =
  | 'iso'
  | 'microseconds'
  | 'epochSeconds'
  | 'epochMilliseconds'
  | 'mixed'
  | `YYYY-MM-DD${' ' | 'T'}HH:MM:SS${`${FixedFraction}Z` | `${FixedFraction | `[${FixedFraction}]`}${'' | '+00:00'}`}`;

/** A type that one dialect's package declares, such as `vector(3)`. */
export interface NativeType {
  readonly dialect: string;
  /** The function of that package which gives the type, and its arguments. */
  readonly name: string;
  readonly args: readonly unknown[];
  readonly sqlType: string;
  /** Whether other dialects may store it as the built-in type that it refines. Otherwise they refuse it. */
  readonly portable: boolean;
}

/** How a custom type is stored. */
export interface CustomStorage {
  readonly name: string;
  /** The built-in type that carries the encoded value. */
  readonly base: ColumnType;
  /** The SQL type, for all dialects or by dialect name. Without one, that of `base`. */
  readonly sqlType: string | Readonly<Record<string, string>> | undefined;
  readonly comparable?: boolean | 'equality' | undefined;
  encode(value: unknown): unknown;
  decode(stored: unknown): unknown;
}

/** What a dialect needs to know of a type, beyond its family. */
export interface TypeDetails {
  /** Of a `varchar`, in characters, and of a `blob`, in bytes. */
  readonly length?: number;
  /** Whether every value is stored with that length. */
  readonly fixed?: boolean;
  /** Which of MySQL's sizes a `text` or a `blob` has. */
  readonly size?: 'tiny' | 'normal' | 'medium' | 'long';
  /** The width of an `integer` or a `double`. */
  readonly bits?: number;
  readonly unsigned?: boolean;
  /** Of a decimal. One that takes any number of digits has neither. */
  readonly precision?: number;
  readonly scale?: number;
  /** How many digits of a second a `timestamp` or a `time` keeps. `'max'` is six, and names no number in SQL. */
  readonly secondDigits?: number | 'max';
  /** Whether the SQL type of a `timestamp` is the one that follows the connection's time zone. */
  readonly zone?: boolean;
  /** Whether JSON is `jsonb` on PostgreSQL. */
  readonly binary?: boolean;
  /** The members of an enum. */
  readonly values?: readonly string[];
  /** The name of an enum's own type on PostgreSQL. */
  readonly nativeName?: string;
  /** Whether an enum is an `enum(…)` on MySQL. */
  readonly inline?: boolean;
  /** The name of the check that holds an enum to its members. */
  readonly checkName?: string;
  readonly storage?: TimestampStorage;
  /** What SQLite holds for a boolean's true and false. */
  readonly spelling?: readonly [string | number, string | number];
  /** The letters of a stored UUID, where they are not in lower case. */
  readonly letters?: 'upper' | 'mixed';
  /** SQL types by dialect name, in place of the usual ones. */
  readonly sqlTypes?: Readonly<Record<string, string>>;
  readonly native?: NativeType;
  /** The type of an array's items. */
  readonly element?: ColumnType;
  readonly custom?: CustomStorage;
  /** The type was guessed from a JavaScript value, so the database may know better. */
  readonly inferred?: boolean;
}

export interface TypeBehaviour<T> {
  /** Returns the value in its normal form, or throws. Never sees null or undefined. */
  normalize(value: unknown, subject: string, type: ColumnType): T;
  /** The type of what is compared with such a value, where that may be something which could not be stored. */
  readonly compared?: ColumnType | undefined;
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

  /** The type of values that are compared with one of this type: a string too long to store simply matches nothing. */
  get compared(): ColumnType {
    return this.#behaviour.compared ?? this;
  }

  /** A type of the same family with more details. It behaves as this one, except as `behaviour` says. */
  refine(details: TypeDetails, behaviour: Partial<TypeBehaviour<T>> = {}): ColumnType<T> {
    const given = Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined));
    if (Object.keys(given).length === 0) return this;
    return new ColumnType(
      this.family,
      `${this.key}${JSON.stringify(given)}`,
      { ...this.#behaviour, compared: this.compared, ...behaviour },
      { ...this.details, ...given },
    );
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
    return this.#behaviour.normalize(value, subject, this);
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

/** Refuses an option that is not known, or that has none of its listed values. `'any'` leaves the value to the caller. */
export function checkChoices(
  subject: string,
  options: object,
  choices: Readonly<Record<string, readonly unknown[] | 'any'>>,
): void {
  if (typeof options !== 'object' || options === null) throw new SchemaError(`${subject} takes an object of options.`);
  for (const [name, value] of Object.entries(options)) {
    const allowed = Object.hasOwn(choices, name) ? choices[name] : undefined;
    if (!allowed)
      throw new SchemaError(`${subject} has no option '${name}'. ${knownOptions(name, Object.keys(choices))}`);
    if (value !== undefined && allowed !== 'any' && !allowed.includes(value))
      throw new SchemaError(`${subject} has no ${name} '${String(value)}'. Use one of: ${allowed.join(', ')}.`);
  }
}

export const YES_OR_NO: readonly boolean[] = [true, false];

let serial = 0;

/** A key for a type that carries user code, and so equals no other. */
export function uniqueTypeKey(name: string): string {
  return `${name}#${++serial}`;
}
