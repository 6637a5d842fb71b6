import { postgres } from '@athanor/postgres';
import { describeDatabases } from '@athanor/test-databases';
import { dialectSuite } from '@athanor/testkit';
import { afterAll, describe, it } from 'vitest';

describeDatabases('pg', (scratch) => dialectSuite({ describe, it, afterAll }, () => postgres(scratch.url)), [
  'postgres',
]);
