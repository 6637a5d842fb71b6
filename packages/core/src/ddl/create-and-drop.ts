import type { DdlCompiler } from '../dialect/ddl-compiler.js';
import type { ExecuteOptions, Executor } from '../dialect/executor.js';
import { SchemaError } from '../errors.js';
import type { Table } from '../model/table.js';
import type { TableName } from '../model/translation.js';
import { sql } from '../statement/sql.js';

/** Puts each table after those that it refers to, as far as cycles allow, and otherwise keeps the order. */
export function sortTables(tables: readonly Table[]): Table[] {
  const waiting = new Set(tables);
  const sorted: Table[] = [];
  const place = (table: Table): void => {
    if (!waiting.delete(table)) return;
    for (const key of table.foreignKeys) place(key.targetTable);
    sorted.push(table);
  };
  for (const table of tables) place(table);
  return sorted;
}

/** The statements that create tables with their indexes. Foreign keys that close a cycle come last. */
export function creationStatements(ddl: DdlCompiler, tables: readonly Table[]): string[] {
  const { alterForeignKeys } = ddl.compiler.dialect.capabilities;
  const pending = new Set(sortTables(tables));
  const statements = ddl.beforeCreate([...pending]);
  const closing: string[] = [];
  for (const table of pending) {
    // A key to its own table may rest on a unique index, which is created after the table.
    const late = table.foreignKeys.filter(
      ({ targetTable, targetColumns }) =>
        alterForeignKeys &&
        pending.has(targetTable) &&
        !(targetTable === table && targetColumns.every((column) => column.primaryKey)),
    );
    pending.delete(table);
    statements.push(
      ddl.createTable(
        table,
        table.foreignKeys.filter((key) => !late.includes(key)),
      ),
    );
    statements.push(...table.indexes.map((index) => ddl.createIndex(table, index)));
    closing.push(...late.map((key) => ddl.addForeignKey(key)));
  }
  return [...statements, ...closing];
}

function checkDistinct(ddl: DdlCompiler, tables: readonly Table[]): void {
  const names = tables.map((table) => ddl.tableName(table));
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice)
    throw new SchemaError(`Two different tables are declared as ${twice}. Rename one, or share one declaration.`);
}

async function existing(
  executor: Executor,
  ddl: DdlCompiler,
  tables: readonly Table[],
  options: ExecuteOptions,
): Promise<Table[]> {
  checkDistinct(ddl, tables);
  const found: Table[] = [];
  for (const table of tables) {
    const { rows } = await executor.run(executor.dialect.catalog.tableExists(ddl.compiler.locate(table)), options);
    if (rows.length > 0) found.push(table);
  }
  return found;
}

export async function createTables(
  executor: Executor,
  ddl: DdlCompiler,
  tables: readonly Table[],
  options: ExecuteOptions,
): Promise<void> {
  const present = await existing(executor, ddl, tables, options);
  // All are written before any is sent, so that a refusal leaves nothing half made.
  const statements = creationStatements(
    ddl,
    tables.filter((table) => !present.includes(table)),
  );
  for (const statement of statements) await executor.run(sql.raw(statement), options);
}

export async function dropTables(
  executor: Executor,
  ddl: DdlCompiler,
  tables: readonly Table[],
  options: ExecuteOptions,
): Promise<void> {
  const { catalog, capabilities } = executor.dialect;
  const order = sortTables(await existing(executor, ddl, tables, options)).reverse();
  const places = order.map((table) => ddl.compiler.locate(table));
  const statements = order.length > 0 ? ddl.beforeDrop() : [];
  for (const [position, place] of places.entries()) {
    for (const [schema, isDefault, name, key] of (await executor.run(catalog.foreignKeysTo(place), options)).rows) {
      const matches = (other: TableName): boolean =>
        other.name === name && (other.schema === undefined ? Boolean(isDefault) : other.schema === schema);
      const child = places.findIndex(matches);
      // SQLite would not refuse: it would run the key's ON DELETE on the other table's rows.
      if (child < 0)
        throw new SchemaError(
          `The table ${name} refers to ${place.name}. Drop it too, or drop its foreign key first.`,
          'TABLE_IN_USE',
        );
      if (child > position && capabilities.alterForeignKeys)
        statements.push(ddl.dropForeignKey(order[child] as Table, String(key)));
    }
  }
  statements.push(...order.map((table) => ddl.dropTable(table)), ...ddl.afterDrop(order));
  for (const statement of statements) await executor.run(sql.raw(statement), options);
}
