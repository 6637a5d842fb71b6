import { AsyncLocalStorage } from 'node:async_hooks';
import { type MaybePromise, Mutex, TransactionError } from '@athanor/core';
import { SessionError } from '../base/errors.js';
import type { UnitOfWork } from './unit-of-work.js';

/**
 * Code that runs while one of a session's calls is waiting for it. Its own calls take turns among themselves:
 * in the session's queue they would wait for ever.
 */
export interface Scope {
  readonly unit: UnitOfWork;
  readonly kind: 'transaction' | 'savepoint' | 'listener' | 'afterEnd';
  readonly turns: Mutex;
  readonly outer: Scope | undefined;
  open: boolean;
}

// Made on first use: on Node 20 a running AsyncLocalStorage slows every promise in the process.
let storage: AsyncLocalStorage<Scope> | undefined;

export function findScope(test: (scope: Scope) => boolean): Scope | undefined {
  let scope = storage?.getStore();
  while (scope && !test(scope)) scope = scope.outer;
  return scope;
}

/** The innermost scope of a session around the caller. What a finished listener left behind is ordinary work. */
export function scopeOf(unit: UnitOfWork): Scope | undefined {
  return unit.scoped
    ? findScope((scope) => scope.unit === unit && (scope.open || scope.kind === 'savepoint'))
    : undefined;
}

export async function inScope<Result>(
  unit: UnitOfWork,
  kind: Scope['kind'],
  callback: () => MaybePromise<Result>,
): Promise<Result> {
  storage ??= new AsyncLocalStorage();
  const turns = kind === 'transaction' ? unit.turns : new Mutex();
  const scope: Scope = { unit, kind, turns, outer: storage.getStore(), open: true };
  unit.scoped = true;
  try {
    return await storage.run(scope, callback);
  } finally {
    scope.open = false;
    // What the callback started and did not await must not run into what comes next.
    await turns.run(() => {});
  }
}

export function checkOpen(unit: UnitOfWork): void {
  if (!unit.closed) return;
  throw unit.settings.managed
    ? new TransactionError(
        'TRANSACTION_CLOSED',
        'The transaction has ended. Await all of its work before its callback returns.',
      )
    : new SessionError('SESSION_CLOSED', 'The session is closed. Open another with db.session().');
}

function checkHealthy(unit: UnitOfWork): void {
  checkOpen(unit);
  if (!unit.failure) return;
  const mend = unit.undo.parent || unit.settings.managed ? 'Let the error end the callback' : 'Call session.rollback()';
  const { error } = unit.failure;
  throw new TransactionError(
    'ROLLBACK_REQUIRED',
    `An earlier flush or commit failed, and its work was undone. ${mend} before using the session again. ` +
      `It failed with: ${(error as Error | undefined)?.message}`,
    { cause: error },
  );
}

function turnsOf(unit: UnitOfWork): Mutex {
  const scope = scopeOf(unit);
  if (scope?.open === false) {
    throw new TransactionError(
      'TRANSACTION_CLOSED',
      'The savepoint has ended. Await all of its work before its callback returns.',
    );
  }
  return scope?.turns ?? unit.turns;
}

/** Throws if the session cannot take work from the caller. */
export function checkUsable(unit: UnitOfWork): void {
  checkHealthy(unit);
  if (unit.scoped) turnsOf(unit);
}

/** Runs `work` once the calls before it have finished, whatever state the session is in by then. */
export function inAnyTurn<Result>(unit: UnitOfWork, work: () => MaybePromise<Result>): Promise<Result> {
  try {
    return Promise.resolve(turnsOf(unit).run(work));
  } catch (error) {
    return Promise.reject(error);
  }
}

export function inTurn<Result>(unit: UnitOfWork, work: () => MaybePromise<Result>): Promise<Result> {
  return inAnyTurn(unit, () => {
    checkHealthy(unit);
    return work();
  });
}
