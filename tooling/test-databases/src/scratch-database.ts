import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { plainSql } from './plain-sql.js';
import { URL_VARIABLES } from './server-urls.js';

export type DatabaseKind = 'sqlite' | 'postgres' | 'mysql';

/** An empty database that belongs to one test or one file of tests. */
export interface ScratchDatabase {
  readonly kind: DatabaseKind;
  /** `sqlite:/path`, `postgres://…` or `mysql://…`. */
  readonly url: string;
  /** Runs one statement through the bare driver. Names may be double-quoted on every database. */
  sql(text: string): Promise<unknown[][]>;
  drop(): Promise<void>;
}

export function isAvailable(kind: DatabaseKind): boolean {
  return kind === 'sqlite' || Boolean(process.env[URL_VARIABLES[kind]]);
}

export async function createScratchDatabase(kind: DatabaseKind): Promise<ScratchDatabase> {
  const at = (url: string, drop: () => Promise<unknown>): ScratchDatabase => ({
    kind,
    url,
    sql: (text) => plainSql(url, text),
    drop: async () => void (await drop()),
  });
  if (kind === 'sqlite') {
    const folder = mkdtempSync(join(tmpdir(), 'athanor-sqlite-'));
    const file = join(folder, 'test.db');
    new Database(file).close();
    return at(`sqlite:${file}`, async () => rmSync(folder, { recursive: true, force: true }));
  }
  const server = process.env[URL_VARIABLES[kind]];
  if (!server) throw new Error(`${URL_VARIABLES[kind]} is not set.`);
  const name = `athanor_test_${randomBytes(6).toString('hex')}`;
  await plainSql(server, `create database ${name}`);
  const url = Object.assign(new URL(server), { pathname: `/${name}` }).href;
  return at(url, () => plainSql(server, `drop database ${name}${kind === 'postgres' ? ' with (force)' : ''}`));
}
