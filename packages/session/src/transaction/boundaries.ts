import { CommitOutcomeUnknownError, type MaybePromise, TransactionError } from '@athanor/core';
import { atomically } from '@athanor/mapper/internal';
import { flushUntilClean } from '../flush/flush.js';
import { checkNothingUnsaved } from '../plan/rows/unsaved.js';
import { expungeAll } from '../unit/attach.js';
import { expire } from '../unit/expire.js';
import { clearGeneratedKey } from '../unit/make-transient.js';
import { Transitions } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { abandon, fail } from '../unit/writing.js';

function emit(unit: UnitOfWork, name: 'beforeCommit' | 'beforeRollback'): Promise<void> | undefined {
  if (!unit.events.has(name)) return undefined;
  return unit.gate.inScope('listener', () => unit.events.emitAsync(name, { session: unit.session }));
}

/** Tells every listener that the transaction has ended, whichever of them throw. The first error reaches the caller. */
async function announceEnd(unit: UnitOfWork, name: 'afterCommit' | 'afterRollback'): Promise<void> {
  const errors: unknown[] = [];
  const hear = (listener: () => unknown): Promise<unknown> =>
    name === 'afterCommit' ? inOwnTransaction(unit, listener) : unit.gate.inScope('afterEnd', listener);
  await unit.events.emitEach(name, { session: unit.session }, (listener) =>
    hear(listener).catch((error) => errors.push(error)),
  );
  for (const error of errors.slice(1)) process.emitWarning(error instanceof Error ? error : String(error));
  if (errors.length > 0) throw errors[0];
}

/** Commits what an `afterCommit` listener writes, since the program has no reason to commit again. That fires no listener. */
async function inOwnTransaction(unit: UnitOfWork, listener: () => unknown): Promise<void> {
  const hasWork = (): boolean =>
    !unit.gate.closed &&
    (!unit.changes.isClean || unit.lease.transaction !== undefined || unit.gate.failure !== undefined);
  // Some other branch has begun the next transaction, and it is for the program to end it.
  if (!unit.settings.managed && hasWork()) {
    await unit.gate.inScope('afterEnd', listener);
    return;
  }
  try {
    await unit.gate.inScope('afterEnd', listener);
    unit.noticeEdits('handedOut');
    if (hasWork()) await commitQuietly(unit);
  } catch (error) {
    if (hasWork()) await abandon(unit, error);
    unit.gate.recover();
    throw error;
  }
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
  await commitQuietly(unit, onCommitted);
  if (unit.events.has('afterCommit')) await announceEnd(unit, 'afterCommit');
}

async function commitQuietly(unit: UnitOfWork, onCommitted?: () => void): Promise<void> {
  while (!unit.changes.isClean && !unit.gate.failure) await flushUntilClean(unit);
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
  if (unit.events.has('afterRollback')) await announceEnd(unit, 'afterRollback');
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
