import { type Driver, type DriverTarget, Mutex } from '@athanor/core';
import type { MysqlError } from '../errors.js';
import { type Server, sessionSetup } from '../server.js';
import { MysqlConnection } from './connection.js';
import type { RawConnection, RawPool } from './handles.js';
import { importMysql2, type Mysql2 } from './import-mysql2.js';
import type { MysqlOptions, PoolSettings } from './settings.js';

const connections = new WeakMap<RawConnection, MysqlConnection>();

function targetOf({ kind }: Server, config: RawConnection['config'] | undefined): DriverTarget {
  const { socketPath, host, port, database } = config ?? {};
  return { system: kind, host: socketPath ?? host, port: socketPath ? undefined : port, database };
}

/** Makes the function that readies a connection for a loan, and learns from the first which server this is. */
function lending(
  server: Server,
  options: MysqlOptions,
  pooled: boolean,
): (
  raw: RawConnection,
  release: (connection: MysqlConnection, broken: boolean) => void,
) => Promise<MysqlConnection> | MysqlConnection {
  let probed = false;
  const setUp = async (connection: MysqlConnection): Promise<MysqlConnection> => {
    try {
      if (!probed) {
        const version = await connection.probe();
        server.kind = options.server ?? (/mariadb/i.test(version) ? 'mariadb' : 'mysql');
        probed = true;
      }
      await connection.setUp(sessionSetup(server));
    } catch (error) {
      connection.release(true);
      throw error;
    }
    connection.ready = true;
    return connection;
  };
  return (raw, release) => {
    const connection = connections.get(raw) ?? new MysqlConnection(raw);
    connections.set(raw, connection);
    connection.release = (broken) => release(connection, broken);
    if (pooled) connection.ping ??= () => connection.simple('do 0');
    return connection.ready && probed ? connection : setUp(connection);
  };
}

/** Borrows from a pool: one made from `source`, or the caller's own. */
export function poolDriver(source: PoolSettings | RawPool, server: Server, options: MysqlOptions): Driver {
  const own = 'tlsOptional' in source ? source : undefined;
  const lend = lending(server, options, true);
  let pool = own ? undefined : (source as RawPool);
  let settings = own?.settings;
  let importing: Promise<Mysql2> | undefined;

  const acquire = (): Promise<MysqlConnection> => {
    if (pool) return borrowFrom(pool);
    importing ??= importMysql2();
    return importing.then((mysql2) => {
      pool ??= mysql2.createPool(settings as object);
      return borrowFrom(pool);
    });
  };
  const borrowFrom = (asked: RawPool): Promise<MysqlConnection> =>
    new Promise((resolve, reject) => {
      asked.getConnection((error, raw) => {
        if (error) {
          if (!own?.tlsOptional || (error as MysqlError).code !== 'HANDSHAKE_NO_SSL_SUPPORT') return reject(error);
          // Those who wait on the first pool fail in the same way, and follow.
          if (pool === asked) [pool, settings] = [undefined, { ...settings, ssl: undefined }];
          return resolve(acquire());
        }
        const release = (connection: MysqlConnection, broken: boolean): void => {
          if (asked.config.resetOnRelease) connection.ready = false;
          if (broken || connection.lost) connection.destroy();
          else raw.release?.();
        };
        resolve(lend(raw, release));
      });
    });

  return {
    acquireTimeout: options.acquireTimeout,
    statementTimeout: options.statementTimeout,
    acquire,
    target: () => targetOf(server, pool?.config.connectionConfig),
    async close(): Promise<void> {
      // A call that is waiting for the driver will yet open the pool.
      await importing?.catch(() => {});
      const closing = own && pool;
      if (!closing) return;
      pool = undefined;
      await new Promise<void>((resolve) => closing.end(() => resolve()));
    },
  };
}

const turnsOf = new WeakMap<RawConnection, Mutex>();

/** Lends the caller's one connection to one holder at a time. */
export function connectionDriver(raw: RawConnection, server: Server, options: MysqlOptions): Driver {
  const turns = turnsOf.get(raw) ?? new Mutex();
  turnsOf.set(raw, turns);
  const lend = lending(server, options, false);
  const release = (connection: MysqlConnection, broken: boolean): void => {
    // It is not ours to close, so it is brought back to no transaction instead.
    if (broken)
      connection
        .simple('rollback')
        .catch(() => {})
        .then(() => turns.release());
    else turns.release();
  };
  return {
    acquireTimeout: options.acquireTimeout,
    statementTimeout: options.statementTimeout,
    acquire: () => turns.acquire().then(() => lend(raw, release)),
    target: () => targetOf(server, raw.config),
    close(): void {},
  };
}
