import type { StatementCache } from '../compiler/statement-cache.js';
import type { TransactionMode } from '../dialect/dialect.js';
import type { CancelOptions } from '../dialect/executor.js';
import { TransactionError } from '../driver/database-errors.js';
import type { MaybePromise } from '../driver/driver.js';
import type { Cursor } from './cursor.js';
import type { Link } from './link.js';
import { LinkExecutor, type Purpose } from './link-executor.js';
import { Mutex } from './mutex.js';
import { checkMode, Transaction } from './transaction.js';

/** One connection, kept across statements and transactions: for session settings, advisory locks and migrations. */
export class ReservedConnection extends LinkExecutor {
  readonly #link: Link;
  readonly #turns = new Mutex();
  readonly #forStream: boolean;
  #transaction: Transaction | undefined;
  #ended = false;

  /** @internal */
  constructor(cache: StatementCache, link: Link, forStream: boolean) {
    super(cache);
    this.#link = link;
    this.#forStream = forStream;
  }

  withLink<T>(purpose: Purpose, limits: CancelOptions, work: (link: Link) => MaybePromise<T>): MaybePromise<T> {
    if (this.#transaction) return this.#transaction.withLink(purpose, limits, work);
    if (purpose === 'atomic')
      return this.#begin({}).then((own) => own.commitAfter(() => own.withLink(purpose, limits, work)));
    this.#checkHeld();
    return this.#turns.run(() => work(this.#link));
  }

  /** Runs `callback` in a transaction on this connection. Statements sent through the connection meanwhile join it. */
  async transaction<T>(
    callback: (transaction: Transaction) => MaybePromise<T>,
    mode: TransactionMode = {},
  ): Promise<T> {
    if (this.#transaction) return this.#transaction.savepoint(callback);
    checkMode(mode);
    const transaction = await this.#begin(mode);
    this.#transaction = transaction;
    return transaction.commitAfter(() => transaction.asAmbient(() => callback(transaction)));
  }

  /** @internal */
  protected override cursorOpened(cursor: Cursor): void {
    if (this.#forStream && cursor.detached) this.#link.release();
  }

  /** @internal */
  async release(): Promise<void> {
    this.#ended = true;
    await this.#turns.run(() => this.#link.closeCursors());
    this.#link.release();
  }

  async #begin({ isolation, readOnly }: TransactionMode): Promise<Transaction> {
    this.#checkHeld();
    await this.#turns.acquire();
    const takeBack = (): void => {
      this.#transaction = undefined;
      this.#turns.release();
    };
    return Transaction.begin(this.cache, this.#link, { takeBack }, { isolation, readOnly });
  }

  #checkHeld(): void {
    if (!this.#ended) return;
    throw new TransactionError(
      'CONNECTION_RELEASED',
      'The connection has been given back. Await all of its work before the callback returns.',
    );
  }
}
