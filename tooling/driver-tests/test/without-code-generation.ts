// Runs a whole application on one driver, in a process that may not generate code. It throws on any failure.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createMigrator } from '@athanor/migrate';
import { mysql } from '@athanor/mysql';
import { postgres } from '@athanor/postgres';
import { pglite } from '@athanor/postgres/pglite';
import { postgresJs } from '@athanor/postgres/postgres-js';
import { sqlite } from '@athanor/sqlite';
import { libsql } from '@athanor/sqlite/libsql';
import { open, write } from '../../release-tests/releases/0.1.0/program.mjs';

const DRIVERS = {
  'better-sqlite3': sqlite,
  libSQL: async (url) =>
    libsql((await import('@libsql/client')).createClient({ url: url.replace('sqlite:', 'file:') })),
  pg: postgres,
  'postgres.js': async (url) => postgresJs((await import('postgres')).default(url, { onnotice() {} })),
  PGlite: async () => pglite(new (await import('@electric-sql/pglite')).PGlite()),
  mysql2: mysql,
  'your own pool of mysql2': async (url) => mysql((await import('mysql2/promise')).createPool(url)),
};

assert.throws(() => new Function(''), EvalError);

const [driver, url, folder] = process.argv.slice(2);
const app = open(await DRIVERS[driver](url), join(folder, 'files'));
const { db, Sample, Artist, samples } = app;
await db.createAll();
await write(app);

await db.transaction(async (session) => {
  const query = session.query(Sample).orderBy(Sample.c.id);
  const streamed = [];
  for await (const sample of query.stream({ batchSize: 3 })) streamed.push({ ...sample });
  assert.deepEqual(streamed, samples);
  assert.deepEqual(await query.plain().all(), samples);
  const [artist] = await session.query(Artist).with({ albums: true, tags: true }).all();
  assert.deepEqual([artist.name, artist.albums[0].sides], ['Kept', 20]);
});
assert.deepEqual((await createMigrator(db, { migrations: {} }).check()).changes, []);

await db.close();
// A pool of the application's own would keep the process alive.
process.stdout.write('done', () => process.exit());
