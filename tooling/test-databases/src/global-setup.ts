import { startMariadb, startMysql } from './mysql-servers.js';
import { plainSql } from './plain-sql.js';
import { startPostgres } from './postgres-server.js';
import type { ThrowAwayServer } from './server-process.js';
import { URL_VARIABLES, warnLoudly } from './server-urls.js';

const SERVERS = [
  { label: 'PostgreSQL', variable: URL_VARIABLES.postgres, start: startPostgres },
  { label: 'MariaDB', variable: URL_VARIABLES.mariadb, start: startMariadb },
  { label: 'MySQL', variable: URL_VARIABLES.mysql, start: startMysql },
];

/** A MariaDB server that is given as the MySQL one serves MariaDB's tests, and must not pass for MySQL. */
async function tellMariadbApart(): Promise<void> {
  const url = process.env[URL_VARIABLES.mysql];
  if (!url || !String(await plainSql(url, 'select version()')).includes('MariaDB')) return;
  process.env[URL_VARIABLES.mariadb] ||= url;
  delete process.env[URL_VARIABLES.mysql];
}

/** Starts the servers that the environment does not name, for the length of the test run. */
export default async function setUp(): Promise<() => Promise<void>> {
  const started: ThrowAwayServer[] = [];
  const skipped: string[] = [];
  const removeAll = (): Promise<unknown> => Promise.all(started.map((server) => server.remove()));
  try {
    await tellMariadbApart();
    for (const { label, variable, start } of SERVERS) {
      if (process.env[variable]) continue;
      const server = await start();
      if (server) {
        started.push(server);
        process.env[variable] = server.url;
      } else {
        skipped.push(`the ${label} tests, since no server is installed and ${variable} is not set`);
      }
    }
    if (skipped.length > 0 && process.env.ATHANOR_TEST_REQUIRE_ALL) {
      throw new Error(`ATHANOR_TEST_REQUIRE_ALL forbids skipping ${skipped.join('; and ')}.`);
    }
  } catch (error) {
    await removeAll();
    throw error;
  }
  return async () => {
    await removeAll();
    for (const message of skipped) warnLoudly(message);
  };
}
