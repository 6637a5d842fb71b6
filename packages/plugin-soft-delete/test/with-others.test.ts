import { entity, integer, now, oneToMany, select, timestamp } from '@athanor/orm';
import { audit } from '@athanor/plugin-audit';
import { softDelete } from '@athanor/plugin-soft-delete';
import { beforeEach, expect, it } from 'vitest';
import { suite } from '../../orm/test/support/suite.js';

class Blog extends entity('blog', {
  id: integer().primaryKey(),
  views: integer().default(0),
  touchedAt: timestamp().nullable().onUpdate(now()),
  deletedAt: timestamp().nullable(),
  posts: () => oneToMany(Post, { cascade: 'all' }),
}) {}
class Post extends entity('post', {
  id: integer().primaryKey(),
  deletedAt: timestamp().nullable(),
  blogId: integer().references(() => Blog.c.id),
}) {}

const [trash, trail] = [softDelete({ entities: [Blog, Post] }), audit({ entities: [Blog] })];

suite(
  'soft delete and audit, with other writers and criteria',
  [Blog],
  (t) => {
    beforeEach(() => t.save(new Blog({ id: 1, posts: [new Post({ id: 1 }), new Post({ id: 2 })] })));
    const history = async () => (await t.db.execute(select().from(trail.table).orderBy(trail.table.c.id))).slice(1);

    it.each([false, true])('keeps and records only the first of two deletes (posts loaded: %s)', async (posts) => {
      const requests = [t.session(), t.session()];
      for (const session of requests) session.delete(await session.get(Blog, 1, { with: { posts } }));
      for (const session of requests) await session.commit();
      expect((await history()).map(({ action }) => action)).toEqual(['delete']);
      await t.db.transaction((session) => trash.restore(session, Blog, 1));
      expect(await t.session().query(Post).count()).toBe(2);
    });

    it('restores the rows that another criterion hides, and shows none of them', async () => {
      const session = t.session();
      session.addCriterion(Post, Post.c.id.eq(1));
      session.delete(await session.get(Blog, 1));
      const blog = await trash.restore(session, Blog, 1);
      await session.commit();
      expect([(await blog.posts).length, await t.session().query(Post).count()]).toEqual([1, 2]);
    });

    it.each([
      ['an update', (_, blog) => blog.views++],
      ['a delete', (session, blog) => session.delete(blog)],
    ])('records what %s has written to an onUpdate column and to the mark', async (_, act) => {
      await t.db.transaction(async (session) => act(session, await session.get(Blog, 1)));
      const [[row], [{ changes }]] = [await t.db.execute(select().from(Blog)), await history()];
      expect(changes.touchedAt).toEqual({ from: null, to: row.touchedAt.toISOString() });
      expect(changes.deletedAt?.to).toBe(row.deletedAt?.toISOString());
    });
  },
  { plugins: [trash, trail], tables: [trail.table] },
);
