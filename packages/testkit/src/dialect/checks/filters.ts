import assert from 'node:assert/strict';
import { concat, not, or, placeholder, prepare, select, sql, tuple } from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, range } from '../check.js';
import { author, book, inLibrary } from '../library.js';

const authors = select([author.c.id]).from(author);
const books = select([book.c.id]).from(book);

export const filterChecks: DialectCheck[] = inLibrary([
  {
    name: 'compares tuples',
    async run({ engine }) {
      const key = tuple(book.c.pages, book.c.title);
      const sorted = books.orderBy(book.c.id);
      await assertColumn(engine, sorted.where(key.gt([300, 'Birch'])), [3]);
      await assertColumn(engine, sorted.where(key.lte([201, 'Elm'])), [1, 4, 5]);
      await assertColumn(engine, sorted.where(key.eq([300, 'Birch'])), [2]);
      await assertColumn(
        engine,
        sorted.where(
          key.in([
            [300, 'Cedar'],
            [100, 'Ash'],
            [50, 'Ash'],
          ]),
        ),
        [1, 3],
      );
      await assertColumn(
        engine,
        sorted.where(
          key.notIn([
            [300, 'Cedar'],
            [100, 'Ash'],
          ]),
        ),
        [2, 4, 5],
      );
    },
  },
  {
    name: 'takes null in a look-up or a list to mean IS NULL',
    async run({ engine }) {
      const { born } = author.c;
      const sorted = authors.orderBy(author.c.id);
      await assertColumn(engine, sorted.where(born.eq(null)), [2]);
      await assertColumn(engine, sorted.where(author.c.name.eq(null)), []);
      await assertColumn(engine, sorted.where(born.in([null, 1940])), [2, 3]);
      await assertColumn(engine, sorted.where(born.notIn([null, 1940])), [1, 4]);
      await assertColumn(engine, sorted.where(born.isDistinctFrom(1940)), [1, 2, 4]);
      await assertColumn(engine, sorted.where(born.isNotDistinctFrom(null)), [2]);
      await assertColumn(engine, sorted.where(born.in([1940, 2 ** 40])), [3]);
      await assertColumn(engine, sorted.where(born.in([])), []);
      await assertColumn(engine, sorted.where(born.notIn([])), [1, 2, 3, 4]);
    },
  },
  {
    name: 'takes lists of 100,000 values, and 5,000 conditions',
    async run({ engine }) {
      const many = range(100_000).map((i) => i + 3);
      const sorted = books.orderBy(book.c.id);
      await assertColumn(engine, sorted.where(book.c.id.in(many)), [3, 4, 5]);
      await assertColumn(engine, sorted.where(book.c.id.notIn(many)), [1, 2]);
      await assertColumn(engine, sorted.where(book.c.title.in([...many.map(String), 'Elm', 'ash'])), [5]);
      await assertColumn(
        engine,
        sorted.where(concat(book.c.title, '!').in([...many.slice(-25_000).map(String), 'Elm!'])),
        [5],
      );
      await assertColumn(engine, sorted.where(book.c.price.in(many.map(String))), [4]);
      await assertColumn(
        engine,
        sorted.where(tuple(book.c.id, book.c.title).in(many.map((i): [number, string] => [i, 'Date']))),
        [4],
      );
      await assertColumn(engine, sorted.where(or(...many.slice(1, 5001).map((i) => book.c.id.eq(i)))), [4, 5]);
    },
  },
  {
    name: 'runs a prepared statement with other values each time',
    async run({ engine }) {
      const matching = prepare(
        books
          .where(book.c.authorId.in(placeholder('authors')))
          .where(not(tuple(book.c.id, book.c.title).in(placeholder('except'))))
          .where(book.c.price.gte(placeholder('price')))
          .orderBy(book.c.id)
          .limit(placeholder('limit')),
      );
      const ids = async (values: Record<string, unknown>): Promise<unknown[]> =>
        (await engine.execute(matching, { values })).flat();
      assert.deepEqual(await ids({ authors: [1, 2, 3], except: [], price: '0.2', limit: 2 }), [2, 3]);
      assert.deepEqual(await ids({ authors: [1], except: [[2, 'Birch']], price: '0', limit: 9 }), [1, 5]);
      assert.deepEqual(await ids({ authors: [], except: [], price: '0', limit: 9 }), []);
      await assert.rejects(ids({ authors: [1], except: [], price: null, limit: 9 }), { code: 'INVALID_VALUE' });
    },
  },
  {
    name: 'binds the values of the sql tag, and reads its result by name',
    async run({ engine }) {
      const hostile = "Ada' or '1' = '1";
      const byName = (name: string) =>
        sql`select ${author.c.name}, count(*) as n from ${author} where ${author.c.name} = ${name} group by 1`;
      await assertRows(engine, byName('Ada'), [{ name: 'Ada', n: 1 }]);
      await assertRows(engine, byName(hostile), []);
      await assertColumn(
        engine,
        books.where(sql`${book.c.id} = ${1} or ${book.c.id} = ${2} -- both`).where(book.c.pages.gt(100)),
        [2],
      );
      await assertColumn(engine, sql`select count(*) from ${book} where ${null} is null and not (${'x'} is null)`, [5]);
      const prices = sql`select ${sql.identifier('price')} from ${book} where id in (${sql.join([1, 4])}) order by id`;
      const typed = await engine.run(prices, { resultTypes: (names) => names.map((name) => book.column(name).type) });
      assert.deepEqual([typed.columns, typed.rows], [['price'], [['0.10'], ['10.00']]]);
    },
  },
  {
    name: 'keeps apart aliases that agree in their first 63 bytes',
    async run({ engine }) {
      const [one, two] = [`${'é'.repeat(40)}1`, `${'é'.repeat(40)}2`] as const;
      const [a, b] = [author.as(one), author.as(two)];
      const inner = select({ [one]: a.c.name, [two]: b.c.name })
        .from(a)
        .join(b, b.c.mentorId.eq(a.c.id))
        .where(a.c.id.eq(1));
      await assertRows(engine, select().from(inner.as('pair')), [{ [one]: 'Ada', [two]: 'Bo' }]);
    },
  },
]);
