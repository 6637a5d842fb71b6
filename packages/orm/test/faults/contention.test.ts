import { AcquireTimeoutError, DeadlockError, update } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { beforeEach, expect, it } from 'vitest';
import {
  Account,
  blockPayments,
  captureWarnings,
  expectPayments,
  expectRecovered,
  expectUndone,
  openBank,
  pay,
  resetBank,
  runningStatements,
  untilRunning,
} from './bank.js';

/** A function whose first two callers wait for each other. */
function meeting() {
  let arrived = 0;
  let release;
  const both = new Promise((resolve) => {
    release = resolve;
  });
  return () => (++arrived === 2 ? release() : both);
}

describeDatabases(
  'a statement that waits for a lock',
  (scratch) => {
    beforeEach(() => resetBank(scratch.url));

    function crossedPayments(db, options) {
      const meet = meeting();
      const tried = [];
      const locking = (first, second) => async (session) => {
        await session.get(Account, first, { forUpdate: true });
        tried.push(first);
        await meet();
        await session.get(Account, second, { forUpdate: true });
        await pay(session);
      };
      return Promise.allSettled([db.transaction(locking(1, 2), options), db.transaction(locking(2, 1), options)]).then(
        (results) => ({ errors: results.flatMap(({ reason }) => reason ?? []), attempts: tried.length }),
      );
    }

    it('ends one side of a deadlock, and commits the other', async () => {
      const db = openBank(scratch.url);
      expect(await crossedPayments(db)).toEqual({ errors: [expect.any(DeadlockError)], attempts: 2 });
      await expectRecovered(db, scratch.url, 1);
    });

    it('commits both sides of a deadlock once, with retries', async () => {
      const db = openBank(scratch.url);
      const { errors, attempts } = await crossedPayments(db, { retries: 3 });
      expect(errors).toEqual([]);
      expect(attempts).toBeGreaterThan(2);
      await expectRecovered(db, scratch.url, 2);
    });

    it.each(['STATEMENT_TIMEOUT', 'STATEMENT_CANCELLED'])('is stopped on the server, with %s', async (code) => {
      const db = openBank(scratch.url, { poolSize: 1 });
      const blocker = await blockPayments(scratch.url);
      const controller = new AbortController();
      await using session = db.session(code === 'STATEMENT_TIMEOUT' ? { timeout: 700 } : { signal: controller.signal });
      const payment = await pay(session);
      const committing = session.commit().catch((error) => error);
      if (code === 'STATEMENT_CANCELLED') await untilRunning(scratch, 1).then(() => controller.abort());
      expect(await committing).toMatchObject({ code });
      expect(await runningStatements(scratch)).toBe(0);
      expectUndone(payment);
      await blocker.close();
      await expectRecovered(db, scratch.url);
    });

    it('is stopped at the deadline of db.close(), and does not commit when the lock is freed', async () => {
      const warnings = captureWarnings();
      const db = openBank(scratch.url);
      const blocker = await blockPayments(scratch.url);
      const writing = db.execute(update(Account).set({ balance: 0 }).where(Account.c.id.eq(2))).catch((error) => error);
      await untilRunning(scratch, 1);
      await db.close({ timeout: 20 });
      expect(await writing).toMatchObject({ code: 'CONNECTION_FAILED' });
      await untilRunning(scratch, 0);
      await blocker.close();
      await expectPayments(scratch.url, 0);
      expect(warnings).toMatchObject([{ code: 'ATHANOR_WORK_STOPPED' }]);
    });
  },
  ['postgres', 'mysql'],
);

describeDatabases('an exhausted pool', (scratch) => {
  beforeEach(() => resetBank(scratch.url));

  async function exhaust(db) {
    function forgetfulHandler() {
      return db.session();
    }
    const holder = forgetfulHandler();
    await holder.get(Account, 1, { forUpdate: true });
    const error = await db.transaction(pay).catch((caught) => caught);
    await holder.close();
    return error;
  }
  const tinyPool = (options) => openBank(scratch.url, { poolSize: 1, acquireTimeout: 500 }, options);
  function openMany(db) {
    for (let i = 0; i < 1000; i++) db.session();
  }

  it('fails at the deadline, and says where the holder was opened', async () => {
    const db = tinyPool();
    const error = await exhaust(db);
    expect(error).toBeInstanceOf(AcquireTimeoutError);
    expect(error.message).toMatch(/Held by: a session .*, opened at forgetfulHandler \(.*contention\.test\.ts:\d+/);
    await expectRecovered(db, scratch.url);
  });

  it('says where the holder took its connection, when sessions are opened too fast to be traced', async () => {
    const db = tinyPool();
    openMany(db);
    expect((await exhaust(db)).message).toMatch(/took its connection at exhaust \(.*contention\.test\.ts:\d+/);
  });

  it('says where it was opened at any rate, with traceSessions', async () => {
    const db = tinyPool({ traceSessions: true });
    openMany(db);
    expect((await exhaust(db)).message).toMatch(/opened at forgetfulHandler/);
  });

  it('serves a long queue in full', async () => {
    const db = openBank(scratch.url, { poolSize: 1 });
    await Promise.all(Array.from({ length: 9 }, () => db.transaction(pay)));
    await expectRecovered(db, scratch.url, 9);
  });
});
