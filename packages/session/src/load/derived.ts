import type { ExpressionNode } from '@athanor/core';
import { selectNode } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import {
  applyStoredValues,
  atomically,
  type InstanceState,
  keyFrom,
  keyIn,
  tableSource,
} from '@athanor/mapper/internal';
import { groupBy } from '../base/grouping.js';
import { applyCriteria } from '../sql/criteria.js';
import { selectByValues } from '../sql/key-lists.js';
import { type LoadContext, PLAIN } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** Columns whose subqueries obey the criteria, for a statement that finds its own rows whatever those hide. */
export function underCriteria(
  unit: UnitOfWork,
  mapper: Mapper,
  columns: readonly ExpressionNode[],
  context: LoadContext,
): readonly ExpressionNode[] {
  return applyCriteria(unit, selectNode(columns, {}), mapper, 'select', context).projection!.columns;
}

/** The values of a row or an object, by slot. */
interface Row {
  readonly mapper: Mapper;
  readonly values: unknown[];
}

/** Puts in the values of those derived attributes that each row's class has and the row lacks, by its key. */
export async function fillDerived(
  unit: UnitOfWork,
  rows: readonly Row[],
  derived: readonly ColumnAttribute[],
  context: LoadContext,
): Promise<void> {
  for (const [mapper, group] of groupBy(rows, ({ mapper }) => mapper)) {
    const lacking = derived.filter(
      ({ owner, slot }) => mapper.isA(owner) && group.some(({ values }) => values[slot] === undefined),
    );
    if (lacking.length === 0) continue;
    const { primaryKey } = mapper;
    const { from, joins, column } = tableSource(mapper);
    const keyColumns = primaryKey.map(column);
    const columns = [...keyColumns, ...underCriteria(unit, mapper, lacking.map(column), context)];
    const keys = group.map(({ values }) => primaryKey.map(({ slot }) => values[slot]));
    const found = await selectByValues(unit, columns, { from, joins }, keyColumns, keys);
    const byKey = new Map(found.map((row) => [keyFrom(primaryKey, (_, index) => row[index]), row]));
    for (const { values } of group) {
      const row = byKey.get(keyIn(primaryKey, values));
      for (const [index, { slot }] of lacking.entries()) values[slot] = row?.[primaryKey.length + index];
    }
  }
}

/** Computes again the derived attributes that some objects have loaded. Their columns stay as they are. */
export async function recomputeDerived(unit: UnitOfWork, states: Iterable<InstanceState>): Promise<void> {
  const loaded = new Set<ColumnAttribute>();
  const rows = [...states].flatMap((state) => {
    const { mapper, storedValues } = state;
    const own = mapper.columns.filter(({ derived, slot }) => derived && storedValues[slot] !== undefined);
    if (own.length === 0 || state.tracker !== unit || !state.hasRow || state.doomed) return [];
    for (const attribute of own) loaded.add(attribute);
    const values = mapper.columns.map((column) =>
      mapper.primaryKey.includes(column) ? storedValues[column.slot] : undefined,
    );
    return [{ state, mapper, values }];
  });
  await fillDerived(unit, rows, [...loaded], PLAIN);
  atomically(() => {
    for (const { state, values } of rows) takeDerived(state, values);
  });
}

/** Gives an object the derived values of a row, and none of its columns. */
export function takeDerived(state: InstanceState, values: readonly unknown[]): void {
  applyStoredValues(
    state,
    state.mapper.columns.map(({ derived, slot }) => derived && values[slot]),
  );
}
