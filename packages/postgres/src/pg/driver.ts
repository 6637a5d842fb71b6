import { type Driver, type DriverTarget, Mutex } from '@athanor/core';
import { boundClientClass } from './channel-binding.js';
import { PgConnection, type PoolState } from './connection.js';
import { listenForErrors, type PgClient, type PgPool } from './handles.js';
import { importPg, type Pg } from './import-pg.js';
import type { PoolSettings, PostgresOptions } from './settings.js';
import { textQueryClass } from './text-query.js';

const ignore = (): void => {};

function stateFor({ prepare }: PostgresOptions): PoolState {
  return { prepare, checked: false, schemaVersion: 0, lostNames: 0 };
}

function targetOf(client: PgClient | undefined): DriverTarget {
  return { system: 'postgresql', host: client?.host, port: client?.port, database: client?.database };
}

function openPool(pg: Pg, config: PoolSettings['config'], state: PoolState): PgPool {
  if (pg.Query?.prototype.handleDataRow) state.TextQuery ??= textQueryClass(pg.Query);
  const pool = new pg.Pool(config.enableChannelBinding ? { ...config, Client: boundClientClass(pg.Client) } : config);
  pool.on('error', ignore);
  return pool;
}

/** Borrows from a pool: one made from `source`, or the caller's own. */
export function poolDriver(source: PoolSettings | PgPool, options: PostgresOptions): Driver {
  const settings = 'config' in source ? source : undefined;
  const state = { ...stateFor(options), schema: settings?.schema };
  const connections = new WeakMap<PgClient, PgConnection>();
  let pool = settings ? undefined : (source as PgPool);
  let config = settings?.config;
  let importing: Promise<Pg> | undefined;
  // Without a listener, an idle client that the server drops would end the process.
  if (pool) listenForErrors(pool, ignore);

  let target = targetOf(undefined);

  const adopt = (client: PgClient): PgConnection => {
    const connection = new PgConnection(client, state);
    connection.ping = () => connection.simple('select');
    connection.release = (broken) => {
      const isDiscarded = broken || connection.lost !== undefined;
      // In that mode pg would wait for the running statement before it closed the socket.
      if (isDiscarded) client.pipeline = false;
      client.release?.(isDiscarded);
    };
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
  const acquire = (): Promise<PgConnection> => {
    if (pool) return borrowFrom(pool);
    importing ??= importPg();
    return importing.then((pg) => {
      pool ??= openPool(pg, config as PoolSettings['config'], state);
      return borrowFrom(pool);
    });
  };
  const borrowFrom = (asked: PgPool): Promise<PgConnection> =>
    new Promise((resolve, reject) => {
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
    pool: () => pool && { idle: pool.idleCount, max: pool.options?.max ?? 10 },
    async close(): Promise<void> {
      if (!settings) return void pool?.off('error', ignore);
      // A call that is waiting for the driver will yet open the pool.
      await importing?.catch(ignore);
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
