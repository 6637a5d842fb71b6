import type { Executor } from '../dialect/executor.js';
import { reflectionOf } from '../dialect/schema-contract.js';
import { SchemaError } from '../errors.js';
import { Column } from '../model/column.js';
import type { ForeignKeyOptions } from '../model/constraints.js';
import { Table } from '../model/table.js';
import { isTableLike, type TableLike, tableOf } from '../model/table-like.js';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  TableDescription,
  TablePlace,
} from '../reflection/description.js';
import { effectiveType } from '../reflection/reflected-types.js';
import type { Lexicon } from '../reflection/sql-text.js';
import { sql } from '../statement/sql.js';
import { storedType } from '../types/composite.js';
import { commonType } from '../types/inference.js';

/** A table whose columns are known only at run time. Each is keyed by its name. */
// biome-ignore lint/suspicious/noExplicitAny: the checker cannot know what the database holds
export type ReflectedTable = Table<Record<string, Column<any, true>>>;

/** Options of `reflect`. */
export interface ReflectTableOptions {
  readonly schema?: string | undefined;
  /** The columns to take as the primary key, so that a view or a table without one can be mapped. */
  readonly primaryKey?: readonly string[] | undefined;
  /** Tables or classes for its foreign keys to point at. Any other target is reflected too. */
  readonly known?: readonly TableLike[] | undefined;
}

const keyOf = (name: string): string => (name === '__proto__' ? '_proto_' : name);
const idOf = ({ schema, name }: TablePlace): string => JSON.stringify([schema, name]);

/** Whether a foreign key could be declared. SQLite accepts some that could not: to no column, or to another type. */
export function isDeclarable(
  key: ForeignKeyDescription,
  table: TableDescription,
  target: TableDescription | undefined,
): boolean {
  const find = (owner: TableDescription | undefined, name: string | undefined): ColumnDescription | undefined =>
    owner?.columns.find((column) => column.name === name);
  return key.columns.every((name, i) => {
    const [own, other] = [find(table, name), find(target, key.targetColumns[i])];
    const isNulled =
      key.onUpdate === 'set null' || (key.onDelete === 'set null' && (key.onDeleteColumns ?? [name]).includes(name));
    if (!own || !other || (isNulled && !own.nullable)) return false;
    return commonType(storedType(own.type), storedType(other.type)) !== undefined;
  });
}

function build(
  described: TableDescription,
  primaryKey: readonly string[] | undefined,
  foreignKeys: readonly ForeignKeyOptions[],
  lexicon: Lexicon,
): Table {
  const types = described.columns.map((column) => effectiveType(described, column, lexicon));
  const columns = described.columns.map((description, i) => {
    const {
      name,
      nullable,
      autoIncrement,
      computed,
      default: fallback,
      onUpdate,
      collation,
      collationName,
    } = description;
    const column = new Column({
      name,
      type: types[i]!.type,
      nullable: nullable && !primaryKey?.includes(name),
      generated: autoIncrement === true,
      readBack: onUpdate !== undefined,
      ...(collation && collationName && { collation: collationName }),
      ...(fallback !== undefined && { default: sql.raw(fallback) }),
      ...(computed && { computed: { expression: sql.raw(computed.sql), stored: computed.stored } }),
    });
    return [keyOf(name), column] as const;
  });
  const checks = described.checks.filter((check) => !types.some((type) => type.check === check));
  return new Table(described.name, Object.fromEntries(columns), {
    schema: described.schema,
    primaryKey: primaryKey?.map(keyOf),
    unique: described.uniques.map(({ name, columns: names, deferrable, nullsNotDistinct }) => ({
      name,
      columns: names.map(keyOf),
      deferrable,
      nullsNotDistinct,
    })),
    foreignKeys,
    checks: Object.fromEntries(
      checks.map((check, i) => [check.name ?? `${described.name}_check${i + 1}`, sql.raw(check.sql)]),
    ),
    indexes: (c) =>
      described.indexes
        .filter(({ statement }) => statement === undefined)
        .map(({ kind: _kind, statement: _statement, where, terms, include, ...settings }) => ({
          ...settings,
          where: where === undefined ? undefined : sql.raw(where),
          include: include?.map(keyOf),
          on: terms.map((term) => {
            const { operatorClass, prefix, collation, nulls } = term;
            const expression = 'column' in term ? c[keyOf(term.column)]! : sql.raw(term.sql);
            return { term: term.descending ? expression.desc() : expression, operatorClass, prefix, collation, nulls };
          }),
        })),
  });
}

export async function reflectTable(
  executor: Executor,
  name: string,
  options: ReflectTableOptions,
): Promise<ReflectedTable> {
  if (typeof name !== 'string' || name === '') throw new SchemaError('reflect() takes the name of a table or a view.');
  const reflection = reflectionOf(executor.dialect);
  const read = async (place: TablePlace): Promise<TableDescription | undefined> =>
    (await reflection.read(executor, place)).tables[0];
  const root = await read({ schema: options.schema, name });
  if (!root) {
    const names = (await reflection.read(executor, { schema: options.schema })).tables.map((table) => table.name);
    const present = names.length > 0 ? `It has: ${names.slice(0, 30).join(', ')}.` : 'It is empty.';
    throw new SchemaError(`The database has no table or view named ${name}. ${present}`, 'UNKNOWN_TABLE');
  }

  const known = (options.known ?? []).filter(isTableLike).map(tableOf);
  const tables = new Map(known.map((table) => [idOf(table), table]));
  const found = new Map<string, TableDescription | undefined>([[idOf(root), root]]);
  for (const [id, described] of found) {
    if (!described || (described !== root && tables.has(id))) continue;
    const foreignKeys: ForeignKeyOptions[] = [];
    for (const key of described.foreignKeys) {
      const target = idOf(key.target);
      if (!found.has(target)) found.set(target, await read(key.target));
      if (!isDeclarable(key, described, found.get(target))) continue;
      const references = (): unknown =>
        key.targetColumns.map((column) => tables.get(target)?.columns.find((other) => other.name === column));
      const { onDelete, onUpdate, deferrable, match } = key;
      const [columns, onDeleteColumns] = [key.columns.map(keyOf), key.onDeleteColumns?.map(keyOf)];
      foreignKeys.push({ name: key.name, columns, references, onDelete, onUpdate, onDeleteColumns, deferrable, match });
    }
    const primaryKey = (described === root ? options.primaryKey : undefined) ?? described.primaryKey?.columns;
    tables.set(id, build(described, primaryKey, foreignKeys, reflection.lexicon));
  }
  return tables.get(idOf(root)) as unknown as ReflectedTable;
}
