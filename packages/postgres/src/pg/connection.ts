import { connect } from 'node:net';
import {
  ConfigurationError,
  type DriverConnection,
  type DriverQuery,
  type DriverResult,
  TransactionError,
} from '@athanor/core';
import { describeField } from '../codecs.js';
import { isStalePlan, type ServerError } from '../errors.js';
import { CONNECTION_SETUP } from '../syntax.js';
import { listenForErrors, type PgClient, type PgResult } from './handles.js';
import { PreparedNames } from './prepared-names.js';
import type { TextQueryClass } from './text-query.js';

/** What the connections of one pool share. */
export interface PoolState {
  /** Undefined until the first connection shows whether there is a pooler. */
  prepare: boolean | undefined;
  /** Whether the pooler's servers have been checked. */
  checked: boolean;
  /** Advances whenever prepared statements may have gone stale. */
  schemaVersion: number;
  lostNames: number;
  /** The schema that the URL names. */
  readonly schema?: string | undefined;
  /** Only for a pool that we opened. The caller's may be of another build of pg, which would not run it. */
  TextQuery?: TextQueryClass;
}

const asText = (text: string): string => text;
// Given with each query, so that no parser is set for the process and none that others have set applies.
const RAW_TEXT = { getTypeParser: (): typeof asText => asText };

const CHANGES_SCHEMA: ReadonlySet<string> = new Set(['CREATE', 'ALTER', 'DROP', 'DO', 'DISCARD', 'DEALLOCATE']);
/** The codes with which a statement fails when the types that it was prepared for have changed. */
const MAY_BE_STALE: ReadonlySet<unknown> = new Set(['26000', '42804', '42883', 'XX000']);
/** A pooler hands out server connections that never ran the setup, so their own defaults must be exact. */
const INEXACT_DEFAULTS = `select name, boot_val from pg_settings where case lower(name)
  when 'extra_float_digits' then reset_val::int < 1 when 'bytea_output' then reset_val <> 'hex'
  when 'array_nulls' then reset_val <> 'on' when 'intervalstyle' then reset_val <> 'postgres' end`;
const CANCEL_REQUEST = 80_877_102;
const CANCEL_TIMEOUT = 3000;

/** One pg client, across its loans. */
export class PgConnection implements DriverConnection {
  lost: unknown;
  /** Ends the current loan. */
  release: (broken: boolean) => void = () => {};
  /** Set by a pool, which can replace it. */
  ping: (() => Promise<unknown>) | undefined;
  pipelines = false;
  readonly #client: PgClient;
  readonly #pool: PoolState;
  readonly #names = new PreparedNames();
  #ready = false;

  constructor(client: PgClient, pool: PoolState) {
    this.#client = client;
    this.#pool = pool;
    // For good: a client that is killed while it is borrowed would otherwise take the process with it.
    listenForErrors(client, (error) => {
      this.lost ??= error;
    });
  }

  /** Does what must come before a loan, if anything. */
  prepareLoan(): Promise<unknown> | undefined {
    if (!this.#ready) return this.#setUp();
    const sql = this.#names.sweep(this.#client, this.#pool.schemaVersion);
    return sql === undefined ? undefined : this.simple(sql);
  }

  /** Sends text by the simple protocol, and resolves to the rows of its last statement. */
  simple(text: string): Promise<unknown[][]> {
    return new Promise((resolve, reject) =>
      this.#client.query({ text, rowMode: 'array', types: RAW_TEXT }, (error, result) =>
        error ? reject(error) : resolve([result].flat().at(-1)!.rows),
      ),
    );
  }

  get inTransaction(): boolean | undefined {
    const status = this.#client.getTransactionStatus?.();
    return status ? status !== 'I' : undefined;
  }

  query(query: DriverQuery): Promise<DriverResult> {
    const { prepare, schemaVersion } = this.#pool;
    const named = prepare && query.reusable ? this.#names.statementFor(query, schemaVersion) : undefined;
    const isSecondUse = named && named.fit === undefined && this.#client.connection?.parsedStatements?.[named.name];
    if (!isSecondUse) return this.#run(query, named?.name);
    const judged = this.simple(named.typesQuery).then((types) => named.judge(types));
    if (!this.pipelines) return judged.then(() => this.query(query));
    // To wait for the verdict would let later statements overtake this one.
    return Promise.all([judged, this.#run(query, undefined)]).then(([, result]) => result);
  }

  #run(query: DriverQuery, name: string | undefined): Promise<DriverResult> {
    return new Promise((resolve, reject) => {
      const pool = this.#pool;
      const finish = (error: unknown, result: PgResult): void => {
        if (error) reject(error);
        else if (query.sql === 'commit' && result.command !== 'COMMIT') reject(rolledBack());
        else resolve(this.#result(query, result));
      };
      this.#send(query, name, (error, result) => {
        if (!error || name === undefined || !(isStalePlan(error) || MAY_BE_STALE.has(error.code)))
          return finish(error, result);
        pool.schemaVersion++;
        // Names that keep vanishing mean a pooler that does not carry them.
        if (error.code === '26000' && ++pool.lostNames >= 3) pool.prepare = false;
        // In a transaction the first error has aborted it, and is the one to report.
        if (this.inTransaction) return reject(error);
        this.#send(query, undefined, (again, retried) => finish(again?.code === '25P02' ? error : again, retried));
      });
    });
  }

  transactionAfter(): 'aborted' {
    return 'aborted';
  }

  /** Sends the protocol's cancel request, which needs no login and passes through poolers. */
  cancel(): Promise<void> {
    const { host, port, processID, secretKey, connection } = this.#client;
    const request = Buffer.alloc(16);
    for (const [i, value] of [16, CANCEL_REQUEST, processID, secretKey].entries())
      request.writeInt32BE(value | 0, i * 4);
    return new Promise((resolve, reject) => {
      // The address in use, since a name may stand for several servers.
      const socket = host.startsWith('/')
        ? connect(`${host}/.s.PGSQL.${port}`)
        : connect(port, connection?.stream?.remoteAddress ?? host);
      socket.setTimeout(CANCEL_TIMEOUT, () => socket.destroy(new Error('The cancel request was not answered.')));
      socket
        .on('error', reject)
        .on('close', () => resolve())
        .resume()
        .write(request);
    });
  }

  async #setUp(): Promise<void> {
    const pool = this.#pool;
    if (this.#client.binary)
      throw new ConfigurationError('This pg pool would change values. Create it without binary.');
    const [backend] = await this.simple(`${CONNECTION_SETUP}; select pg_backend_pid(), current_schema()`);
    if (pool.schema !== undefined && backend?.[1] !== pool.schema) throw missingSchema(pool.schema);
    // A pooler makes up the process id that it tells its clients.
    const pooled = Number(backend?.[0]) !== this.#client.processID;
    pool.prepare ??= !pooled;
    // A pooler may take its server back between two statements that were sent together.
    this.pipelines = this.#client.pipeline === true && !pooled;
    if (pooled && !pool.checked) {
      pool.checked = true;
      for (const [name, usual] of await this.simple(INEXACT_DEFAULTS)) {
        process.emitWarning(
          `The server's ${name} is not PostgreSQL's default, and a pooler may not keep Athanor's own setting, so values ` +
            `may be read inexactly. Run: alter role … set ${name} = ${name === 'extra_float_digits' ? 3 : usual}`,
          { code: 'ATHANOR_POOLER_SETTING' },
        );
      }
    }
    this.#ready = true;
  }

  #send(
    { sql, params, describe, reusable }: DriverQuery,
    name: string | undefined,
    callback: (error: ServerError | null | undefined, result: PgResult) => void,
  ): void {
    // The extended protocol refuses several statements in one text. The engine's own commands need no such guard.
    const queryMode = describe || reusable ? 'extended' : undefined;
    const { TextQuery } = this.#pool;
    if (!TextQuery) {
      this.#client.query({ text: sql, values: params, name, rowMode: 'array', types: RAW_TEXT, queryMode }, callback);
      return;
    }
    const query = new TextQuery(sql, params);
    query.name = name;
    query.queryMode = queryMode;
    this.#client.query(query, (error, result) =>
      callback(
        error,
        result && {
          command: result.command,
          rowCount: result.rowCount,
          rows: query.textRows,
          fields: query.textFields,
        },
      ),
    );
  }

  #result({ describe }: DriverQuery, { command, rows, rowCount, fields }: PgResult): DriverResult {
    if (describe && CHANGES_SCHEMA.has(command)) this.#pool.schemaVersion++;
    return { rows, rowCount: rowCount ?? rows.length, fields: describe ? fields.map(describeField) : undefined };
  }
}

function missingSchema(name: string): ConfigurationError {
  return new ConfigurationError(
    `The schema "${name}", which the URL names, does not exist, or the role may not use it. Create it, or correct the URL.`,
    'INVALID_URL',
  );
}

function rolledBack(): TransactionError {
  return new TransactionError(
    'TRANSACTION_ABORTED',
    'The server rolled the transaction back instead of committing it, because of an earlier error.',
  );
}
