import type { Transaction } from '@athanor/core';
import { restore } from './restore.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Which stored rows a write changes: `any`, or only those that the session has `named` to its streams. */
type Reach = 'any' | 'named';

/** Call before a statement that writes in the session's transaction. */
export function noteWrite(unit: UnitOfWork, reach: Reach): void {
  unit.undo.noteWrite();
  if (reach === 'any') unit.streams.noteAnyRowWritten();
}

/** The session's transaction, for a statement that writes. */
export async function beginWrite(unit: UnitOfWork, reach: Reach = 'any'): Promise<Transaction> {
  const transaction = await unit.lease.pin();
  noteWrite(unit, reach);
  return transaction;
}

/** Undoes the whole transaction: in the database, in the persisters and in the objects. */
export async function abandon(unit: UnitOfWork, cause: unknown = unit.gate.failure?.error): Promise<void> {
  const { transaction, participants } = unit.lease;
  unit.lease.drop();
  await transaction?.rollback(cause);
  try {
    await participants?.rollback();
  } finally {
    while (unit.undo.nested) unit.undo.release();
    unit.freshness.endTransaction();
    restore(unit);
    unit.undo.takeDeleted(unit);
  }
}

/** Ends the transaction after a failed write, so that no swallowed error leads to half a commit. A savepoint ends itself. */
export async function fail(unit: UnitOfWork, error: unknown): Promise<never> {
  unit.gate.fail(error);
  if (!unit.undo.nested) await abandon(unit).catch((secondary) => process.emitWarning(secondary));
  throw error;
}
