import type { StatementCache } from '../compiler/statement-cache.js';
import type { TransactionMode } from '../dialect/dialect.js';
import type { CancelOptions } from '../dialect/executor.js';
import { CommitOutcomeUnknownError, ConnectionError, TransactionError } from '../driver/database-errors.js';
import type { Holder, MaybePromise } from '../driver/driver.js';
import { ConfigurationError } from '../errors.js';
import type { StatementNode } from '../model/nodes.js';
import { enterFrame, findFrame } from './ambient.js';
import type { TransactionEndEvent, TransactionEvent } from './events.js';
import { command, type Link } from './link.js';
import { LinkExecutor, type Purpose } from './link-executor.js';
import { HookedLoan } from './loan.js';
import { Mutex } from './mutex.js';
import { isSurelyHarmless } from './side-effects.js';
import { TransactionTrace } from './transaction-trace.js';

const LEVELS: readonly unknown[] = [undefined, 'read uncommitted', 'read committed', 'repeatable read', 'serializable'];

export function checkMode({ isolation }: TransactionMode): void {
  if (!LEVELS.includes(isolation))
    throw new ConfigurationError(`The isolation level must be one of: ${LEVELS.slice(1).join(', ')}.`);
}

/** Whose link a transaction has. */
interface LinkOwner {
  takeBack(link: Link): void;
  /** Gives another in the place of one that had died in the pool. */
  replace?(): MaybePromise<Link>;
}

interface Beginning extends TransactionMode, Pick<CancelOptions, 'loan' | 'signal'> {
  readonly eager?: boolean | undefined;
}

/** An open transaction, or a savepoint within one. Statements that are started together run in turn. */
export class Transaction extends LinkExecutor {
  readonly mode: TransactionMode;
  /** The transaction itself, also for a savepoint. */
  readonly root: Transaction;
  /** Until BEGIN is answered, one that had died in the pool may be replaced. */
  #link: Link;
  readonly #owner: LinkOwner;
  readonly #parent: Transaction | undefined;
  /** Set while BEGIN is unanswered, and for good if it failed. */
  #beginning: Promise<void> | undefined;
  #loan: HookedLoan | undefined;
  /** Held by each statement, and by a savepoint for as long as its callback runs. */
  readonly #turns = new Mutex();
  /** `ending` takes no new work, but lets the queue finish. `ended` drops the queue too. */
  #state: 'open' | 'ending' | 'ended' = 'open';
  #hasSavepoints = false;
  #undoing: Promise<void> | undefined;
  #trace: TransactionTrace | undefined;

  private constructor(
    cache: StatementCache,
    link: Link,
    owner: LinkOwner,
    mode: TransactionMode,
    parent?: Transaction,
  ) {
    super(cache);
    this.mode = mode;
    this.root = parent?.root ?? this;
    this.#link = link;
    this.#owner = owner;
    this.#parent = parent;
  }

  /**
   * Begins one on a link, which goes back to its owner also if that fails.
   * @internal
   */
  static async begin(cache: StatementCache, link: Link, owner: LinkOwner, options: Beginning): Promise<Transaction> {
    const { isolation, readOnly, loan, eager } = options;
    const transaction = new Transaction(cache, link, owner, { isolation, readOnly });
    const beginning = transaction.#begin().then(() => {
      transaction.#beginning = undefined;
      transaction.#loan = loan && new HookedLoan(loan, cache, transaction.#link);
    });
    if (eager && !loan && link.mayOverlap(options) && cache.dialect.syntax.begin(options).length === 1) {
      transaction.#beginning = beginning;
      // Its first statement, or its commit, reports the error.
      beginning.catch(() => {});
    } else await beginning;
    return transaction;
  }

  /** What it is called when it keeps others waiting. */
  get holder(): Holder {
    return this.#link.holder;
  }

  /** The `transaction` event that announced it, if that had listeners. */
  get event(): TransactionEvent | undefined {
    return this.root.#trace?.event;
  }

  /** Whether it still takes statements. It may yet be unable to commit, after an error. */
  get isOpen(): boolean {
    return this.#state === 'open' && this.root.#state !== 'ended';
  }

  /** Whether an error has left it unable to do anything but roll back. */
  get isAborted(): boolean {
    return this.isOpen && this.#link.failure !== undefined;
  }

  withLink<T>(
    purpose: Purpose,
    limits: CancelOptions,
    work: (link: Link) => MaybePromise<T>,
    only?: StatementNode,
  ): MaybePromise<T> {
    const mayFollowBegin = this.#beginning && only && isSurelyHarmless(only) && this.#link.mayOverlap(limits);
    if (mayFollowBegin && this.#state === 'open' && this.#turns.tryAcquire())
      return this.#behindBegin(work).finally(() => this.#turns.release());
    return this.#innermost().#inTurn(() => (purpose === 'atomic' ? this.#atomically(work) : work(this.#link)));
  }

  /** Calls `callback` with this as the ambient transaction, which the engine's `execute` and `transaction` then join. */
  asAmbient<T>(callback: () => T): T {
    const trace = this.#trace;
    return enterFrame(this.#innermost(), true, trace ? () => trace.wrappers.run(callback) : callback);
  }

  /**
   * Runs `callback` in a savepoint, which is undone if it throws. Whatever the callback sends through this
   * transaction belongs to the savepoint. All other work waits until it has ended.
   */
  async savepoint<T>(callback: (savepoint: Transaction) => MaybePromise<T>): Promise<T> {
    const ambient = findFrame(({ transaction }) => transaction.root === this.root)?.ambient === true;
    const parent = this.#innermost();
    this.root.#hasSavepoints = true;
    return parent.#inTurn(async () => {
      const link = this.#link;
      const name = `athanor_${++link.serial}`;
      await link.send(command(`savepoint ${name}`));
      const child = new Transaction(this.cache, link, this.#owner, this.mode, parent);
      try {
        const result = await enterFrame(child, ambient, () => callback(child));
        await child.#lastTurn(() => link.send(command(`release savepoint ${name}`)));
        return result;
      } catch (error) {
        await child.#undoSavepoint(name);
        throw error;
      } finally {
        child.#state = 'ended';
      }
    });
  }

  /** Commits, after the statements that are queued. If that fails it rolls back, and throws. */
  async commit(): Promise<void> {
    if (this.#innermost() !== this.root) throw savepointError('commit');
    this.#checkOpen();
    let sent = false;
    try {
      await this.#lastTurn(async () => {
        const link = this.#link;
        await link.closeCursors();
        this.#checkAlive();
        link.checkUsable();
        sent = true;
        const committing = this.#sendCommit();
        // From here on a rollback has nothing left to undo, and only waits.
        this.#undoing = committing.catch(() => {});
        await committing;
      });
    } catch (error) {
      if (!sent) await this.rollback(error);
      throw error;
    }
  }

  /**
   * Rolls back, dropping the statements that are queued. It never fails, and does nothing once the transaction has ended.
   * A `cause` is passed on to the listeners of `transactionEnd`.
   */
  rollback(cause?: unknown): Promise<void> {
    if (this.#parent) return Promise.reject(savepointError('roll back'));
    this.#undoing ??= this.#undo('rolledBack', cause ?? this.#link.failure?.cause);
    return this.#undoing;
  }

  /** Rolls back, unless it has been committed. */
  async [Symbol.asyncDispose](): Promise<void> {
    if (!this.#parent) await this.rollback();
  }

  /** Commits when `callback` returns, and rolls back when it throws. */
  async commitAfter<T>(callback: () => MaybePromise<T>): Promise<T> {
    let result: T;
    try {
      result = await callback();
    } catch (error) {
      await this.rollback(error);
      throw error;
    }
    await this.commit();
    return result;
  }

  async #begin(): Promise<void> {
    const link = this.#link;
    const before = link.succeeded;
    try {
      this.#trace = TransactionTrace.start(link.origin.events, this.mode);
      link.transaction = this.#trace?.event;
      for (const sql of this.dialect.syntax.begin(this.mode)) await link.send(command(sql));
    } catch (error) {
      // A setting for the next transaction may be left on the connection, or a read be under way behind BEGIN.
      if (link.succeeded > before || this.#beginning) link.release(true);
      link.transaction = undefined;
      this.#owner.takeBack(link);
      this.#trace?.end('rolledBack', error);
      this.#trace = undefined;
      if (!this.#owner.replace || !link.diedIdle(error)) throw error;
      this.#link = await this.#owner.replace();
      return this.#begin();
    }
    link.inTransaction = true;
    link.readOnly = this.mode.readOnly === true;
  }

  /** If BEGIN fails, the read has run outside of any transaction, and what it gave is dropped. */
  async #behindBegin<T>(work: (link: Link) => MaybePromise<T>): Promise<T> {
    const [link, beginning] = [this.#link, this.#beginning];
    // Both answers may come at once, and an error of the read must find the transaction open.
    link.inTransaction = true;
    const answer = (async () => work(link))();
    await Promise.allSettled([answer, beginning]);
    await beginning;
    if (link === this.#link) return answer;
    this.#checkAlive();
    return work(this.#link);
  }

  async #sendCommit(): Promise<void> {
    try {
      await this.#link.send(command('commit'));
    } catch (cause) {
      const lost = cause instanceof ConnectionError;
      const error = lost ? outcomeUnknownError(cause) : cause;
      // SQLite keeps the transaction open after a failed commit.
      await this.#undo(lost ? 'unknown' : 'rolledBack', error);
      throw error;
    }
    return this.#end('committed', undefined);
  }

  async #undo(outcome: TransactionEndEvent['outcome'], error: unknown): Promise<void> {
    this.#state = 'ended';
    if (this.#beginning) await this.#beginning.catch(() => {});
    const link = this.#link;
    // Stops the rest of a batch write that is under way.
    link.failure = { cause: link.failure?.cause, ended: true };
    try {
      await link.running?.catch(() => {});
      await link.closeCursors();
      await link.rollBack('rollback');
    } catch {
      // Closing the connection rolls back just as well.
      link.release(true);
    }
    return this.#end(link.endedByStatement ? 'unknown' : outcome, error);
  }

  #end(outcome: TransactionEndEvent['outcome'], error: unknown): MaybePromise<void> {
    this.#state = 'ended';
    this.#link.inTransaction = false;
    this.#link.readOnly = false;
    this.#link.endedByStatement = false;
    this.#link.failure = undefined;
    this.#link.transaction = undefined;
    const ending = this.#loan ? this.#loan.end() : this.#owner.takeBack(this.#link);
    this.#trace?.end(outcome, error);
    return ending;
  }

  async #undoSavepoint(name: string): Promise<void> {
    const link = this.#link;
    this.#state = 'ended';
    await this.#turns.run(async () => {
      if (this.root.#state === 'ended' || link.failure?.ended) return;
      try {
        await link.rollBack(`rollback to savepoint ${name}`);
        if (this.root.#undoing) return;
        await link.rollBack(`release savepoint ${name}`);
        if (!this.root.#undoing) link.failure = undefined;
      } catch (cause) {
        if (!this.root.#undoing) link.failure = { cause, ended: true };
      }
    });
  }

  /** Where part of a batch is stored and the rest failed, a caller who swallows the error must not commit that part. */
  async #atomically<T>(work: (link: Link) => MaybePromise<T>): Promise<T> {
    const link = this.#link;
    const before = link.succeeded;
    try {
      return await work(link);
    } catch (cause) {
      if (link.succeeded > before && link.inTransaction) link.failure ??= { cause, ended: false };
      throw cause;
    }
  }

  /** The savepoint whose callback the caller is in, if it is within this one. */
  #innermost(): Transaction {
    if (!this.root.#hasSavepoints) return this;
    const inner = findFrame(({ transaction }) => transaction.root === this.root)?.transaction;
    for (let level = inner; level; level = level.#parent) if (level === this) return inner as Transaction;
    return this;
  }

  #inTurn<T>(work: () => MaybePromise<T>): MaybePromise<T> {
    this.#checkOpen();
    return this.#turns.run(() =>
      this.#onceBegun(() => (this.#loan?.started === false ? this.#loan.start().then(work) : work())),
    );
  }

  #lastTurn<T>(work: () => MaybePromise<T>): MaybePromise<T> {
    this.#checkOpen();
    this.#state = 'ending';
    return this.#turns.run(() => this.#onceBegun(work));
  }

  #onceBegun<T>(work: () => MaybePromise<T>): MaybePromise<T> {
    if (this.#beginning) return this.#beginning.then(() => this.#onceBegun(work));
    this.#checkAlive();
    return work();
  }

  #checkOpen(): void {
    if (this.#state !== 'open') throw closedError(this.#parent !== undefined);
  }

  #checkAlive(): void {
    for (let level: Transaction | undefined = this; level; level = level.#parent) {
      if (level.#state === 'ended') throw closedError(level.#parent !== undefined);
    }
  }
}

function outcomeUnknownError(error: ConnectionError): CommitOutcomeUnknownError {
  return new CommitOutcomeUnknownError(
    'The connection was lost during COMMIT, so the transaction may or may not be stored. Check the data before running it again.',
    { cause: error.cause ?? error, sql: 'commit' },
  );
}

function closedError(savepoint: boolean): TransactionError {
  const what = savepoint ? 'savepoint' : 'transaction';
  return new TransactionError(
    'TRANSACTION_CLOSED',
    `The ${what} has ended. Await all of its work before its callback returns.`,
  );
}

function savepointError(action: string): TransactionError {
  return new TransactionError(
    'INSIDE_SAVEPOINT',
    `You cannot ${action} from a savepoint. Return from its callback to keep it, or throw to undo it.`,
  );
}
