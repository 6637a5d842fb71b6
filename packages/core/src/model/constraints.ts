import { SchemaError } from '../errors.js';
import { checkChoices, YES_OR_NO } from '../types/column-type.js';
import { storedType } from '../types/composite.js';
import { commonType } from '../types/inference.js';
import {
  type ByDialect,
  checkByDialect,
  DEFERRABLE,
  type Deferrable,
  REFERENCE_CHOICES,
  type ReferenceOptions,
  type ReferentialAction,
  type Thunk,
} from './column.js';
import { type Index, type IndexOptions, type IndexTermOptions, resolveIndex } from './indexes.js';
import { checkName } from './names.js';
import type { ExpressionNode } from './nodes.js';
import { type Condition, conditionNode } from './operand.js';
import type { Table } from './table.js';
import { columnOf, type TableColumn } from './table-column.js';

/** How a key holds one of its columns, on MySQL and SQLite. */
export interface KeyTermOptions extends Pick<IndexTermOptions, 'prefix' | 'collation'> {
  readonly descending?: boolean | undefined;
}

/** Declares a primary key or a unique constraint. */
export interface KeyOptions<Key extends string = string> {
  readonly name?: string;
  readonly columns: readonly Key[];
  readonly deferrable?: Deferrable;
  /** Takes nulls as equal. */
  readonly nullsNotDistinct?: boolean;
  /** Columns that its index carries. */
  readonly include?: readonly Key[];
  /** Options by column, as in `{ token: { prefix: 191 } }`. */
  readonly terms?: { readonly [K in Key]?: KeyTermOptions };
  /** The SQL that follows it, as in `{ sqlite: 'on conflict replace' }`. */
  readonly sqlOptions?: ByDialect;
}

/** Declares a foreign key of any number of columns. */
export interface ForeignKeyOptions<Key extends string = string> extends ReferenceOptions {
  readonly columns: readonly Key[];
  /** Gives the columns referred to, as an array. */
  readonly references: Thunk;
  /** The only columns that `onDelete: 'set null'` or `'set default'` sets. */
  readonly onDeleteColumns?: readonly Key[];
}

/** Declares a table's constraints. The functions get the table's columns, and run on first use. */
export interface ConstraintOptions<Key extends string, Columns> {
  readonly unique?: readonly (readonly Key[] | KeyOptions<Key>)[];
  readonly foreignKeys?: readonly ForeignKeyOptions<Key>[];
  readonly indexes?: readonly IndexOptions<Key>[] | ((columns: Columns) => readonly IndexOptions<Key>[]);
  /** Conditions by constraint name. */
  readonly checks?: Readonly<Record<string, Condition>> | ((columns: Columns) => Readonly<Record<string, Condition>>);
}

/** A unique constraint. Like the other constraints, it has a `name` only if one was declared. */
export interface UniqueConstraint {
  readonly name: string | undefined;
  readonly columns: readonly TableColumn[];
  readonly deferrable?: Deferrable | undefined;
  readonly nullsNotDistinct?: boolean | undefined;
  readonly include?: readonly TableColumn[] | undefined;
  /** For each column, in the same order. */
  readonly termOptions?: readonly KeyTermOptions[] | undefined;
  readonly sqlOptions?: ByDialect | undefined;
}

/** A foreign key from `columns` to `targetColumns`, pair by pair. */
export interface ForeignKey extends Pick<ReferenceOptions, 'deferrable' | 'match' | 'validate'> {
  readonly name: string | undefined;
  readonly table: Table;
  readonly columns: readonly TableColumn[];
  readonly targetTable: Table;
  readonly targetColumns: readonly TableColumn[];
  readonly onDelete: ReferentialAction | undefined;
  readonly onUpdate: ReferentialAction | undefined;
  /** The columns that `onDelete` sets, where those are not all. */
  readonly onDeleteColumns?: readonly TableColumn[] | undefined;
  /** False if the database has no constraint for it. */
  readonly enforced?: boolean;
}

/** A check constraint. */
export interface Check {
  readonly name: string;
  readonly condition: ExpressionNode;
}

export type AnyConstraints = ConstraintOptions<string, Table['c']>;

const ACTIONS: readonly unknown[] = [undefined, 'cascade', 'restrict', 'set null', 'set default', 'no action'];

const optionalName = (name: string | undefined): string | undefined =>
  name === undefined ? name : checkName(name, 'A constraint');

export function columnsByKey(table: Table, keys: readonly string[], subject: string): TableColumn[] {
  if (Array.isArray(keys) && keys.length > 0 && new Set(keys).size === keys.length)
    return keys.map((key) => table.column(key));
  throw new SchemaError(`${subject} of ${table.name} needs an array of one or more different column keys.`);
}

function checkKeyTerm({ label }: TableColumn, options: KeyTermOptions = {}): KeyTermOptions {
  checkChoices(`The term ${label}`, options, { prefix: 'any', collation: 'any', descending: YES_OR_NO });
  const { prefix = 1 } = options;
  if (Number.isInteger(prefix) && prefix > 0) return options;
  throw new SchemaError(`The term ${label} takes a prefix of 1 or more.`);
}

export function resolveKey(table: Table, given: readonly string[] | KeyOptions, subject: string): UniqueConstraint {
  const options = typeof given === 'object' && given !== null && 'columns' in given ? given : { columns: given };
  checkChoices(`${subject} of ${table.name}`, options, {
    name: 'any',
    columns: 'any',
    deferrable: DEFERRABLE,
    nullsNotDistinct: YES_OR_NO,
    include: 'any',
    terms: 'any',
    sqlOptions: 'any',
  });
  const { name, columns, include, terms, ...settings }: KeyOptions = options;
  const keyed = columnsByKey(table, columns, subject);
  checkChoices(
    `The terms of a key of ${table.name}`,
    terms ?? {},
    Object.fromEntries(columns.map((key) => [key, 'any'])),
  );
  checkByDialect(settings.sqlOptions ?? {}, `The sqlOptions of a key of ${table.name}`);
  return {
    ...settings,
    name: optionalName(name),
    columns: keyed,
    termOptions: terms && keyed.map((column) => checkKeyTerm(column, terms[column.key])),
    include: include && columnsByKey(table, include, subject),
  };
}

export function resolveUniques(table: Table, declared: readonly AnyConstraints[]): UniqueConstraint[] {
  const single = table.columns.filter((column) => column.definition.unique).map((column) => [column.key]);
  return [...single, ...declared.flatMap((options) => options.unique ?? [])].map((item) =>
    resolveKey(table, item, 'A unique constraint'),
  );
}

/** Checks the actions of a foreign key, and gives the columns that its `onDelete` is limited to. */
function resolveActions(
  columns: readonly TableColumn[],
  { onDelete, onUpdate, onDeleteColumns: keys, unchecked }: ForeignKeyOptions,
  subject: string,
): TableColumn[] | undefined {
  if (!ACTIONS.includes(onDelete) || !ACTIONS.includes(onUpdate)) {
    throw new SchemaError(`${subject} has an unknown action. Use one of: ${ACTIONS.slice(1).join(', ')}.`);
  }
  const chosen = keys && columnsByKey(columns[0]!.table, keys, 'The onDeleteColumns of a foreign key');
  if (chosen && !(onDelete?.startsWith('set ') && chosen.every((column) => columns.includes(column))))
    throw new SchemaError(
      `${subject} takes as onDeleteColumns only its own columns, with 'set null' or 'set default'.`,
    );
  const nulled = [...(onDelete === 'set null' ? (chosen ?? columns) : []), ...(onUpdate === 'set null' ? columns : [])];
  if (!unchecked && nulled.some((column) => !column.nullable))
    throw new SchemaError(`${subject} is to be set null, so it must be .nullable().`);
  return chosen;
}

function resolveForeignKey(table: Table, options: ForeignKeyOptions): ForeignKey {
  const choices = { columns: 'any', references: 'any', ...REFERENCE_CHOICES, onDeleteColumns: 'any' } as const;
  checkChoices(`A foreign key of ${table.name}`, options, choices);
  const { onDelete, onUpdate, deferrable, match, validate, enforced = true } = options;
  const columns = columnsByKey(table, options.columns, 'A foreign key');
  const subject = `The foreign key of ${columns.map((column) => column.label).join(', ')}`;
  const targetColumns = [options.references()]
    .flat()
    .map((target) => columnOf(target, `${subject}: its target`))
    // A copy's references to the original are references to itself.
    .map((target) => (target.table === table.original ? table.column(target.key) : target));
  const targetTable = targetColumns[0]?.table;
  if (
    !targetTable ||
    targetColumns.length !== columns.length ||
    targetColumns.some((target) => target.table !== targetTable)
  ) {
    throw new SchemaError(`${subject} must refer to ${columns.length} column(s) of one table.`);
  }
  for (const [i, column] of columns.entries()) {
    const target = targetColumns[i] as TableColumn;
    if (options.unchecked || commonType(storedType(column.type), storedType(target.type))) continue;
    throw new SchemaError(
      `${column.label} is of type ${column.type.family}, but ${target.label} is ${target.type.family}. Give them one type.`,
    );
  }
  if (!enforced && (onDelete ?? onUpdate ?? options.name ?? deferrable ?? match) !== undefined) {
    throw new SchemaError(
      `${subject} is not enforced, so it has none of a constraint's options. Put a cascade on the relationship.`,
    );
  }
  const onDeleteColumns = resolveActions(columns, options, subject);
  // MySQL wants the pairs in the order of the key that they refer to.
  const keys = [targetTable.primaryKey, ...targetTable.uniques.map((unique) => unique.columns)];
  const fitting = keys.filter(
    (key) => key.length === columns.length && key.every((target) => targetColumns.includes(target)),
  );
  const ordered =
    fitting.find((key) => key.every((target, i) => target === targetColumns[i])) ?? fitting[0] ?? targetColumns;
  const own = ordered.map((target) => columns[targetColumns.indexOf(target)] as TableColumn);
  return {
    name: optionalName(options.name),
    table,
    columns: own,
    targetTable,
    targetColumns: ordered,
    onDelete,
    onUpdate,
    onDeleteColumns,
    deferrable,
    match,
    validate,
    enforced,
  };
}

export function resolveForeignKeys(table: Table, declared: readonly AnyConstraints[]): ForeignKey[] {
  const single = table.columns.flatMap(({ key, definition: { references } }) => {
    if (!references) return [];
    const { target, ...options } = references;
    return [{ ...options, columns: [key], references: target }];
  });
  return [...single, ...declared.flatMap((options) => options.foreignKeys ?? [])].map((item) =>
    resolveForeignKey(table, item),
  );
}

export function resolveIndexes(table: Table, declared: readonly AnyConstraints[]): Index[] {
  const single = table.columns
    .filter((column) => column.definition.index)
    .map((column): IndexOptions => ({ on: [column.key] }));
  const listed = declared.flatMap(({ indexes = [] }) => (typeof indexes === 'function' ? indexes(table.c) : indexes));
  return [...single, ...listed].map((options) => resolveIndex(table, options));
}

export function resolveChecks(table: Table, declared: readonly AnyConstraints[]): Check[] {
  return declared
    .flatMap(({ checks = {} }) => Object.entries(typeof checks === 'function' ? checks(table.c) : checks))
    .map(([name, condition]) => ({
      name: checkName(name, 'A check'),
      condition: conditionNode(condition, `The check ${name}`),
    }));
}
