import { type Driver, type DriverTarget, loadDriver, Mutex } from '@athanor/core';
import { PgConnection, type PoolState } from './connection.js';
import type { PgClient, PgPool } from './handles.js';
import type { PoolSettings, PostgresOptions } from './settings.js';
import { type PgQueryClass, textQueryClass } from './text-query.js';

interface Pg {
  readonly Pool: new (config: object) => PgPool;
  /** With NODE_PG_FORCE_NATIVE it is the native binding's, which is fed no rows. */
  readonly Query?: PgQueryClass;
}

const ignore = (): void => {};

function stateFor({ prepare }: PostgresOptions): PoolState {
  return { prepare, checked: false, schemaVersion: 0, lostNames: 0 };
}

function targetOf(client: PgClient | undefined): DriverTarget {
  return { system: 'postgresql', host: client?.host, port: client?.port, database: client?.database };
}

function openPool(config: object, state: PoolState): PgPool {
  const pg = loadDriver<Pg>('pg', import.meta.url);
  if (pg.Query?.prototype.handleDataRow) state.TextQuery ??= textQueryClass(pg.Query);
  const pool = new pg.Pool(config);
  pool.on('error', ignore);
  return pool;
}

/** Borrows from a pool: one made from `source`, or the caller's own. */
export function poolDriver(source: PoolSettings | PgPool, options: PostgresOptions): Driver {
  const settings = 'config' in source ? source : undefined;
  const state = stateFor(options);
  const connections = new WeakMap<PgClient, PgConnection>();
  let pool = settings ? undefined : (source as PgPool);
  let config = settings?.config;
  // Without a listener, an idle client that the server drops would end the process.
  pool?.on('error', ignore);

  let target = targetOf(undefined);

  const adopt = (client: PgClient): PgConnection => {
    const connection = new PgConnection(client, state);
    connection.ping = () => connection.simple('select');
    connection.release = (broken) => client.release?.(broken || connection.lost !== undefined);
    connections.set(client, connection);
    target = targetOf(client);
    return connection;
  };
  const lend = (client: PgClient): PgConnection | Promise<PgConnection> => {
    const known = connections.get(client);
    const connection = known ?? adopt(client);
    const preparing = connection.prepareLoan();
    if (!preparing) return connection;
    return preparing.then(
      () => connection,
      (error: unknown) => {
        connection.release(true);
        // It died in the pool, which says nothing of the next.
        if (known && pool) return acquire();
        throw error;
      },
    );
  };
  const acquire = (): Promise<PgConnection> =>
    new Promise((resolve, reject) => {
      pool ??= openPool(config as object, state);
      const asked = pool;
      asked.connect((error, client) => {
        if (!error) return resolve(lend(client));
        if (!settings?.tlsOptional || !error.message.includes('does not support SSL')) return reject(error);
        // Those who wait on the first pool fail in the same way, and follow.
        if (pool === asked) [pool, config] = [undefined, { ...config, ssl: false }];
        resolve(acquire());
      });
    });

  return {
    acquireTimeout: options.acquireTimeout,
    statementTimeout: options.statementTimeout,
    acquire,
    target: () => target,
    async close(): Promise<void> {
      if (!settings) return void pool?.off('error', ignore);
      const closing = pool;
      pool = undefined;
      await closing?.end();
    },
  };
}

const clientTurns = new WeakMap<PgClient, { readonly turns: Mutex; readonly connection: PgConnection }>();

/** Lends the caller's one client to one holder at a time. */
export function clientDriver(client: PgClient, options: PostgresOptions): Driver {
  const shared = clientTurns.get(client) ?? {
    turns: new Mutex(),
    connection: new PgConnection(client, stateFor(options)),
  };
  clientTurns.set(client, shared);
  const { turns, connection } = shared;
  connection.release = (broken) => {
    // It is not ours to close, so it is brought back to no transaction instead.
    if (broken)
      connection
        .simple('rollback')
        .catch(ignore)
        .then(() => turns.release());
    else turns.release();
  };
  return {
    acquireTimeout: options.acquireTimeout,
    statementTimeout: options.statementTimeout,
    async acquire(): Promise<PgConnection> {
      await turns.acquire();
      try {
        await connection.prepareLoan();
      } catch (error) {
        turns.release();
        throw error;
      }
      return connection;
    },
    target: () => targetOf(client),
    close: ignore,
  };
}
