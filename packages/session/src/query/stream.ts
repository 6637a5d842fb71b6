import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ArrayResult, Statement } from '@athanor/core';
import { qualifierOf } from '@athanor/core/internal';
import { type InstanceState, keyIn, noticeEdits, sameSpaceFamily } from '@athanor/mapper/internal';
import { fetchByValues } from '../load/by-values.js';
import { hydrate } from '../load/hydrate.js';
import { PlainLoad } from '../plain/plain-load.js';
import { buildSelect, readerOf } from '../sql/build-select.js';
import { applyCriteria } from '../sql/criteria.js';
import { withExtraColumns } from '../sql/extra-columns.js';
import type { QueryState } from '../sql/query-state.js';
import type { RowReader } from '../sql/row-reader.js';
import type { OpenStream } from '../state/open-streams.js';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { annotated, annotationsOf, plainObjects } from './results.js';
import { contextOf, type Extras, finishResult, prepareFor } from './run-query.js';

/** From now on the session keeps a batch's objects only for as long as the program does, or while they have changes. */
function letGo(unit: UnitOfWork, { batch }: OpenStream): void {
  for (const state of batch) {
    if (state.tracker !== unit) batch.delete(state);
    else {
      noticeEdits(state);
      state.leaveSiblings();
      unit.identity.spaceOf(state.mapper).weaken(state);
    }
  }
  unit.watched.remove(batch);
  batch.clear();
}

/** The object of each of a batch's rows. Rows that the session has written since the stream began are read again, and may be gone. */
async function objectsOf(
  unit: UnitOfWork,
  stream: OpenStream,
  reader: RowReader,
  rows: readonly unknown[][],
  context: LoadContext,
): Promise<(InstanceState | undefined)[]> {
  const streamed = { ...context, read: stream.read };
  if (!stream.mayBeOvertaken) return hydrate(unit, reader, rows, streamed);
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
  return places.map(({ space, values }) => {
    const state = unit.identity.get(space, keyIn(primaryKey, values)!);
    return state && found.has(state) ? state : undefined;
  });
}

/** What the loop has deleted is left out, whether it was in this batch or a later one. */
function* survivors(
  query: QueryState,
  states: readonly (InstanceState | undefined)[],
  annotationsAt: (index: number) => unknown[],
): Generator<object> {
  for (const [index, state] of states.entries()) {
    if (state && !state.wasDeleted)
      yield query.annotations ? annotated(query, state.entity, annotationsAt(index)) : state.entity;
  }
}

const MOST_SUBCLASS_TABLES = 20;

/** Outer-joins the tables of all subclasses, which a later statement would find changed since the stream began. */
function inOneStatement(query: QueryState): QueryState {
  const { mapper, lock, joins } = query;
  const taken = joins.map(({ source }) => qualifierOf(source));
  const subclasses = sameSpaceFamily(mapper).filter(
    (member) => member.known && member.tables.length > mapper.tables.length,
  );
  const tables = new Set(subclasses.flatMap((member) => member.tables.map(({ table }) => table.name)));
  const fits = tables.size <= MOST_SUBCLASS_TABLES && !taken.some((name) => tables.has(name));
  return lock || subclasses.length === 0 || !fits
    ? query
    : { ...query, subclasses: subclasses.map((member) => member.configured()) };
}

/** Yields the objects of a query batch by batch. The loop may load, change and flush meanwhile. */
export async function* streamEntities(
  unit: UnitOfWork,
  given: QueryState,
  batchSize: number | undefined,
): AsyncGenerator<object, void, undefined> {
  const query = inOneStatement(given);
  const reader = readerOf(query);
  const annotations = annotationsOf(query);
  const { batches, stream } = await unit.gate.inTurn(async () => {
    await prepareFor(unit, query);
    const own = buildSelect(query, reader.source, withExtraColumns(query, reader, annotations));
    const select = applyCriteria(unit, own, query.mapper, 'select', query);
    const executor = await unit.lease.openStream();
    return {
      batches: executor.batches(new Statement(select), { ...unit.settings.execute, batchSize }),
      stream: unit.streams.open(unit.freshness.begin(query.lock ? 'locked' : unit.lease.source)),
    };
  });
  const readTracked = async (rows: readonly unknown[][]): Promise<Iterable<object>> => {
    const context = { ...contextOf(unit, query), created: stream.batch };
    const width = reader.columns.length;
    const own = annotations.length > 0 ? rows.map((row) => row.slice(0, width)) : rows;
    const states = await objectsOf(unit, stream, reader, own, context);
    await finishResult(
      unit,
      query,
      states.filter((state) => state !== undefined),
      context,
    );
    return survivors(query, states, (index) => rows[index]!.slice(width));
  };
  const readPlain = async (rows: readonly unknown[][]): Promise<Iterable<object>> => {
    const extras: Extras = { columns: annotations, values: [] };
    const objects = await plainObjects(new PlainLoad(unit, query), query, reader, rows, extras);
    return objects.map((object, index) => annotated(query, object, extras.values[index]!));
  };
  const read = async (): Promise<Iterable<object> | undefined> => {
    const next: IteratorResult<ArrayResult> = await batches.next();
    return next.done ? undefined : (query.plain ? readPlain : readTracked)(next.value.rows);
  };
  try {
    for (let results = await unit.gate.inTurn(read); results; results = await unit.gate.inTurn(read)) {
      for (const result of results) yield result;
      letGo(unit, stream);
      // A weak reference holds on until the event loop turns, which a synchronous driver never makes it do.
      await nextTurn();
    }
  } finally {
    unit.streams.close(stream);
    await unit.gate.inAnyTurn(() => unit.lease.closeStream(() => batches.return()));
  }
}
