import { entity, integer, manyToOne, oneToMany, oneToOne, orderedList, timestamp, varchar } from '@athanor/orm';
import { softDelete } from '@athanor/plugin-soft-delete';
import { expect, it } from 'vitest';
import { names, suite } from '../../orm/test/support/suite.js';

const part = () => ({
  name: varchar(20).primaryKey(),
  deletedAt: timestamp().nullable(),
  bookId: integer().references(() => Book.c.id),
});
class Book extends entity('book', {
  id: integer().primaryKey(),
  cover: () => oneToOne(Cover, { backref: 'book', cascade: 'all', deleteOrphan: true }).nullable(),
  pages: () => oneToMany(Page, { cascade: 'all', deleteOrphan: true, collection: orderedList('position') }),
}) {}
class Cover extends entity('cover', { ...part(), book: () => manyToOne(Book, { backref: 'cover' }) }) {}
class Page extends entity('page', { ...part(), position: integer().default(0) }) {}

suite(
  'marked rows',
  [Book],
  (t) => {
    it('stay as they are when a one-to-one is assigned again', async () => {
      await t.save(new Book({ id: 1, cover: new Cover({ name: 'first' }) }));
      for (const name of ['second', 'third'])
        await t.db.transaction(async (session) =>
          Object.assign(await session.get(Book, 1), { cover: new Cover({ name }) }),
        );
      expect(await t.sql('select name from cover where "deletedAt" is null')).toEqual([['third']]);
    });

    it('are marked again by a session that has not seen them restored', async () => {
      await t.save(new Book({ id: 1, pages: [new Page({ name: 'torn' })] }));
      await t.db.transaction(async (session) => session.delete(await session.get(Page, 'torn')));
      const session = t.session();
      const page = await session.get(Page, 'torn', { withoutCriteria: true });
      await session.commit();
      await t.sql('update page set "deletedAt" = null');
      session.delete(page);
      await session.commit();
      expect(await t.session().query(Page).count()).toBe(0);
    });

    it('do not show in an ordered list that a flush has loaded', async () => {
      await t.save(new Book({ id: 1, pages: ['torn', 'kept'].map((name) => new Page({ name })) }));
      await t.db.transaction(async (session) => session.delete(await session.get(Page, 'torn')));
      const session = t.session();
      const book = await session.get(Book, 1);
      book.pages.add(new Page({ name: 'new' }));
      await session.flush();
      expect(names(await book.pages)).toEqual(['kept', 'new']);
    });
  },
  { plugins: [softDelete({ entities: [Cover, Page] })] },
);
