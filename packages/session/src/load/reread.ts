import type { ColumnAttribute } from '@athanor/mapper';
import { atomically, type InstanceState } from '@athanor/mapper/internal';
import { groupBy } from '../base/grouping.js';
import { readerFor } from '../sql/row-reader.js';
import { forgetRows } from '../unit/forget.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fetchByValues } from './by-values.js';

interface RereadOptions {
  /** What to make of an object whose row is not there. */
  readonly missing: 'missing' | 'deleted' | 'ignore';
  /** Columns to read besides those that are loaded. */
  readonly columns?: readonly ColumnAttribute[];
  readonly advance?: boolean;
}

/** Reads the rows of persistent objects again, and returns the objects whose rows have gone. */
export async function refreshStates(
  unit: UnitOfWork,
  states: readonly InstanceState[],
  options: RereadOptions,
): Promise<InstanceState[]> {
  const gone: InstanceState[] = [];
  for (const [mapper, group] of groupBy(states, ({ mapper }) => mapper)) {
    const isWanted = (attribute: ColumnAttribute): boolean =>
      options.columns?.includes(attribute) || group.some((state) => state.storedValue(attribute) !== undefined);
    const only = mapper.columns.filter(isWanted);
    const namesExactlyTheEagerColumns = mapper.columns.every(
      (attribute) => only.includes(attribute) === !attribute.deferred,
    );
    // Read as the base class, so that a row whose class has changed is not taken for one that has gone.
    const reader = readerFor(mapper.options.criterion || mapper.options.matches ? mapper.space : mapper, {
      ownTables: true,
      only: namesExactlyTheEagerColumns ? undefined : only,
    });
    const keys = group.map((state) => mapper.primaryKey.map((key) => state.storedValue(key)));
    const found = new Set(
      await fetchByValues(unit, reader, mapper.primaryKey, keys, { advance: options.advance === true, whole: true }),
    );
    for (const state of group) if (!found.has(state) && state.tracker === unit) gone.push(state);
  }
  const { missing } = options;
  if (missing !== 'ignore') atomically(() => forgetRows(unit, gone, missing));
  return gone;
}

/** Whether a query has selected only some of an object's columns. */
export function isPartial({ values, mapper }: InstanceState): boolean {
  return (
    values.includes(undefined) && mapper.columns.some(({ slot, deferred }) => !deferred && values[slot] === undefined)
  );
}
