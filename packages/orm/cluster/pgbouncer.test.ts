import { select, sql } from '@athanor/orm';
import { createScratchDatabase, describeDatabases } from '@athanor/test-databases';
import { expect, it, onTestFinished } from 'vitest';
import {
  Account,
  blockPayments,
  captureWarnings,
  expectRecovered,
  openBank,
  pay,
  resetBank,
} from '../test/faults/bank.js';
import { entities, runTransfers, STRATEGIES } from '../test/faults/transfers.js';

describeDatabases(
  'through PgBouncer',
  (scratch) => {
    const read = async (db, value) => (await db.execute(select({ value })))[0].value;

    /** One client connection, behind which the pooler has several to take turns with. */
    async function shuffled() {
      await Promise.all([1, 2, 3, 4].map(() => scratch.sql('select pg_sleep(0.2)')));
      return openBank(scratch.url, { poolSize: 1 });
    }

    it('one connection reaches several backends, all in UTC, and prepares nothing on them', async () => {
      const db = await shuffled();
      const backends = new Set();
      for (let i = 0; i < 20; i++) {
        backends.add(await read(db, sql`pg_backend_pid()`));
        expect(await read(db, sql`current_setting('timezone')`)).toBe('UTC');
        expect(await read(db, sql`(select count(*) from pg_prepared_statements)`)).toBe(0);
      }
      expect(backends.size).toBeGreaterThan(1);
    });

    it.each(Object.keys(STRATEGIES))('1,000 transfers keep every balance exact with %s', async (name) => {
      const db = openBank(scratch.url, { poolSize: 32, acquireTimeout: 60_000 }, { entities });
      await runTransfers(db, scratch.url, STRATEGIES[name], 1000);
    });

    it('a time-out stops its own statement', async () => {
      await resetBank(scratch.url);
      const db = await shuffled();
      const blocker = await blockPayments(scratch.url);
      await expect(db.transaction(pay, { timeout: 500 })).rejects.toMatchObject({ code: 'STATEMENT_TIMEOUT' });
      expect(await blocker.query(Account).count()).toBe(2);
      await blocker.close();
      await expectRecovered(db, scratch.url);
    });

    it('a default of the server that would round doubles is reported', async () => {
      const other = await createScratchDatabase('postgres');
      onTestFinished(() => other.drop());
      await scratch.sql(`alter database ${new URL(other.url).pathname.slice(1)} set extra_float_digits = 0`);
      const warnings = captureWarnings();
      await openBank(scratch.url).engine.ready();
      expect(warnings).toEqual([]);
      await openBank(other.url).engine.ready();
      expect(warnings).toEqual([{ code: 'ATHANOR_POOLER_SETTING', message: expect.stringContaining('extra_float') }]);
    });
  },
  ['postgres'],
);
