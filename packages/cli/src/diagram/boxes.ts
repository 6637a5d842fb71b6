import type { TableDescription, TablePlace } from '@athanor/core';
import type { ColumnType, Table } from '@athanor/orm';
import { uniqueKeysOf } from '../pull/model.js';

/** What a diagram shows of a table. */
export interface Box extends TablePlace {
  readonly columns: readonly { readonly name: string; readonly type: ColumnType; readonly nullable: boolean }[];
  readonly primaryKey: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly { readonly columns: readonly string[]; readonly target: TablePlace }[];
}

const names = (columns: Table['columns']): string[] => columns.map(({ name }) => name);

export function declaredBox(table: Table): Box {
  const indexed = table.indexes.flatMap(({ unique, where, columns }) => (unique && !where && columns ? [columns] : []));
  return {
    schema: table.schema,
    name: table.name,
    columns: table.columns,
    primaryKey: names(table.primaryKey),
    uniqueKeys: [...table.uniques.map(({ columns }) => columns), ...indexed].map(names),
    foreignKeys: table.foreignKeys.map(({ columns, targetTable }) => ({
      columns: names(columns),
      target: targetTable,
    })),
  };
}

export function reflectedBox(table: TableDescription): Box {
  return { ...table, primaryKey: table.primaryKey?.columns ?? [], uniqueKeys: uniqueKeysOf(table) };
}
