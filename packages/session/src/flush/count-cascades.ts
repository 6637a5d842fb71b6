import type { ForeignKey, Table } from '@athanor/core';
import { type IdentityKey, keyFrom } from '@athanor/mapper/internal';
import { push } from '../base/grouping.js';
import { rowKeysOf } from '../base/row-keys.js';
import type { DatabaseDelete } from '../contracts/plan.js';
import { activeKeys, identifying, type Row, rowOf, rowsReferringTo, SeenRows } from '../plan/draft/referring-rows.js';
import type { Write } from '../plan/draft/write.js';
import type { Schedule } from '../plan/schedule.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** Counts the rows that the database's own ON DELETE CASCADE will take, besides those that the plan names. */
export async function countDatabaseDeletes(
  unit: UnitOfWork,
  { plan, links, draft }: Schedule,
): Promise<DatabaseDelete[]> {
  const keys = activeKeys(unit);
  const gone = new SeenRows();
  let wave = new Map<Table, Row[]>();
  for (const write of plan.deletes) {
    for (const { table } of draft.keepsRow(write.state) ? [] : write.mapper.tables) {
      gone.add(table, rowOf(write, 'before'));
      push(wave, table, rowOf(write, 'before'));
    }
  }
  for (const link of links) if (link.kind === 'delete') gone.add(link.side.table, (column) => link.values[column.key]);

  const counts = new Map<Table, number>();
  while (wave.size > 0) {
    const parents = wave;
    wave = new Map();
    for (const [target, rows] of parents) {
      for (const key of (keys.get(target) ?? []).filter(({ onDelete }) => onDelete === 'cascade')) {
        const { table } = key;
        const moved = movedAway(plan.updates, key);
        for (const row of await rowsReferringTo(unit, keys, key, rows)) {
          if (moved.has(keyFrom(identifying(table), row)) || !gone.add(table, row)) continue;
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
