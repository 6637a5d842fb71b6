import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ArrayResult, Statement } from '@athanor/core';
import { type InstanceState, noticeEdits } from '@athanor/mapper/internal';
import { hydrate } from '../load/hydrate.js';
import { buildSelect, readerOf } from '../sql/build-select.js';
import { applyCriteria } from '../sql/criteria.js';
import type { QueryState } from '../sql/query-state.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { contextOf, finishResult, prepareFor } from './run-query.js';

/** From now on the session keeps these objects only for as long as the program does, or while they have changes. */
function letGo(unit: UnitOfWork, states: InstanceState[]): void {
  const streamed = new Set(states.splice(0).filter(({ tracker }) => tracker === unit));
  for (const state of streamed) {
    noticeEdits(state);

    unit.identity.spaceOf(state.mapper).weaken(state);
  }
  unit.watched.remove(streamed);
}

/** Yields the objects of a query batch by batch. The loop may load, change and flush meanwhile. */
export async function* streamEntities(
  unit: UnitOfWork,
  query: QueryState,
  batchSize: number | undefined,
): AsyncGenerator<object, void, undefined> {
  const reader = readerOf(query);
  const created: InstanceState[] = [];

  const batches = await unit.gate.inTurn(async () => {
    await prepareFor(unit, query);
    const select = applyCriteria(
      unit,
      buildSelect(query, reader.source, reader.columns),
      query.mapper,
      'select',
      query,
    );
    const opened = await unit.lease.openStream();
    return opened.batches(new Statement(select), { ...unit.settings.execute, batchSize });
  });
  const read = async (): Promise<object[] | undefined> => {
    const next: IteratorResult<ArrayResult> = await batches.next();
    if (next.done) return undefined;
    const context = { ...contextOf(unit, query), created };
    return finishResult(
      unit,
      query,
      (await hydrate(unit, reader, next.value.rows, context)) as InstanceState[],
      context,
    );
  };
  try {
    for (let entities = await unit.gate.inTurn(read); entities; entities = await unit.gate.inTurn(read)) {
      yield* entities;
      letGo(unit, created);
      // A weak reference holds on until the event loop turns, which a synchronous driver never makes it do.
      await nextTurn();
    }
  } finally {
    await unit.gate.inAnyTurn(() => unit.lease.closeStream(() => batches.return()));
  }
}
