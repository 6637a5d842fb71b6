import type { ExecuteOptions, Executor, Table, TableColumn } from '@athanor/core';
import { conjuncts, fixedValue } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import type { DateSource, MappedTable } from '@athanor/mapper/internal';
import type { RowWrite } from '../contracts/persister.js';
import { SpareDates } from './spare-dates.js';

/** What is needed of a row to insert it. */
export interface NewRow extends Pick<RowWrite, 'mapper' | 'generate'> {
  value(attribute: ColumnAttribute, dates?: DateSource): unknown;
}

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

/** Where each column of a table gets its value for one class: an attribute, or else a constant. */
interface Source {
  readonly attribute: ColumnAttribute | undefined;
  /** Undefined for a computed column, which is never written. */
  readonly constant: unknown;
  readonly isConstant: boolean;
}

function sourcesOf(mapper: Mapper, depth: number): Source[] {
  const mapped = mapper.tables[depth]!;
  const fixed = new Map(fixedColumns(mapped));
  return mapped.table.columns.map((column) => {
    const attribute = mapper.attributeFor(column);
    const computed = column.definition.computed !== undefined;
    // The columns of other classes in a shared table are null.
    const constant = computed ? undefined : (fixed.get(column) ?? null);
    return { attribute, constant, isConstant: computed || !attribute || fixed.has(column) };
  });
}

const sourceValue = (row: NewRow, source: Source, dates?: DateSource): unknown =>
  source.isConstant ? source.constant : row.value(source.attribute!, dates);

/** Reads a row's values for the `given` columns. Returns false if it does not leave exactly the others to the database. */
function readValues(
  row: NewRow,
  sources: readonly Source[],
  given: readonly boolean[],
  into: unknown[],
  dates: DateSource,
): boolean {
  for (let index = 0, at = 0; index < sources.length; index++) {
    const value = sourceValue(row, sources[index]!, dates);
    if ((value !== undefined) !== given[index]) return false;
    if (value !== undefined) into[at++] = value;
  }
  return true;
}

/** Whether rows of one class, which has one table, leave the same columns to the database. */
export function giveSameColumns(rows: readonly NewRow[]): boolean {
  const [first] = rows as [NewRow];
  return sourcesOf(first.mapper, 0).every((source) => {
    const isMissing = sourceValue(first, source) === undefined;
    return rows.every((row) => (sourceValue(row, source) === undefined) === isMissing);
  });
}

async function insertInto(
  executor: Executor,
  depth: number,
  rows: readonly NewRow[],
  options: ExecuteOptions,
): Promise<void> {
  const mapped = rows[0]!.mapper.tables[depth]!;
  const layouts = new Map<Mapper, Source[]>();
  let last: { readonly mapper: Mapper; readonly sources: Source[] } | undefined;
  const layoutOf = ({ mapper }: NewRow): Source[] => {
    if (last?.mapper !== mapper) {
      last = { mapper, sources: layouts.get(mapper) ?? sourcesOf(mapper, depth) };
      layouts.set(mapper, last.sources);
    }
    return last.sources;
  };
  // Some statements' worth at a time: rows that wait longer are copied by the garbage collector.
  const { columnar, limits } = executor.dialect;
  const most = columnar ? rows.length : 20 * limits.batchRows;

  // Each batch fills the arrays and dates of the last.
  let spare: unknown[][] = [];
  const dates = new SpareDates();

  // Only neighbours share a statement, so that generated keys follow the order in which the objects were added.
  for (let start = 0; start < rows.length; ) {
    const given = layoutOf(rows[start]!).map((source) => sourceValue(rows[start]!, source) !== undefined);
    const columns = mapped.table.columns.filter((_, index) => given[index]);
    const missing = [...given.keys()].filter((index) => !given[index]);
    if (spare[0]?.length !== columns.length) spare = [];
    dates.reclaim();
    let count = 0;
    for (; count < most && start + count < rows.length; count++) {
      const row = rows[start + count]!;
      if (count === spare.length) spare.push(new Array(columns.length));
      if (!readValues(row, layoutOf(row), given, spare[count]!, dates)) break;
    }
    const batch = count === spare.length ? spare : spare.slice(0, count);
    const returning = missing.map((index) => mapped.table.columns[index]!);
    const returned = await executor.insertRows(mapped.table, columns, batch, returning, options);
    returned.forEach((values, at) => {
      const row = rows[start + at]!;
      const sources = layoutOf(row);
      for (let index = 0; index < missing.length; index++) {
        const { attribute } = sources[missing[index]!]!;
        if (attribute) row.generate(attribute, values[index]);
      }
    });
    start += batch.length;
  }
  for (const [column, value] of fixedColumns(mapped))
    for (const row of rows) row.generate(row.mapper.attributeFor(column)!, value);
}

/** Inserts rows table by table, and reports what the database generated. */
export async function insertRows(executor: Executor, rows: readonly NewRow[], options: ExecuteOptions): Promise<void> {
  for (const group of byTable(rows)) await insertInto(executor, group.depth, group.rows, options);
}
