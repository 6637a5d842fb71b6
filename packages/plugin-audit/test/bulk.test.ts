import { deleteFrom, entity, insert, integer, select, subentity, update, varchar } from '@athanor/orm';
import { audit } from '@athanor/plugin-audit';
import { expect, it } from 'vitest';
import { suite } from '../../orm/test/support/suite.js';

class Account extends entity('account', {
  id: integer().primaryKey(),
  balance: integer().named('amount'),
  pin: varchar(4).nullable().hidden(),
}) {}
class Person extends entity(
  'person',
  { id: integer().primaryKey().generated(), kind: varchar(9).discriminator() },
  { identity: 'person' },
) {}
class Clerk extends subentity(Person, { desk: integer() }, { identity: 'clerk', table: 'clerk' }) {}
class Scrap extends entity('scrap', { id: integer().primaryKey() }) {}

const trail = audit({ entities: [Account, Person], bulk: true, actor: () => 'batch' });
const { id, action, rowKey, changes } = trail.table.c;

suite(
  'the audit of bulk statements',
  [Account, Person, Clerk, Scrap],
  (t) => {
    async function historyOf(work) {
      await t.sql('delete from audit_log');
      await t.db.transaction(work);
      return [...(await t.db.execute(select([action, rowKey, changes]).from(trail.table).orderBy(id)))];
    }
    const fill = (session) =>
      session.insert(Account, [
        { id: 1, balance: 10, pin: '1234' },
        { id: 2, balance: 20 },
      ]);

    it('has a row for each row inserted, and none for another class', async () => {
      const history = await historyOf((session) => fill(session).then(() => session.insert(Scrap, [{ id: 1 }])));
      expect(history).toEqual([
        ['insert', '[1]', { id: { to: 1 }, amount: { to: 10 }, pin: { hidden: true } }],
        ['insert', '[2]', { id: { to: 2 }, amount: { to: 20 }, pin: { hidden: true } }],
      ]);
    });

    it('has what an update found and what SQL computed, and what a delete took', async () => {
      await t.db.transaction(fill);
      const history = await historyOf(async (session) => {
        await session
          .query(Account)
          .where(Account.c.balance.gt(10))
          .update({ balance: Account.c.balance.mul(2) });
        await session.execute(deleteFrom(Account).where(Account.c.id.eq(1)));
      });
      expect(history).toEqual([
        ['update', '[2]', { amount: { from: 20, to: 40 } }],
        ['delete', '[1]', { id: { from: 1 }, amount: { from: 10 }, pin: { hidden: true } }],
      ]);
    });

    it('has an upsert, an insert from a select, and a joined subclass', async () => {
      await t.db.transaction(fill);
      const history = await historyOf(async (session) => {
        await session.upsert(Account, [{ id: 2, balance: 5 }]);
        await session.execute(
          insert(Account).from(
            select({ id: Account.c.id.add(10), balance: Account.c.balance })
              .from(Account)
              .where(Account.c.id.eq(2)),
          ),
        );
        await session.insert(Clerk, [{ desk: 1 }]);
        await session
          .query(Clerk)
          .allRows()
          .update({ desk: Clerk.c.desk.add(1) });
      });
      const [[clerk]] = await t.sql('select id from clerk');
      expect(history).toMatchObject([
        ['upsert', '[2]', { amount: { to: 5 } }],
        ['insert', '[12]', { amount: { to: 5 } }],
        ['insert', `[${clerk}]`, { 'clerk.desk': { to: 1 } }],
        ['update', `[${clerk}]`, { 'clerk.desk': { from: 1, to: 2 } }],
      ]);
    });

    it('has the key that an expression set', async () => {
      await t.db.transaction(fill);
      const rekey = update(Account)
        .set({ id: Account.c.id.add(10) })
        .where(Account.c.id.eq(1));
      expect(await historyOf((session) => session.execute(rekey))).toEqual([
        ['update', '[11]', { id: { from: 1, to: 11 } }],
      ]);
    });

    it.each([Person, Clerk])('has all the tables of a deleted row, as a flush has (%#)', async (Class) => {
      const clerk = () => t.db.transaction((session) => session.add(new Clerk({ id: 7, desk: 3 })));
      await clerk();
      const flushed = await historyOf(async (session) => session.delete(await session.get(Clerk, 7)));
      await clerk();
      expect(await historyOf((session) => session.query(Class).allRows().delete())).toEqual(flushed);
    });

    it('has nothing of a statement that failed, and a flush only once', async () => {
      await t.db.transaction(fill);
      const history = await historyOf(async (session) => {
        await session.savepoint(() => session.query(Account).allRows().update({ id: 7 })).catch(() => {});
        (await session.get(Account, 1)).balance = 11;
      });
      expect(history).toEqual([['update', '[1]', { amount: { from: 10, to: 11 } }]]);
    });
  },
  { plugins: [trail], tables: [trail.table] },
);
