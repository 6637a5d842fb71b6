import {
  ConfigurationError,
  ConnectionError,
  type DatabaseError,
  type DriverConnection,
  type DriverQuery,
  type DriverResult,
  type KeySpacing,
  type MaybePromise,
  type TableName,
  UniqueViolationError,
} from '@athanor/core';
import { describeField, type MysqlField } from '../codecs.js';
import type { MysqlError } from '../errors.js';
import { KeyCounting, type Send } from './counted-keys.js';
import { MysqlCursor } from './cursor.js';
import { type Callback, exactOptions, type RawCommand, type RawConnection, type ResultHeader } from './handles.js';
import { importMysql2 } from './import-mysql2.js';
import { PreparedStatements } from './prepared-statements.js';
import { spliced } from './spliced.js';

const [IN_TRANSACTION, AUTOCOMMIT, NO_BACKSLASH_ESCAPES] = [1, 2, 512];
const FOUND_ROWS = 2;
const [DUPLICATE, NOT_PREPARABLE, TOO_MANY_PREPARED] = [1062, 1295, 1461];
const KILL_TIMEOUT = 3000;

/** Statements that cannot begin or end a transaction: the server allows that in no function or trigger. */
const ONLY_ROWS = /^\s*(?:select|insert|update|delete|replace|with)\b/i;
const RUNS_OTHERS = /\b(?:call|execute|atomic)\b/i;

function rowCountOf({ affectedRows, info }: ResultHeader, { sql, describe }: DriverQuery): number {
  if (describe || !sql.includes(' on duplicate key update ')) return Number(affectedRows);
  // The server counts an updated row twice. Its summary of several rows begins with how many there were.
  return Number(/\d+/.exec(info)?.[0] ?? 1);
}

function resultOf(query: DriverQuery, result: unknown, fields: readonly MysqlField[] | undefined): DriverResult {
  if (!Array.isArray(result)) {
    const header = result as ResultHeader;
    return { rows: [], rowCount: rowCountOf(header, query), insertId: BigInt.asUintN(64, BigInt(header.insertId)) };
  }
  // A procedure gives several results, of which the first has its rows.
  if (Array.isArray(fields?.[0])) return resultOf(query, result[0], fields[0]);
  return { rows: result, rowCount: result.length, fields: query.describe ? fields?.map(describeField) : undefined };
}

/** One mysql2 connection, across its loans. */
export class MysqlConnection implements DriverConnection {
  lost: unknown;
  /** Ends the current loan. */
  release: (broken: boolean) => void = () => {};
  /** Set by a pool, which can replace it. */
  ping: (() => Promise<unknown>) | undefined;
  readonly #raw: RawConnection;
  readonly #options: object;
  readonly #counting: KeyCounting | undefined;
  readonly #prepared: PreparedStatements;
  #cursor: MysqlCursor | undefined;
  #reject: ((error: unknown) => void) | undefined;
  /** Whether a kill was sent that may have missed its statement. */
  #killed = false;

  constructor(raw: RawConnection, countKeys: boolean | undefined) {
    this.#raw = raw;
    this.#options = exactOptions(raw);
    this.#counting = countKeys === false ? undefined : new KeyCounting(countKeys === true);
    this.#prepared = new PreparedStatements(raw, this.#options);
    // A pool that is kept across hot reloads serves many copies of this module, which Node would warn of.
    if (raw.getMaxListeners() > 0) raw.setMaxListeners(raw.getMaxListeners() + 1);
    raw.on('error', this.#lose);
  }

  /** With autocommit off, the next statement would begin one. */
  get inTransaction(): boolean {
    return (this.#raw.serverStatus & (IN_TRANSACTION | AUTOCOMMIT)) !== AUTOCOMMIT;
  }

  /** Sends text with no values, by the text protocol. */
  simple(sql: string): Promise<unknown> {
    return this.#call(
      (done) => this.#sendText(sql, done),
      (result) => result,
    );
  }

  /** Refuses a connection whose settings would change values or counts. */
  async probe(): Promise<void> {
    const sql = `select json_extract('"a"', '$'), 9007199254740993, 1.10, date '2000-01-02' limit 1`;
    const exact = String(await this.simple(sql)) === '"a",9007199254740993,1.10,2000-01-02';
    if (exact && this.#raw.config.clientFlags & FOUND_ROWS) return;
    throw new ConfigurationError(
      'This mysql2 pool would change values or counts. Create it with jsonStrings, dateStrings, supportBigNumbers and ' +
        'bigNumberStrings, and without decimalNumbers, typeCast or -FOUND_ROWS. Or pass a URL instead.',
    );
  }

  query(query: DriverQuery): Promise<DriverResult> {
    if (this.#cursor) return this.#cursor.drain().then(() => this.query(query));
    const runsOthers = query.describe && !ONLY_ROWS.test(query.sql) && RUNS_OTHERS.test(query.sql);
    return runsOthers ? this.#runWatched(query) : this.#run(query);
  }

  async openCursor(query: DriverQuery): Promise<MysqlCursor> {
    await this.#cursor?.drain();
    this.#absorbKill();
    const command = this.#raw.execute({ ...this.#options, sql: query.sql, values: this.#prepared.valuesFor(query) });
    const instead = (error: MysqlError): RawCommand | undefined =>
      this.#needsSplicing(error, query) ? this.#sendText(spliced(query)) : undefined;
    const cursor = new MysqlCursor(this.#raw, command, instead, () => this.cancel());
    this.#cursor = cursor;
    cursor.finished.then(() => {
      if (this.#cursor === cursor) this.#cursor = undefined;
      if (!this.lost) this.#prepared.used(query, command.statement);
    });
    return cursor;
  }

  countsKeys(table: TableName, column: string, send: Send): MaybePromise<KeySpacing> {
    return this.#counting?.spacingOf(table, column, send) ?? false;
  }

  /** A deadlock ends the whole transaction, and later statements would each commit. The server's status says if it has. */
  transactionAfter(error: DatabaseError): MaybePromise<'usable' | 'ended'> {
    if (error instanceof UniqueViolationError && ONLY_ROWS.test(error.sql ?? '')) return 'usable';
    return this.simple('do 0').then(() => (this.#raw.serverStatus & IN_TRANSACTION ? 'usable' : 'ended'));
  }

  /** Kills the running statement from a connection of its own, since the pool may have none to spare. */
  async cancel(): Promise<void> {
    this.#killed = true;
    const { Connection } = await importMysql2();
    return new Promise((resolve, reject) => {
      const killer = new Connection({ config: this.#raw.config }).on('error', reject);
      killer.query({ sql: `kill query ${Number(this.#raw.threadId)}`, timeout: KILL_TIMEOUT }, (error) => {
        if (error) killer.destroy();
        else killer.end();
        return error ? reject(error) : resolve();
      });
    });
  }

  /** Stops listening to the driver's connection, which another of these will take over. */
  detach(): void {
    this.#raw.off('error', this.#lose);
  }

  /** Closes it at once. The driver alone would only half-close the socket, and never answer the running statement. */
  destroy(): void {
    this.#lose(new ConnectionError('The connection was closed while it was in use.'));
    this.#raw.destroy();
    this.#raw.stream?.destroy();
  }

  /** A procedure may commit and begin again, which leaves the server's status as it was, but no savepoint. */
  async #runWatched(query: DriverQuery): Promise<DriverResult> {
    const watched = this.inTransaction;
    if (watched) await this.simple('savepoint athanor_watch');
    try {
      return await this.#run(query);
    } finally {
      // An error carries no status, so one is fetched.
      const checking = this.simple(watched ? 'release savepoint athanor_watch' : 'do 0');
      await checking.catch(() => this.simple('rollback')).catch(() => {});
    }
  }

  #run(query: DriverQuery): Promise<DriverResult> {
    const { sql, params, describe, reusable } = query;
    const isCommand = !describe && !reusable && params.length === 0;
    return this.#call(
      (done) => (isCommand ? this.#sendText(sql, done) : this.#sendPrepared(query, done)),
      (result, fields) => resultOf(query, result, fields),
    );
  }

  #sendPrepared(query: DriverQuery, done: Callback): void {
    const { sql } = query;
    const values = this.#prepared.valuesFor(query);
    const command = this.#raw.execute({ sql, values, ...this.#options }, (error, result, fields) => {
      if (error?.fatal) this.lost ??= error;
      if (this.lost) return done(error, result, fields);
      if (error?.errno === TOO_MANY_PREPARED && this.#prepared.closeAll()) return this.#sendPrepared(query, done);
      if (error && this.#needsSplicing(error, query)) return this.#sendSpliced(query, done);
      // The error may come of the types that it was prepared with.
      if (error && error.errno !== DUPLICATE) this.#prepared.close(sql);
      else this.#prepared.used(query, command.statement);
      done(error, result, fields);
    });
  }

  #needsSplicing({ errno }: MysqlError, { params }: DriverQuery): boolean {
    if (params.length === 0) return errno === NOT_PREPARABLE || errno === TOO_MANY_PREPARED;
    return errno === TOO_MANY_PREPARED && !(this.#raw.serverStatus & NO_BACKSLASH_ESCAPES);
  }

  #sendSpliced(query: DriverQuery, done: Callback): void {
    try {
      this.#sendText(query.params.length > 0 ? spliced(query) : query.sql, done);
    } catch (error) {
      done(error as MysqlError, undefined);
    }
  }

  /** A pool's own `queryFormat` would rewrite the text, and no option of a statement turns it off. */
  #sendText(sql: string, done?: Callback): RawCommand {
    const { config } = this.#raw;
    const { queryFormat } = config;
    config.queryFormat = undefined;
    try {
      return this.#raw.query({ ...this.#options, sql }, done);
    } finally {
      config.queryFormat = queryFormat;
    }
  }

  /** A kill that comes just as its statement ends would stop the next one, so an empty one goes first. */
  #absorbKill(): void {
    if (this.#killed) this.#sendText('do 0', () => {});
    this.#killed = false;
  }

  #call<T>(
    send: (done: Callback) => unknown,
    read: (result: unknown, fields: readonly MysqlField[] | undefined) => T,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.lost) return reject(this.lost);
      this.#reject = reject;
      this.#absorbKill();
      send((error, result, fields) => (error ? reject(error) : resolve(read(result, fields))));
    });
  }

  readonly #lose = (error: unknown): void => {
    this.lost ??= error;
    this.#cursor?.fail(error);
    this.#reject?.(error);
  };
}
