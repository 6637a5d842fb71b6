import { allOf, selectNode } from '@athanor/core/internal';
import type { ColumnAttribute } from '@athanor/mapper';
import type { InstanceState } from '@athanor/mapper/internal';
import { lockable } from '../sql/build-select.js';
import { applyCriteria } from '../sql/criteria.js';
import { keyConditions, runSelect } from '../sql/key-lists.js';
import type { RowReader } from '../sql/row-reader.js';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { underCriteria } from './derived.js';
import { hydrate } from './hydrate.js';

/** The objects that have these values in some columns. Global criteria apply only if they are `visibleOnly`. */
export async function fetchByValues(
  unit: UnitOfWork,
  reader: RowReader,
  attributes: readonly ColumnAttribute[],
  keys: readonly (readonly unknown[])[],
  context: LoadContext,
  visibleOnly = false,
): Promise<InstanceState[]> {
  const { from, joins, where, column } = reader.source;
  // A union of tables cannot be locked.
  const lock = reader.source.branches ? undefined : context.lock;
  const columns =
    visibleOnly || reader.derived.length === 0
      ? reader.columns
      : underCriteria(unit, reader.mapper, reader.columns, context);
  let states: InstanceState[] = [];
  for (const within of keyConditions(
    unit,
    attributes.map(column),
    keys.filter((key) => !key.includes(null)),
  )) {
    const select = selectNode(columns, {
      from,
      joins: lock ? joins.map(lockable) : joins,
      where: allOf(within, where),
      lock,
    });
    const rows = await runSelect(
      unit,
      visibleOnly ? applyCriteria(unit, select, reader.mapper, 'select', context) : select,
    );
    states = states.concat((await hydrate(unit, reader, rows, { ...context, lock })) as InstanceState[]);
  }
  return states;
}
