import type { Holder, Transaction } from '@athanor/core';
import { engineClosedError } from '@athanor/core/internal';
import { originOf, placeOf } from '../base/origin.js';
import { stayOnPrimary } from './reader.js';
import { restore } from './restore.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Enough to get past the session's own frames. */
const DEEP_STACK = 20;

function holderOf({ settings: { name, managed }, origin: opened }: UnitOfWork): Holder {
  const origin = opened ?? originOf(openTransaction, DEEP_STACK);
  return {
    toString(): string {
      const what = managed ? 'a db.transaction() callback' : 'a session that has not committed, rolled back or closed';
      const place = placeOf(origin);
      const where = place ? `, ${opened ? 'opened' : 'which took its connection'} at ${place}` : '';
      return `${what}${name ? ` (${name})` : ''}${where}`;
    },
  };
}

/** The session's transaction, begun if need be. It lasts only while something needs it, unless it is pinned. */
export async function openTransaction(unit: UnitOfWork): Promise<Transaction> {
  if (unit.transaction) return unit.transaction;
  const { mode, execute, late } = unit.settings;
  if (late) throw engineClosedError();
  unit.transaction = await unit.db.engine.begin({ ...mode, signal: execute.signal, holder: holderOf(unit) });
  unit.db.holders.add(unit);
  return unit.transaction;
}

/** The session's transaction, held from now to commit or rollback. */
export async function pinTransaction(unit: UnitOfWork): Promise<Transaction> {
  const transaction = await openTransaction(unit);
  unit.pinned = true;
  stayOnPrimary(unit);
  return transaction;
}

export function noteWrite(unit: UnitOfWork): void {
  unit.undo.firstWriteAt = Math.min(unit.undo.firstWriteAt, unit.clock);
}

export async function beginWrite(unit: UnitOfWork): Promise<Transaction> {
  const transaction = await pinTransaction(unit);
  noteWrite(unit);
  return transaction;
}

export function dropTransaction(unit: UnitOfWork): void {
  unit.transaction = undefined;
  unit.participants = undefined;
  unit.pinned = false;
  unit.db.holders.delete(unit);
}

/** Undoes the whole transaction: in the database, in the persisters and in the objects. */
export async function abandon(unit: UnitOfWork, cause: unknown = unit.failure?.error): Promise<void> {
  const { transaction, participants } = unit;
  dropTransaction(unit);
  await transaction?.rollback(cause);
  try {
    await participants?.rollback();
  } finally {
    while (unit.undo.parent) unit.undo = unit.undo.release();
    unit.staleAt = unit.clock;
    restore(unit);
    unit.deleted = undefined;
  }
}

/** Ends the transaction after a failed write, so that no swallowed error leads to half a commit. A savepoint ends itself. */
export async function fail(unit: UnitOfWork, error: unknown): Promise<never> {
  unit.failure ??= { error };
  if (!unit.undo.parent) await abandon(unit).catch((secondary) => process.emitWarning(secondary));
  throw error;
}
