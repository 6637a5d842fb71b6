import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { plainSql } from './plain-sql.js';
import { URL_VARIABLES } from './server-urls.js';

/** The name of a dialect. */
export type DatabaseKind = 'sqlite' | 'postgres' | 'mysql';

const DATABASES = ['sqlite', 'postgres', 'mariadb', 'mysql'] as const;

/** One of the four databases, of which the last two share a dialect. */
export type DatabaseName = (typeof DATABASES)[number];

export const kindOf = (database: DatabaseName): DatabaseKind => (database === 'mariadb' ? 'mysql' : database);

/** The databases of some dialects, or all. */
export function databasesOf(kinds?: readonly DatabaseKind[]): DatabaseName[] {
  return DATABASES.filter((database) => kinds?.includes(kindOf(database)) ?? true);
}

/** An empty database that belongs to one test or one file of tests. */
export interface ScratchDatabase {
  readonly kind: DatabaseKind;
  readonly database: DatabaseName;
  /** `sqlite:/path`, `postgres://…` or `mysql://…`. */
  readonly url: string;
  /** Runs one statement through the bare driver. Names may be double-quoted on every database. */
  sql(text: string): Promise<unknown[][]>;
  drop(): Promise<void>;
}

export function isAvailable(database: DatabaseName): boolean {
  return database === 'sqlite' || Boolean(process.env[URL_VARIABLES[database]]);
}

export async function createScratchDatabase(database: DatabaseName): Promise<ScratchDatabase> {
  const at = (url: string, drop: () => Promise<unknown>): ScratchDatabase => ({
    kind: kindOf(database),
    database,
    url,
    sql: (text) => plainSql(url, text),
    drop: async () => void (await drop()),
  });
  if (database === 'sqlite') {
    const folder = mkdtempSync(join(tmpdir(), 'athanor-sqlite-'));
    const file = join(folder, 'test.db');
    new Database(file).close();
    return at(`sqlite:${file}`, async () => rmSync(folder, { recursive: true, force: true }));
  }
  const server = process.env[URL_VARIABLES[database]];
  if (!server) throw new Error(`${URL_VARIABLES[database]} is not set.`);
  const name = `athanor_test_${randomBytes(6).toString('hex')}`;
  await plainSql(server, `create database ${name}`);
  const url = Object.assign(new URL(server), { pathname: `/${name}` }).href;
  return at(url, () => plainSql(server, `drop database ${name}${database === 'postgres' ? ' with (force)' : ''}`));
}
