import type { ForeignKey, Table, TableColumn } from '@athanor/core';
import { type IdentityKey, keyFrom } from '@athanor/mapper/internal';
import { joinsSubclassTable } from '../base/foreign-keys.js';
import { mappersOf, push } from '../base/grouping.js';
import { rowKeysOf } from '../base/row-keys.js';
import type { DatabaseDelete } from '../contracts/plan.js';
import { refreshStates } from '../load/reread.js';
import type { Write } from '../plan/draft/write.js';
import type { Schedule } from '../plan/schedule.js';
import { selectByValues } from '../sql/key-lists.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

const ACTIVE: readonly unknown[] = ['cascade', 'set null', 'set default'];

/** The foreign keys on which the database acts when a row goes, by the table that they point at. */
function activeKeys({ db: { catalog } }: UnitOfWork): Map<Table, ForeignKey[]> {
  const keys = new Map<Table, ForeignKey[]>();
  for (const table of catalog.tables())
    for (const key of table.foreignKeys) if (ACTIVE.includes(key.onDelete)) push(keys, key.targetTable, key);
  return keys;
}

/** Reads again the session's objects that the database may have deleted or changed by following these keys. */
async function reread(
  unit: UnitOfWork,
  keys: ReadonlyMap<Table, ForeignKey[]>,
  direct: readonly ForeignKey[],
  passed: readonly ForeignKey[],
): Promise<void> {
  const mappers = unit.db.catalog.mappers();
  // The rows of subclass tables were deleted first, so their own key had nothing to take.
  const isInheritance = (key: ForeignKey): boolean => mappers.some((mapper) => joinsSubclassTable(mapper, key));
  const touched = new Set(direct.filter((key) => !isInheritance(key)));
  const follow = ({ onDelete, table }: ForeignKey): void => {
    if (onDelete === 'cascade') for (const next of keys.get(table) ?? []) touched.add(next);
  };
  passed.forEach(follow);
  touched.forEach(follow);
  const tables = new Set([...touched].map(({ table }) => table));
  if (tables.size === 0) return;
  const affected = mappers.filter(({ table }) => tables.has(table));
  await refreshStates(unit, [...new Set(affected.flatMap((mapper) => unit.statesOf(mapper)))], { missing: 'deleted' });
}

/** After a flush: brings into line the objects that the planner could not follow the database's cascades to. */
export async function followDatabaseCascades(unit: UnitOfWork, { rows, draft }: Schedule): Promise<void> {
  if (rows.deletes.length === 0) return;
  const keys = activeKeys(unit);
  const mappers = mappersOf(rows.deletes);
  const unplanned = [...mappers].flatMap(({ tables, incoming }) =>
    tables
      .flatMap(({ table }) => keys.get(table) ?? [])
      .filter(
        (key) =>
          key.onDelete === 'set default' ||
          !incoming.some(({ foreignKey }) => foreignKey.columns[0] === key.columns[0]),
      ),
  );
  await reread(unit, keys, unplanned, [...draft.leftToDatabase.keys()]);
}

/** After a bulk delete from these tables. */
export function followBulkCascades(unit: UnitOfWork, tables: readonly Table[]): Promise<void> {
  const keys = activeKeys(unit);
  return reread(
    unit,
    keys,
    tables.flatMap((table) => keys.get(table) ?? []),
    [],
  );
}

type Row = (column: TableColumn) => unknown;

const identifying = (table: Table): readonly TableColumn[] =>
  table.primaryKey.length > 0 ? table.primaryKey : table.columns;
const rowOf =
  (write: Write, side: 'before' | 'after'): Row =>
  (column) =>
    write[side][write.mapper.attributeFor(column)?.slot ?? -1];

/** Counts the rows that the database's own ON DELETE CASCADE will take, besides those that the plan names. */
export async function countDatabaseDeletes(
  unit: UnitOfWork,
  { plan, links, draft }: Schedule,
): Promise<DatabaseDelete[]> {
  const keys = activeKeys(unit);
  const gone = new Map<Table, Set<IdentityKey | undefined>>();
  const isNew = (table: Table, row: Row): boolean => {
    const known = gone.get(table) ?? new Set();
    const key = keyFrom(identifying(table), (column) => row(column) ?? '');
    gone.set(table, known);
    return !known.has(key) && Boolean(known.add(key));
  };
  let wave = new Map<Table, Row[]>();
  for (const write of plan.deletes) {
    for (const { table } of draft.keepsRow(write.state) ? [] : write.mapper.tables) {
      isNew(table, rowOf(write, 'before'));
      push(wave, table, rowOf(write, 'before'));
    }
  }
  for (const link of links) if (link.kind === 'delete') isNew(link.side.table, (column) => link.values[column.key]);

  const counts = new Map<Table, number>();
  while (wave.size > 0) {
    const parents = wave;
    wave = new Map();
    for (const [target, rows] of parents) {
      for (const key of (keys.get(target) ?? []).filter(({ onDelete }) => onDelete === 'cascade')) {
        const { table } = key;
        const referenced = (keys.get(table) ?? []).flatMap(({ targetColumns }) => targetColumns);
        const columns = [...new Set([...identifying(table), ...referenced])];
        const moved = movedAway(plan.updates, key);
        const values = rows.map((row) => key.targetColumns.map(row));
        const nodes = (list: readonly TableColumn[]): TableColumn['node'][] => list.map(({ node }) => node);
        for (const found of await selectByValues(
          unit,
          nodes(columns),
          { from: table.node },
          nodes(key.columns),
          values,
        )) {
          const row: Row = (column) => found[columns.indexOf(column)];
          if (moved.has(keyFrom(identifying(table), row)) || !isNew(table, row)) continue;
          counts.set(table, (counts.get(table) ?? 0) + 1);
          push(wave, table, row);
        }
      }
    }
  }
  return [...counts].map(([{ name }, count]) => ({ table: name, count }));
}

/** The rows that the plan points elsewhere before their parents go. */
function movedAway(updates: readonly Write[], key: ForeignKey): Set<IdentityKey | undefined> {
  const moves = (write: Write): boolean =>
    rowKeysOf(write.mapper).references.some(
      ({ foreignKey, attributes }) => foreignKey === key && attributes.some((item) => write.attributes.includes(item)),
    );
  return new Set(updates.filter(moves).map((write) => keyFrom(identifying(key.table), rowOf(write, 'before'))));
}
