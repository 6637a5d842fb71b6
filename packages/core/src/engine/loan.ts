import type { StatementCache } from '../compiler/statement-cache.js';
import type { CancelOptions, LoanHook } from '../dialect/executor.js';
import { ConnectionError, TransactionError } from '../driver/database-errors.js';
import type { MaybePromise } from '../driver/driver.js';
import type { Link } from './link.js';
import { LinkExecutor, type Purpose } from './link-executor.js';
import { Mutex } from './mutex.js';
import { sharedTransactionOf } from './shared-transaction.js';

/** What a hook sends statements with, while the link's holder waits for it. */
class HookConnection extends LinkExecutor {
  readonly #turns = new Mutex();
  #link: Link | undefined;

  constructor(cache: StatementCache, link: Link) {
    super(cache);
    this.#link = link;
  }

  withLink<T>(_purpose: Purpose, _limits: CancelOptions, work: (link: Link) => MaybePromise<T>): MaybePromise<T> {
    const link = this.#link;
    if (link) return this.#turns.run(() => work(link));
    throw new TransactionError(
      'CONNECTION_RELEASED',
      'The listener has returned. Await all of its statements within it.',
    );
  }

  async lendTo(hook: LoanHook['taken'], shared: boolean): Promise<void> {
    try {
      await hook(this, shared);
    } finally {
      this.#link = undefined;
      await this.#turns.run(() => {});
    }
  }
}

/** Calls a hook around one transaction: before its first statement, and once it has ended. */
export class HookedLoan {
  readonly #hook: LoanHook;
  readonly #cache: StatementCache;
  readonly #link: Link;
  readonly #shared: boolean;
  #started = false;

  constructor(hook: LoanHook, cache: StatementCache, link: Link) {
    this.#hook = hook;
    this.#cache = cache;
    this.#link = link;
    this.#shared = sharedTransactionOf(link.origin.events) !== undefined;
  }

  get started(): boolean {
    return this.#started;
  }

  /** If the hook fails, nothing may run in its transaction. */
  async start(): Promise<void> {
    this.#started = true;
    try {
      await new HookConnection(this.#cache, this.#link).lendTo(this.#hook.taken, this.#shared);
    } catch (cause) {
      this.#link.failure = { cause, ended: true };
      throw cause;
    }
  }

  /** Gives the connection back. If the hook fails, what it should have undone must not reach the next borrower. */
  async end(): Promise<void> {
    try {
      if (this.#started) await new HookConnection(this.#cache, this.#link).lendTo(this.#hook.returning, this.#shared);
      this.#link.release();
    } catch (error) {
      this.#link.release(true);
      if (!(error instanceof ConnectionError)) process.emitWarning(error instanceof Error ? error : String(error));
    }
  }
}
