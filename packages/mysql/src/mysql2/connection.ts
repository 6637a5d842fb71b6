import {
  ConfigurationError,
  ConnectionError,
  type DatabaseError,
  type DriverConnection,
  type DriverQuery,
  type DriverResult,
  type MaybePromise,
  UniqueViolationError,
} from '@athanor/core';
import { describeField, type MysqlField } from '../codecs.js';
import type { MysqlError } from '../errors.js';
import { MysqlCursor } from './cursor.js';
import { type Callback, exactOptions, type RawConnection, type ResultHeader } from './handles.js';
import { importMysql2 } from './import-mysql2.js';
import { checkPacketSize } from './packet-size.js';

const IN_TRANSACTION = 1;
const FOUND_ROWS = 2;
/** The whole server allows 16,382 prepared statements, and a pool that we did not make would keep 16,000 each. */
const MAX_PREPARED = 150;
const NOT_PREPARABLE = 1295;
const KILL_TIMEOUT = 3000;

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
  /** Whether its session has been set up. */
  ready = false;
  /** Ends the current loan. */
  release: (broken: boolean) => void = () => {};
  /** Set by a pool, which can replace it. */
  ping: (() => Promise<unknown>) | undefined;
  readonly #raw: RawConnection;
  readonly #options: object;
  readonly #prepared = new Set<string>();
  #maxPacket = Number.POSITIVE_INFINITY;
  #cursor: MysqlCursor | undefined;
  #reject: ((error: unknown) => void) | undefined;

  constructor(raw: RawConnection) {
    this.#raw = raw;
    this.#options = exactOptions(raw);
    // A pool that is kept across hot reloads serves many copies of this module, which Node would warn of.
    if (raw.getMaxListeners() > 0) raw.setMaxListeners(raw.getMaxListeners() + 1);
    raw.on('error', (error) => this.#lose(error));
  }

  /** Sends text with no values, by the text protocol. */
  simple(sql: string): Promise<unknown> {
    return this.#call(
      (done) => this.#raw.query({ ...this.#options, sql }, done),
      (result) => result,
    );
  }

  /** Gives the server's version, and refuses a connection whose settings would change values or counts. */
  async probe(): Promise<string> {
    const sql = `select version(), json_extract('"a"', '$'), 9007199254740993, 1.10, date '2000-01-02'`;
    const [[version, ...values]] = (await this.simple(sql)) as [[string, ...unknown[]]];
    if (
      values.map(String).join() === '"a",9007199254740993,1.10,2000-01-02' &&
      this.#raw.config.clientFlags & FOUND_ROWS
    )
      return version;
    throw new ConfigurationError(
      'This mysql2 pool would change values or counts. Create it with jsonStrings, dateStrings, supportBigNumbers and ' +
        'bigNumberStrings, and without decimalNumbers, typeCast or -FOUND_ROWS. Or pass a URL instead.',
    );
  }

  /** Runs the session's settings, and learns its limit. */
  async setUp(settings: string): Promise<void> {
    await this.simple(settings);
    const [[maxPacket]] = (await this.simple('select @@max_allowed_packet')) as [[unknown]];
    this.#maxPacket = Number(maxPacket);
  }

  query(query: DriverQuery): Promise<DriverResult> {
    checkPacketSize(query, this.#maxPacket);
    if (this.#cursor) return this.#cursor.drain().then(() => this.#run(query));
    return this.#run(query);
  }

  async openCursor(query: DriverQuery): Promise<MysqlCursor> {
    checkPacketSize(query, this.#maxPacket);
    await this.#cursor?.drain();
    const cursor = new MysqlCursor(this.#raw, query, () => this.cancel());
    this.#cursor = cursor;
    cursor.finished.then(() => {
      if (this.#cursor === cursor) this.#cursor = undefined;
      this.#remember(query);
    });
    return cursor;
  }

  /** A deadlock ends the whole transaction, and later statements would each commit. The server's status says if it has. */
  transactionAfter(error: DatabaseError): MaybePromise<'usable' | 'ended'> {
    if (error instanceof UniqueViolationError) return 'usable';
    return this.simple('do 0').then((header) =>
      (header as ResultHeader).serverStatus & IN_TRANSACTION ? 'usable' : 'ended',
    );
  }

  /** Kills the running statement from a connection of its own, since the pool may have none to spare. */
  async cancel(): Promise<void> {
    const { Connection } = await importMysql2();
    return new Promise((resolve, reject) => {
      const killer = new Connection({ config: this.#raw.config }).on('error', reject);
      killer.query({ sql: `kill query ${Number(this.#raw.threadId)}`, timeout: KILL_TIMEOUT }, (error) => {
        if (!error) return resolve(killer.end());
        killer.destroy();
        reject(error);
      });
    });
  }

  /** Closes it at once. The driver alone would only half-close the socket, and never answer the running statement. */
  destroy(): void {
    this.#lose(new ConnectionError('The connection was closed while it was in use.'));
    this.#raw.destroy();
    this.#raw.stream?.destroy();
  }

  #run(query: DriverQuery): Promise<DriverResult> {
    const { sql, params, describe, reusable } = query;

    const send = (done: Callback): unknown => {
      if (!describe && !reusable && params.length === 0) return this.#raw.query({ ...this.#options, sql }, done);
      // Only execute() binds values; query() would splice them into the text.
      return this.#raw.execute({ sql, values: params, ...this.#options }, (error, result, fields) => {
        if ((error as MysqlError | null)?.errno === NOT_PREPARABLE && params.length === 0)
          return void this.#raw.query({ ...this.#options, sql }, done);
        if ((error as MysqlError | null)?.fatal) this.lost ??= error;
        this.#remember(query);
        done(error, result, fields);
      });
    };
    return this.#call(send, (result, fields) => resultOf(query, result, fields));
  }

  #call<T>(
    send: (done: Callback) => unknown,
    read: (result: unknown, fields: readonly MysqlField[] | undefined) => T,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.lost) return reject(this.lost);
      this.#reject = reject;
      send((error, result, fields) => (error ? reject(error) : resolve(read(result, fields))));
    });
  }

  /** Keeps the statements that were used last prepared, and closes the rest. */
  #remember({ sql, reusable }: DriverQuery): void {
    if (this.lost) return;
    this.#prepared.delete(sql);
    if (reusable && this.#prepared.add(sql).size <= MAX_PREPARED) return;
    const [dropped = sql] = reusable ? this.#prepared : [];
    this.#prepared.delete(dropped);
    this.#raw.unprepare({ ...this.#options, sql: dropped });
  }

  #lose(error: unknown): void {
    this.lost ??= error;
    this.#cursor?.fail(error);
    this.#reject?.(error);
  }
}
