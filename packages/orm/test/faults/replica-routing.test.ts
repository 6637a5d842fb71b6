import { connect, exists, listen, not, select, sql } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { createScratchDatabase, describeDatabases } from '@athanor/test-databases';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { dialectFor } from '../support/suite.js';
import { Account, Entry, openBank, resetBank } from './bank.js';

// A second database stands for a replica that lags for good, so each value shows where it was read.
describeDatabases('with a replica, a session', (scratch) => {
  let copy;
  beforeAll(async () => {
    copy = await createScratchDatabase(scratch.database);
  });
  afterAll(() => copy.drop());
  beforeEach(async () => {
    await resetBank(scratch.url);
    await resetBank(copy.url);
    await copy.sql('update account set balance = -1');
  });

  const open = (...before) => openBank(scratch.url, {}, { replicas: [...before, dialectFor(copy)] });
  const second = select({ balance: Account.c.balance }).from(Account).where(Account.c.id.eq(2));
  const source = async (executor) => ((await executor.execute(second))[0].balance < 0 ? 'replica' : 'primary');

  it('reads and streams from the replica', async () => {
    await using session = open().session();
    expect((await session.get(Account, 1)).balance).toBe(-1);
    expect(await session.query(Account).where(Account.c.balance.lt(0)).count()).toBe(2);
    const streamed = [];
    for await (const { balance } of session.query(Account).stream()) streamed.push(balance);
    expect(streamed).toEqual([-1, -1]);
    await session.commit();
    expect(await source(session)).toBe('replica');
  });

  it.each([
    ['adds an object', (session) => session.add(new Account({ id: 3, balance: 0 }))],
    ['locks a row', (session) => session.get(Account, 1, { forUpdate: true })],
    ['updates in bulk', (session) => session.query(Account).where(Account.c.id.eq(1)).update({ balance: 5 })],
    ['writes in raw SQL', (session) => session.execute(sql`delete from entry`)],
    ['takes a savepoint', (session) => session.savepoint(() => {})],
    ['makes a plan', (session) => session.plan()],
  ])('keeps to the primary once it %s, after its commit too', async (_, act) => {
    await using session = open().session();
    expect(await source(session)).toBe('replica');
    await act(session);
    expect(await source(session)).toBe('primary');
    await session.commit();
    expect(await source(session)).toBe('primary');
  });

  it('never plans by what the replica said', async () => {
    await scratch.sql('insert into entry ("accountId", amount) values (1, 5)');
    await using session = open().session();
    const account = await session.get(Account, 1, { with: { entries: true } });
    expect([...account.entries]).toEqual([]);
    expect((await session.planDelete(account)).deletes).toHaveLength(2);
    session.delete(account);
    await session.commit();
    expect(await scratch.sql('select id from entry')).toEqual([]);
  });

  it('looks on the primary before it creates, merges or reports a clash', async () => {
    await scratch.sql('insert into entry (id, "accountId", amount) values (7, 1, 5)');
    const db = open();
    const twin = () => new Entry({ id: 7, accountId: 1, amount: 6 });
    await using finding = db.session();
    expect((await finding.getOrCreate(Entry, { accountId: 1, amount: 5 })).id).toBe(7);
    expect(await db.session().conflicts(twin())).toHaveLength(1);
    await using merging = db.session();
    await merging.merge(twin());
    await merging.commit();
    expect(await scratch.sql('select id, amount from entry')).toEqual([[7, 6]]);
  });

  it('uses the primary in a transaction, when asked to, and for raw SQL or a lock in a subquery', async () => {
    const db = open();
    expect(await source(db.engine.replica())).toBe('replica');
    expect(await source(db)).toBe('primary');
    expect(await source(db.session({ primary: true }))).toBe('primary');
    await db.transaction(
      async (session) => {
        for (const executor of [session, db.session(), db.engine.replica()])
          expect(await source(executor)).toBe('primary');
      },
      { readOnly: true },
    );
    const locking = second.where(not(exists(select({ id: Entry.c.id }).from(Entry).forUpdate())));
    for (const statement of [sql`select balance from account where id = 2`, locking])
      expect(await db.engine.replica().execute(statement)).toEqual([{ balance: 100 }]);
  });

  it('passes over a replica that cannot be reached, and reports it once', async () => {
    const url = `${copy.url}_absent`;
    const db = open(scratch.kind === 'sqlite' ? sqlite(url, { mustExist: true }) : dialectFor({ ...copy, url }));
    const reports = [];
    listen(db, 'replicaStatus', (event) => reports.push(event));
    for (let i = 0; i < 4; i++) expect(await source(db.session())).toBe('replica');
    expect(reports).toMatchObject([{ replica: 0, available: false, error: { code: 'CONNECTION_FAILED' } }]);
  });

  it('refuses a replica that is unset, or is the primary itself', () => {
    const dialect = dialectFor(scratch);
    for (const replicas of [[undefined], [dialect], copy.url])
      expect(() => connect({ dialect, replicas })).toThrow(/option replicas/);
  });
});
