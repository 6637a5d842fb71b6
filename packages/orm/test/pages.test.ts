import { datePart, sql } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { Author, Comment, entities, Post, refusal } from './support/blog.js';
import { suite } from './support/suite.js';

const ORDERS = {
  'the key': () => [],
  'a derived attribute': () => [Post.c.commentCount.desc()],
  'instants with nulls': () => [Post.c.at.desc(), Post.c.title],
  'nulls placed': () => [Post.c.at.asc().nullsLast()],
  'an expression': () => [datePart('second', Post.c.at).desc().nullsFirst()],
  'a column of a to-one': () => [Author.c.name.desc()],
};

suite('pages', entities, (t) => {
  beforeEach(async () => {
    const authors = [null, new Author({ name: 'Ada' }), new Author({ name: 'Bo' })];
    const post = (n) =>
      new Post({
        id: n + 1,
        title: `t${n % 2}`,
        at: n % 4 === 0 ? null : new Date((n % 3) * 1000),
        author: authors[n % 3],
        comments: Array.from({ length: n % 3 }, () => new Comment({ body: '' })),
      });
    await t.save(...Array.from({ length: 8 }, (_, n) => post(n)));
  });
  const ids = ({ items }) => items.map(({ id }) => id);

  it.each(Object.keys(ORDERS))('go forward and then back the same way, by %s', async (order) => {
    const tracked = t
      .session()
      .query(Post)
      .leftJoin(Post.c.author)
      .orderBy(...ORDERS[order]());
    const all = (await tracked.orderBy(Post.c.id).all()).map(({ id }) => id);
    for (const query of [tracked, tracked.select('id').plain()]) {
      const forward = [await query.page({ size: 3, total: true })];
      while (forward.at(-1).next) forward.push(await query.page({ size: 3, after: forward.at(-1).next, total: true }));
      expect(forward.flatMap(ids)).toEqual(all);
      expect(forward.map(({ total, previous }) => [total, previous === null])).toEqual([
        [8, true],
        [8, false],
        [8, false],
      ]);
      const backward = [forward.at(-1)];
      while (backward[0].previous)
        backward.unshift(await query.page({ size: 3, before: backward[0].previous, total: true }));
      expect(backward).toEqual(forward);
    }
  });

  it('take a cursor of the first release', async () => {
    const after = Buffer.from(JSON.stringify(['1970-01-01T00:00:01.000Z', 2])).toString('base64url');
    expect(ids(await t.session().query(Post).orderBy(Post.c.at).page({ size: 2, after }))).toEqual([8, 3]);
  });

  it('lead back from one that has become empty', async () => {
    const session = t.session();
    const { next } = await session.query(Post).page({ size: 7 });
    session.delete(await session.get(Post, 8));
    const empty = await session.query(Post).page({ size: 2, after: next });
    expect(empty).toEqual({ items: [], next: null, previous: expect.any(String) });
    expect(ids(await session.query(Post).page({ size: 2, before: empty.previous }))).toEqual([6, 7]);
  });

  it('refuse what they cannot do', async () => {
    const query = t.session().query(Post);
    const { next } = await query.page({ size: 1 });
    await expect(query.page({ size: 1, after: next, before: next })).rejects.toEqual(refusal('INVALID_CURSOR'));
    await expect(query.page({ size: 1, before: [next] })).rejects.toEqual(refusal('INVALID_CURSOR'));
    await expect(query.page({ size: 1, totals: true })).rejects.toThrow(/no option 'totals'/);
    await expect(query.orderBy(sql`1`).page({ size: 1 })).rejects.toThrow(/typed/);
    await expect(query.join(Post.c.comments).orderBy(Comment.c.id).page({ size: 1 })).rejects.toThrow(/several rows/);
  });
});
