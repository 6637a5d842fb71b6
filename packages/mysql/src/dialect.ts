import { ConfigurationError, checkOptions, type Dialect, type Driver } from '@athanor/core';
import { setUpOnce, withLearnt } from '@athanor/core/internal';
import { codec } from './codecs.js';
import { catalog, MysqlDdl } from './ddl.js';
import { describeError } from './errors.js';
import { withExactNumbers } from './json-numbers.js';
import { listUpdate } from './list-update.js';
import { rulesFor } from './rules.js';
import { alterationFor } from './schema/alteration.js';
import { reflection } from './schema/reflection.js';
import { capabilitiesOf, type Server, type ServerKind } from './server.js';
import { setUpSession } from './session-setup.js';
import { syntaxFor } from './syntax.js';

/** Options of `mysqlDialect()`. */
export interface MysqlDialectOptions {
  /** Which server to write SQL for. By default the first connection tells. */
  readonly server?: ServerKind | undefined;
  /** Pass false to do without MariaDB's RETURNING, as on MySQL 8. */
  readonly returning?: boolean | undefined;
  /** Pass false for a driver whose connections have no `cancel`. */
  readonly cancellation?: boolean | undefined;
}

/**
 * The dialect of MySQL and MariaDB over any driver. It sets each connection up by itself. The driver returns dates, times,
 * decimals, 64-bit integers and JSON as text, and counts the rows that an update matched.
 */
export function mysqlDialect(driver: Driver, options: MysqlDialectOptions = {}): Dialect {
  checkOptions('mysqlDialect()', options, ['server', 'returning', 'cancellation']);
  if (![undefined, 'mysql', 'mariadb'].includes(options.server))
    throw new ConfigurationError("The option server must be 'mysql' or 'mariadb'.");
  const server: Server = { kind: options.server ?? (driver.target?.().system === 'mariadb' ? 'mariadb' : 'mysql') };
  const lending = setUpOnce(driver, async (connection) => {
    const { kind, maxPacket, hasSafeUpdates } = await setUpSession(connection);
    server.kind = options.server ?? kind;
    server.maxPacket = maxPacket;
    server.hasSafeUpdates ||= hasSafeUpdates;
  });
  return {
    name: 'mysql',
    locksPassSnapshot: true,
    capabilities: capabilitiesOf(server, options.returning !== false, options.cancellation !== false),
    limits: withLearnt({ parameters: 65_535, batchRows: 250 }, { statementBytes: () => server.maxPacket }),
    syntax: syntaxFor(server),
    rules: rulesFor(server),
    listUpdate: (table, set, keys) => (server.hasSafeUpdates ? undefined : listUpdate(table, set, keys)),
    codec: (type) =>
      type.family === 'json' && server.kind === 'mysql' ? withExactNumbers(codec(type, server)) : codec(type, server),
    ddl: (compiler) => new MysqlDdl(compiler, server),
    catalog,
    reflection,
    alteration: alterationFor(server),
    describeError: (error) => describeError(error, server),
    driver: { ...lending, target: () => ({ ...driver.target?.(), system: server.kind }) },
  };
}
