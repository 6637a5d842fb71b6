import type { ColumnDescription, TableDescription } from '@athanor/core';
import { HISTORY_TABLE } from '@athanor/migrate';
import { type Engine, sql, type TimestampStorage, timestamp } from '@athanor/orm';
import { isAt } from './model.js';

function storageOf(sample: unknown): TimestampStorage | undefined {
  // As seconds, the limit is past the year 5000. As milliseconds it is in 1973.
  if (typeof sample === 'number')
    return Math.abs(sample) > 1e11 ? 'epochMilliseconds' : sample > 1e7 ? 'epochSeconds' : undefined;
  if (typeof sample !== 'string') return undefined;
  return /^.{10}T.*Z$/.test(sample) ? 'iso' : /^.{10} .{8}\.\d{6}$/.test(sample) ? 'microseconds' : undefined;
}

/** Adds what SQLite's schema does not say, such as how instants are written: in another form they compare wrongly. */
export async function refine(engine: Engine, table: TableDescription): Promise<TableDescription> {
  if (engine.dialect.name !== 'sqlite' || table.kind === 'view') return table;
  const columns: ColumnDescription[] = [];
  for (const column of table.columns) {
    const [name, source] = [sql.identifier(column.name), sql.identifier(table.schema ?? 'main', table.name)];
    const query = sql`select ${name} from ${source} where ${name} is not null limit 1`;
    const storage = column.type.family === 'timestamp' ? storageOf((await engine.run(query)).rows[0]?.[0]) : undefined;
    // A key that is also a foreign key takes its parent's number, though SQLite would give it one.
    const autoIncrement = column.autoIncrement && !table.foreignKeys.some((key) => key.columns.includes(column.name));
    columns.push({ ...column, autoIncrement, ...(storage && { type: timestamp({ storage }).definition.type }) });
  }
  return { ...table, columns };
}

/** The tables and views of some schemas, with those elsewhere that they refer to. */
export async function readTables(
  engine: Engine,
  schemas: readonly string[],
  historyTable: string = HISTORY_TABLE,
): Promise<TableDescription[]> {
  const tables: TableDescription[] = [];
  for (const schema of schemas.length > 0 ? new Set(schemas) : [undefined])
    tables.push(...(await engine.reflectSchema({ schema })).tables.filter(({ name }) => name !== historyTable));
  for (const { foreignKeys } of tables) {
    for (const { target } of foreignKeys)
      if (!tables.some((table) => isAt(table, target))) tables.push(...(await engine.reflectSchema(target)).tables);
  }
  return tables;
}
