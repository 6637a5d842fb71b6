// Within `rolledBack`, all who borrow a connection get a view of one and the same, which is in a transaction.
// The view turns their transactions into savepoints, beneath all that the engine knows of them.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Dialect } from '../dialect/dialect.js';
import { databaseError, TransactionError } from '../driver/database-errors.js';
import type {
  AcquireRequest,
  DriverConnection,
  DriverCursor,
  DriverQuery,
  DriverResult,
  MaybePromise,
} from '../driver/driver.js';
import { command } from './link.js';
import { Mutex } from './mutex.js';
import { checkRawStatement } from './raw-guard.js';

type Aftermath = Awaited<ReturnType<DriverConnection['transactionAfter']>>;

// Raw SQL that begins so is refused before it comes here, so these are the engine's own.
const BEGINS = /^(?:begin|start transaction)\b(?!\s+not\s+atomic)/;
const SETS_MODE = /^set transaction\b/;
const HANDLES_SAVEPOINT = /^(?:release |rollback to )?savepoint /;

/** MySQL drops a savepoint when another takes its name, so none is used twice. */
let savepoints = 0;

/** The one transaction of a `rolledBack` callback. */
export class SharedTransaction {
  readonly dialect: Dialect;
  readonly connection: DriverConnection;
  /** Held by a borrower that may write. Two could not each undo their own work, since savepoints nest. */
  readonly #writer = new Mutex();
  readonly #statement = new Mutex();
  #over: TransactionError | undefined;

  constructor(dialect: Dialect, connection: DriverConnection) {
    this.dialect = dialect;
    this.connection = connection;
  }

  acquire({ purpose }: AcquireRequest): MaybePromise<DriverConnection> {
    if (this.#over) throw this.#over;
    // An SQL cursor would not outlive another borrower's rollback.
    const needsTurn = purpose === 'write' || (purpose === 'snapshot' && this.dialect.cursors !== undefined);
    if (!needsTurn) return new View(this, undefined);
    return this.#writer.acquire().then(() => new View(this, () => this.#writer.release()));
  }

  /** Gives `work` the connection to itself. */
  async alone<T>(work: () => MaybePromise<T>): Promise<T> {
    return this.#statement.run(() => {
      if (this.#over) throw this.#over;
      return work();
    });
  }

  /** Sends a statement about savepoints. If that fails the transaction may be gone, and what came next would be stored. */
  async control(sql: string): Promise<DriverResult> {
    try {
      return await this.connection.query(command(sql));
    } catch (cause) {
      this.#over ??= new TransactionError(
        'TRANSACTION_ABORTED',
        'The server has ended the transaction of rolledBack().',
        { cause },
      );
      throw this.#over;
    }
  }

  /** Refuses all further work, and resolves when the connection is idle. */
  async end(): Promise<void> {
    this.#over ??= new TransactionError(
      'TRANSACTION_CLOSED',
      'The rolledBack() callback that this work began in has ended. Await all of its work before it returns.',
    );
    await this.#statement.run(() => {});
  }
}

/** What one borrower takes for a connection of its own. */
class View implements DriverConnection {
  readonly #shared: SharedTransaction;
  /** Undefined for a borrower that only reads, and so has nothing to undo. */
  readonly #endTurn: (() => void) | undefined;
  /** The savepoint that stands for its transaction. */
  #savepoint: string | undefined;
  #running = false;
  #aftermath: Aftermath = 'ended';

  constructor(shared: SharedTransaction, endTurn: (() => void) | undefined) {
    this.#shared = shared;
    this.#endTurn = endTurn;
  }

  get lost(): unknown {
    return this.#shared.connection.lost;
  }

  query(query: DriverQuery): Promise<DriverResult> {
    return this.#shared.alone(async () => {
      const { sql } = query;
      if (BEGINS.test(sql)) await this.#begin();
      else if (sql === 'commit' || sql === 'rollback') await this.#end(sql);
      else if (HANDLES_SAVEPOINT.test(sql)) await (this.#endTurn && this.#shared.control(sql));
      else if (!SETS_MODE.test(sql)) return this.#run(query);
      return { rows: [], rowCount: 0 };
    });
  }

  async openCursor(query: DriverQuery): Promise<DriverCursor> {
    const shared = this.#shared;
    const cursor = await shared.alone(() => shared.connection.openCursor!(query));
    return { read: (count) => shared.alone(() => cursor.read(count)), close: () => shared.alone(() => cursor.close()) };
  }

  async cancel(): Promise<void> {
    if (this.#running) await this.#shared.connection.cancel?.();
  }

  transactionAfter(): Aftermath {
    return this.#aftermath;
  }

  release(): void {
    if (this.#savepoint) this.#shared.alone(() => this.#end('rollback')).then(this.#endTurn, this.#endTurn);
    else this.#endTurn?.();
  }

  async #begin(): Promise<void> {
    if (!this.#endTurn) return;
    this.#savepoint = `athanor_shared_${++savepoints}`;
    await this.#shared.control(`savepoint ${this.#savepoint}`);
  }

  async #end(outcome: 'commit' | 'rollback'): Promise<void> {
    const name = this.#savepoint;
    if (!name) return;
    this.#savepoint = undefined;
    if (outcome === 'rollback') await this.#shared.control(`rollback to savepoint ${name}`);
    await this.#shared.control(`release savepoint ${name}`);
  }

  /** Each statement has a savepoint, since on PostgreSQL its failure would otherwise fail every other borrower's. */
  async #run(query: DriverQuery): Promise<DriverResult> {
    const shared = this.#shared;
    const { connection, dialect } = shared;
    checkRawStatement(query.sql, dialect, true);
    const name = `athanor_shared_${++savepoints}`;
    await shared.control(`savepoint ${name}`);
    this.#running = true;
    try {
      return await connection.query(query);
    } catch (cause) {
      this.#running = false;
      const error = databaseError(dialect.describeError(cause), cause, query.sql);
      this.#aftermath = connection.lost ? 'ended' : await connection.transactionAfter(error);
      await shared.control(`rollback to savepoint ${name}`);
      throw cause;
    } finally {
      this.#running = false;
      await shared.control(`release savepoint ${name}`);
    }
  }
}

/** A `rolledBack` callback, within those around it. `database` is what an engine shares with its replicas. */
interface Sharing {
  readonly database: object;
  readonly shared: SharedTransaction;
  readonly outer: Sharing | undefined;
}

// Made on first use: on Node 20 a running AsyncLocalStorage slows every promise in the process.
let storage: AsyncLocalStorage<Sharing> | undefined;

export function share<T>(database: object, shared: SharedTransaction, callback: () => T): T {
  storage ??= new AsyncLocalStorage();
  return storage.run({ database, shared, outer: storage.getStore() }, callback);
}

/** The transaction of the innermost `rolledBack` of a database around the caller. */
export function sharedTransactionOf(database: object): SharedTransaction | undefined {
  let sharing = storage?.getStore();
  while (sharing && sharing.database !== database) sharing = sharing.outer;
  return sharing?.shared;
}
