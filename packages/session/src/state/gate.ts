import { AsyncLocalStorage } from 'node:async_hooks';
import { type MaybePromise, Mutex, TransactionError } from '@athanor/core';
import { catchUpPositions } from '@athanor/mapper/internal';
import { SessionError } from '../base/errors.js';

/**
 * Code that runs while one of a session's calls is waiting for it. Its own calls take turns among themselves:
 * in the session's queue they would wait for ever.
 */
export interface Scope {
  readonly gate: Gate;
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

/** Lets a session's calls in one at a time, and keeps them out once it has failed or closed. */
export class Gate {
  readonly #turns = new Mutex();
  /** The session belongs to a `db.transaction` callback. */
  readonly #managed: boolean;
  /** Whether a savepoint or an asynchronous listener has ever run, so that calls must look for their scope. */
  #scoped = false;
  #closed = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(managed: boolean) {
    this.#managed = managed;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** The error of a failed flush, until the rollback that it demands. */
  get failure(): { readonly error: unknown } | undefined {
    return this.#failure;
  }

  /** The innermost scope around the caller. What a finished listener left behind is ordinary work. */
  get scope(): Scope | undefined {
    if (!this.#scoped) return undefined;
    return findScope(({ gate, open, kind }) => gate === this && (open || kind === 'savepoint'));
  }

  /** Refuses work until `recover`. The first error is the one that is kept. */
  fail(error: unknown): void {
    this.#failure ??= { error };
  }

  recover(): void {
    this.#failure = undefined;
  }

  close(): void {
    this.#closed = true;
  }

  checkOpen(): void {
    if (!this.#closed) return;
    throw this.#managed
      ? new TransactionError(
          'TRANSACTION_CLOSED',
          'The transaction has ended. Await all of its work before its callback returns.',
        )
      : new SessionError('SESSION_CLOSED', 'The session is closed. Open another with db.session().');
  }

  /** Throws if the session cannot take work from the caller. */
  checkUsable(): void {
    this.#checkHealthy();
    if (this.#scoped) this.#turnsOfCaller();
  }

  /** Runs `work` once the calls before it have finished, if the session can take it then. */
  inTurn<Result>(work: () => MaybePromise<Result>): Promise<Result> {
    return this.inAnyTurn(() => {
      this.#checkHealthy();
      return work();
    });
  }

  /** Runs `work` once the calls before it have finished, whatever state the session is in by then. */
  inAnyTurn<Result>(work: () => MaybePromise<Result>): Promise<Result> {
    try {
      catchUpPositions();
      return Promise.resolve(this.#turnsOfCaller().run(work));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Runs `work` at once, unless a call is under way. */
  async ifIdle(work: () => MaybePromise<void>): Promise<void> {
    if (!this.#turns.tryAcquire()) return;
    try {
      await work();
    } finally {
      this.#turns.release();
    }
  }

  async inScope<Result>(kind: Scope['kind'], callback: () => MaybePromise<Result>): Promise<Result> {
    storage ??= new AsyncLocalStorage();
    const turns = kind === 'transaction' ? this.#turns : new Mutex();
    const scope: Scope = { gate: this, kind, turns, outer: storage.getStore(), open: true };
    this.#scoped = true;
    try {
      return await storage.run(scope, callback);
    } finally {
      scope.open = false;
      // What the callback started and did not await must not run into what comes next.
      await turns.run(() => {});
    }
  }

  #checkHealthy(): void {
    this.checkOpen();
    if (!this.#failure) return;
    const inCallback =
      this.#managed || findScope(({ gate, kind, open }) => gate === this && open && kind === 'savepoint');
    const mend = inCallback ? 'Let the error end the callback' : 'Call session.rollback()';
    const { error } = this.#failure;
    throw new TransactionError(
      'ROLLBACK_REQUIRED',
      `An earlier flush or commit failed, and its work was undone. ${mend} before using the session again. ` +
        `It failed with: ${(error as Error | undefined)?.message}`,
      { cause: error },
    );
  }

  #turnsOfCaller(): Mutex {
    const { scope } = this;
    if (scope?.open === false) {
      throw new TransactionError(
        'TRANSACTION_CLOSED',
        'The savepoint has ended. Await all of its work before its callback returns.',
      );
    }
    return scope?.turns ?? this.#turns;
  }
}
