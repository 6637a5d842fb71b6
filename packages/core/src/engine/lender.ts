import { AthanorError, type Dispatcher } from '@athanor/events';
import { checkCount } from '../dialect/configuration.js';
import type { Dialect } from '../dialect/dialect.js';
import type { AcquireRequest, DriverConnection, MaybePromise } from '../dialect/driver.js';
import { cancelledError, settledWithin } from './cancellation.js';
import { AcquireTimeoutError, databaseError, TransactionError } from './database-errors.js';
import { type EngineEvents, Link } from './link.js';

const DEFAULT_ACQUIRE_TIMEOUT = 10_000;

function closedError(): TransactionError {
  return new TransactionError('ENGINE_CLOSED', 'The database has been closed. Connect again to use it.');
}

/** Borrows a driver's connections, within a deadline, and knows who holds them. */
export class Lender {
  readonly #dialect: Dialect;
  readonly #events: Dispatcher<EngineEvents>;
  readonly #lent = new Set<Link>();
  /** For each wait, the function that ends it. */
  readonly #waits = new Set<(error: Error) => void>();
  #closing: Promise<void> | undefined;
  #onIdle: (() => void) | undefined;

  constructor(dialect: Dialect, events: Dispatcher<EngineEvents>) {
    checkCount('acquireTimeout', dialect.driver.acquireTimeout, 1);
    checkCount('statementTimeout', dialect.driver.statementTimeout, 1);
    this.#dialect = dialect;
    this.#events = events;
  }

  acquire(request: AcquireRequest, signal: AbortSignal | undefined): MaybePromise<Link> {
    if (this.#closing) throw closedError();
    if (signal?.aborted) throw cancelledError(signal);
    let connection: MaybePromise<DriverConnection>;
    try {
      connection = this.#dialect.driver.acquire(request);
    } catch (error) {
      throw this.#connectionError(error);
    }
    return connection instanceof Promise ? this.#wait(connection, request, signal) : this.#lend(connection, request);
  }

  /** Refuses new work, gives that under way `timeout` milliseconds to finish, and then ends it. */
  close(timeout: number): Promise<void> {
    this.#closing ??= this.#drain(timeout);
    return this.#closing;
  }

  async #drain(timeout: number): Promise<void> {
    const idle = new Promise<void>((resolve) => {
      this.#onIdle = resolve;
    });
    this.#checkIdle();
    await settledWithin(idle, timeout);
    for (const end of this.#waits) end(closedError());
    for (const link of this.#lent) link.release(true);
    await this.#dialect.driver.close();
  }

  #checkIdle(): void {
    if (this.#onIdle && this.#lent.size + this.#waits.size === 0) this.#onIdle();
  }

  readonly #returned = (link: Link): void => {
    this.#lent.delete(link);
    this.#checkIdle();
  };

  #lend(connection: DriverConnection, { holder }: AcquireRequest): Link {
    const link = new Link(connection, holder, this.#dialect, this.#events, this.#returned);
    this.#lent.add(link);
    return link;
  }

  #wait(arriving: Promise<DriverConnection>, request: AcquireRequest, signal: AbortSignal | undefined): Promise<Link> {
    return new Promise((resolve, reject) => {
      const finish = (): boolean => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', onAbort);
        return this.#waits.delete(end);
      };
      const end = (error: Error): void => {
        if (finish()) reject(error);
        this.#checkIdle();
      };
      const onAbort = (): void => end(cancelledError(signal as AbortSignal));
      const limit = this.#dialect.driver.acquireTimeout ?? DEFAULT_ACQUIRE_TIMEOUT;
      const timer = setTimeout(() => end(this.#timeoutError(request, limit)), limit);
      signal?.addEventListener('abort', onAbort);
      this.#waits.add(end);
      arriving.then(
        // A connection that comes after the wait has ended goes straight back.
        (connection) => (finish() ? resolve(this.#lend(connection, request)) : connection.release(false)),
        (error: unknown) => end(this.#connectionError(error)),
      );
    });
  }

  #timeoutError({ holder }: AcquireRequest, limit: number): AcquireTimeoutError {
    const holders = new Set([...this.#lent].map((link) => link.holder));
    const other = this.#dialect.driver.holder?.();
    if (other) holders.add(other);
    const why =
      holders.size > 0
        ? `Held by: ${[...holders].join('; ')}. End that first, do this work inside it, or raise acquireTimeout.`
        : 'This database holds none, so the server does not answer, or others have borrowed the whole pool.';
    return new AcquireTimeoutError(`No connection came free in ${limit} ms for ${holder}. ${why}`);
  }

  #connectionError(cause: unknown): AthanorError {
    if (cause instanceof AthanorError) return cause;
    const description = this.#dialect.describeError(cause);
    return databaseError(
      { ...description, kind: 'connection', message: `Could not connect: ${description.message}` },
      cause,
      undefined,
    );
  }
}
