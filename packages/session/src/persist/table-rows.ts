import type { ExecuteOptions, Executor, Table, TableColumn } from '@athanor/core';
import { type ColumnAttribute, conjuncts, fixedValue, type MappedTable, type Mapper } from '@athanor/mapper';
import type { RowWrite } from './persister.js';

/** What is needed of a row to insert it. */
export type NewRow = Pick<RowWrite, 'mapper' | 'value' | 'generate'>;

/** The columns that a joined table's extra criteria fix, with their values. */
export function fixedColumns({ table, criteria }: MappedTable): (readonly [TableColumn, unknown])[] {
  const terms = (criteria ? conjuncts(criteria) : []).map(fixedValue);
  return terms.filter((term): term is readonly [TableColumn, unknown] => term?.[0].table === table);
}

/** The rows for each table that any of them is in, base tables first. */
export function byTable<Row extends { readonly mapper: Mapper }>(
  rows: readonly Row[],
): { depth: number; rows: readonly Row[] }[] {
  if (rows.every(({ mapper }) => mapper.tables.length === 1)) return [{ depth: 0, rows }];
  const tables = new Map<Table, { depth: number; rows: Row[] }>();
  for (const row of rows) {
    for (const [depth, { table }] of row.mapper.tables.entries()) {
      const group = tables.get(table) ?? { depth, rows: [] };
      tables.set(table, group);
      group.rows.push(row);
    }
  }
  return [...tables.values()].sort((a, b) => a.depth - b.depth);
}

/** The values of a row in the order of its table's columns. Those of other classes are null, and undefined ones are left out. */
function tableValues(
  row: NewRow,
  attributes: readonly (ColumnAttribute | undefined)[],
  fixed: readonly unknown[],
): unknown[] {
  const values = new Array(attributes.length);
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index];
    values[index] = fixed[index] !== undefined ? fixed[index] : attribute ? row.value(attribute) : null;
  }
  return values;
}

function sameShape(a: readonly unknown[], b: readonly unknown[]): boolean {
  for (let index = 0; index < a.length; index++)
    if ((a[index] === undefined) !== (b[index] === undefined)) return false;
  return true;
}

async function insertInto(
  executor: Executor,
  depth: number,
  rows: readonly NewRow[],
  options: ExecuteOptions,
): Promise<void> {
  const mapped = rows[0]!.mapper.tables[depth]!;
  const { table } = mapped;
  const constants = new Map(fixedColumns(mapped));
  const fixed = table.columns.map((column) => constants.get(column));
  const layouts = new Map<Mapper, (ColumnAttribute | undefined)[]>();
  const layoutOf = ({ mapper }: NewRow): (ColumnAttribute | undefined)[] => {
    if (!layouts.has(mapper))
      layouts.set(
        mapper,
        table.columns.map((column) => mapper.attributeFor(column)),
      );
    return layouts.get(mapper)!;
  };
  const all = rows.map((row) => tableValues(row, layoutOf(row), fixed));
  const computed = table.columns.flatMap(({ definition }, index) => (definition.computed ? [index] : []));
  for (const values of computed.length > 0 ? all : []) for (const index of computed) values[index] = undefined;

  // Only neighbours share a statement, so that generated keys follow the order in which the objects were added.
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    const shape = all[start]!;
    while (end < rows.length && sameShape(shape, all[end]!)) end++;
    const given = [...shape.keys()].filter((index) => shape[index] !== undefined);
    const missing = [...shape.keys()].filter((index) => shape[index] === undefined);
    const columnsAt = (indexes: readonly number[]): TableColumn[] => indexes.map((index) => table.columns[index]!);
    const batch = all
      .slice(start, end)
      .map((values) => (missing.length === 0 ? values : given.map((index) => values[index])));
    const returned = await executor.insertRows(table, columnsAt(given), batch, columnsAt(missing), options);
    for (let at = 0; at < returned.length; at++) {
      const row = rows[start + at]!;
      const layout = layoutOf(row);
      for (let index = 0; index < missing.length; index++) {
        const attribute = layout[missing[index]!];
        if (attribute) row.generate(attribute, returned[at]![index]);
      }
    }
  }
  for (const [column, value] of constants)
    for (const row of rows) row.generate(row.mapper.attributeFor(column)!, value);
}

/** Inserts rows table by table, and reports what the database generated. */
export async function insertRows(executor: Executor, rows: readonly NewRow[], options: ExecuteOptions): Promise<void> {
  for (const group of byTable(rows)) await insertInto(executor, group.depth, group.rows, options);
}
