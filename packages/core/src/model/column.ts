import { markAsOurs } from '@athanor/events/internal';
import { SchemaError } from '../errors.js';
import { type ColumnType, checkChoices, YES_OR_NO } from '../types/column-type.js';
import { isStorable } from '../types/strings.js';
import { checkName } from './names.js';
import type { Typed } from './operand.js';

/** What the database does with a row when the row it refers to is deleted or re-keyed. */
export type ReferentialAction = 'cascade' | 'restrict' | 'set null' | 'set default' | 'no action';

/** When a constraint is checked: at the commit, at the end of each statement, or with `false` for each row. */
export type Deferrable = 'deferred' | 'immediate' | false;

/** Options of a foreign key. */
export interface ReferenceOptions {
  readonly name?: string;
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
  readonly deferrable?: Deferrable;
  /** `'full'` refuses a key of which only some columns are null. */
  readonly match?: 'simple' | 'full';
  /** With false, a migration that adds it on PostgreSQL does not check the rows that are there. */
  readonly validate?: boolean;
  /** Takes it as an existing database has it, though its types differ or it would set a required column to null. */
  readonly unchecked?: boolean;
  /** False leaves the constraint out of the database. Relationships can use the key all the same. */
  readonly enforced?: boolean;
}

/** How PostgreSQL numbers a column. The other databases number it in their one way, and refuse `start` and `increment`. */
export interface NumberingOptions {
  /** `'always'` refuses a row that brings its own value. */
  readonly identity?: 'always' | 'by default' | undefined;
  /** In place of an identity, a sequence of this name that the column owns, as `serial` makes. */
  readonly sequence?: string | undefined;
  readonly start?: number | bigint | undefined;
  readonly increment?: number | bigint | undefined;
}

/** Texts by dialect name. A dialect that has none does as it usually would. */
export type ByDialect = Readonly<Record<string, string>>;

export function checkByDialect(texts: unknown, subject: string): ByDialect {
  const isText = (text: unknown): boolean => typeof text === 'string' && isStorable(text);
  if (typeof texts === 'object' && texts !== null && !Array.isArray(texts) && Object.values(texts).every(isText))
    return texts as ByDialect;
  throw new SchemaError(`${subject} takes texts by dialect name, as in { postgres: '…' }.`);
}

export function checkComment(comment: unknown, subject: string): string {
  if (typeof comment === 'string' && isStorable(comment)) return comment;
  throw new SchemaError(`The comment of ${subject} must be a string with no NUL character.`);
}

/**
 * A function with no parameters, which lets declarations refer to each other in a circle. Given a call signature, the
 * checker would follow each one's body at once, and overflow its stack in a large schema.
 */
export type Thunk = CallableFunction;

/** A value, a function that gives one, or SQL. */
export type DefaultInput<T> = T | (() => T) | Typed<T | null>;

/** Gives a computed column's SQL from the columns of its table. */
// biome-ignore lint/suspicious/noExplicitAny: the table's type is not known while its columns are being declared
export type ComputedInput = Typed | ((columns: any) => any);

/** All that was declared about a column. */
export interface ColumnDefinition {
  readonly type: ColumnType;
  readonly name?: string;
  readonly nullable?: boolean;
  readonly primaryKey?: boolean;
  readonly generated?: boolean;
  readonly numbering?: NumberingOptions | undefined;
  readonly unique?: boolean;
  readonly index?: boolean;
  readonly default?: unknown;
  readonly onUpdate?: unknown;
  /** Whether MySQL's own `on update` does the same as `onUpdate`. */
  readonly onUpdateInDatabase?: boolean | undefined;
  readonly readBack?: boolean;
  readonly computed?: { readonly expression: ComputedInput; readonly stored: boolean; readonly virtual?: boolean };
  readonly collation?: string | ByDialect;
  readonly comment?: string;
  readonly references?: ReferenceOptions & { readonly target: Thunk };
  readonly version?: boolean;
  readonly discriminator?: boolean;
  readonly deferred?: boolean;
  readonly hidden?: boolean;
}

/** The declaration of a column with values of type `T`. Each modifier returns a new one. */
export class Column<T = unknown, Optional extends boolean = boolean, Shown = unknown> {
  static {
    markAsOurs(Column.prototype);
  }

  /** For types only. */
  declare readonly $type: T;
  /** For types only: whether a new row may leave the column out. */
  declare readonly $optional: Optional;
  /** For types only: `'whenNamed'` if a plain read gives it only on request. */
  declare readonly $shown: Shown;
  readonly definition: ColumnDefinition;

  constructor(definition: ColumnDefinition) {
    this.definition = definition;
  }

  /** Makes it the primary key, or a part of it. */
  primaryKey(): Column<T, Optional, Shown> {
    return this.#with({ primaryKey: true });
  }

  /** A new row gets a value unless it brings one: the next number for an integer key, a random UUID for a UUID. */
  generated(numbering?: NumberingOptions): Column<T, true, Shown> {
    return this.#with({ generated: true, numbering: numbering && checkNumbering(numbering) });
  }

  /** Allows NULL. */
  nullable(): Column<T | null, true, Shown> {
    return this.#with({ nullable: true });
  }

  /** Adds a unique constraint. */
  unique(): Column<T, Optional, Shown> {
    return this.#with({ unique: true });
  }

  /** Adds an index. */
  index(): Column<T, Optional, Shown> {
    return this.#with({ index: true });
  }

  /** Sets its name in the database. */
  named(name: string): Column<T, Optional, Shown> {
    return this.#with({ name: checkName(name, 'A column') });
  }

  /** Sets its SQL type on some dialects, such as a domain. Its values stay those of the type that it has. */
  storedAs(sqlTypes: ByDialect): Column<T, Optional, Shown> {
    const { type } = this.definition;
    return this.#with({
      type: type.refine({ sqlTypes: { ...type.details.sqlTypes, ...checkByDialect(sqlTypes, 'storedAs()') } }),
    });
  }

  /** Sets its collation, for all dialects or by dialect name. */
  collate(name: string | ByDialect): Column<T, Optional, Shown> {
    const collation = typeof name === 'string' ? checkName(name, 'A collation') : checkByDialect(name, 'collate()');
    return this.#with({ collation });
  }

  /** Sets its comment in the database. SQLite keeps none. */
  comment(text: string): Column<T, Optional, Shown> {
    return this.#with({ comment: checkComment(text, 'a column') });
  }

  /** What a new row gets when it leaves the column out. A value or SQL is also the database's default. */
  default(value: DefaultInput<T>): Column<T, true, Shown> {
    return this.#with({ default: defined(value, 'default') });
  }

  /** What an update that leaves the column out sets it to. With `inDatabase`, `now()` is also MySQL's `on update`. */
  onUpdate(value: DefaultInput<T>, options: { readonly inDatabase?: boolean } = {}): Column<T, Optional, Shown> {
    checkChoices('onUpdate()', options, { inDatabase: YES_OR_NO });
    return this.#with({ onUpdate: defined(value, 'onUpdate'), onUpdateInDatabase: options.inDatabase });
  }

  /** The database may set it, as a trigger does. A new row may leave it out, and a flush reads it after each write. */
  readBack(): Column<T, true, Shown> {
    return this.#with({ readBack: true });
  }

  /**
   * The database computes it from the row's other columns, and stores it unless `stored` is false. PostgreSQL stores it
   * all the same, unless it is `virtual`, which needs version 18.
   */
  computed(
    expression: ComputedInput,
    options: { readonly stored?: boolean; readonly virtual?: boolean } = {},
  ): Column<T, true, Shown> {
    checkChoices('computed()', options, { stored: YES_OR_NO, virtual: YES_OR_NO });
    const { virtual = false, stored = !virtual } = options;
    if (stored && virtual) throw new SchemaError('A computed column is either stored or virtual.');
    return this.#with({ computed: { expression, stored, ...(virtual && { virtual }) } });
  }

  /**
   * Makes it a read-only attribute of an entity, with no column: SQL computes it, and it loads like a deferred column.
   * The function runs once, as in `integer().derived(() => Post.c.comments.count())`.
   */
  derived(expression: Thunk): Derived<T> {
    return new Derived(this.definition, expression);
  }

  /** Adds a foreign key, as in `references(() => artist.c.id, { onDelete: 'cascade' })`. */
  references(target: Thunk, options: ReferenceOptions = {}): Column<T, true, Shown> {
    if (typeof target !== 'function') throw new SchemaError('references() takes a function, as in () => artist.c.id.');
    checkChoices('references()', options, REFERENCE_CHOICES);
    return this.#with({ references: { ...options, target } });
  }

  /** Marks an entity's version, for optimistic locking. */
  version(): Column<T, true, Shown> {
    return this.#with({ version: true });
  }

  /** Marks the column that tells an entity's subclasses apart. */
  discriminator(): Column<T, true, Shown> {
    return this.#with({ discriminator: true });
  }

  /** An entity loads without it, until it is asked for. */
  deferred(): Column<T, Optional, 'whenNamed'> {
    return this.#with({ deferred: true });
  }

  /** An entity's JSON leaves it out. */
  hidden(): Column<T, Optional, 'whenNamed'> {
    return this.#with({ hidden: true });
  }

  #with<V, O extends boolean, S>(changes: Partial<ColumnDefinition>): Column<V, O, S> {
    return new Column({ ...this.definition, ...changes });
  }
}

export const DEFERRABLE: readonly Deferrable[] = ['deferred', 'immediate', false];

export const REFERENCE_CHOICES = {
  name: 'any',
  onDelete: 'any',
  onUpdate: 'any',
  deferrable: DEFERRABLE,
  match: ['simple', 'full'],
  validate: YES_OR_NO,
  unchecked: YES_OR_NO,
  enforced: YES_OR_NO,
} as const satisfies Record<keyof ReferenceOptions, unknown>;

function checkNumbering(options: NumberingOptions): NumberingOptions {
  checkChoices('generated()', options, {
    identity: ['always', 'by default'],
    sequence: 'any',
    start: 'any',
    increment: 'any',
  });
  const { identity, sequence, start = 1, increment = 1 } = options;
  if (identity && sequence !== undefined)
    throw new SchemaError('generated() takes an identity or a sequence, and not both.');
  if (sequence !== undefined) checkName(sequence, 'A sequence');
  if ([start, increment].every((n) => typeof n === 'bigint' || Number.isSafeInteger(n)) && Number(increment) !== 0)
    return options;
  throw new SchemaError('The start and the increment of generated() are whole numbers, and the increment is not 0.');
}

const FOR_DERIVED: readonly string[] = ['type', 'nullable', 'deferred', 'hidden'];

/** The declaration of an attribute that SQL computes, with values of type `T`. */
export class Derived<T = unknown> {
  static {
    markAsOurs(Derived.prototype);
  }

  /** For types only. */
  declare readonly $type: T;
  /** For types only. */
  declare readonly $shown: 'whenNamed';
  readonly definition: ColumnDefinition;
  readonly expression: Thunk;

  constructor(definition: ColumnDefinition, expression: Thunk) {
    if (typeof expression !== 'function')
      throw new SchemaError('derived() takes a function, as in () => Post.c.comments.count().');
    const stray = Object.keys(definition).find((modifier) => !FOR_DERIVED.includes(modifier));
    if (stray)
      throw new SchemaError(`A derived attribute has no column, so it cannot have "${stray}". Leave that out.`);
    this.definition = definition;
    this.expression = expression;
  }

  /** Allows NULL. */
  nullable(): Derived<T | null> {
    return new Derived({ ...this.definition, nullable: true }, this.expression);
  }
}

function defined(value: unknown, modifier: string): unknown {
  if (value === undefined) throw new SchemaError(`${modifier}() was given undefined. Pass a value, a function or SQL.`);
  return value;
}
