import { StatementError } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { type InstanceState, keyFrom, keyIn } from '@athanor/mapper/internal';
import { entriesOf } from '../bulk/assignments.js';
import { upsertMany } from '../bulk/insert.js';
import type { UpsertOptions } from '../contracts/session.js';
import { fetchByValues } from '../load/by-values.js';
import type { NewRow } from '../persist/table-rows.js';
import { newQueryState } from '../sql/query-state.js';
import { readerFor } from '../sql/row-reader.js';
import { type LoadContext, PLAIN, PRESENT } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { finishResult } from './run-query.js';

/** The objects that have these values in a unique key, in the same order. */
async function objectsWith(
  unit: UnitOfWork,
  mapper: Mapper,
  columns: readonly ColumnAttribute[],
  keys: readonly (readonly unknown[])[],
  context: LoadContext,
  visibleOnly: boolean,
): Promise<object[]> {
  const reader = readerFor(mapper, { ownTables: true, also: columns.filter(({ deferred }) => deferred) });
  const fetch = (some: typeof keys): Promise<InstanceState[]> =>
    fetchByValues(unit, reader, columns, some, context, visibleOnly);
  const found = new Map((await fetch(keys)).map((state) => [keyIn(columns, state.storedValues), state]));
  const states: InstanceState[] = [];
  for (const key of keys) {
    // Under a collation that ignores case, the row may spell its key otherwise.
    const mayDiffer = key.some((part) => typeof part === 'string');
    const state =
      found.get(keyFrom(columns, (_, index) => key[index])) ?? (mayDiffer ? (await fetch([key]))[0] : undefined);
    if (state) states.push(state);
  }
  return finishResult(unit, newQueryState(mapper), states, PLAIN);
}

export function insertedObjects(unit: UnitOfWork, mapper: Mapper, rows: readonly NewRow[]): Promise<object[]> {
  const { primaryKey } = mapper;
  return objectsWith(
    unit,
    mapper,
    primaryKey,
    rows.map((row) => primaryKey.map((key) => row.value(key))),
    PLAIN,
    false,
  );
}

export async function upsertReturning(
  unit: UnitOfWork,
  mapper: Mapper,
  input: Iterable<unknown>,
  options: UpsertOptions,
): Promise<object[]> {
  const rows = [...input];
  const target = options.on?.map((key) => mapper.columnAttribute(key)) ?? mapper.primaryKey;
  const keys = rows.map((row) => {
    const given = new Map(entriesOf(mapper, row));
    return target.map((attribute) => {
      const value = attribute.type.check(given.get(attribute) ?? null, attribute.label);
      if (value !== null) return value;
      throw new StatementError(
        `An upsert finds its objects by ${attribute.label}, which a row lacks. Give it, name another key in on, or use insert().`,
      );
    });
  });
  await upsertMany(unit, mapper, rows, options);
  // A row that the upsert has left alone may be newer than the transaction's snapshot.
  return objectsWith(unit, mapper, target, keys, unit.lease.source === 'snapshot' ? { lock: PRESENT } : PLAIN, true);
}
