import { CommitOutcomeUnknownError, type MaybePromise, TransactionError } from '@athanor/core';
import { atomically } from '@athanor/mapper/internal';
import { flush, flushUntilClean } from '../flush/flush.js';
import { checkNothingUnsaved } from '../plan/rows/unsaved.js';
import { expungeAll } from '../unit/attach.js';
import { expire } from '../unit/expire.js';
import { clearGeneratedKey } from '../unit/make-transient.js';
import { restore } from '../unit/restore.js';
import { Transitions } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { abandon, fail } from '../unit/writing.js';

type BoundaryEvent = 'beforeCommit' | 'afterCommit' | 'beforeRollback' | 'afterRollback';

function emit(unit: UnitOfWork, name: BoundaryEvent): Promise<void> | undefined {
  if (!unit.events.has(name)) return undefined;
  const kind = name.startsWith('after') ? 'afterEnd' : 'listener';
  return unit.gate.inScope(kind, () => unit.events.emitAsync(name, { session: unit.session }));
}

/** Throws where the caller is inside something that must end first. */
export function checkMayEnd(unit: UnitOfWork, action: string): void {
  const kind = unit.gate.scope?.kind;
  if (kind === 'listener') {
    throw new TransactionError(
      'INSIDE_LISTENER',
      `A listener cannot ${action} the session that is waiting for it. Throw to stop it.`,
    );
  }
  if (kind === 'savepoint' || (unit.settings.managed && !unit.gate.closed && kind !== 'afterEnd')) {
    const what = kind === 'savepoint' ? 'savepoint' : 'db.transaction()';
    throw new TransactionError(
      kind === 'savepoint' ? 'INSIDE_SAVEPOINT' : 'INSIDE_TRANSACTION',
      `You cannot ${action} inside a ${what} callback. Return from it to keep its work, or throw to undo it.`,
    );
  }
}

/** The first half of a commit, in which listeners may still write. */
export async function prepareCommit(unit: UnitOfWork): Promise<void> {
  try {
    await emit(unit, 'beforeCommit');
  } catch (error) {
    await fail(unit, error);
  }
  await flushUntilClean(unit);
}

/** The second half. `onCommitted` is called once the database has committed, before anything that may still throw. */
export async function finishCommit(unit: UnitOfWork, onCommitted?: () => void): Promise<void> {
  while (!unit.changes.isClean) await flushUntilClean(unit);
  unit.gate.checkUsable();
  checkNothingUnsaved(unit);

  // What changes while COMMIT is on its way belongs to the next transaction.
  unit.undo.begin();
  const { transaction, participants } = unit.lease;
  try {
    if (participants?.prepares) await unit.gate.inScope('listener', () => participants.prepare());
    await transaction?.commit();
  } catch (error) {
    unit.undo.release();
    // Their rows may hold either value, so an assignment must be written even if it looks like no change.
    const doubtful = error instanceof CommitOutcomeUnknownError ? unit.undo.remembered : [];
    await fail(unit, error).finally(() => {
      for (const state of doubtful) if (state.tracker === unit && state.hasRow) state.setSuspect(true);
    });
  }
  unit.undo.commitOuter();
  unit.lease.drop();
  unit.freshness.endTransaction();
  onCommitted?.();
  try {
    await participants?.commit();
  } finally {
    releaseDeleted(unit);
    if (unit.settings.expireOnCommit) expire(unit, unit.identity.states(), 'commit');
  }
  await emit(unit, 'afterCommit');
}

function releaseDeleted(unit: UnitOfWork): void {
  if (!unit.undo.hasDeleted) return;
  const transitions = new Transitions(unit);
  atomically(() => {
    unit.undo.takeDeleted(unit).forEach((state) => {
      if (state.mapper.options.clearKeyOnDelete ?? state.mapper.root.options.clearKeyOnDelete) {
        state.forgetRow();
        clearGeneratedKey(state);
      }
      transitions.release(state);
    });
  });

  transitions.announce();
}

export async function rollback(unit: UnitOfWork, cause?: unknown): Promise<void> {
  try {
    await emit(unit, 'beforeRollback');
  } finally {
    await abandon(unit, cause);
    unit.gate.recover();
  }
  await emit(unit, 'afterRollback');
}

/** Rolls back what is not committed, and lets go of every object. */
export function close(unit: UnitOfWork, cause?: unknown): MaybePromise<void> {
  if (unit.gate.closed) return;
  const finish = (): void => {
    unit.gate.close();
    expungeAll(unit);
  };
  // Changes that were never flushed stay on their objects, which another session can take up.
  return unit.lease.transaction || unit.gate.failure ? rollback(unit, cause).finally(finish) : finish();
}

export async function savepoint<Result>(unit: UnitOfWork, callback: () => MaybePromise<Result>): Promise<Result> {
  if (unit.changes.flushing) {
    throw new TransactionError(
      'INSIDE_LISTENER',
      'A savepoint cannot begin while the session is flushing. Use it before or after.',
    );
  }
  const transaction = await unit.lease.pin();
  do await flushUntilClean(unit);
  while (!unit.changes.isClean);
  unit.undo.begin();
  let entered = false;
  try {
    return await transaction
      .savepoint(async () => {
        await unit.lease.participants?.savepoint();
        entered = true;
        const result = await unit.gate.inScope('savepoint', callback);
        unit.gate.checkUsable();
        await flush(unit, 'all');
        return result;
      })
      .then(async (result) => {
        await unit.lease.participants?.releaseSavepoint();
        return result;
      });
  } catch (error) {
    restore(unit);
    unit.gate.recover();
    if (!transaction.isOpen || transaction.isAborted) unit.gate.fail(error);
    try {
      if (entered) await unit.lease.participants?.rollbackToSavepoint();
    } catch (secondary) {
      unit.gate.fail(secondary);
    }
    throw error;
  } finally {
    unit.undo.release();
    // MariaDB ends the whole transaction on a deadlock, savepoints included.
    if (unit.gate.failure && !unit.undo.nested) await abandon(unit);
  }
}
