import { dialectSuite } from '@athanor/testkit';
import { PGlite } from '@electric-sql/pglite';
import { afterAll, describe, it } from 'vitest';
import { pglite } from '../examples/pglite.js';

const database = new PGlite();
afterAll(() => database.close());

dialectSuite({ describe, it, afterAll }, () => pglite(database));
