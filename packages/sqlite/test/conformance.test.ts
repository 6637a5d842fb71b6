import { sqlite } from '@athanor/sqlite';
import { dialectSuite } from '@athanor/testkit';
import { afterAll, describe, it } from 'vitest';

dialectSuite({ describe, it, afterAll }, () => sqlite(':memory:'));
