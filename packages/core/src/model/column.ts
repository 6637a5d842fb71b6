import { markAsOurs } from '@athanor/events/internal';
import { SchemaError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import { checkName } from './names.js';
import type { Typed } from './operand.js';

/** What the database does with a row when the row it refers to is deleted or re-keyed. */
export type ReferentialAction = 'cascade' | 'restrict' | 'set null' | 'set default' | 'no action';

/** Options of a foreign key. */
export interface ReferenceOptions {
  readonly name?: string;
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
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
  readonly unique?: boolean;
  readonly index?: boolean;
  readonly default?: unknown;
  readonly onUpdate?: unknown;
  readonly computed?: { readonly expression: ComputedInput; readonly stored: boolean };
  readonly references?: ReferenceOptions & { readonly target: Thunk };
  readonly version?: boolean;
  readonly discriminator?: boolean;
  readonly deferred?: boolean;
  readonly hidden?: boolean;
}

/** The declaration of a column with values of type `T`. Each modifier returns a new one. */
export class Column<T = unknown, Optional extends boolean = boolean> {
  static {
    markAsOurs(Column.prototype);
  }

  /** For types only. */
  declare readonly $type: T;
  /** For types only: whether a new row may leave the column out. */
  declare readonly $optional: Optional;
  readonly definition: ColumnDefinition;

  constructor(definition: ColumnDefinition) {
    this.definition = definition;
  }

  /** Makes it the primary key, or a part of it. */
  primaryKey(): Column<T, Optional> {
    return this.#with({ primaryKey: true });
  }

  /** A new row gets a value unless it brings one: the next number for an integer key, a random UUID for a UUID. */
  generated(): Column<T, true> {
    return this.#with({ generated: true });
  }

  /** Allows NULL. */
  nullable(): Column<T | null, true> {
    return this.#with({ nullable: true });
  }

  /** Adds a unique constraint. */
  unique(): Column<T, Optional> {
    return this.#with({ unique: true });
  }

  /** Adds an index. */
  index(): Column<T, Optional> {
    return this.#with({ index: true });
  }

  /** Sets its name in the database. */
  named(name: string): Column<T, Optional> {
    return this.#with({ name: checkName(name, 'A column') });
  }

  /** What a new row gets when it leaves the column out. A value or SQL is also the database's default. */
  default(value: DefaultInput<T>): Column<T, true> {
    return this.#with({ default: defined(value, 'default') });
  }

  /** What an update that leaves the column out sets it to. */
  onUpdate(value: DefaultInput<T>): Column<T, Optional> {
    return this.#with({ onUpdate: defined(value, 'onUpdate') });
  }

  /** The database computes it from the row's other columns, and stores it unless `stored` is false. */
  computed(expression: ComputedInput, options: { readonly stored?: boolean } = {}): Column<T, true> {
    return this.#with({ computed: { expression, stored: options.stored ?? true } });
  }

  /** Adds a foreign key, as in `references(() => artist.c.id, { onDelete: 'cascade' })`. */
  references(target: Thunk, options: ReferenceOptions = {}): Column<T, true> {
    if (typeof target !== 'function') throw new SchemaError('references() takes a function, as in () => artist.c.id.');
    return this.#with({ references: { ...options, target } });
  }

  /** Marks an entity's version, for optimistic locking. */
  version(): Column<T, true> {
    return this.#with({ version: true });
  }

  /** Marks the column that tells an entity's subclasses apart. */
  discriminator(): Column<T, true> {
    return this.#with({ discriminator: true });
  }

  /** An entity loads without it, until it is asked for. */
  deferred(): Column<T, Optional> {
    return this.#with({ deferred: true });
  }

  /** An entity's JSON leaves it out. */
  hidden(): Column<T, Optional> {
    return this.#with({ hidden: true });
  }

  #with<V, O extends boolean>(changes: Partial<ColumnDefinition>): Column<V, O> {
    return new Column({ ...this.definition, ...changes });
  }
}

function defined(value: unknown, modifier: string): unknown {
  if (value === undefined) throw new SchemaError(`${modifier}() was given undefined. Pass a value, a function or SQL.`);
  return value;
}
