import { type MaybePromise, TransactionError } from '@athanor/core';
import { emitQuietly } from '@athanor/core/internal';
import { flush, flushUntilClean } from '../flush/flush.js';
import { findScope, type Scope } from '../state/gate.js';
import { restore } from '../unit/restore.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { abandon } from '../unit/writing.js';

/**
 * Runs `callback` in a savepoint. One that the `program` has asked for takes in all that changes while it lasts.
 * One that the `session` opens for itself flushes only inside the callback, and never undoes another branch's work.
 */
export async function savepoint<Result>(
  unit: UnitOfWork,
  callback: () => MaybePromise<Result>,
  openedBy: 'program' | 'session' = 'program',
): Promise<Result> {
  if (unit.changes.flushing) {
    throw new TransactionError(
      'INSIDE_LISTENER',
      'A savepoint cannot begin while the session is flushing. Use it before or after.',
    );
  }
  const transaction = await unit.lease.pin();
  do await flushUntilClean(unit);
  while (!unit.changes.isClean);
  let own: Scope | undefined;
  unit.undo.begin(openedBy === 'session' ? () => !findScope((scope) => scope === own) : undefined);
  const event = { session: unit.session };
  emitQuietly(unit.events, 'savepoint', event);
  let undone = false;
  try {
    const result = await transaction.savepoint(async () => {
      await unit.lease.participants?.savepoint();
      const value = await unit.gate.inScope('savepoint', () => {
        own = unit.gate.scope;
        return callback();
      });
      unit.gate.checkUsable();
      if (openedBy === 'program') await flush(unit, 'all');
      return value;
    });
    await unit.lease.participants?.releaseSavepoint();
    return result;
  } catch (error) {
    undone = true;
    const { isEntangled } = unit.undo;
    restore(unit);
    unit.gate.recover();
    if (isEntangled || !transaction.isOpen || transaction.isAborted) unit.gate.fail(error);
    try {
      if (own) await unit.lease.participants?.rollbackToSavepoint();
    } catch (secondary) {
      unit.gate.fail(secondary);
    }
    throw error;
  } finally {
    unit.undo.release();
    emitQuietly(unit.events, 'savepointEnd', { session: unit.session, savepoint: event, undone });
    // MariaDB ends the whole transaction on a deadlock, savepoints included.
    if (unit.gate.failure && !unit.undo.nested) await abandon(unit);
  }
}
