import { markAsOurs } from '@athanor/events/internal';
import { checkOptions } from '../check-options.js';
import { describeValue, SchemaError } from '../errors.js';
import { checkChoices } from '../types/column-type.js';
import { Alias } from './alias.js';
import { type ByDialect, Column, checkByDialect, checkComment } from './column.js';
import {
  type AnyConstraints,
  type Check,
  type ConstraintOptions,
  type ForeignKey,
  type KeyOptions,
  resolveChecks,
  resolveForeignKeys,
  resolveIndexes,
  resolveKey,
  resolveUniques,
  type UniqueConstraint,
} from './constraints.js';
import type { Index } from './indexes.js';
import { applyNaming, checkName, findClash, type NamingConvention } from './names.js';
import type { TableNode } from './nodes.js';
import { TableColumn } from './table-column.js';
import { carriedRows, type TableLike, tableOf, tableSymbol } from './table-like.js';

/** Column declarations by key. */
export type ColumnMap = Readonly<Record<string, { readonly $type: unknown; readonly $optional: boolean }>>;

/** The keys of `C` that declare columns. Others, such as an entity's relationships, are passed over. */
export type ColumnKey<C> = { [K in keyof C]: C[K] extends { readonly $optional: boolean } ? K : never }[keyof C] &
  string;

type ValueIn<D> = D extends { readonly $type: infer T } ? T : never;

/** A row of a table with these declarations. */
export type RowOf<C> = { [K in ColumnKey<C>]: ValueIn<C[K]> };

/** The type of `table.c`. */
export type TableColumns<C, Name extends string = string> = {
  readonly [K in ColumnKey<C>]: TableColumn<ValueIn<C[K]>, Name>;
};

/** The declarations of the table that something carries. */
export type DeclarationsOf<T extends TableLike> = T['$table']['$columns'];

/** All that a table declares besides its columns. */
export interface TableOptions<C = ColumnMap> extends ConstraintOptions<ColumnKey<C>, TableColumns<C>> {
  /** A schema on PostgreSQL, a database on MySQL, an attached database on SQLite. */
  readonly schema?: string;
  /** By default a column is named as its key. */
  readonly naming?: NamingConvention;
  /** The keys of a composite primary key, in order, by themselves or with a name and other options. */
  readonly primaryKey?: readonly ColumnKey<C>[] | KeyOptions<ColumnKey<C>>;
  /** Its comment in the database. SQLite keeps none. */
  readonly comment?: string;
  /** The SQL that follows its columns in `create table`, as in `{ sqlite: 'without rowid' }`. */
  readonly sqlOptions?: ByDialect;
}

const TABLE_CHOICES = {
  schema: 'any',
  naming: 'any',
  primaryKey: 'any',
  unique: 'any',
  foreignKeys: 'any',
  indexes: 'any',
  checks: 'any',
  comment: 'any',
  sqlOptions: 'any',
} as const satisfies Record<keyof TableOptions, unknown>;

export const TABLE_OPTIONS: readonly (keyof TableOptions)[] = [
  'schema',
  'naming',
  'primaryKey',
  'comment',
  'sqlOptions',
  'unique',
  'foreignKeys',
  'indexes',
  'checks',
];

interface Resolved {
  uniques?: readonly UniqueConstraint[];
  references?: readonly ForeignKey[];
  foreignKeys?: readonly ForeignKey[];
  indexes?: readonly Index[];
  checks?: readonly Check[];
}

/** A table: its columns and constraints. */
export class Table<C = ColumnMap, Name extends string = string> {
  static {
    markAsOurs(Table.prototype);
  }

  /** For types only. */
  declare readonly $columns: C;
  readonly name: Name;
  readonly schema: string | undefined;
  /** Its columns, by key. */
  readonly c: TableColumns<C, Name> = Object.create(null);
  /** Its columns, in the order declared. */
  readonly columns: readonly TableColumn[] = [];
  /** Empty if it has none. */
  readonly primaryKey: readonly TableColumn[];
  /** The primary key with its name and options. */
  readonly primaryKeyConstraint: UniqueConstraint;
  readonly comment: string | undefined;
  readonly sqlOptions: ByDialect;
  /** The table that this is a `copy` of. */
  readonly original: Table | undefined;
  readonly node: TableNode;
  readonly #options: TableOptions;
  readonly #constraints: AnyConstraints[] = [];
  #resolved: Resolved = {};

  constructor(name: Name, columns: ColumnMap, options: TableOptions = {}, original?: Table) {
    this.name = checkName(name, 'A table') as Name;
    this.schema = options.schema === undefined ? undefined : checkName(options.schema, `The schema of ${name}`);
    this.comment = options.comment === undefined ? undefined : checkComment(options.comment, name);
    this.sqlOptions = checkByDialect(options.sqlOptions ?? {}, `The sqlOptions of ${name}`);
    this.original = original;
    this.node = { kind: 'table', table: this.#untyped, alias: undefined };
    this.#options = options;
    this.#add(columns, options);
    if (this.columns.length === 0) throw new SchemaError(`The table ${name} needs at least one column.`);

    const flagged = this.columns.filter((column) => column.definition.primaryKey);
    this.primaryKeyConstraint = options.primaryKey
      ? resolveKey(this.#untyped, options.primaryKey, 'The primary key')
      : { name: undefined, columns: flagged };
    this.primaryKey = this.primaryKeyConstraint.columns;
    const stray = flagged.find((column) => !this.primaryKey.includes(column));
    if (stray) throw new SchemaError(`${stray.label} is marked primaryKey(), but the primaryKey option leaves it out.`);
    const nullable = this.primaryKey.find((column) => column.nullable);
    if (nullable) throw new SchemaError(`${nullable.label} is in the primary key, so it cannot be nullable.`);
  }

  /** For types only. */
  declare readonly $table: this;

  /** @internal */
  get [tableSymbol](): this {
    return this;
  }

  get #untyped(): Table {
    return this as unknown as Table;
  }

  /** Its unique constraints, without the primary key and unique indexes. */
  get uniques(): readonly UniqueConstraint[] {
    this.#resolved.uniques ??= resolveUniques(this.#untyped, this.#constraints);
    return this.#resolved.uniques;
  }

  /** All its foreign keys, enforced or not. Their targets are looked up on the first read. */
  get references(): readonly ForeignKey[] {
    this.#resolved.references ??= resolveForeignKeys(this.#untyped, this.#constraints);
    return this.#resolved.references;
  }

  /** Those of them that are constraints in the database. */
  get foreignKeys(): readonly ForeignKey[] {
    this.#resolved.foreignKeys ??= this.references.filter(({ enforced }) => enforced);
    return this.#resolved.foreignKeys;
  }

  /** Its indexes. */
  get indexes(): readonly Index[] {
    this.#resolved.indexes ??= resolveIndexes(this.#untyped, this.#constraints);
    return this.#resolved.indexes;
  }

  /** Its declared checks. */
  get checks(): readonly Check[] {
    this.#resolved.checks ??= resolveChecks(this.#untyped, this.#constraints);
    return this.#resolved.checks;
  }

  /** Every set of columns that two rows may clash on: the primary key, unique constraints, and unique indexes, partial ones too. */
  get uniqueKeys(): readonly (readonly TableColumn[])[] {
    const indexed = this.indexes.flatMap(({ unique, columns }) => (unique && columns ? [columns] : []));
    return [this.primaryKey, ...this.uniques.map(({ columns }) => columns), ...indexed].filter((key) => key.length > 0);
  }

  /** The column with a key, or an error that lists the keys. */
  column(key: string): TableColumn {
    const column = this.#untyped.c[key];
    if (column) return column;
    const keys = this.columns.map((known) => known.key).join(', ');
    throw new SchemaError(`The table ${this.name} has no column '${String(key)}'. It has: ${keys}.`, 'UNKNOWN_COLUMN');
  }

  /** The table under another name in one statement. */
  as<N extends string>(name: N): Alias<RowOf<C>, N> {
    return new Alias({ ...this.node, alias: name });
  }

  /** Adds columns and constraints to this very table, and returns the new columns. */
  extend(
    columns: ColumnMap,
    constraints: AnyConstraints & { readonly naming?: NamingConvention } = {},
  ): readonly TableColumn[] {
    const key = Object.keys(columns).find((name) => (columns[name] as Column).definition?.primaryKey);
    if (key)
      throw new SchemaError(`${this.name}.${key} cannot join the primary key of a table that is already declared.`);
    return this.#add(columns, constraints);
  }

  /** A separate table with the same columns and constraints. Its references to this table point at itself. */
  copy<N extends string>(
    name: N,
    options: { readonly schema?: string | undefined } = { schema: this.schema },
  ): Table<C, N> {
    checkOptions('copy()', options, ['schema']);
    const columns = Object.fromEntries(
      this.columns.map((column) => [column.key, new Column({ ...column.definition, name: column.name })]),
    );
    const { schema: _, ...rest } = this.#options;
    const settings = options.schema === undefined ? rest : { ...rest, schema: options.schema };
    const copy = new Table<C, N>(name, columns, settings, this.original ?? this.#untyped);
    copy.#constraints.push(...this.#constraints.slice(1));
    return copy;
  }

  #add(declarations: ColumnMap, options: AnyConstraints & { readonly naming?: NamingConvention }): TableColumn[] {
    const byKey = this.c as Record<string, TableColumn>;
    const added = Object.entries(declarations ?? {}).map(([key, column]) => {
      if (!(column instanceof Column)) {
        throw new SchemaError(
          `${this.name}.${key} must be a column, such as integer(), but is ${describeValue(column)}.`,
        );
      }
      if (byKey[key]) throw new SchemaError(`The table ${this.name} already has a column '${key}'.`);
      if (key === '__proto__')
        throw new SchemaError(`${this.name} cannot have the key __proto__. Use another, with .named().`);
      const name = column.definition.name ?? applyNaming(options.naming ?? this.#options.naming, key);
      return new TableColumn(this.#untyped, key, checkName(name, `${this.name}.${key}`), column.definition);
    });
    const clash = findClash([...this.columns, ...added].map((column) => column.name));
    if (clash)
      throw new SchemaError(`The table ${this.name} has two columns named '${clash}'. Rename one with .named().`);
    for (const column of added) byKey[column.key] = column;
    (this.columns as TableColumn[]).push(...added);
    this.#constraints.push(options);
    this.#resolved = {};
    return added;
  }
}

/** Declares a table. Columns are NOT NULL unless they are `.nullable()`. */
export function table<Name extends string, C extends ColumnMap>(
  name: Name,
  columns: C,
  options?: TableOptions<NoInfer<C>>,
): Table<C, Name> {
  checkOptions(`The table ${name}`, options ?? {}, TABLE_OPTIONS);
  checkChoices(`The table ${name}`, options ?? {}, TABLE_CHOICES);
  return new Table(name, columns, options as TableOptions | undefined);
}

/** A table or an entity class under another name in one statement. */
export function alias<T extends TableLike, Name extends string>(
  source: T,
  name: Name,
): Alias<RowOf<DeclarationsOf<T>>, Name> {
  const { node } = tableOf(source);
  const query = carriedRows(source)?.query();
  return new Alias(query ? { kind: 'derived', query, alias: name } : { ...node, alias: name });
}
