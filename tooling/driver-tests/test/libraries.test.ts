import { pglite } from '@athanor/postgres/pglite';
import { postgresJs } from '@athanor/postgres/postgres-js';
import { libsql } from '@athanor/sqlite/libsql';
import { createScratchDatabase, isAvailable } from '@athanor/test-databases';
import { PGlite } from '@electric-sql/pglite';
import { createClient } from '@libsql/client';
import postgres4 from 'postgres';
import postgres3 from 'postgres-3';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { cases, openWith } from './cases.js';

const onPostgresJs = (postgres) => (url) => {
  const sql = postgres(url, { onnotice() {} });
  return [postgresJs(sql), () => sql.end()];
};

const onLibsql = (options) => (url) => {
  const client = createClient({ url: url.replace('sqlite:', 'file:'), ...options });
  return [libsql(client), () => client.close()];
};

function onPglite() {
  const database = new PGlite();
  return [pglite(database), () => database.close()];
}

/** For a second setting or version of a driver: every check, and one scenario in five. */
const fewer = cases.filter(({ name }, at) => !name.includes('scenario') || at % 5 === 0);

describe.each([
  ['libSQL', 'sqlite', onLibsql({})],
  ['libSQL in memory, with bigints', 'sqlite', onLibsql({ url: ':memory:', intMode: 'bigint' }), fewer],
  ['postgres.js 4', 'postgres', onPostgresJs(postgres4)],
  ['postgres.js 3', 'postgres', onPostgresJs(postgres3), fewer],
  ['PGlite', 'sqlite', onPglite],
])('%s', (_, database, open, own = cases) => {
  describe.skipIf(!isAvailable(database))('passes', () => {
    let [scratch, db, close] = [];
    beforeAll(async () => {
      scratch = await createScratchDatabase(database);
      if (database === 'sqlite') await scratch.sql('pragma journal_mode = wal');
      const opened = open(scratch.url);
      [db, close] = [await openWith(opened[0]), opened[1]];
    });
    afterAll(async () => {
      await db?.close();
      await close?.();
      await scratch.drop();
    });
    it.for(own)('$name', async ({ run }, { skip }) => skip((await run(db)) === false));
  });
});
