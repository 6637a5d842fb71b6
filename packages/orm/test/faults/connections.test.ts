import { setTimeout as sleep } from 'node:timers/promises';
import { CommitOutcomeUnknownError, ConnectionError, insert, listen, sql, update } from '@athanor/orm';
import { describeDatabases, startFaultProxy } from '@athanor/test-databases';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import {
  Account,
  blockPayments,
  Entry,
  expectPayments,
  expectRecovered,
  expectUndone,
  killConnections,
  openBank,
  pay,
  resetBank,
  untilRunning,
} from './bank.js';

describeDatabases(
  'a lost connection',
  (scratch) => {
    beforeEach(() => resetBank(scratch.url));

    async function throughProxy(pool) {
      const proxy = await startFaultProxy(scratch.url);
      onTestFinished(() => proxy.close());
      return { proxy, db: openBank(proxy.url, pool) };
    }
    const fillPool = (db, size) => Promise.all(Array.from({ length: size }, () => db.session().query(Account).count()));
    const raise = update(Account)
      .set({ balance: Account.c.balance.add(1) })
      .where(Account.c.id.eq(1));

    it('that the server ends while it is idle goes unnoticed', async () => {
      const db = openBank(scratch.url, { poolSize: 3 });
      await fillPool(db, 3);
      await killConnections(scratch);
      await expectRecovered(db, scratch.url);
    });

    it.each([
      ['a query', async (db) => expect(await db.session().query(Account).count()).toBe(2), 100],
      ['a transaction', (db) => db.transaction(pay), 90],
      ['a lone write, which runs once', (db) => db.execute(raise), 101],
      ['raw SQL', (db) => db.execute(sql`update account set balance = balance + 1 where id = 1`), 101],
      [
        'a stream',
        async (db) => {
          for await (const { id } of db.session().query(Account).stream()) expect(id).toBeLessThan(3);
        },
        100,
      ],
    ])('of which the client was never told is replaced for %s', async (_, use, balance) => {
      const { proxy, db } = await throughProxy({ poolSize: 3 });
      await fillPool(db, 3);
      proxy.forget('reset');
      await sleep(20);
      await use(db);
      expect(await scratch.sql('select balance from account where id = 1')).toEqual([[balance]]);
      expect(db.engine.connections.inUse).toBe(0);
    });

    it('that has gone silent is replaced too', async () => {
      const { proxy, db } = await throughProxy({ poolSize: 1 });
      await fillPool(db, 1);
      proxy.forget('silence');
      await sleep(20);
      expect((await db.execute(raise)).rowCount).toBe(1);
    });

    it('never has a write sent twice', async () => {
      const { proxy, db } = await throughProxy({ poolSize: 1 });
      await db.execute(raise);
      // The value is in the packet that executes the statement, whether or not that is prepared apart.
      proxy.cutAt('only once', 'answer');
      const write = insert(Entry).values({ accountId: 1, amount: 1, note: 'only once' });
      await expect(db.execute(write)).rejects.toThrow(ConnectionError);
      expect(await scratch.sql('select note from entry')).toEqual([['only once']]);
    });

    it('in the middle of a flush stores nothing, and restores the objects', async () => {
      const db = openBank(scratch.url, { poolSize: 1 });
      await blockPayments(scratch.url);
      await using session = db.session();
      const payment = await pay(session);
      const committing = session.commit().catch((error) => error);
      await untilRunning(scratch, 1);
      await killConnections(scratch, 'running');
      expect(await committing).toBeInstanceOf(ConnectionError);
      await killConnections(scratch);
      expectUndone(payment);
      await expect(session.query(Account).all()).rejects.toMatchObject({ code: 'ROLLBACK_REQUIRED' });
      await session.rollback();
      await pay(session);
      await session.commit();
      await expectRecovered(db, scratch.url, 1);
    });

    it('between a flush and its commit is known to have stored nothing', async () => {
      const db = openBank(scratch.url, { poolSize: 1 });
      await using session = db.session();
      const payment = await pay(session);
      await session.flush();
      await killConnections(scratch);
      await expect(session.query(Entry).count()).rejects.toThrow(ConnectionError);
      // The code depends on whether the client heard of the loss before that query, or by it.
      expect(await session.commit().catch(({ code }) => code)).toMatch(/^(CONNECTION_FAILED|TRANSACTION_ABORTED)$/);
      expectUndone(payment);
      await expectRecovered(db, scratch.url);
    });

    it('in the middle of a stream is an error, and not an early end', async () => {
      const db = openBank(scratch.url, { poolSize: 1 });
      // More than the sockets can buffer.
      const upTo = (last) =>
        `(with recursive r (n) as (select 1 union all select n + 1 from r where n < ${last}) select n from r)`;
      const numbers = `${upTo(200)} a cross join ${upTo(300)} b`;
      await scratch.sql(`insert into entry ("accountId", amount, note) select 1, 0, repeat('x', 200) from ${numbers}`);
      await using session = db.session();
      let seen = 0;
      const read = async () => {
        for await (const _ of session.query(Entry).stream()) if (++seen === 1) await killConnections(scratch);
      };
      await expect(read()).rejects.toThrow(ConnectionError);
      expect(seen).toBeLessThan(60_000);
      expect(await session.query(Account).count()).toBe(2);
      await scratch.sql('truncate entry');
      await expectRecovered(db, scratch.url);
    });

    it.each([
      ['request', 0],
      ['answer', 1],
    ])('with the %s of a COMMIT has an unknown outcome, and is not retried', async (when, stored) => {
      const { proxy, db } = await throughProxy({ poolSize: 1 });
      const outcomes = [];
      await db.engine.ready();
      listen(db, 'transactionEnd', ({ outcome }) => outcomes.push(outcome));
      proxy.cutAt('commit', when);
      const work = vi.fn(pay);
      const error = await db.transaction(work, { retries: 5 }).catch((caught) => caught);
      expect(error).toBeInstanceOf(CommitOutcomeUnknownError);
      expect(error).not.toBeInstanceOf(ConnectionError);
      expect(work).toHaveBeenCalledOnce();
      expect(outcomes).toEqual(['unknown']);
      await expectRecovered(db, scratch.url, stored);
    });

    it('during COMMIT leaves objects that are read again, and whose assignments are always written', async () => {
      const { proxy, db } = await throughProxy();
      await using session = db.session();
      const { from, to } = await pay(session);
      proxy.cutAt('commit', 'answer');
      await expect(session.commit()).rejects.toThrow(CommitOutcomeUnknownError);
      await session.rollback();
      await expectPayments(scratch.url, 1);
      expect(await session.get(Account, 2)).toBe(to);
      expect([from.balance, to.balance]).toEqual([100, 110]);
      from.balance = 100;
      await session.commit();
      expect(await scratch.sql('select balance from account where id = 1')).toEqual([[100]]);
    });
  },
  ['postgres', 'mysql'],
);
