import { type ForeignKey, integer, param, type Table, type TableColumn } from '@athanor/core';
import type { Mapper } from '@athanor/mapper';
import { type IdentityKey, keyFrom } from '@athanor/mapper/internal';
import { push } from '../../base/grouping.js';
import { selectByValues } from '../../sql/key-lists.js';
import type { UnitOfWork } from '../../unit/unit-of-work.js';
import type { Write } from './write.js';

const ACTIVE: readonly unknown[] = ['cascade', 'set null', 'set default'];

/** The foreign keys on which the database acts when a row goes, by the table that they point at. */
export function activeKeys(unit: UnitOfWork): Map<Table, ForeignKey[]> {
  return keysWhere(unit, ({ onDelete }) => ACTIVE.includes(onDelete));
}

/** Those along which it carries a changed key. */
export function carryingKeys(unit: UnitOfWork): Map<Table, ForeignKey[]> {
  return keysWhere(unit, ({ onUpdate }) => onUpdate === 'cascade');
}

/** All the foreign keys along which a change to these columns may be carried, however far. */
export function keysBelow(
  keys: ReadonlyMap<Table, readonly ForeignKey[]>,
  changed: readonly TableColumn[],
): Set<ForeignKey> {
  const pointingAt = (columns: readonly TableColumn[]): ForeignKey[] =>
    columns.flatMap(
      (column) => keys.get(column.table)?.filter(({ targetColumns }) => targetColumns.includes(column)) ?? [],
    );
  const below = new Set(pointingAt(changed));
  for (const { columns } of below) for (const next of pointingAt(columns)) below.add(next);
  return below;
}

/** The classes on the tables that these foreign keys are in. */
export function classesOn({ db: { catalog } }: UnitOfWork, keys: Iterable<ForeignKey>): Mapper[] {
  const tables = new Set([...keys].map(({ table }) => table));
  return tables.size === 0 ? [] : catalog.mappers().filter(({ table }) => tables.has(table));
}

function keysWhere({ db: { catalog } }: UnitOfWork, acts: (key: ForeignKey) => boolean): Map<Table, ForeignKey[]> {
  const keys = new Map<Table, ForeignKey[]>();
  for (const table of catalog.tables())
    for (const key of table.foreignKeys) if (acts(key)) push(keys, key.targetTable, key);
  return keys;
}

/** A row of any table, mapped or not. */
export type Row = (column: TableColumn) => unknown;

export const identifying = (table: Table): readonly TableColumn[] =>
  table.primaryKey.length > 0 ? table.primaryKey : table.columns;

export const rowOf =
  (write: Write, side: 'before' | 'after'): Row =>
  (column) =>
    write[side][write.mapper.attributeFor(column)?.slot ?? -1];

/** The rows that a walk along foreign keys has come to. */
export class SeenRows {
  readonly #byTable = new Map<Table, Set<IdentityKey | undefined>>();

  /** Returns false if it has been seen before. */
  add(table: Table, row: Row): boolean {
    const seen = this.#byTable.get(table) ?? new Set();
    const key = keyFrom(identifying(table), (column) => row(column) ?? '');
    if (seen.has(key)) return false;
    this.#byTable.set(table, seen.add(key));
    return true;
  }
}

/** The rows whose foreign key names one of `parents`, with the columns that identify them and that `further` keys point at. */
export async function rowsReferringTo(
  unit: UnitOfWork,
  further: ReadonlyMap<Table, readonly ForeignKey[]>,
  { table, columns: keyColumns, targetColumns }: ForeignKey,
  parents: readonly Row[],
  limit?: number,
): Promise<Row[]> {
  const referenced = (further.get(table) ?? []).flatMap((key) => key.targetColumns);
  const columns = [...new Set([...identifying(table), ...keyColumns, ...referenced])];
  const nodes = (list: readonly TableColumn[]): TableColumn['node'][] => list.map(({ node }) => node);
  const source = { from: table.node, limit: limit === undefined ? undefined : param(limit, integer()).node };
  const values = parents.map((row) => targetColumns.map(row));
  const found = await selectByValues(unit, nodes(columns), source, nodes(keyColumns), values);
  return found.map((row) => (column) => row[columns.indexOf(column)]);
}
