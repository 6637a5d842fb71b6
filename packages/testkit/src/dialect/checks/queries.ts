import assert from 'node:assert/strict';
import {
  and,
  avg,
  concat,
  count,
  cte,
  exists,
  lag,
  length,
  max,
  min,
  not,
  or,
  param,
  rank,
  recursiveCte,
  rowNumber,
  select,
  sum,
  update,
} from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck } from '../check.js';
import { author, book, inLibrary } from '../library.js';

const authors = select([author.c.id]).from(author);
const books = select([book.c.id]).from(book);
const wrote = book.c.authorId.eq(author.c.id);

export const queryChecks: DialectCheck[] = inLibrary([
  {
    name: 'keeps the first row of each group, in any order',
    async run({ engine }) {
      const { authorId, pages, title } = book.c;
      const longest = select({ title }).from(book).distinctOn(authorId);
      await assertColumn(engine, longest.orderBy(authorId.desc(), pages.desc()), ['Date', 'Cedar', 'Birch']);
      await assertColumn(engine, longest.orderBy(pages.desc(), title.desc()).limit(2), ['Cedar', 'Birch']);
      const named = longest.orderBy(authorId, pages).as('shortest');
      await assertColumn(engine, select().from(named).orderBy(named.c.title), ['Ash', 'Cedar', 'Date']);
    },
  },
  {
    name: 'joins a subquery that reads the row beside it',
    orRefuses: 'lateralJoins',
    async run({ engine }) {
      const longest = select({ title: book.c.title })
        .from(book)
        .where(wrote)
        .orderBy(book.c.pages.desc())
        .limit(2)
        .as('longest');
      const titles = select([longest.c.title]).from(author).orderBy(author.c.id, longest.c.title);
      await assertColumn(engine, titles.leftJoinLateral(longest), ['Birch', 'Elm', 'Cedar', 'Date', null]);
      await assertColumn(engine, titles.joinLateral(longest, longest.c.title.ne('Elm')), ['Birch', 'Cedar', 'Date']);
    },
  },
  {
    name: 'updates from a subquery, and from its own table as it was',
    async run({ engine }) {
      const totals = select({ id: book.c.authorId, pages: sum(book.c.pages) })
        .from(book)
        .groupBy(book.c.authorId)
        .as('totals');
      const byTotals = update(author).set({ born: totals.c.pages }).from(totals).where(totals.c.id.eq(author.c.id));
      assert.equal((await engine.execute(byTotals)).rowCount, 3);
      const mentor = author.as('mentor');
      await engine.execute(
        update(author).set({ born: mentor.c.born }).from(mentor).where(mentor.c.id.eq(author.c.mentorId)),
      );
      await assertColumn(engine, select([author.c.born]).from(author).orderBy(author.c.id), [601, 601, 300, 50]);
    },
  },
  {
    name: 'joins tables and aliases, with nulls from an outer join',
    async run({ engine }) {
      const mentor = author.as('mentor');
      const pairs = select({ name: author.c.name, mentor: mentor.c.name }).from(author);
      const on = mentor.c.id.eq(author.c.mentorId);
      await assertRows(engine, pairs.leftJoin(mentor, on).orderBy(mentor.c.name).limit(2), [
        { name: 'Ada', mentor: null },
        { name: 'Bo', mentor: 'Ada' },
      ]);
      await assertColumn(engine, pairs.join(mentor, on).orderBy(author.c.id), ['Bo', 'Cy', 'Di']);
      await assertColumn(engine, pairs.rightJoin(mentor, on).orderBy(author.c.name), [null, 'Bo', 'Cy', 'Di']);
      await assertColumn(engine, select([count()]).from(author).crossJoin(book), [20]);
    },
  },
  {
    name: 'keeps the unmatched rows of both sides in a full join',
    orRefuses: 'fullJoin',
    run: ({ engine }) =>
      assertColumn(
        engine,
        select([count()])
          .from(author)
          .fullJoin(book, and(wrote, book.c.pages.gt(250))),
        [2 + 2 + 3],
      ),
  },
  {
    name: 'runs subqueries as values, lists, sources and tests, correlated too',
    async run({ engine }) {
      const written = select([count()]).from(book).where(wrote);
      await assertColumn(engine, select([written]).from(author).orderBy(author.c.id), [3, 1, 1, 0]);
      await assertColumn(engine, authors.where(not(exists(books.where(wrote)))), [4]);
      await assertColumn(engine, books.where(book.c.pages.eq(select([min(book.c.pages)]).from(book))), [4]);
      const longest = select([book.c.authorId]).from(book).orderBy(book.c.pages.desc()).limit(2);
      await assertColumn(engine, authors.where(author.c.id.in(longest)).orderBy(author.c.id), [1, 2]);
      const totals = select({ id: book.c.authorId, pages: sum(book.c.pages) })
        .from(book)
        .groupBy(book.c.authorId)
        .as('totals');
      await assertRows(engine, select().from(totals).where(totals.c.pages.gt(300)), [{ id: 1, pages: 601 }]);
    },
  },
  {
    name: 'groups, filters groups, and aggregates exactly',
    async run({ engine }) {
      const figures = select({
        n: count(),
        sizes: count(book.c.pages).distinct(),
        long: count().filter(book.c.pages.gt(200)),
        total: sum(book.c.price),
        mean: avg(book.c.pages),
        top: max(book.c.price),
      }).from(book);
      await assertRows(engine, figures, [{ n: 5, sizes: 4, long: 3, total: '120.34', mean: 190.2, top: '100.05' }]);
      await assertRows(engine, figures.where(or()), [{ n: 0, sizes: 0, long: 0, total: null, mean: null, top: null }]);
      const byAuthor = select([book.c.authorId]).from(book).groupBy(book.c.authorId);
      await assertColumn(engine, byAuthor.having(sum(book.c.price).gte('10')).orderBy(sum(book.c.price)), [3, 1]);
      const hundreds = book.c.pages.intDiv(100);
      const someHundreds = select([count()])
        .from(book)
        .where(book.c.id.in([2, 3, 4]))
        .groupBy(hundreds);
      await assertColumn(engine, someHundreds.having(hundreds.gt(0)), [2]);
      await assertRows(
        engine,
        select([hundreds, count()]).from(book).groupBy(hundreds).orderBy(hundreds.desc()).limit(2),
        [
          [3, 2],
          [2, 1],
        ],
      );
      await assertColumn(
        engine,
        select([book.c.pages]).from(book).distinct().orderBy(book.c.pages).offset(2),
        [201, 300],
      );
    },
  },
  {
    name: 'sorts null as the smallest value, unless told otherwise',
    async run({ engine }) {
      const { born } = author.c;
      await assertColumn(engine, authors.orderBy(born), [2, 3, 1, 4]);
      await assertColumn(engine, authors.orderBy(born.desc()), [4, 1, 3, 2]);
      await assertColumn(engine, authors.orderBy(born.asc().nullsLast()), [3, 1, 4, 2]);
      await assertColumn(engine, authors.orderBy(born.desc().nullsFirst()), [2, 4, 1, 3]);
    },
  },
  {
    name: 'combines queries as sets, from left to right, pairing columns by key',
    async run({ engine }) {
      const all = select({ id: author.c.id }).from(author);
      const writers = select({ id: book.c.authorId }).from(book);
      const first = all.orderBy(author.c.id).limit(1);
      await assertColumn(engine, all.except(writers), [4]);
      await assertColumn(
        engine,
        writers
          .union(all)
          .orderBy((c) => c.id.desc())
          .limit(2),
        [4, 3],
      );
      await assertColumn(engine, all.union(writers).intersect(first), [1]);
      await assertColumn(engine, select([count()]).from(writers.unionAll(all).as('both')), [9]);
      const years = select({ year: author.c.born }).from(author);
      await assertColumn(
        engine,
        years.union(years).orderBy((c) => c.year.asc().nullsLast()),
        [1940, 1950, 1990, null],
      );
      const left = select({ a: book.c.id, b: book.c.price }).from(book).where(book.c.id.eq(4));
      const right = select({ b: book.c.price.mul('0.5'), a: book.c.pages })
        .from(book)
        .where(book.c.id.eq(3));
      await assertRows(
        engine,
        left.union(right).orderBy((c) => c.b),
        [
          { a: 300, b: '4.995' },
          { a: 4, b: '10.000' },
        ],
      );
    },
  },
  {
    name: 'keeps no value of a union in the statement cache',
    async run({ engine }) {
      const namesFor = (tenant: number) =>
        select({ name: author.c.name })
          .from(author)
          .where(author.c.id.eq(tenant))
          .union(select({ name: book.c.title }).from(book).where(book.c.authorId.eq(tenant)))
          .orderBy((c) => c.name);
      await assertColumn(engine, namesFor(2), ['Bo', 'Cedar']);
      await assertColumn(engine, namesFor(3), ['Cy', 'Date']);
    },
  },
  {
    name: 'defines a CTE once, before those that use it',
    async run({ engine }) {
      const long = cte('long_books', select().from(book).where(book.c.pages.gt(200)));
      const cheap = cte('cheap', select({ id: long.c.id }).from(long).where(long.c.price.lt('10')));
      const again = long.as('again');
      const titles = select([again.c.title]).from(cheap).join(again, again.c.id.eq(cheap.c.id));
      await assertColumn(engine, titles.orderBy(again.c.id), ['Birch', 'Cedar']);
    },
  },
  {
    name: 'follows a recursive CTE to its end, however many steps that takes',
    async run({ engine }) {
      const line = recursiveCte(
        'line',
        select({ id: author.c.id, depth: param(0) })
          .from(author)
          .where(author.c.id.eq(2)),
        (self) =>
          select({ id: author.c.id, depth: self.c.depth.add(1) })
            .from(author)
            .join(self, author.c.mentorId.eq(self.c.id)),
      );
      await assertRows(engine, select([line.c.id, line.c.depth]).from(line).orderBy(line.c.id), [
        [2, 0],
        [3, 1],
        [4, 2],
      ]);
      const start = select({ id: book.c.id, path: book.c.title, spent: book.c.price })
        .from(book)
        .where(book.c.id.eq(1));
      const walk = recursiveCte('walk', start, (self) =>
        select({
          id: book.c.id,
          path: concat(self.c.path, '-'.repeat(20), book.c.title),
          spent: self.c.spent.add(book.c.price),
        })
          .from(book)
          .join(self, book.c.id.eq(self.c.id.add(1))),
      );
      await assertRows(
        engine,
        select([length(walk.c.path), walk.c.spent])
          .from(walk)
          .where(walk.c.id.eq(5)),
        [[100, '120.34']],
      );
      const numbers = recursiveCte('numbers', select({ n: param(1) }), (self) =>
        select({ n: self.c.n.add(1) })
          .from(self)
          .where(self.c.n.lt(2500)),
      );
      await assertColumn(engine, select([count()]).from(numbers), [2500]);
    },
  },
  {
    name: 'computes window functions',
    async run({ engine }) {
      const { id, authorId, pages, price } = book.c;
      const windows = select([
        rowNumber().over({ partitionBy: authorId, orderBy: id }),
        rank().over({ orderBy: pages.desc() }),
        lag(price).over({ orderBy: id }),
        sum(price).over({ orderBy: id, rows: [-1, 0] }),
      ]);
      await assertRows(engine, windows.from(book).orderBy(id), [
        [1, 4, null, '0.10'],
        [2, 1, '0.10', '0.30'],
        [1, 1, '0.20', '10.19'],
        [1, 5, '9.99', '19.99'],
        [3, 3, '10.00', '110.05'],
      ]);
    },
  },
]);
