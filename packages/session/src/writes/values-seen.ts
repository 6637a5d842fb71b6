import { expressionNode, StatementError } from '@athanor/core';
import type { BeforeWriteEvent, WrittenRow } from '../contracts/events.js';
import { checkedConditions, hasCheckedCriteria } from '../sql/criteria.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fail } from '../unit/writing.js';
import { checkCriterion } from './check-criteria.js';
import type { AfterWrite, PendingRow, PendingWrite } from './pending-write.js';

function viewOf({ mapper }: PendingWrite, row: PendingRow): WrittenRow {
  return {
    entity: row.entity,
    get values() {
      const entries = mapper.columns.map((attribute) => [attribute.key, row.written(attribute)] as const);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    },
  };
}

function eventOf({ session }: UnitOfWork, write: PendingWrite, after: AfterWrite[]): BeforeWriteEvent {
  const { mapper, kind, rows, read } = write;
  return {
    session,
    entityClass: mapper.class,
    kind,
    rows: rows.map((row) => viewOf(write, row)),
    read: read && ((expressions) => read(expressions.map((expression) => expressionNode(expression, 'read()')))),
    after(callback): void {
      if (typeof callback !== 'function') throw new StatementError('after() takes a function.');
      after.push(callback);
    },
  };
}

async function showAndSend<Result>(
  unit: UnitOfWork,
  writes: readonly PendingWrite[],
  send: () => Promise<Result>,
): Promise<Result> {
  const after: AfterWrite[] = [];
  for (const write of writes) {
    for (const checked of checkedConditions(unit, write.excluded)) {
      const rest = await checkCriterion(unit, write, checked);
      if (rest) after.push(rest);
    }
  }
  for (const write of unit.events.has('beforeWrite') ? writes : [])
    await unit.gate.inScope('listener', () => unit.events.emitAsync('beforeWrite', eventOf(unit, write, after)));
  const result = await send();
  try {
    for (const callback of after) await unit.gate.inScope('listener', callback);
  } catch (error) {
    // The write is made, and must not be committed without what goes with it. A flush sees to that itself.
    if (!unit.changes.flushing) await fail(unit, error);
    throw error;
  }
  return result;
}

/** Every write of a session's classes is sent through this, so that criteria and listeners see its values first. */
export function withValuesSeen<Result>(
  unit: UnitOfWork,
  describe: () => readonly PendingWrite[],
  send: () => Promise<Result>,
): Promise<Result> {
  return unit.events.has('beforeWrite') || hasCheckedCriteria(unit) ? showAndSend(unit, describe(), send) : send();
}
