import { postgresJs } from '@athanor/postgres/postgres-js';
import { describeDatabases, startPgBouncer } from '@athanor/test-databases';
import postgres4 from 'postgres';
import postgres3 from 'postgres-3';
import { expect, it, onTestFinished } from 'vitest';
import { testPipelines, testWaits } from '../../../packages/orm/test/support/pipeline-tests.js';

function dialectFor(url, options = {}, postgres = postgres4) {
  const sql = postgres(url, { onnotice() {} });
  onTestFinished(() => sql.end({ timeout: 0 }));
  return postgresJs(sql, options);
}

describeDatabases('the waits of a request on postgres.js', (scratch) => testWaits(scratch, dialectFor), ['postgres']);

describeDatabases(
  'a pipeline of postgres.js',
  (scratch) => testPipelines(scratch, dialectFor, { beginsAgain: false }),
  ['postgres'],
);

describeDatabases(
  'postgres.js',
  (scratch) => {
    async function pipelines(url, postgres = postgres4) {
      const connection = await dialectFor(url, {}, postgres).driver.acquire({ purpose: 'read', holder: 'a test' });
      connection.release(false);
      return connection.pipelines;
    }

    it('pipelines from version 4 on', async () => {
      expect([await pipelines(scratch.url, postgres3), await pipelines(scratch.url)]).toEqual([false, true]);
    });

    it('does not pipeline through PgBouncer', async ({ skip }) => {
      const { port, pathname } = new URL(scratch.url);
      const pooler = await startPgBouncer({ port: Number(port) });
      skip(!pooler, 'PgBouncer is not installed');
      onTestFinished(() => pooler.remove());
      expect(await pipelines(Object.assign(new URL(pooler.url), { pathname }).href)).toBe(false);
    });
  },
  ['postgres'],
);
