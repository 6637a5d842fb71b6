import { select, sql } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { Account, Entry, openBank, resetBank } from '../test/faults/bank.js';
import { entities, inWorkers, runTransfers, STRATEGIES } from '../test/faults/transfers.js';

const MEGABYTE = 2 ** 20;

async function heapUsed() {
  for (let i = 0; i < 3; i++) {
    await new Promise((resolve) => setImmediate(resolve));
    gc();
  }
  return process.memoryUsage().heapUsed;
}

/** By how many megabytes the heap grows over `count` calls, once `warmUp` calls have filled the caches. */
async function growthOver(warmUp, count, work) {
  await inWorkers(8, warmUp, work);
  const before = await heapUsed();
  await inWorkers(8, count, (i) => work(warmUp + i));
  return ((await heapUsed()) - before) / MEGABYTE;
}

describeDatabases('under load', (scratch) => {
  async function open(options) {
    const db = openBank(scratch.url, { poolSize: 64, acquireTimeout: 120_000 }, options);
    // The servers do not wait for the disk either.
    if (scratch.kind === 'sqlite') await db.execute(sql`pragma synchronous = off`);
    return db;
  }

  it.each(Object.keys(STRATEGIES))('10,000 transfers by 64 workers keep every balance exact with %s', async (name) => {
    const attempts = await runTransfers(await open({ entities }), scratch.url, STRATEGIES[name], 10_000);
    console.log(`${scratch.database}, ${name}: ${attempts - 10_000} retries`);
    // Without any, the workers never met. SQLite has one writer at a time, and row locks are waited for.
    if (scratch.kind !== 'sqlite' && name !== 'row locks') expect(attempts).toBeGreaterThan(10_000);
  });

  it('the heap stays flat over 100,000 short sessions', async () => {
    await resetBank(scratch.url);
    const db = await open();
    const growth = await growthOver(5000, 100_000, async (i) => {
      const session = db.session();
      const account = await session.get(Account, 1 + (i % 2));
      if (i % 10 === 0) {
        const entry = session.add(new Entry({ account, amount: i }));
        await session.flush();
        session.delete(entry);
        await (i % 20 === 0 ? session.commit() : session.rollback());
      }
      // One that holds no connection need not be closed.
      if (i % 3 > 0) await session.close();
    });
    console.log(`${scratch.database}, 100,000 sessions: ${growth.toFixed(2)} MB`);
    expect(growth).toBeLessThan(2);
  });

  it('the caches stay bounded over 30,000 statements that all differ', async () => {
    await resetBank(scratch.url);
    const db = await open();
    const growth = await growthOver(10_000, 30_000, (i) =>
      db.execute(
        select({ id: Account.c.id })
          .from(Account)
          .where(sql`${sql.raw(String(i))} >= 0`),
      ),
    );
    console.log(`${scratch.database}, 30,000 shapes: ${growth.toFixed(2)} MB`);
    // The statement cache swings between one generation and two.
    expect(growth).toBeLessThan(10);
  });
});
