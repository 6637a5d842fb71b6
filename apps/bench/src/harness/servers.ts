// Not through that package's index, which imports vitest.
import { startMariadb, startMysql } from '../../../../tooling/test-databases/src/mysql-servers.js';
import { startPostgres } from '../../../../tooling/test-databases/src/postgres-server.js';
import {
  createScratchDatabase,
  type ScratchDatabase,
} from '../../../../tooling/test-databases/src/scratch-database.js';
import { URL_VARIABLES, warnLoudly } from '../../../../tooling/test-databases/src/server-urls.js';
import type { DatabaseKind } from '../contenders/contender.js';

export interface Venue {
  db: DatabaseKind;
  /** Absent on SQLite, where each lane has its own database in memory. */
  scratch?: ScratchDatabase;
}

const STARTERS = {
  postgres: () => startPostgres({ timezone: 'UTC' }),
  mariadb: () => startMariadb({ 'default-time-zone': '+00:00' }),
  mysql: () => startMysql({ 'default-time-zone': '+00:00' }),
};

/** Runs `work` on a scratch database, on the server that the environment names or else on a throw-away one. */
export async function atVenue(db: DatabaseKind, work: (venue: Venue) => Promise<void>): Promise<void> {
  if (db === 'sqlite') return work({ db });
  const variable = URL_VARIABLES[db];
  const server = process.env[variable] ? undefined : await STARTERS[db]();
  if (server) process.env[variable] = server.url;
  if (!process.env[variable]) return warnLoudly(`${db}, since no server is installed and ${variable} is not set`);
  try {
    const scratch = await createScratchDatabase(db);
    await work({ db, scratch }).finally(() => scratch.drop());
  } finally {
    await server?.remove();
  }
}
