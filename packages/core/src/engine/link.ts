import { AthanorError, type Dispatcher } from '@athanor/events';
import type { Dialect } from '../dialect/dialect.js';
import type { CancelOptions } from '../dialect/executor.js';
import { checkCount } from '../driver/configuration.js';
import { ConnectionError, DatabaseError, databaseError, TransactionError } from '../driver/database-errors.js';
import type {
  DriverConnection,
  DriverCursor,
  DriverQuery,
  DriverResult,
  Holder,
  KeySpacing,
  MaybePromise,
} from '../driver/driver.js';
import type { StatementNode } from '../model/nodes.js';
import type { TableName } from '../model/translation.js';
import { cancellable, cancelledError, hasLimit, wasStopped } from './cancellation.js';
import { type EngineEvents, emitQuietly, type StatementEvent, type TransactionEvent, timed } from './events.js';
import { always } from './mutex.js';
import { checkRawStatement, endedByStatementError, rawControlError } from './raw-guard.js';
import { isRetryable } from './retry.js';
import { callsUnknownFunction } from './side-effects.js';
import { changesRows, isSelect } from './statement-kinds.js';
import { checkSize } from './statement-size.js';

/** What all the links of one lender share. */
export interface LinkOrigin {
  readonly dialect: Dialect;
  readonly events: Dispatcher<EngineEvents>;
  readonly replica: number | undefined;
  onRelease(link: Link, connection: DriverConnection): void;
}

/** A statement with no values and no rows. */
export function command(sql: string): DriverQuery {
  return { sql, params: [], describe: false, bigIntegers: false, reusable: false };
}

/** A borrowed connection: it announces statements, applies their limits, translates errors, and knows what they left of a transaction. */
export class Link {
  readonly holder: Holder;
  readonly origin: LinkOrigin;
  /** When the loan began, if anyone will be told of its end. */
  readonly lentAt: number | undefined;
  inTransaction = false;
  /** Whether its transaction is read-only. */
  readOnly = false;
  /** The event that announced its transaction, if any did. */
  transaction: TransactionEvent | undefined;
  /** Set once the transaction cannot commit. Unless it has `ended`, rolling back to a savepoint clears it. */
  failure: { readonly cause: unknown; readonly ended: boolean } | undefined;
  /** Whether raw SQL ended the transaction, so that nobody knows how much of it is stored. */
  endedByStatement = false;
  /** How many statements have succeeded. */
  succeeded = 0;
  /** The last statement in flight. */
  running: Promise<unknown> | undefined;
  /** Makes the names of savepoints and cursors. */
  serial = 0;
  #cursors: Set<DriverCursor> | undefined;
  #broken = false;
  #released = false;
  #begunByStatement = false;
  readonly #connection: DriverConnection;
  /** Whether it has lain in a pool, and was lent without a ping. */
  readonly #untested: boolean;

  constructor(connection: DriverConnection, holder: Holder, origin: LinkOrigin, untested: boolean) {
    this.holder = holder;
    this.origin = origin;
    this.lentAt = origin.events.has('loanEnd') ? performance.now() : undefined;
    this.#connection = connection;
    this.#untested = untested;
  }

  /** For `rolledBack` alone, which lends it on. */
  get connection(): DriverConnection {
    return this.#connection;
  }

  /** Whether an error suggests that the connection had died in the pool, before it was lent. */
  diedIdle(error: unknown): boolean {
    return this.#untested && this.#broken && this.succeeded === 0 && error instanceof ConnectionError;
  }

  /** Whether statements may be on their way together. A request to stop one could hit another, so those with limits are not. */
  mayOverlap(limits: CancelOptions): boolean {
    return this.#connection.pipelines === true && !hasLimit(limits, this.origin.dialect.driver);
  }

  /** Throws if a statement could not be sent now. */
  checkUsable(): void {
    if (this.failure) {
      const mend = this.failure.ended
        ? 'Roll it back and begin again.'
        : 'Roll it back, or put work whose error you catch in a savepoint.';
      throw new TransactionError('TRANSACTION_ABORTED', `An earlier error aborted this transaction. ${mend}`, {
        cause: this.failure.cause,
      });
    }
    if (!this.#released && !this.#connection.lost) return;
    this.#broken = true;
    throw new ConnectionError('The connection was lost or closed, and the statement was not sent.', {
      cause: this.#connection.lost,
    });
  }

  /** Sends a statement. Without `limits` it is never cancelled, as suits a commit. */
  send(query: DriverQuery, limits?: CancelOptions, node?: StatementNode): MaybePromise<DriverResult> {
    const send = (): MaybePromise<DriverResult> =>
      this.#announced(query, limits, node, (sent) => this.#connection.query(sent));
    // The program may have lent us a connection that is in a transaction of its own.
    if (node?.kind !== 'raw' || (!this.inTransaction && this.#connection.inTransaction)) return send();
    const result = always(send, () => this.#undoRawBegin());
    return result instanceof Promise ? result.then((answer) => this.#afterRaw(answer)) : this.#afterRaw(result);
  }

  async countsKeys(table: TableName, column: string, limits: CancelOptions): Promise<KeySpacing> {
    try {
      return (await this.#connection.countsKeys?.(table, column, (query) => this.send(query, limits))) ?? false;
    } catch (error) {
      // A fault elsewhere in the schema need not stop the insert. A timeout, a lock or a lost connection has its own class.
      if (error instanceof DatabaseError && error.constructor === DatabaseError && !this.failure) return false;
      throw error;
    }
  }

  /** Sends a rollback, which neither an earlier failure nor a listener may stop. */
  async rollBack(sql: string): Promise<void> {
    if (this.#released || this.#broken || this.#connection.lost) throw new ConnectionError('The connection was lost.');
    await this.#announced(command(sql), undefined, undefined, (sent) => this.#connection.query(sent), true);
  }

  /** Opens a cursor of the driver's. Its `read` must be given the same link. */
  async openCursor(query: DriverQuery, limits: CancelOptions, node: StatementNode): Promise<DriverCursor> {
    const cursor = await this.#announced(query, limits, node, (sent) => this.#connection.openCursor!(sent));
    this.#cursors ??= new Set();
    this.#cursors.add(cursor);
    return cursor;
  }

  read(cursor: DriverCursor, count: number, sql: string, limits: CancelOptions): MaybePromise<DriverResult> {
    if (limits.signal?.aborted) throw cancelledError(limits.signal, sql);
    return this.#call(sql, limits, undefined, () => cursor.read(count));
  }

  /** Closes one cursor, or all. */
  async closeCursors(only?: DriverCursor): Promise<void> {
    for (const cursor of only ? [only] : (this.#cursors ?? [])) {
      if (!this.#cursors?.delete(cursor)) continue;
      try {
        await cursor.close();
      } catch {
        this.#broken = true;
      }
    }
  }

  /** Gives the connection back, once. One that is busy or in a transaction is destroyed. */
  release(broken = false): void {
    if (this.#released) return;
    this.#released = true;
    this.#connection.release(broken || this.#broken || this.inTransaction);
    this.origin.onRelease(this, this.#connection);
  }

  /** Ends the loan by force. Closing the socket alone would leave a statement running, and it might yet commit. */
  async abort(): Promise<void> {
    const stopping = this.running && this.#connection.cancel?.().catch(() => {});
    this.release(true);
    await stopping;
  }

  /** Raw SQL may leave a transaction of its own open, also when it fails, which must not pass to the next borrower. */
  #undoRawBegin(): void {
    this.#begunByStatement = !this.inTransaction && !this.#released && this.#connection.inTransaction === true;
    if (this.#begunByStatement) this.release(true);
  }

  /** Holds the server to the engine's idea of the transaction, which raw SQL may have changed behind its back. */
  #afterRaw(result: DriverResult): DriverResult {
    if (this.#begunByStatement) throw rawControlError();
    if (!this.inTransaction || this.#connection.inTransaction !== false) return result;
    return this.#endByStatement(undefined);
  }

  #endByStatement(error: unknown): never {
    const cause = endedByStatementError(error);
    this.failure = { cause, ended: true };
    this.endedByStatement = true;
    throw cause;
  }

  /** Whether a transaction that is over after an error may have been committed, as by a procedure, and not rolled back. */
  #mayHaveCommitted(node: StatementNode | undefined, error: DatabaseError): boolean {
    const runsOthers = node?.kind === 'raw' && !isSelect(node) && !changesRows(node);
    return (
      runsOthers && !this.#broken && !isRetryable(error) && this.origin.dialect.syntax.commitsImplicitly !== undefined
    );
  }

  #announced<T extends object>(
    query: DriverQuery,
    limits: CancelOptions | undefined,
    node: StatementNode | undefined,
    send: (query: DriverQuery) => MaybePromise<T>,
    forced = false,
  ): MaybePromise<T> {
    const { sql, params } = query;
    const { dialect, events, replica } = this.origin;
    if (node?.kind === 'raw') checkRawStatement(sql, dialect, this.inTransaction);
    if (this.readOnly && node && dialect.syntax.changesData?.(sql))
      throw new DatabaseError('A read-only transaction cannot write.', { sql });
    if (!forced) this.checkUsable();
    if (limits?.signal?.aborted) throw cancelledError(limits.signal, sql);
    checkCount('timeout', limits?.timeout, 1);
    checkSize(query, dialect.limits.statementBytes);
    const reported = events.has('statementEnd');
    const isObserved = reported || events.has('statement') || events.has('statementText');
    if (!isObserved) return this.#call(sql, limits, node, () => send(query));

    const statement = { sql, params, node, transaction: this.transaction, replica };
    if (forced) emitQuietly(events, 'statement', statement);
    else events.emit('statement', statement);
    const call = (): MaybePromise<T> => {
      const final = this.#withFinalText(query, statement);
      return this.#call(sql, limits, node, () => send(final));
    };
    if (!reported) return call();
    return timed(call, (duration, result, error) => {
      const rowCount = (result as Partial<DriverResult> | undefined)?.rowCount;
      emitQuietly(events, 'statementEnd', { ...statement, statement, duration, rowCount, error });
    });
  }

  #withFinalText(query: DriverQuery, statement: StatementEvent): DriverQuery {
    const { dialect, events } = this.origin;
    if (!statement.node || !events.has('statementText')) return query;
    const event = { statement, sql: query.sql, recurs: false };
    events.emit('statementText', event);
    if (event.sql === query.sql) return query;
    const final = { ...query, sql: event.sql, reusable: query.reusable && event.recurs };
    checkSize(final, dialect.limits.statementBytes);
    return final;
  }

  #call<T>(
    sql: string,
    limits: CancelOptions | undefined,
    node: StatementNode | undefined,
    work: () => MaybePromise<T>,
  ): MaybePromise<T> {
    let result: MaybePromise<T>;
    try {
      result = work();
    } catch (error) {
      return this.#fail(error, sql, node);
    }
    if (!(result instanceof Promise)) {
      this.succeeded++;
      return result;
    }
    const timeout = limits && (limits.timeout ?? this.origin.dialect.driver.statementTimeout);
    if ((limits?.signal || timeout !== undefined) && this.#connection.cancel) {
      const statement = { sql, undoable: node !== undefined && this.#mayDropResultOf(node) };
      result = cancellable(result, { signal: limits?.signal, timeout }, statement, this.#connection, () =>
        this.release(true),
      );
    }
    const running = result.then(
      (value) => {
        this.succeeded++;
        return value;
      },
      (error: unknown) => this.#fail(error, sql, node),
    );
    this.running = running;
    return running;
  }

  /** Whether a stopped statement is to fail even if it finishes. A write with raw SQL may have been given another value. */
  #mayDropResultOf(node: StatementNode): boolean {
    return isSelect(node) || (this.inTransaction && changesRows(node) && callsUnknownFunction(node));
  }

  #fail(cause: unknown, sql: string, node: StatementNode | undefined): Promise<never> {
    const error =
      cause instanceof AthanorError ? cause : databaseError(this.origin.dialect.describeError(cause), cause, sql);
    if (error instanceof ConnectionError || this.#released) this.#broken = true;
    if (!this.inTransaction || !(error instanceof DatabaseError)) throw error;
    // MySQL may report that it stopped a write which it had already made.
    const mayHaveWritten = wasStopped(error) && node !== undefined && !isSelect(node);
    const record = (state: string): never => {
      if (state === 'ended' && this.#mayHaveCommitted(node, error)) this.#endByStatement(error);
      // The statements behind a failed one in a pipeline fail because of it, and it stays the cause.
      const isNews = !this.failure || (state === 'ended' && !this.failure.ended);
      if ((state !== 'usable' || mayHaveWritten) && isNews) this.failure = { cause: error, ended: state === 'ended' };
      throw error;
    };
    const state = this.#broken ? 'ended' : this.#connection.transactionAfter(error);
    return state instanceof Promise ? state.catch(() => 'ended').then(record) : record(state);
  }
}
