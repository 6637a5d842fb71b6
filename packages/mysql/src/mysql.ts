import {
  ConfigurationError,
  checkCount,
  checkHandle,
  checkOptions,
  type Dialect,
  type Driver,
  dialects,
} from '@athanor/core';
import { isHandle } from '@athanor/core/internal';
import { definePlugin, type Plugin } from '@athanor/registry';
import { mysqlDialect } from './dialect.js';
import { connectionDriver, poolDriver } from './mysql2/driver.js';
import type { MysqlHandle, RawConnection, RawPool } from './mysql2/handles.js';
import { type MysqlOptions, poolSettings, SCHEMES } from './mysql2/settings.js';

const FOR_HANDLES = ['acquireTimeout', 'statementTimeout', 'server', 'returning', 'countKeys'];
const FOR_POOLS = [...FOR_HANDLES, 'host', 'port', 'socketPath', 'user', 'password', 'database', 'tls', 'poolSize'];

function driverFor(source: string | MysqlHandle | undefined, options: MysqlOptions): Driver {
  if (source === undefined || typeof source === 'string') {
    checkOptions('mysql()', options, FOR_POOLS);
    checkCount('poolSize', options.poolSize, 1);
    return poolDriver(poolSettings(source, options), options);
  }
  checkHandle(source, 'mysql2', 'query');
  checkOptions('mysql(), given a pool or a connection,', options, FOR_HANDLES);
  // The promise API wraps the callback one.
  const { pool, connection } = source as { pool?: RawPool; connection?: RawConnection };
  const raw = (pool ?? connection ?? source) as RawPool | RawConnection;
  if (!raw.config) {
    throw new ConfigurationError(
      'mysql() takes a pool or a connection of mysql2, and this is neither. For another driver, use mysqlDialect(driver).',
    );
  }
  return 'getConnection' in raw ? poolDriver(raw, options) : connectionDriver(raw, options);
}

/** MySQL 8 or MariaDB, on mysql2. It takes a URL, options, or your own pool or connection, which it leaves open. */
export function mysql(source: string | MysqlOptions | MysqlHandle, more: MysqlOptions = {}): Dialect {
  if (typeof source !== 'string' && Object(source) !== source) {
    throw new ConfigurationError(
      'mysql() takes a URL, options, or a pool of mysql2. Is an environment variable unset?',
    );
  }
  const [target, options] =
    typeof source === 'string' || isHandle<MysqlHandle>(source) ? [source, more] : [undefined, { ...source, ...more }];
  const driver = driverFor(target, options);
  const system = typeof target === 'string' && /^mariadb:/i.test(target) ? 'mariadb' : 'mysql';
  const { server, returning } = options;
  return mysqlDialect({ ...driver, target: () => ({ ...driver.target?.(), system }) }, { server, returning });
}

/** Lets a `url` name a MySQL or MariaDB database: `mysql://…` or `mariadb://…`. */
export function mysqlPlugin(options: MysqlOptions = {}): Plugin {
  checkOptions('mysqlPlugin()', options, FOR_POOLS);
  return definePlugin({
    name: 'mysql',
    setup: (registry) => registry.add(dialects, { schemes: SCHEMES, open: (url) => mysql(url, options) }),
  });
}
