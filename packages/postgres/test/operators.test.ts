import {
  array,
  createEngine,
  insert,
  integer,
  json,
  select,
  sql,
  sqlObject,
  table,
  text,
  varchar,
} from '@athanor/core';
import {
  containedBy,
  contains,
  distance,
  matches,
  matchRank,
  overlaps,
  postgres,
  toTsvector,
  tsvector,
  vector,
} from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { afterAll, beforeAll, expect, it } from 'vitest';

const english = { language: 'english' };
const post = table(
  'post',
  {
    id: integer().primaryKey(),
    title: text(),
    words: tsvector().computed((c) => toTsvector(c.title, english)),
    tags: array(varchar(9)),
    scores: array(integer({ bits: 16 })),
    doc: json(),
  },
  {
    indexes: (c) => [
      ...['words', 'tags', 'scores', 'doc'].map((key) => ({ name: `by_${key}`, on: [key], using: 'gin' })),
      { name: 'by_title', on: [toTsvector(c.title, english)], using: 'gin' },
    ],
  },
);

const METRICS = {
  euclidean: 'vector_l2_ops',
  cosine: 'vector_cosine_ops',
  innerProduct: 'vector_ip_ops',
  taxicab: 'vector_l1_ops',
};
const point = table(
  'point',
  { id: integer().primaryKey(), at: vector(2) },
  {
    indexes: Object.entries(METRICS).map(([name, operatorClass]) => ({
      name,
      on: [{ term: 'at', operatorClass }],
      using: 'hnsw',
      with: { m: 8 },
    })),
  },
);

describeDatabases(
  'operators',
  (scratch) => {
    let engine;
    beforeAll(async () => {
      engine = createEngine({ dialect: postgres(scratch.url) });
      await engine.createAll([post]);
      await engine.execute(
        insert(post).values([
          { id: 1, title: 'Cats chase cats', tags: ['a', 'b'], scores: [1, 2], doc: { kind: 'x', n: [1, 2] } },
          { id: 2, title: 'A dog and a cat', tags: ['b'], scores: [3], doc: { kind: 'y' } },
          { id: 3, title: 'Dogs', tags: ['c'], scores: [], doc: ['n'] },
        ]),
      );
    });
    afterAll(() => engine.close());

    /** The ids that a query gives, and its plan where a scan of the table is the last resort. */
    const run = (query) =>
      engine.transaction(async (tx) => {
        await tx.execute(sql`set local enable_seqscan = off`);
        const ids = (await tx.execute(query)).map(({ id }) => id);
        return { ids, plan: (await tx.run(sql`explain ${query}`)).rows.join('\n') };
      });

    const { c } = post;
    it.each([
      ['by_words', matches(c.words, 'cat -dog', english), [1]],
      ['by_words', matches(c.words, 'chase:* | dog', { ...english, syntax: 'tsquery' }), [1, 2, 3]],
      ['by_title', matches(c.title, 'dogs', english), [2, 3]],
      ['by_tags', contains(c.tags, ['b', 'a']), [1]],
      ['by_tags', containedBy(c.tags, ['b', 'c', 'too long to store']), [2, 3]],
      ['by_tags', overlaps(c.tags, ['a', 'c']), [1, 3]],
      ['by_scores', overlaps(c.scores, [3]), [2]],
      ['by_doc', contains(c.doc, { n: [2] }), [1]],
      ['by_doc', overlaps(c.doc, ['n', 'other']), [1, 3]],
    ])('find their rows through %s (%#)', async (index, condition, expected) => {
      const { ids, plan } = await run(select({ id: c.id }).from(post).where(condition));
      expect(ids.sort()).toEqual(expected);
      expect(plan).toContain(`Index Scan on ${index}`);
    });

    it('rank the better match first', async () => {
      const query = select({ id: c.id })
        .from(post)
        .orderBy(matchRank(c.words, 'cat', english).desc());
      expect((await run(query)).ids).toEqual([1, 2, 3]);
    });

    it('find the nearest vectors through an HNSW index of each metric', async ({ skip }) => {
      if ((await scratch.sql("select 1 from pg_available_extensions where name = 'vector'")).length === 0)
        skip('pgvector is not installed');
      await engine.createAll([point, sqlObject('vector', 'create extension vector')]);
      await engine.execute(
        insert(point).values([
          { id: 1, at: [1, 0.1] },
          { id: 2, at: [9, 0] },
          { id: 3, at: [0, 1] },
        ]),
      );
      expect((await engine.execute(select().from(point).where(point.c.id.eq(1))))[0].at).toEqual([1, 0.1]);
      for (const [metric, nearest] of Object.entries({ euclidean: 1, cosine: 2, innerProduct: 2, taxicab: 1 })) {
        const { ids, plan } = await run(
          select({ id: point.c.id })
            .from(point)
            .orderBy(distance(point.c.at, [1, 0], metric))
            .limit(1),
        );
        expect(ids).toEqual([nearest]);
        expect(plan).toMatch(new RegExp(`Index Scan using "?${metric}`));
      }
    });

    it('refuse what they do not apply to, and another database', async () => {
      expect(() => contains(c.title, ['a'])).toThrow(/takes json or array/);
      expect(() => distance(point.c.at, [1, 2, 3], 'cosine')).toThrow(/2 numbers/);
      const other = createEngine({ dialect: sqlite(':memory:') });
      await expect(other.execute(select({ id: c.id }).from(post).where(contains(c.doc, {})))).rejects.toMatchObject({
        code: 'UNSUPPORTED_FEATURE',
      });
      await other.close();
    });
  },
  ['postgres'],
);
