import {
  type Capabilities,
  ConfigurationError,
  checkCount,
  checkOptions,
  type Dialect,
  type Driver,
  dialects,
} from '@athanor/core';
import { definePlugin, type Plugin } from '@athanor/registry';
import { codec } from './codecs.js';
import { catalog, MysqlDdl } from './ddl.js';
import { describeError } from './errors.js';
import { connectionDriver, poolDriver } from './mysql2/driver.js';
import type { MysqlHandle, RawConnection, RawPool } from './mysql2/handles.js';
import { type MysqlOptions, poolSettings, SCHEMES } from './mysql2/settings.js';
import { rulesFor } from './rules.js';
import { alterationFor } from './schema/alteration.js';
import { reflection } from './schema/reflection.js';
import { capabilitiesOf, type Server } from './server.js';
import { syntaxFor } from './syntax.js';

const FOR_HANDLES = ['acquireTimeout', 'statementTimeout', 'server', 'returning'];
const FOR_POOLS = [...FOR_HANDLES, 'host', 'port', 'socketPath', 'user', 'password', 'database', 'tls', 'poolSize'];

function driverFor(source: string | MysqlHandle | undefined, server: Server, options: MysqlOptions): Driver {
  if (typeof source !== 'object') {
    checkOptions('mysql()', options, FOR_POOLS);
    checkCount('poolSize', options.poolSize, 1);
    return poolDriver(poolSettings(source, options), server, options);
  }
  checkOptions('mysql(), given a pool or a connection,', options, FOR_HANDLES);
  // The promise API wraps the callback one.
  const { pool, connection } = source as { pool?: RawPool; connection?: RawConnection };
  const raw = (pool ?? connection ?? source) as RawPool | RawConnection;
  return 'getConnection' in raw ? poolDriver(raw, server, options) : connectionDriver(raw, server, options);
}

/** MySQL 8 or MariaDB, on mysql2. It takes a URL, options, or your own pool or connection, which it leaves open. */
export function mysql(source: string | MysqlOptions | MysqlHandle, more: MysqlOptions = {}): Dialect {
  if (typeof source !== 'string' && (typeof source !== 'object' || source === null)) {
    throw new ConfigurationError(
      'mysql() takes a URL, options, or a pool of mysql2. Is an environment variable unset?',
    );
  }
  const [target, options] =
    typeof source === 'string' || 'query' in source ? [source, more] : [undefined, { ...source, ...more }];
  if (![undefined, 'mysql', 'mariadb'].includes(options.server))
    throw new ConfigurationError("The option server must be 'mysql' or 'mariadb'.");
  const server: Server = {
    kind: options.server ?? (typeof target === 'string' && /^mariadb:/i.test(target) ? 'mariadb' : 'mysql'),
  };
  return {
    name: 'mysql',
    get capabilities(): Capabilities {
      return capabilitiesOf(server, options.returning !== false);
    },
    limits: { parameters: 65_535, batchRows: 250 },
    syntax: syntaxFor(server),
    rules: rulesFor(server),
    codec,
    ddl: (compiler) => new MysqlDdl(compiler, server),
    catalog,
    reflection,
    alteration: alterationFor(server),
    describeError,
    driver: driverFor(target, server, options),
  };
}

/** Lets a `url` name a MySQL or MariaDB database: `mysql://…` or `mariadb://…`. */
export function mysqlPlugin(options: MysqlOptions = {}): Plugin {
  return definePlugin({
    name: 'mysql',
    setup: (registry) => registry.add(dialects, { schemes: SCHEMES, open: (url) => mysql(url, options) }),
  });
}
