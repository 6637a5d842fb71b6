import {
  checkHandle,
  checkOptions,
  type Dialect,
  type DriverConnection,
  type DriverQuery,
  type DriverResult,
  type DriverTimeouts,
  Mutex,
} from '@athanor/core';
import { CONNECTION_SETUP, describeField, parameterText, postgresDialect } from './index.js';

interface PgliteResult {
  readonly rows: unknown[];
  readonly affectedRows?: number;
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
}

/** The part of a `PGlite` that is used. */
export interface PgliteDatabase {
  readonly parsers: object;
  readonly serializers: object;
  exec(sql: string): Promise<unknown>;
  query(sql: string, params: unknown[], options: never): Promise<PgliteResult>;
}

const asItIs = (value: string): string => value;

/** The dialect does all encoding and decoding, so each of PGlite's own converters is replaced by none. */
const none = (converters: object): object => Object.fromEntries(Object.keys(converters).map((type) => [type, asItIs]));

/** PGlite attaches the parameters to its errors, which end up in logs. */
function withoutParams(error: { params?: unknown }): never {
  error.params = undefined;
  throw error;
}

/** There is one connection, so borrowers take turns. */
function lenderOf(database: PgliteDatabase): () => Promise<DriverConnection> {
  const turns = new Mutex();
  let settings: object | undefined;
  const connection: DriverConnection = {
    async query({ sql, params }: DriverQuery): Promise<DriverResult> {
      if (!settings) await database.exec(CONNECTION_SETUP);
      settings ??= { parsers: none(database.parsers), serializers: none(database.serializers), rowMode: 'array' };
      const result = await database.query(sql, params.map(parameterText), settings as never).catch(withoutParams);
      const rows = result.rows as unknown[][];
      return { rows, rowCount: result.affectedRows || rows.length, fields: result.fields.map(describeField) };
    },
    transactionAfter: () => 'aborted',
    release(broken): void {
      // It cannot be replaced, so a broken one is brought back to no transaction.
      const reset = broken ? database.exec('rollback') : Promise.resolve();
      reset.catch(() => {}).then(() => turns.release());
    },
  };
  return () => turns.acquire().then(() => connection);
}

const lenders = new WeakMap<PgliteDatabase, () => Promise<DriverConnection>>();

/** PostgreSQL in this process, on a `PGlite`, which it leaves open. */
export function pglite(database: PgliteDatabase, options: Pick<DriverTimeouts, 'acquireTimeout'> = {}): Dialect {
  checkHandle(database, '@electric-sql/pglite', 'query');
  checkOptions('pglite()', options, ['acquireTimeout']);
  const acquire = lenders.get(database) ?? lenderOf(database);
  lenders.set(database, acquire);
  const driver = { ...options, acquire, target: () => ({ system: 'postgresql' }), close(): void {} };
  return postgresDialect(driver, { rowLocks: false, cancellation: false });
}
