import { mysql } from '@athanor/mysql';
import { describeDatabases } from '@athanor/test-databases';
import { dialectSuite } from '@athanor/testkit';
import { afterAll, describe, it } from 'vitest';

for (const returning of [true, false]) {
  describeDatabases(
    `mysql2 ${returning ? 'with' : 'without'} RETURNING`,
    (scratch) => dialectSuite({ describe, it, afterAll }, () => mysql(scratch.url, { returning })),
    ['mysql'],
  );
}
