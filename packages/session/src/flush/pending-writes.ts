import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { push } from '../base/grouping.js';
import { PendingKey, type Write } from '../plan/draft/write.js';
import type { Schedule } from '../plan/schedule.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { PendingRow, PendingWrite } from '../writes/pending-write.js';

function rowOf(write: Write): PendingRow {
  const resulting = (attribute: ColumnAttribute): unknown => {
    const planned = write.planned(attribute);
    return planned instanceof PendingKey ? planned.value : planned;
  };
  const isWritten = (attribute: ColumnAttribute): boolean =>
    write.kind === 'insert' || write.attributes.includes(attribute) || write.withheld?.includes(attribute) === true;
  return {
    entity: write.entity,
    resulting,
    written: (attribute) => (isWritten(attribute) ? resulting(attribute) : undefined),
  };
}

/** A persister that keeps a deleted row may store what was assigned before. An orphan's emptied key is not stored. */
function rowOfDelete({ state, entity }: Write, keepsRows: boolean): PendingRow {
  const written = (attribute: ColumnAttribute): unknown => {
    const value = state.values[attribute.slot] ?? undefined;
    const isAssigned = value !== undefined && !attribute.type.equals(value, state.storedValue(attribute));
    return keepsRows && isAssigned ? value : undefined;
  };
  return { entity, written, resulting: (attribute) => written(attribute) ?? state.storedValue(attribute) };
}

/** A plan's rows, as one write for each class and kind. */
export function pendingWritesOf({ db: { catalog } }: UnitOfWork, { rows }: Schedule): PendingWrite[] {
  return (['insert', 'update', 'delete'] as const).flatMap((kind) => {
    const byClass = new Map<Mapper, PendingRow[]>();
    for (const write of rows.writes.filter((each) => each.kind === kind)) {
      const keepsRows = catalog.persisterOf(write.mapper).keepsRows === true;
      push(byClass, write.mapper, kind === 'delete' ? rowOfDelete(write, keepsRows) : rowOf(write));
    }
    return Array.from(byClass, ([mapper, own]) => ({ mapper, kind, rows: own }));
  });
}
