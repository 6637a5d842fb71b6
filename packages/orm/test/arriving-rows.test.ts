import { connect, select, sql } from '@athanor/orm';
import { createScratchDatabase } from '@athanor/test-databases';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { keysOf, ledger } from './support/ledger.js';
import { dialectFor, suite } from './support/suite.js';

for (const versioned of [false, true]) {
  const { Branch, Account, Savings, entities, seed } = ledger(versioned);
  const first = Account.c.id.eq(1);
  const withAccounts = ($strategy) => (session) => session.query(Branch).with({ accounts: { $strategy } }).all();

  /** Each way in which the row of account 1 can arrive. */
  const READS = {
    'a query': (session) => session.query(Account).all(),
    'a query of the subclass': (session) => session.query(Savings).all(),
    'a polymorphic query': (session) => session.query(Account).withPolymorphic([Savings]).all(),
    'a query of some columns': (session) => session.query(Account).select('balance').all(),
    'a deferred column': (session) => session.query(Account).with({ reserve: true }).all(),
    'a page': (session) => session.query(Account).page({ size: 2 }),
    'a get after expire'(session) {
      session.expire();
      return session.get(Account, 1);
    },
    selectIn: withAccounts('selectIn'),
    joined: withAccounts('joined'),
    'an await': async (session) => (await session.get(Branch, 1)).accounts,
    'a stream': async (session) => {
      for await (const _ of session.query(Account).stream({ batchSize: 2 }));
    },
    refresh: async (session) => session.refresh(await session.get(Account, 1)),
    load: async (session) => session.load(await session.get(Account, 1)),
    fromStatement: (session) => session.query(Account).fromStatement(select().from(Account)),
    merge: (session) => session.merge(new Savings({ id: 1 })),
    'a bulk update': (session) => session.query(Account).where(first).update({ branchId: 1 }),
  };
  const LOCKS = {
    get: (session) => session.get(Account, 1, { forUpdate: true }),
    'a query of some columns': (session) => session.query(Account).where(first).select('kind').forUpdate().one(),
    'a query with a join': (session) => session.query(Account).join(Account.c.branch).where(first).forUpdate().one(),
    fromStatement: async (session) =>
      (
        await session.query(Account).fromStatement(select({ id: Account.c.id }).from(Account).where(first).forUpdate())
      )[0],
    async 'a stream'(session) {
      for await (const account of session.query(Account).where(first).forUpdate().stream()) return account;
    },
  };

  suite(`rows that arrive ${versioned ? 'with' : 'without'} a version`, entities, (t) => {
    beforeEach(() => seed(t.db, 6));
    const elsewhere = (id, values, db = t.db) =>
      db.transaction(async (session) => void Object.assign(await session.get(Account, id), values));

    describe.skipIf(t.kind === 'sqlite')('after another writer has got past the snapshot', () => {
      async function behind(values = { balance: 1, reserve: 2, bonus: 3 }) {
        const session = t.session();
        await session.savepoint(() => session.query(Account).count());
        await elsewhere(1, values);
        return session;
      }

      it.each(Object.keys(READS))('a locked object keeps its values through %s', async (name) => {
        const session = await behind();
        const account = await LOCKS.get(session);
        await READS[name](session);
        expect([account.balance, account.bonus]).toEqual([1, 3]);
        expect((await session.load(account, { reserve: true })).reserve).toBe(2);
        account.balance++;
        await session.commit();
      });

      it.each(Object.keys(LOCKS))('locking by %s brings all of a held object up to date', async (name) => {
        const session = await behind();
        const account = await session.get(Account, 1, { with: { reserve: true } });
        expect(await LOCKS[name](session)).toBe(account);
        expect([account.balance, account.reserve, account.bonus]).toEqual([1, 2, 3]);
      });

      it.each([
        ['a get', (session) => session.get(Account, 1)],
        ['a query', (session) => session.query(Account).where(first).one()],
      ])('a lock outlasts its object, for %s', async (_, read) => {
        const session = await behind();
        await LOCKS.get(session);
        session.clear();
        expect((await read(session)).balance).toBe(1);
      });

      it.each([false, true])('deleting a locked parent spares a child that has moved (loaded: %s)', async (loaded) => {
        const session = t.session();
        await session.savepoint(() => session.get(Branch, 1, { with: { accounts: loaded } }));
        await elsewhere(1, { branchId: 2 });
        session.delete(await session.get(Branch, 1, { forUpdate: true }));
        const outcome = await session.commit().catch(({ code }) => code);
        expect(outcome).toBeUndefined();
        expect(keysOf(await t.session().query(Account).all())).toEqual([1]);
      });

      it.each(['selectIn', 'joined'])(
        'a locked child finds a parent that is newer than the snapshot, by %s',
        async ($strategy) => {
          const session = await behind();
          await t.save(new Branch({ id: 9 }));
          await elsewhere(1, { branchId: 9 });
          const account = await LOCKS.get(session);
          await session.query(Account).with({ branch: { $strategy } }).all();
          expect(account.branch.id).toBe(9);
        },
      );

      it('get does not give a row that a lock has found gone', async () => {
        const session = await behind();
        await session.get(Account, 2);
        await t.db.transaction((other) => other.query(Account).where(Account.c.id.eq(2)).delete());
        expect([await session.get(Account, 2, { forUpdate: true }), await session.get(Account, 2)]).toEqual([
          null,
          null,
        ]);
      });

      it('a stream neither undoes a later read that was expired, nor fails on a later delete', async () => {
        const session = t.session();
        const seen = [];
        for await (const { id, balance } of session.query(Account).orderBy(Account.c.id).stream({ batchSize: 1 })) {
          seen.push(balance);
          if (id > 1) continue;
          await elsewhere(4, { balance: 9 });
          await t.db.transaction((other) => other.query(Account).where(Account.c.id.eq(3)).delete());
          session.expire(await session.get(Account, 4));
        }
        expect(seen).toEqual([0, 0, 0, 9, 0, 0]);
      });

      it('a locked object shows what raw SQL has written since', async () => {
        const session = await behind();
        const account = await LOCKS.get(session);
        await session.execute(sql`update ${Account} set balance = balance + 10`);
        await session.query(Account).all();
        expect([account.balance, account.bonus]).toEqual([11, 3]);
      });

      it('a lock with a join judges the row as it is now', async () => {
        const session = await behind();
        const untouched = session.query(Account).join(Account.c.branch).where(first).where(Account.c.balance.eq(0));
        expect(await untouched.forUpdate().all()).toEqual([]);
      });

      it.each(['selectIn', 'joined'])('a locked child that has moved is in one collection under %s', async (loader) => {
        const session = await behind({ branchId: 2 });
        await LOCKS.get(session);
        const branches = await withAccounts(loader)(session);
        expect(branches.map(({ accounts }) => keysOf(accounts))).toEqual([[2, 3, 4, 5, 6], [1]]);
      });

      it.skipIf(versioned)('an update that another writer had made already is not undone by a query', async () => {
        const session = t.session();
        const account = await session.savepoint(() => session.get(Account, 1));
        await elsewhere(1, { balance: 1 });
        account.balance = 1;
        await session.query(Account).all();
        expect(account.balance).toBe(1);
      });
    });

    it.each([
      ['its old parent first', [1, 2]],
      ['its new parent first', [2, 1]],
    ])('a child that another writer has moved is in the one collection that it names, reading %s', async (_, order) => {
      const session = t.session();
      const account = await session.get(Account, 1);
      await elsewhere(1, { branchId: 2 });
      const branches = [];
      for (const id of order)
        branches.push(await session.query(Branch).where(Branch.c.id.eq(id)).with({ accounts: true }).one());
      expect(keysOf(branches.filter(({ accounts }) => accounts.includes(account)))).toEqual([account.branchId]);
    });

    it('a child that has vanished from a collection learns where it went', async () => {
      const session = t.session();
      const [one, two] = await withAccounts('selectIn')(session);
      const [account] = one.accounts;
      await elsewhere(1, { branchId: 2 });
      await session.query(Branch).where(Branch.c.id.eq(1)).with({ accounts: true }).one();
      expect([one, two].filter(({ accounts }) => accounts.includes(account))).toEqual([account.branch]);
    });

    it.runIf(versioned).each([
      ['its delete', (session, account) => session.delete(account)],
      ['a version from a form', (_, account) => Object.assign(account, { version: 1 })],
    ])('a query does not advance a stale object past %s', async (_, act) => {
      const session = t.session({ autoflush: false });
      const account = await session.get(Account, 2);
      await session.commit();
      await elsewhere(2, { balance: 9 });
      act(session, account);
      await session.query(Account).all();
      account.balance = 1;
      await expect(session.commit()).rejects.toMatchObject({ code: 'STALE_DATA' });
    });

    it('a cursor comes from the rows, and not from the objects', async () => {
      const session = t.session();
      await session.get(Account, 6);
      await elsewhere(6, { balance: -1 });
      const query = session.query(Account).orderBy(Account.c.balance);
      const { items, next } = await query.page({ size: 1 });
      expect(keysOf([...items, ...(await query.page({ size: 9, after: next })).items])).toEqual([6, 1, 2, 3, 4, 5]);
    });

    describe.each([1, 2, 100])('in a stream with batches of %i', (batchSize) => {
      /** The key and balance of each account as it is yielded, when the loop acts at the first. */
      async function streamed(act) {
        const session = t.session();
        const seen = [];
        for await (const account of session.query(Account).orderBy(Account.c.id).stream({ batchSize })) {
          if (seen.length === 0) await act(session).then(() => session.flush());
          seen.push(`${account.id}:${account.balance}`);
        }
        await session.rollback();
        return seen.join(' ');
      }

      it('what the loop has flushed stands, and what it has deleted is left out', async () => {
        const seen = await streamed(async (session) => {
          (await session.get(Account, 5)).balance = 7;
          session.delete(await session.get(Account, 3));
        });
        expect(seen).toBe('1:0 2:0 4:0 5:7 6:0');
      });

      it('a change to an object that has been expunged since stands', async () => {
        const seen = await streamed(async (session) => {
          const account = await session.get(Account, 4);
          account.balance = 7;
          await session.flush();
          session.expunge(account);
        });
        expect(seen).toBe('1:0 2:0 3:0 4:7 5:0 6:0');
      });

      it('bulk statements stand, and so does a changed key', async () => {
        const seen = await streamed(async (session) => {
          await session.query(Account).where(Account.c.id.gt(4)).update({ balance: 7 });
          await session.query(Account).where(Account.c.id.eq(3)).delete();
          (await session.get(Account, 4)).id = 40;
        });
        expect(seen).toBe('1:0 2:0 40:0 5:7 6:7');
      });

      it('rows that the database has cascaded to are left out', async () => {
        const seen = await streamed(async (session) => session.delete(await session.get(Branch, 1)));
        expect(seen).toBe('1:0');
      });
    });

    it('with expireOnCommit, awaiting a collection after a commit reads it again', async () => {
      const session = t.session({ expireOnCommit: true });
      const branch = await session.get(Branch, 2, { with: { accounts: true } });
      await session.commit();
      await session.rollback();
      await elsewhere(1, { branchId: 2 });
      expect(keysOf(await branch.accounts)).toEqual([1]);
    });

    describe('from a replica that has missed a move', () => {
      let copy;
      let lagging;
      let db;
      beforeAll(async () => {
        copy = await createScratchDatabase(t.database);
        lagging = connect({ dialect: dialectFor(copy), entities });
        await lagging.createAll();
        await seed(lagging, 6);
        db = connect({ dialect: dialectFor(t.scratch), replicas: [dialectFor(copy)], entities });
      });
      afterAll(async () => {
        await Promise.all([db.close(), lagging.close()]);
        await copy.drop();
      });
      beforeEach(() => elsewhere(2, { branchId: 2, balance: 9 }));
      const movedAccount = () => t.db.transaction((session) => session.get(Account, 2));

      it.each([
        ['deleting its old parent', (session, branch) => session.delete(branch)],
        [
          'changing it and deleting its old parent',
          (session, branch) => {
            branch.accounts[1].reserve = 1;
            session.delete(branch);
          },
        ],
        ['taking it out of its old parent', (_, branch) => branch.accounts.remove(branch.accounts[1])],
      ])('%s leaves the child where it is', async (_, act) => {
        await using session = db.session();
        act(session, await session.get(Branch, 1, { with: { accounts: true } }));
        const outcome = await session.commit().catch(({ code }) => code);
        expect(versioned ? [undefined, 'STALE_DATA'] : [undefined]).toContain(outcome);
        expect((await movedAccount()).branchId).toBe(2);
      });

      it('a stream does not overwrite what the primary has said since', async () => {
        await using session = db.session();
        const balances = [];
        for await (const { id, balance } of session.query(Account).orderBy(Account.c.id).stream({ batchSize: 1 })) {
          if (id === 1) await session.get(Account, 2, { forUpdate: true });
          balances.push(balance);
        }
        expect(balances[1]).toBe(9);
      });

      it('a query does not overwrite an object that came from the primary', async () => {
        await using session = db.session({ autoflush: false });
        const account = session.add(await movedAccount());
        await session.query(Account).all();
        expect(account.balance).toBe(9);
      });
    });
  });
}
