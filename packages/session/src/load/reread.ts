import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { atomically, type InstanceState } from '@athanor/mapper/internal';
import { groupBy } from '../base/grouping.js';
import { type RowReader, readerFor } from '../sql/row-reader.js';
import { forgetRows } from '../unit/forget.js';
import { type LoadContext, PRESENT } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fetchByValues } from './by-values.js';

interface RereadOptions {
  /** What to make of an object whose row is not there. */
  readonly missing: 'missing' | 'deleted' | 'ignore';
  /** Columns to read besides those that are loaded. */
  readonly columns?: readonly ColumnAttribute[];
  readonly advance?: boolean;
  /** The criteria that derived attributes leave out. */
  readonly excluded?: LoadContext['excluded'];
  /** This transaction has just locked all these rows, or is about to write them. */
  readonly locked?: boolean;
}

/** Reads the columns that some objects of one class have loaded, and `more`. */
function readerOfHeld(
  mapper: Mapper,
  states: readonly InstanceState[],
  more: readonly ColumnAttribute[] | undefined,
  locking: boolean,
): RowReader {
  const isWanted = (attribute: ColumnAttribute): boolean =>
    more?.includes(attribute) || states.some((state) => state.storedValue(attribute) !== undefined);
  const only = mapper.columns.filter(isWanted);
  const namesExactlyTheEagerColumns = mapper.columns.every(
    (attribute) => only.includes(attribute) === !attribute.deferred,
  );
  // Read as the base class, a row whose class has changed is not taken for one that has gone, and a lock meets no outer join.
  const asBase = mapper.options.criterion || mapper.options.matches || (locking && mapper.tables.length > 1);
  return readerFor(asBase ? mapper.space : mapper, {
    ownTables: true,
    only: namesExactlyTheEagerColumns ? undefined : only,
  });
}

/** Reads the rows of persistent objects again, and returns the objects whose rows have gone. */
export async function refreshStates(
  unit: UnitOfWork,
  states: readonly InstanceState[],
  options: RereadOptions,
): Promise<InstanceState[]> {
  const { freshness, lease } = unit;
  const isBehindSnapshot = (state: InstanceState): boolean =>
    lease.source === 'snapshot' && (options.locked === true || freshness.isLocked(state));
  const gone: InstanceState[] = [];
  for (const [mapper, ofClass] of groupBy(states, ({ mapper }) => mapper)) {
    for (const [locking, group] of groupBy(ofClass, isBehindSnapshot)) {
      const keys = group.map((state) => mapper.primaryKey.map((key) => state.storedValue(key)));
      const reader = readerOfHeld(mapper, group, options.columns, locking);
      const context = {
        advance: options.advance,
        excluded: options.excluded,
        whole: true,
        lock: locking ? PRESENT : undefined,
      };
      const found = new Set(await fetchByValues(unit, reader, mapper.primaryKey, keys, context));
      for (const state of group) if (!found.has(state) && state.tracker === unit) gone.push(state);
    }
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
