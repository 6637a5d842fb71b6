import { entity, insert, integer, sql, text } from '@athanor/orm';
import { expect, it } from 'vitest';
import { suite } from '../support/suite.js';

class Entry extends entity('entry', { id: integer().primaryKey(), note: text().default('') }) {}

const BOOK = {
  postgres: 'create function book() returns int language sql as $$ insert into entry (id) values (1) returning id $$',
  mysql:
    'create function book() returns int deterministic modifies sql data begin insert into entry (id) values (1); return 1; end',
};

suite('a raw select in a session', [Entry], (t) => {
  it.each([
    'select count(*), coalesce(max(id), 0), nullif(sign(1), 0) from entry',
    '/* why */ -- how\nselect 1',
    'with c (a) as (select 1) select a from c',
    "select 'for update' as a, 'into' as b",
  ])('holds no connection if it only reads: %j', async (text) => {
    await t.session().execute(sql`${sql.raw(text)}`);
    expect(t.db.engine.connections.inUse).toBe(0);
  });

  it.skipIf(t.kind === 'sqlite')('is undone by a rollback if it calls a function that writes', async () => {
    await t.sql(BOOK[t.kind]);
    const session = t.session();
    for (const text of ['select book()', 'select book -- why\n()', "with c as (select '--', BOOK()) select * from c"]) {
      await session.execute(sql.raw(text));
      expect(await session.query(Entry).count()).toBe(1);
      await session.rollback();
      expect(await t.sql('select id from entry')).toEqual([]);
    }
  });

  it.skipIf(t.kind === 'sqlite').each([
    { postgres: "select set_config('app.user', '7', true)", mysql: 'select @app_user := 7' },
    { postgres: 'select pg_advisory_xact_lock(7)', mysql: "select release_lock('seven')" },
    { postgres: 'select id from entry for update', mysql: 'select id from entry for update' },
  ])('joins the transaction if it sets or locks something: $postgres', async (texts) => {
    await t.session().execute(sql.raw(texts[t.kind]));
    expect(t.db.engine.connections.inUse).toBe(1);
  });

  it('sorts by a fragment that ends with its direction', async () => {
    await t.save(new Entry({ id: 1, note: 'a' }), new Entry({ id: 2, note: 'bb' }));
    const sorted = await t.session().query(Entry).orderBy(sql`length(${Entry.c.note}) desc`).all();
    expect(sorted.map(({ id }) => id)).toEqual([2, 1]);
  });
});

suite(
  'raw SQL that ends a transaction',
  [Entry],
  (t) => {
    it.each([
      ['by DDL in a procedure', 'call tidy()', 'create procedure tidy() drop table if exists absent'],
      ['and begins another', 'call renew()', 'create procedure renew() begin commit; start transaction; end'],
      ['and then fails', 'call sulk()', "create procedure sulk() begin commit; signal sqlstate '45000'; end"],
      ['behind a comment', '# a comment\ndrop table if exists absent'],
    ])('%s is an error, after which nothing commits by itself', async (_, text, procedure) => {
      if (procedure) await t.sql(procedure);
      const outcome = t.db.engine.transaction(async (transaction) => {
        await expect(transaction.execute(sql.raw(text))).rejects.toMatchObject({ code: 'IMPLICIT_COMMIT' });
        await transaction.execute(insert(Entry).values({ id: 1 }));
        throw new Error('undo');
      });
      await expect(outcome).rejects.toThrow(procedure ? /aborted this transaction/ : 'undo');
      expect(await t.sql('select id from entry')).toEqual([]);
    });

    it('passes none that it has begun to the next borrower', async () => {
      await t.sql('create procedure linger() start transaction');
      await expect(t.db.execute(sql`call linger()`)).rejects.toMatchObject({ code: 'RAW_TRANSACTION_CONTROL' });
      await t.db.execute(insert(Entry).values({ id: 1 }));
      expect(await t.sql('select id from entry')).toEqual([[1]]);
    });
  },
  { kinds: ['mysql'] },
);
