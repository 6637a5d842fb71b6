import type { ExpressionNode } from '../model/nodes.js';
import type { TableName } from '../model/translation.js';
import type { TypeFamily } from '../types/column-type.js';
import type { DatabaseError } from './database-errors.js';

/** A value, or a promise of it. A synchronous driver gives the value, and so spares its callers a promise. */
export type MaybePromise<T> = T | Promise<T>;

/** One statement, with its values already encoded. */
export interface DriverQuery {
  readonly sql: string;
  readonly params: readonly unknown[];
  /** Whether the result must have `fields`. */
  readonly describe: boolean;
  /** Whether the result may hold integers beyond 2^53. */
  readonly bigIntegers: boolean;
  /** Whether the text is likely to be sent again, and so is worth keeping prepared. */
  readonly reusable: boolean;
  /**
   * What each parameter, or each item of it, stands for. A prepared statement keeps the types that the server chose for
   * them, so it must not be kept where one of those could change such a value.
   */
  readonly families?: readonly TypeFamily[] | undefined;
}

/** A column of a result, as the database describes it. */
export interface DriverField {
  readonly name: string;
  /** Reads a value that has no declared type. */
  readonly decode?: ((raw: never) => unknown) | undefined;
}

/** What a statement gave. */
export interface DriverResult {
  /** Arrays of undecoded values. The caller keeps and changes them. */
  readonly rows: unknown[][];
  /** Rows returned, or else inserted, matched or deleted. */
  readonly rowCount: number;
  readonly fields?: readonly DriverField[] | undefined;
  /** The key that a single-row insert generated, or one of several as `countsKeys` says. Needed only for that, or without `insertReturning`. */
  readonly insertId?: bigint | undefined;
}

/** An open result. If another statement cannot run beside it, the driver reads the rest into memory first. */
export interface DriverCursor {
  /** The next rows, at most `count`. None means the end. */
  read(count: number): MaybePromise<DriverResult>;
  close(): MaybePromise<void>;
  /** Whether it stays valid after its connection is released. */
  readonly detached?: boolean;
}

/**
 * True for consecutive keys that end at `insertId`, a `step` for keys that begin there, and false for no promise.
 * `'triggered'` is no promise either, and says that a trigger may change any value of a row.
 */
export type KeySpacing =
  | boolean
  | 'triggered'
  | {
      readonly step: number;
      /**
       * For an answer that is only remembered. `key` is inserted as the first row's key, and is null if the answer still
       * holds. `failed` is told of that insert's error, and says if the key has caused it. The driver is then asked again.
       */
      readonly guard?: { readonly key: ExpressionNode; failed(error: Error): boolean };
    };

/** A borrowed connection. It is given one statement at a time, unless it `pipelines`. */
export interface DriverConnection {
  query(query: DriverQuery): MaybePromise<DriverResult>;
  /**
   * Whether `query` may be called before earlier calls are answered. The server must get them in the order of the
   * calls, and after an error in a transaction it must refuse the rest.
   */
  readonly pipelines?: boolean | undefined;
  /** Needed unless the dialect has `cursors`. */
  openCursor?(query: DriverQuery): MaybePromise<DriverCursor>;
  /** Asks the server to stop the running statement, and resolves once it has heard. */
  cancel?(): Promise<void>;
  /** A round trip that does nothing. A pool's connections have it, and one that fails it is replaced by the next. */
  ping?: (() => Promise<unknown>) | undefined;
  /**
   * Whether each insert into a table, while this connection sends nothing else, is sure to give a generated column
   * evenly spaced numbers, so that a batch can count them from `insertId`.
   * It finds out through `send`, which announces each statement.
   */
  countsKeys?(
    table: TableName,
    column: string,
    send: (query: DriverQuery) => MaybePromise<DriverResult>,
  ): MaybePromise<KeySpacing>;
  /** Whether the server said, after the last statement, that a transaction is open. It catches raw SQL that begins or ends one. */
  readonly inTransaction?: boolean | undefined;
  /** What an error has left of the open transaction: all of it, what a savepoint can restore, or nothing. */
  transactionAfter(error: DatabaseError): MaybePromise<'usable' | 'aborted' | 'ended'>;
  /** The error with which the connection was lost, if it was. */
  readonly lost?: unknown;
  /** Called once. A `broken` connection must be closed, and never lent again. */
  release(broken: boolean): void;
}

/** Describes who has a connection. It is turned into text only when it is reported. */
export type Holder = string | { toString(): string };

/** Why a connection is wanted. */
export interface AcquireRequest {
  /** `read` is one select, `snapshot` a read-only transaction, and `write` anything else. */
  readonly purpose: 'read' | 'snapshot' | 'write';
  readonly holder: Holder;
}

/** Time limits, in milliseconds, that every dialect takes. */
export interface DriverTimeouts {
  /** The longest wait for a connection. The default is 10,000. */
  readonly acquireTimeout?: number | undefined;
  /** After this, a statement is cancelled. By default there is no limit. */
  readonly statementTimeout?: number | undefined;
}

/** Which database a driver reaches, as far as it knows. */
export interface DriverTarget {
  /** The product, by its name in OpenTelemetry: `postgresql`, `mariadb`, `mysql`, `sqlite`. */
  readonly system: string;
  readonly host?: string | undefined;
  readonly port?: number | undefined;
  readonly database?: string | undefined;
  /** The path of a database that is a file, which the driver creates if it is not there. */
  readonly file?: string | undefined;
}

/** A source of connections. The engine applies its time limits. */
export interface Driver extends DriverTimeouts {
  acquire(request: AcquireRequest): MaybePromise<DriverConnection>;
  /** Names a holder that the engine cannot know of, such as another engine on the same file. */
  holder?(): Holder | undefined;
  /** For traces. It may know more once it has connected. */
  target?(): DriverTarget;
  /** For metrics: how many connections lie idle in its pool, and how many that may open. */
  pool?(): { readonly idle: number; readonly max: number } | undefined;
  /** Closes what the driver opened. A pool or handle that it was given stays open. */
  close(): MaybePromise<void>;
}
