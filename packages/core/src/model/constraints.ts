import { SchemaError } from '../errors.js';
import { storedType } from '../types/composite.js';
import { commonType } from '../types/inference.js';
import type { ReferenceOptions, ReferentialAction, Thunk } from './column.js';
import type { Ordering } from './expression.js';
import { checkName } from './names.js';
import type { ExpressionNode, OrderingNode } from './nodes.js';
import { type Condition, conditionNode, orderingNode, type Typed } from './operand.js';
import type { Table } from './table.js';
import { columnOf, type TableColumn } from './table-column.js';

/** Declares an index. */
export interface IndexOptions<Key extends string = string> {
  /** Needed if `on` holds an expression. */
  readonly name?: string;
  /** Keys, columns or expressions, with `desc()` where wanted. */
  readonly on: readonly (Key | Typed | Ordering)[];
  readonly unique?: boolean;
  /** Makes it a partial index. */
  readonly where?: Condition;
}

/** Declares a foreign key of any number of columns. */
export interface ForeignKeyOptions<Key extends string = string> extends ReferenceOptions {
  readonly columns: readonly Key[];
  /** Gives the columns referred to, as an array. */
  readonly references: Thunk;
}

/** Declares a table's constraints. The functions get the table's columns, and run on first use. */
export interface ConstraintOptions<Key extends string, Columns> {
  readonly unique?: readonly (readonly Key[] | { readonly name?: string; readonly columns: readonly Key[] })[];
  readonly foreignKeys?: readonly ForeignKeyOptions<Key>[];
  readonly indexes?: readonly IndexOptions<Key>[] | ((columns: Columns) => readonly IndexOptions<Key>[]);
  /** Conditions by constraint name. */
  readonly checks?: Readonly<Record<string, Condition>> | ((columns: Columns) => Readonly<Record<string, Condition>>);
}

/** A unique constraint. Like the other constraints, it has a `name` only if one was declared. */
export interface UniqueConstraint {
  readonly name: string | undefined;
  readonly columns: readonly TableColumn[];
}

/** A foreign key from `columns` to `targetColumns`, pair by pair. */
export interface ForeignKey {
  readonly name: string | undefined;
  readonly table: Table;
  readonly columns: readonly TableColumn[];
  readonly targetTable: Table;
  readonly targetColumns: readonly TableColumn[];
  readonly onDelete: ReferentialAction | undefined;
  readonly onUpdate: ReferentialAction | undefined;
}

/** An index. */
export interface Index {
  readonly name: string | undefined;
  readonly terms: readonly OrderingNode[];
  /** Absent if a term is an expression. */
  readonly columns: readonly TableColumn[] | undefined;
  readonly unique: boolean;
  readonly where: ExpressionNode | undefined;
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

export function resolveUniques(table: Table, declared: readonly AnyConstraints[]): UniqueConstraint[] {
  const single = table.columns.filter((column) => column.definition.unique).map((column) => [column.key]);
  return [...single, ...declared.flatMap((options) => options.unique ?? [])].map((item) => {
    const { name, columns } = typeof item === 'object' && 'columns' in item ? item : { name: undefined, columns: item };
    return { name: optionalName(name), columns: columnsByKey(table, columns, 'A unique constraint') };
  });
}

function resolveForeignKey(table: Table, options: ForeignKeyOptions): ForeignKey {
  const { onDelete, onUpdate } = options;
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
    if (commonType(storedType(column.type), storedType(target.type))) continue;
    throw new SchemaError(
      `${column.label} is of type ${column.type.family}, but ${target.label} is ${target.type.family}. Give them one type.`,
    );
  }
  if (!ACTIONS.includes(onDelete) || !ACTIONS.includes(onUpdate)) {
    throw new SchemaError(`${subject} has an unknown action. Use one of: ${ACTIONS.slice(1).join(', ')}.`);
  }
  if ((onDelete === 'set null' || onUpdate === 'set null') && columns.some((column) => !column.nullable)) {
    throw new SchemaError(`${subject} is to be set null, so it must be .nullable().`);
  }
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
  };
}

export function resolveForeignKeys(table: Table, declared: readonly AnyConstraints[]): ForeignKey[] {
  const single = table.columns.flatMap(({ key, definition: { references } }) =>
    references ? [{ ...references, columns: [key], references: references.target }] : [],
  );
  return [...single, ...declared.flatMap((options) => options.foreignKeys ?? [])].map((item) =>
    resolveForeignKey(table, item),
  );
}

export function resolveIndexes(table: Table, declared: readonly AnyConstraints[]): Index[] {
  const single = table.columns
    .filter((column) => column.definition.index)
    .map((column): IndexOptions => ({ on: [column.key] }));
  const listed = declared.flatMap(({ indexes = [] }) => (typeof indexes === 'function' ? indexes(table.c) : indexes));
  return [...single, ...listed].map(({ name, on, unique = false, where }) => {
    if (!Array.isArray(on) || on.length === 0)
      throw new SchemaError(`An index of ${table.name} needs columns, as in { on: ['name'] }.`);
    const terms = on.map((term) => orderingNode(typeof term === 'string' ? table.column(term) : term));
    const plain = terms.flatMap(({ expression }) =>
      expression.kind === 'column' && expression.column ? [table.column(expression.column.key)] : [],
    );
    const columns = plain.length === terms.length ? plain : undefined;
    if (!columns && name === undefined)
      throw new SchemaError(`An index of ${table.name} on an expression needs a name.`);
    return { name: optionalName(name), terms, columns, unique, where: where && conditionNode(where, 'An index') };
  });
}

export function resolveChecks(table: Table, declared: readonly AnyConstraints[]): Check[] {
  return declared
    .flatMap(({ checks = {} }) => Object.entries(typeof checks === 'function' ? checks(table.c) : checks))
    .map(([name, condition]) => ({
      name: checkName(name, 'A check'),
      condition: conditionNode(condition, `The check ${name}`),
    }));
}
