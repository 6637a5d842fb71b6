import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ArrayResult } from '@athanor/core';
import { Statement } from '@athanor/core';
import type { InstanceState } from '@athanor/mapper/internal';
import { keyIn, noticeEdits } from '@athanor/mapper/internal';
import { fetchByValues } from '../load/by-values.js';
import { hydrate } from '../load/hydrate.js';
import { buildSelect, readerOf } from '../sql/build-select.js';
import { applyCriteria } from '../sql/criteria.js';
import type { QueryState } from '../sql/query-state.js';
import type { RowReader } from '../sql/row-reader.js';
import type { OpenStream } from '../state/open-streams.js';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { contextOf, finishResult, prepareFor } from './run-query.js';

/** From now on the session keeps a batch's objects only for as long as the program does, or while they have changes. */
function letGo(unit: UnitOfWork, { batch }: OpenStream): void {
  for (const state of batch) {
    if (state.tracker !== unit) batch.delete(state);
    else {
      noticeEdits(state);
      unit.identity.spaceOf(state.mapper).weaken(state);
    }
  }
  unit.watched.remove(batch);
  batch.clear();
}

/** The objects of a batch's rows. Rows that the session has written since the stream began are read again, and may be gone. */
async function objectsOf(
  unit: UnitOfWork,
  stream: OpenStream,
  reader: RowReader,
  rows: readonly unknown[][],
  context: LoadContext,
): Promise<InstanceState[]> {
  const streamed = { ...context, read: stream.read };
  if (!stream.mayBeOvertaken) return (await hydrate(unit, reader, rows, streamed)) as InstanceState[];
  const { primaryKey } = reader.mapper;
  const places = rows.map((row) => {
    const [space, values] = [reader.spaceOf(row), reader.valuesOf(reader.mapper, row, 0)];
    const key = keyIn(primaryKey, values)!;
    const isOvertaken = stream.isOvertaken(space, key);
    return { row, space, isOvertaken, values: stream.writtenAs(space, key)?.storedValues ?? values };
  });
  const current = places.flatMap(({ row, isOvertaken }) => (isOvertaken ? [] : [row]));
  const keys = places.flatMap(({ values, isOvertaken }) =>
    isOvertaken ? [primaryKey.map(({ slot }) => values[slot])] : [],
  );
  const found = new Set([
    ...(await hydrate(unit, reader, current, streamed)),
    ...(await fetchByValues(unit, reader, primaryKey, keys, context, true)),
  ]);
  return places.flatMap(({ space, values }) => {
    const state = unit.identity.get(space, keyIn(primaryKey, values)!);
    return state && found.has(state) ? [state] : [];
  });
}

/** Yields the objects of a query batch by batch. The loop may load, change and flush meanwhile. */
export async function* streamEntities(
  unit: UnitOfWork,
  query: QueryState,
  batchSize: number | undefined,
): AsyncGenerator<object, void, undefined> {
  const reader = readerOf(query);
  const { batches, stream } = await unit.gate.inTurn(async () => {
    await prepareFor(unit, query);
    const own = buildSelect(query, reader.source, reader.columns);
    const select = applyCriteria(unit, own, query.mapper, 'select', query);
    const executor = await unit.lease.openStream();
    return {
      batches: executor.batches(new Statement(select), { ...unit.settings.execute, batchSize }),
      stream: unit.streams.open(unit.freshness.begin(query.lock ? 'locked' : unit.lease.source)),
    };
  });
  const read = async (): Promise<InstanceState[] | undefined> => {
    const next: IteratorResult<ArrayResult> = await batches.next();
    if (next.done) return undefined;
    const context = { ...contextOf(unit, query), created: stream.batch };
    const states = await objectsOf(unit, stream, reader, next.value.rows, context);
    await finishResult(unit, query, states, context);
    return states;
  };
  try {
    for (let states = await unit.gate.inTurn(read); states; states = await unit.gate.inTurn(read)) {
      // What the loop has deleted is left out, whether it was in this batch or a later one.
      for (const state of states) if (!state.wasDeleted) yield state.entity;
      letGo(unit, stream);
      // A weak reference holds on until the event loop turns, which a synchronous driver never makes it do.
      await nextTurn();
    }
  } finally {
    unit.streams.close(stream);
    await unit.gate.inAnyTurn(() => unit.lease.closeStream(() => batches.return()));
  }
}
