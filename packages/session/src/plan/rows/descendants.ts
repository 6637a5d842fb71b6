import type { ForeignKey, Table } from '@athanor/core';
import type { ColumnAttribute } from '@athanor/mapper';
import { type IdentityKey, type InstanceState, keyFrom, keyIn } from '@athanor/mapper/internal';
import { joinsSubclassTable } from '../../base/foreign-keys.js';
import { groupBy, push } from '../../base/grouping.js';
import { rowKeysOf } from '../../base/row-keys.js';
import type { UnitOfWork } from '../../unit/unit-of-work.js';
import type { Draft } from '../draft/draft.js';
import { carryingKeys, classesOn, keysBelow, type Row, rowsReferringTo, SeenRows } from '../draft/referring-rows.js';
import { agree } from './key-checks.js';
import type { PlannedKeys } from './planned-keys.js';

/** A row whose referenced columns change, because of the update of `source`. */
interface Rekeyed {
  readonly before: Row;
  readonly after: Row;
  readonly source: InstanceState;
}

/**
 * Finds the held objects that ON UPDATE CASCADE reaches where no relationship leads: along a bare foreign key, or
 * through rows that the session does not hold, which are then read.
 */
export async function carryDescendants(draft: Draft, keys: PlannedKeys): Promise<void> {
  const { unit } = draft;
  let wave = rekeyedRows(draft, keys);
  if (wave.size === 0) return;
  const carrying = carryingKeys(unit);
  const seen = new SeenRows();
  while (wave.size > 0) {
    const parents = wave;
    wave = new Map();
    for (const [table, rows] of parents) {
      for (const key of carrying.get(table) ?? []) {
        const byKey = changedUnder(key, rows);
        if (byKey.size === 0) continue;
        carryHeld(unit, keys, key, byKey);
        const leadsToObjects = classesOn(unit, keysBelow(carrying, key.columns)).some(
          (mapper) => unit.identity.count(mapper) > 0,
        );
        if (!leadsToObjects) continue;
        const changed = Array.from(byKey.values(), ({ before }) => before);
        for (const before of await rowsReferringTo(unit, carrying, key, changed)) {
          const parent = byKey.get(keyFrom(key.columns, before));
          if (!parent || !seen.add(key.table, before)) continue;
          const after: Row = (column) =>
            key.columns.includes(column)
              ? parent.after(key.targetColumns[key.columns.indexOf(column)]!)
              : before(column);
          push(wave, key.table, { before, after, source: parent.source });
        }
      }
    }
  }
}

/** The rows of the plan's own updates that change a unique key, by table. */
function rekeyedRows({ dirty, doomed }: Draft, keys: PlannedKeys): Map<Table, Rekeyed[]> {
  const rows = new Map<Table, Rekeyed[]>();
  const updated = [...keys.followers.keys()].filter((state) => state.hasRow && !keys.carried.has(state));
  for (const [mapper, states] of groupBy(
    updated.length > 0 ? [...new Set([...dirty, ...updated])] : dirty,
    ({ mapper }) => mapper,
  )) {
    const unique = [...rowKeysOf(mapper).unique];
    states.forEach((source) => {
      const mayChange = keys.followers.has(source) || unique.some((attribute) => source.isChanged(attribute));
      if (!mayChange || doomed.has(source)) return;
      const rowWith =
        (read: (attribute: ColumnAttribute) => unknown): Row =>
        (column) => {
          const attribute = mapper.attributeFor(column);
          return attribute && source.storedValue(attribute) !== undefined ? read(attribute) : undefined;
        };
      const before = rowWith((attribute) => source.storedValue(attribute));
      const after = rowWith((attribute) => keys.planned(source, attribute));
      for (const { table } of mapper.tables) push(rows, table, { before, after, source });
    });
  }
  return rows;
}

/** Those of some rows whose change a foreign key follows, by the value that it has had. */
function changedUnder({ targetColumns }: ForeignKey, rows: readonly Rekeyed[]): Map<IdentityKey | undefined, Rekeyed> {
  const changed = rows.filter(({ before, after }) =>
    targetColumns.some((column) => !agree(column, before(column), after(column))),
  );
  const byKey = new Map(changed.map((row) => [keyFrom(targetColumns, row.before), row]));
  byKey.delete(undefined);
  return byKey;
}

function carryHeld(unit: UnitOfWork, keys: PlannedKeys, key: ForeignKey, parents: ReadonlyMap<unknown, Rekeyed>): void {
  for (const child of new Set(classesOn(unit, [key]).flatMap((mapper) => unit.statesOf(mapper)))) {
    const attributes = key.columns.flatMap((column) => child.mapper.attributeFor(column) ?? []);
    const parent = attributes.length === key.columns.length && parents.get(keyIn(attributes, child.storedValues));
    if (!parent || parent.source === child || joinsSubclassTable(child.mapper, key)) continue;
    keys.carry(child, attributes, key.targetColumns.map(parent.after), parent.source);
  }
}
