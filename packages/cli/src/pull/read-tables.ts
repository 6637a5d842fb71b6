import type { TableDescription } from '@athanor/core';
import { HISTORY_TABLE } from '@athanor/migrate';
import type { Engine } from '@athanor/orm';
import { isAt } from './model.js';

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
