import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ArrayResult, Statement } from '@athanor/core';
import { Flag, type InstanceState, noticeEdits } from '@athanor/mapper';
import { hydrate } from '../load/hydrate.js';
import { dropTransaction, openTransaction } from '../transaction/connection.js';
import { inAnyTurn, inTurn } from '../transaction/turns.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { buildSelect, readerOf } from './build-select.js';
import { applyCriteria } from './criteria.js';
import type { QueryState } from './query-state.js';
import { contextOf, finishResult, prepareFor } from './run-query.js';

/** From now on the session keeps these objects only for as long as the program does, or while they have changes. */
function letGo(unit: UnitOfWork, states: InstanceState[]): void {
  const streamed = new Set(states.splice(0).filter(({ tracker }) => tracker === unit));
  for (const state of streamed) {
    noticeEdits(state);
    state.flags &= ~(Flag.watched | Flag.handedOut);
    unit.identity.spaceOf(state.mapper).weaken(state);
  }
  unit.watched = unit.watched.filter((state) => !streamed.has(state));
  unit.handedOut = unit.handedOut.filter((state) => !streamed.has(state));
}

/** Reads in the session's own transaction, so that the loop may load, change and flush on the same connection. */
export async function* streamEntities(
  unit: UnitOfWork,
  query: QueryState,
  batchSize: number | undefined,
): AsyncGenerator<object, void, undefined> {
  const reader = readerOf(query);
  const created: InstanceState[] = [];
  const context = { ...contextOf(query), created };
  const [transaction, batches] = await inTurn(unit, async () => {
    await prepareFor(unit, query);
    const select = applyCriteria(
      unit,
      buildSelect(query, reader.source, reader.columns),
      query.mapper,
      'select',
      context,
    );
    const opened = await openTransaction(unit);
    unit.streams++;
    unit.streamed = true;
    return [opened, opened.batches(new Statement(select), { ...unit.settings.execute, batchSize })] as const;
  });
  const read = async (): Promise<object[] | undefined> => {
    const next: IteratorResult<ArrayResult> = await batches.next();
    if (next.done) return undefined;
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
      const unneeded = --unit.streams === 0 && !unit.pinned && unit.transaction === transaction;
      await batches.return();
      if (!unneeded) return;
      dropTransaction(unit);
      await transaction.rollback();
    });
  }
}
