import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ArrayResult, Statement } from '@athanor/core';
import { type InstanceState, noticeEdits } from '@athanor/mapper/internal';
import { hydrate } from '../load/hydrate.js';
import { buildSelect, readerOf } from '../sql/build-select.js';
import { applyCriteria } from '../sql/criteria.js';
import type { QueryState } from '../sql/query-state.js';
import { dropTransaction, openTransaction } from '../unit/connection.js';
import { inAnyTurn, inTurn } from '../unit/turns.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { contextOf, finishResult, prepareFor } from './run-query.js';

/** From now on the session keeps these objects only for as long as the program does, or while they have changes. */
function letGo(unit: UnitOfWork, states: InstanceState[]): void {
  const streamed = new Set(states.splice(0).filter(({ tracker }) => tracker === unit));
  for (const state of streamed) {
    noticeEdits(state);

    unit.identity.spaceOf(state.mapper).weaken(state);
  }
  unit.watched?.remove(streamed);
}

/** Yields the objects of a query batch by batch. The loop may load, change and flush meanwhile. */
export async function* streamEntities(
  unit: UnitOfWork,
  query: QueryState,
  batchSize: number | undefined,
): AsyncGenerator<object, void, undefined> {
  const reader = readerOf(query);
  const created: InstanceState[] = [];

  const batches = await inTurn(unit, async () => {
    await prepareFor(unit, query);
    const select = applyCriteria(
      unit,
      buildSelect(query, reader.source, reader.columns),
      query.mapper,
      'select',
      query,
    );
    const { engine } = unit.db;
    // Without cursors, any other statement on the stream's connection would first have to read all the rest into memory.
    const cursorless = !engine.dialect.cursors && engine.dialect.capabilities.rowLocks;
    const onReplica = unit.executor !== engine;
    const opened = !unit.transaction && (cursorless || onReplica) ? unit.executor : await openTransaction(unit);
    unit.streams++;
    unit.streamed = true;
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
    for (let entities = await inTurn(unit, read); entities; entities = await inTurn(unit, read)) {
      yield* entities;
      letGo(unit, created);
      // A weak reference holds on until the event loop turns, which a synchronous driver never makes it do.
      await nextTurn();
    }
  } finally {
    await inAnyTurn(unit, async () => {
      const { transaction } = unit;
      const unneeded = --unit.streams === 0 && !unit.pinned;
      await batches.return();
      if (!unneeded || !transaction) return;
      dropTransaction(unit);
      await transaction.rollback();
    });
  }
}
