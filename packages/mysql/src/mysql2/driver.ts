import { type Driver, type DriverTarget, type MaybePromise, Mutex } from '@athanor/core';
import type { MysqlError } from '../errors.js';
import { MysqlConnection } from './connection.js';
import type { RawConnection, RawPool } from './handles.js';
import { importMysql2, type Mysql2 } from './import-mysql2.js';
import type { MysqlOptions, PoolSettings } from './settings.js';

function targetOf(config: RawConnection['config'] | undefined): DriverTarget {
  const { socketPath, host, port, database } = config ?? {};
  return { system: 'mysql', host: socketPath ?? host, port: socketPath ? undefined : port, database };
}

/** Makes the function that passes connections on, once the first has shown that the driver's settings change no value. */
function probing(): (connection: MysqlConnection) => MaybePromise<MysqlConnection> {
  let probed = false;
  const probe = async (connection: MysqlConnection): Promise<MysqlConnection> => {
    try {
      await connection.probe();
    } catch (error) {
      connection.release(true);
      throw error;
    }
    probed = true;
    return connection;
  };
  return (connection) => (probed ? connection : probe(connection));
}

/** Borrows from a pool: one made from `source`, or the caller's own. */
export function poolDriver(source: PoolSettings | RawPool, options: MysqlOptions): Driver {
  const own = 'fallback' in source ? source : undefined;
  const probed = probing();
  const connections = new WeakMap<RawConnection, MysqlConnection>();
  let pool = own ? undefined : (source as RawPool);
  let settings = own?.settings;
  let importing: Promise<Mysql2> | undefined;
  /** The pools that a fallback has replaced. Their connections may still be in use. */
  const replaced: RawPool[] = [];

  const adopt = (raw: RawConnection, { config }: RawPool): MysqlConnection => {
    const connection = new MysqlConnection(raw, options.countKeys);
    connection.ping = () => connection.simple('do 0');
    connection.release = (broken) => {
      if (broken || connection.lost) return connection.destroy();
      // It comes back without its settings, and so must be set up as a new one.
      if (config.resetOnRelease && connections.delete(raw)) connection.detach();
      raw.release?.();
    };
    connections.set(raw, connection);
    return connection;
  };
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
        if (!error) return resolve(probed(connections.get(raw) ?? adopt(raw, asked)));
        const fallback = own?.fallback;
        const isFirstPool = asked === (replaced[0] ?? pool);
        if (!fallback || !isFirstPool || (error as MysqlError).code !== fallback.after) return reject(error);
        // Those who wait on the first pool fail in the same way, and follow.
        if (pool === asked) {
          replaced.push(asked);
          [pool, settings] = [undefined, { ...settings, ssl: fallback.ssl }];
        }
        resolve(acquire());
      });
    });

  return {
    acquireTimeout: options.acquireTimeout,
    statementTimeout: options.statementTimeout,
    acquire,
    target: () => targetOf(pool?.config.connectionConfig ?? (settings as RawConnection['config'] | undefined)),
    pool: () => pool && { idle: pool._freeConnections?.length ?? 0, max: pool.config.connectionLimit },
    async close(): Promise<void> {
      // A call that is waiting for the driver will yet open the pool.
      await importing?.catch(() => {});
      if (!own) return;
      const closing = [...replaced.splice(0), ...(pool ? [pool] : [])];
      pool = undefined;
      await Promise.all(closing.map((each) => new Promise<void>((resolve) => each.end(() => resolve()))));
    },
  };
}

const turnsOf = new WeakMap<RawConnection, Mutex>();

/** Lends the caller's one connection to one holder at a time. */
export function connectionDriver(raw: RawConnection, options: MysqlOptions): Driver {
  const turns = turnsOf.get(raw) ?? new Mutex();
  turnsOf.set(raw, turns);
  const probed = probing();
  const connection = new MysqlConnection(raw, options.countKeys);
  connection.release = (broken) => {
    if (!broken) return turns.release();
    // It is not ours to close, so it is brought back to no transaction instead.
    const resetting = connection.simple('rollback').then(() => connection.simple('set autocommit = 1'));
    resetting.catch(() => {}).then(() => turns.release());
  };
  return {
    acquireTimeout: options.acquireTimeout,
    statementTimeout: options.statementTimeout,
    acquire: () => turns.acquire().then(() => probed(connection)),
    target: () => targetOf(raw.config),
    close(): void {},
  };
}
