import { mysql } from '@athanor/mysql';
import { postgres } from '@athanor/postgres';
import { describeDatabases } from '@athanor/test-databases';
import { testPipelines, testWaits } from '../support/pipeline-tests.js';

describeDatabases(
  'the waits of a request',
  (scratch) => testWaits(scratch, scratch.database === 'postgres' ? postgres : mysql),
  ['postgres', 'mysql'],
);

describeDatabases('a pipeline', (scratch) => testPipelines(scratch, postgres, { beginsAgain: true }), ['postgres']);
