import { AthanorError, type Dispatcher } from '@athanor/events';
import type { Dialect } from '../dialect/dialect.js';
import { checkCount } from '../driver/configuration.js';
import { AcquireTimeoutError, databaseError, TransactionError } from '../driver/database-errors.js';
import type { AcquireRequest, DriverConnection, MaybePromise } from '../driver/driver.js';
import { cancelledError, settledWithin } from './cancellation.js';
import { type EngineEvents, emitQuietly, timed } from './events.js';
import { Link, type LinkOrigin } from './link.js';
import { always } from './mutex.js';
import { sharedTransactionOf } from './shared-transaction.js';

const DEFAULT_ACQUIRE_TIMEOUT = 10_000;
const PING_TIMEOUT = 2000;
const CANCEL_TIMEOUT = 1000;
const NO_LIMITS = {};

/** For how many idle milliseconds a pooled connection is lent without a ping, by what becomes of a first statement that fails. */
export const TRUST = { repeatable: 5000, unrepeatable: 10, none: -1 } as const;

/** The error for work that comes after `close()`. */
export function engineClosedError(): TransactionError {
  return new TransactionError('ENGINE_CLOSED', 'The database has been closed. Connect again to use it.');
}

async function answers(connection: DriverConnection): Promise<boolean> {
  let answered = false;
  const pinging = connection.ping!().then(() => {
    answered = true;
  });
  await settledWithin(pinging, PING_TIMEOUT);
  return answered;
}

/** Borrows a driver's connections, within a deadline, and knows who holds them. */
export class Lender {
  readonly #dialect: Dialect;
  readonly #origin: LinkOrigin;
  /** No more than a pool holds. A `Set` that goes from none to one and back is rebuilt each time. */
  readonly #lent: Link[] = [];
  /** For each wait, the function that ends it. */
  readonly #waits = new Set<(error: Error) => void>();
  /** When each pooled connection last came back. */
  readonly #idleSince = new WeakMap<DriverConnection, number>();
  /** Whether the last connection that it lent can pipeline. */
  pipelines = false;
  #closing: Promise<void> | undefined;
  #onIdle: (() => void) | undefined;

  constructor(dialect: Dialect, events: Dispatcher<EngineEvents>, replica: number | undefined) {
    checkCount('acquireTimeout', dialect.driver.acquireTimeout, 1);
    checkCount('statementTimeout', dialect.driver.statementTimeout, 1);
    this.#dialect = dialect;
    this.#origin = { dialect, events, replica, onRelease: (link, connection) => this.#returned(link, connection) };
  }

  get inUse(): number {
    return this.#lent.length;
  }

  get waiting(): number {
    return this.#waits.size;
  }

  acquire(request: AcquireRequest, signal: AbortSignal | undefined, trust: number): MaybePromise<Link> {
    const { events, replica } = this.#origin;
    if (!events.has('loan')) return this.#acquire(request, signal, trust);
    return timed(
      () => this.#acquire(request, signal, trust),
      (waited, _link, error) => emitQuietly(events, 'loan', { waited, error, replica }),
    );
  }

  #acquire(request: AcquireRequest, signal: AbortSignal | undefined, trust: number): MaybePromise<Link> {
    if (this.#closing) throw engineClosedError();
    if (signal?.aborted) throw cancelledError(signal);
    let connection: MaybePromise<DriverConnection>;
    try {
      connection = (sharedTransactionOf(this.#origin.events) ?? this.#dialect.driver).acquire(request);
    } catch (error) {
      throw this.#connectionError(error);
    }
    return connection instanceof Promise
      ? this.#wait(connection, request, signal, trust)
      : this.#lend(connection, request, false);
  }

  /** Lends a connection for the length of `work`. If that is `repeatable`, a connection that had died idle is replaced. */
  borrow<T>(
    request: AcquireRequest,
    signal: AbortSignal | undefined,
    work: (link: Link) => MaybePromise<T>,
    repeatable: boolean,
    trust: number = repeatable ? TRUST.repeatable : TRUST.unrepeatable,
  ): MaybePromise<T> {
    const link = this.acquire(request, signal, trust);
    if (!(link instanceof Promise))
      return always(
        () => work(link),
        () => link.release(),
      );
    return link.then(async (arrived) => {
      try {
        return await work(arrived);
      } catch (error) {
        if (!repeatable || !arrived.diedIdle(error) || this.#closing) throw error;
      } finally {
        arrived.release();
      }
      return this.borrow(request, signal, work, false, TRUST.none);
    });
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
    for (const end of this.#waits) end(engineClosedError());
    if (this.#lent.length > 0) {
      process.emitWarning(`The database was closed under unfinished work, which was stopped: ${this.#holders()}.`, {
        code: 'ATHANOR_WORK_STOPPED',
      });
      await settledWithin(Promise.all([...this.#lent].map((link) => link.abort())), CANCEL_TIMEOUT);
    }
    // A pool waits for the goodbye of a server that may no longer answer.
    const closing = Promise.resolve(this.#dialect.driver.close());
    await Promise.race([closing, settledWithin(closing, PING_TIMEOUT)]);
  }

  #checkIdle(): void {
    if (this.#onIdle && this.#lent.length + this.#waits.size === 0) this.#onIdle();
  }

  #returned(link: Link, connection: DriverConnection): void {
    if (connection.ping) this.#idleSince.set(connection, performance.now());
    const last = this.#lent.pop()!;
    if (last !== link) this.#lent[this.#lent.indexOf(link)] = last;
    const { events, replica } = this.#origin;
    if (link.lentAt !== undefined)
      emitQuietly(events, 'loanEnd', { duration: performance.now() - link.lentAt, replica });
    this.#checkIdle();
  }

  #lend(connection: DriverConnection, { holder }: AcquireRequest, untested: boolean): Link {
    const link = new Link(connection, holder, this.#origin, untested);
    this.#lent.push(link);
    this.pipelines = link.mayOverlap(NO_LIMITS);
    return link;
  }

  #wait(
    arriving: Promise<DriverConnection>,
    request: AcquireRequest,
    signal: AbortSignal | undefined,
    trust: number,
  ): Promise<Link> {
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
      const onError = (error: unknown): void => end(this.#connectionError(error));
      // A connection that comes after the wait has ended goes straight back.
      const accept = (connection: DriverConnection, untested: boolean): void =>
        finish() ? resolve(this.#lend(connection, request, untested)) : connection.release(false);
      const examine = (connection: DriverConnection): MaybePromise<void> => {
        const since = this.#idleSince.get(connection);
        if (since === undefined || performance.now() - since <= trust) return accept(connection, since !== undefined);
        return answers(connection)
          .then(async (alive) => {
            if (alive) return accept(connection, false);
            this.#idleSince.delete(connection);
            connection.release(true);
            if (this.#waits.has(end)) await examine(await this.#dialect.driver.acquire(request));
          })
          .catch(onError);
      };
      const limit = this.#dialect.driver.acquireTimeout ?? DEFAULT_ACQUIRE_TIMEOUT;
      const timer = setTimeout(() => end(this.#timeoutError(request, limit)), limit);
      signal?.addEventListener('abort', onAbort);
      this.#waits.add(end);
      arriving.then(examine, onError);
    });
  }

  #holders(): string {
    const holders = new Set([...this.#lent].map((link) => String(link.holder)));
    const other = this.#dialect.driver.holder?.();
    if (other) holders.add(String(other));
    return [...holders].join('; ');
  }

  #timeoutError({ holder }: AcquireRequest, limit: number): AcquireTimeoutError {
    const holders = this.#holders();
    const why = holders
      ? `Held by: ${holders}. End that first, do this work inside it, or raise acquireTimeout.`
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
