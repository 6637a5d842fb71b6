import assert from 'node:assert/strict';
import { and, count, cte, deleteFrom, insert, integer, max, select, table, update, uuid, varchar } from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, type DialectContext, range } from '../check.js';

const item = table('tk_item', {
  id: integer().primaryKey().generated(),
  code: varchar(20).unique(),
  stock: integer().default(7),
  spare: integer().nullable(),
});
const { id, code, stock, spare } = item.c;
const stocks = select([code, stock]).from(item).orderBy(code);

async function createItems({ engine, create }: DialectContext): Promise<void> {
  await create(item);
  await engine.execute(
    insert(item).values([
      { code: 'a', stock: 1, spare: 10 },
      { code: 'b', stock: 2, spare: 20 },
    ]),
  );
}

const checks: DialectCheck[] = [
  {
    name: 'counts the rows that a write inserts, matches or deletes',
    async run({ engine }) {
      assert.equal((await engine.execute(insert(item).values([{ code: 'c' }, { code: 'd' }]))).rowCount, 2);
      assert.equal((await engine.execute(insert(item).values([]))).rowCount, 0);
      assert.equal((await engine.execute(update(item).set({ stock: 7 }).where(stock.gt(1)))).rowCount, 3);
      assert.equal((await engine.execute(deleteFrom(item).where(stock.eq(7)))).rowCount, 3);
      assert.equal((await engine.execute(select().from(item))).rowCount, 1);
    },
  },
  {
    name: 'touches no row when a filter is undefined, empty or missing',
    async run({ engine }) {
      const missing = undefined as never;
      await assert.rejects(async () => engine.execute(deleteFrom(item).where(code.eq(missing))), {
        code: 'INVALID_VALUE',
      });
      await assert.rejects(async () => engine.execute(deleteFrom(item).where(missing)), { code: 'INVALID_STATEMENT' });
      await assert.rejects(engine.execute(deleteFrom(item).where(and())), { code: 'MISSING_WHERE' });
      await assert.rejects(engine.execute(deleteFrom(item)), { code: 'MISSING_WHERE' });
      await assert.rejects(engine.execute(update(item).set({ stock: 0 })), { code: 'MISSING_WHERE' });
      await assertRows(engine, stocks, [
        ['a', 1],
        ['b', 2],
      ]);
      assert.equal((await engine.execute(deleteFrom(item).allRows())).rowCount, 2);
    },
  },
  {
    name: 'inserts rows with different columns, and numbers later rows past keys that were given',
    async run({ engine }) {
      await engine.execute(
        insert(item).values([{ code: 'c' }, { id: 0, code: 'd', spare: 1 }, { id: 500, code: 'e' }]),
      );
      await engine.execute(insert(item).values({ code: 'f' }));
      await assertRows(engine, select([code, spare]).from(item).where(stock.eq(7)).orderBy(id), [
        ['d', 1],
        ['c', null],
        ['e', null],
        ['f', null],
      ]);
      await assertColumn(
        engine,
        select([id])
          .from(item)
          .where(code.in(['d', 'e']))
          .orderBy(id),
        [0, 500],
      );
    },
  },
  {
    name: 'inserts more rows than one statement holds, all or none',
    async run({ engine }) {
      const rows = range(23_000).map((i) => ({ code: `c${i}`, stock: i, spare: i }));
      await assert.rejects(engine.execute(insert(item).values([...rows.slice(0, 2500), { code: 'a' }])), {
        code: 'UNIQUE_VIOLATION',
      });
      await assertColumn(engine, select([count()]).from(item), [2]);
      assert.equal((await engine.execute(insert(item).values(rows))).rowCount, rows.length);
    },
  },
  {
    name: 'inserts from a select, and writes by subqueries and CTEs',
    async run({ engine, create }) {
      const copy = item.copy('tk_item_copy');
      await create(copy);
      const low = cte('low', select({ code }).from(item).where(stock.lt(2)));
      assert.equal((await engine.execute(insert(copy).from(select({ spare: stock, code }).from(item)))).rowCount, 2);
      await engine.execute(deleteFrom(copy).where(copy.c.code.in(select([low.c.code]).from(low))));
      await engine.execute(
        update(copy)
          .set({
            stock: select([max(spare)])
              .from(item)
              .where(code.eq(copy.c.code)),
          })
          .allRows(),
      );
      await assertRows(engine, select([copy.c.code, copy.c.stock, copy.c.spare]).from(copy), [['b', 20, 2]]);
    },
  },
  {
    name: 'gives every assignment the row as it was',
    async run({ engine }) {
      await engine.execute(update(item).set({ stock: 11, spare: stock }).where(code.eq('a')));
      await assertRows(engine, select([stock, spare]).from(item).where(code.eq('a')), [[11, 1]]);
    },
  },
  {
    name: 'swaps two columns',
    orRefuses: 'simultaneousAssignment',
    async run({ engine }) {
      await engine.execute(update(item).set({ stock: spare, spare: stock }).allRows());
      await assertRows(engine, stocks, [
        ['a', 10],
        ['b', 20],
      ]);
    },
  },
  {
    name: 'returns inserted rows',
    orRefuses: 'insertReturning',
    run: ({ engine }) =>
      assertRows(
        engine,
        insert(item)
          .values({ code: 'c' })
          .returning({ code, next: stock.add(1) }),
        [{ code: 'c', next: 8 }],
      ),
  },
  {
    name: 'returns updated rows',
    orRefuses: 'updateReturning',
    run: ({ engine }) =>
      assertRows(
        engine,
        update(item)
          .set({ stock: stock.mul(5) })
          .where(code.eq('b'))
          .returning([stock]),
        [[10]],
      ),
  },
  {
    name: 'returns deleted rows',
    orRefuses: 'deleteReturning',
    run: ({ engine }) => assertRows(engine, deleteFrom(item).where(code.eq('b')).returning({ spare }), [{ spare: 20 }]),
  },
  {
    name: 'upserts, and counts each row once',
    async run({ engine }) {
      const upsert = insert(item).values([
        { code: 'a', stock: 5 },
        { code: 'b', stock: 0 },
        { code: 'c', stock: 3 },
      ]);
      const result = await engine.execute(
        upsert.onConflict('code').doUpdate((excluded) => ({ stock: stock.add(excluded.stock) })),
      );
      assert.equal(result.rowCount, 3);
      assert.equal(
        (await engine.execute(insert(item).values({ code: 'c' }).onConflict(code).doUpdate({ stock: 4 }))).rowCount,
        1,
      );
      await assertRows(engine, stocks, [
        ['a', 6],
        ['b', 2],
        ['c', 4],
      ]);
    },
  },
  {
    name: 'upserts on a condition',
    orRefuses: 'onConflict',
    async run({ engine }) {
      const rows = insert(item)
        .values([
          { code: 'a', stock: 2 },
          { code: 'b', stock: 1 },
        ])
        .onConflict(code);
      const result = await engine.execute(
        rows.doUpdate((row) => ({ stock: row.stock }), { where: (row) => row.stock.gt(stock) }),
      );
      assert.equal(result.rowCount, 1);
      await assertRows(engine, stocks, [
        ['a', 2],
        ['b', 2],
      ]);
    },
  },
  {
    name: 'upserts on any unique key',
    orRefuses: 'upsertOnAnyKey',
    async run({ engine }) {
      await engine.execute(insert(item).values({ id: 90, code: 'a' }).onConflict().doUpdate({ stock: 9 }));
      await assertRows(engine, stocks, [
        ['a', 9],
        ['b', 2],
      ]);
    },
  },
  {
    name: 'never takes a clash on another key for the conflict that was named',
    async run({ engine }) {
      const clash = insert(item).values({ id: 90, code: 'a' }).onConflict(id);
      for (const statement of [clash.doUpdate({ stock: 9 }), clash.doNothing()]) {
        await assert.rejects(engine.execute(statement), { code: /^(UNIQUE_VIOLATION|UNSUPPORTED_FEATURE)$/ });
      }
      await assertRows(engine, stocks, [
        ['a', 1],
        ['b', 2],
      ]);
    },
  },
  {
    name: 'skips conflicting rows without hiding other errors, and does not count them',
    async run({ engine }) {
      assert.equal(
        (
          await engine.execute(
            insert(item)
              .values([{ code: 'a' }, { code: 'c' }, { code: 'b' }])
              .onConflict()
              .doNothing(),
          )
        ).rowCount,
        1,
      );
      const broken = insert(item).values([{ code: 'a' }, { code: 'd' }, { code: null as never }]);
      await assert.rejects(engine.execute(broken.onConflict().doNothing()), { code: 'NOT_NULL_VIOLATION' });
      await assertRows(engine, stocks, [
        ['a', 1],
        ['b', 2],
        ['c', 7],
      ]);
    },
  },
  {
    name: 'skips the conflicting rows of a select',
    orRefuses: 'onConflict',
    async run({ engine }) {
      const again = insert(item).from(select({ code }).from(item)).onConflict(code).doNothing();
      assert.equal((await engine.execute(again)).rowCount, 0);
    },
  },
  {
    name: 'returns only the stored rows of an insert that skips some, each with its own key',
    orRefuses: 'insertReturning',
    async run({ engine }) {
      const rows = insert(item).values(['a', 'x', 'b', 'y'].map((value) => ({ code: value })));
      const returned = await engine.execute(rows.onConflict(code).doNothing().returning({ id, code }));
      await assertRows(
        engine,
        select({ id, code }).from(item).where(code.gt('b')).orderBy(id),
        returned.toSorted((a, b) => a.id - b.id),
      );
      assert.equal(returned.rowCount, 2);
    },
  },
  {
    name: 'calls a default or onUpdate function for each row and each run',
    async run({ engine, create }) {
      let calls = 0;
      const t = table('tk_auto', {
        id: uuid().primaryKey().generated(),
        n: integer().nullable(),
        edits: integer()
          .default(0)
          .onUpdate(() => ++calls),
      });
      await create(t);
      const two = insert(t).values([{}, {}]);
      await engine.execute(two);
      await engine.execute(two);
      const edit = update(t).set({ n: 1 }).allRows();
      await engine.execute(edit);
      await engine.execute(edit);
      await assertRows(engine, select([count(t.c.id).distinct(), max(t.c.edits)]).from(t), [[4, 2]]);
    },
  },
];

export const writeChecks: DialectCheck[] = checks.map((check) => ({
  ...check,
  run: (context) => createItems(context).then(() => check.run(context)),
}));
