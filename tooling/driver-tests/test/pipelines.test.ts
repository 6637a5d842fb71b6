import { postgresJs } from '@athanor/postgres/postgres-js';
import { describeDatabases } from '@athanor/test-databases';
import postgres from 'postgres';
import { onTestFinished } from 'vitest';
import { testPipelines, testWaits } from '../../../packages/orm/test/support/pipeline-tests.js';

function dialectFor(url, options = {}) {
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
