import { alias, deleteFrom, select, update } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { Book, Disc, entities, Item, Shop, saveShop } from './support/shop.js';
import { names, suite } from './support/suite.js';

suite('a subclass in a statement', entities, (t) => {
  beforeEach(() => saveShop(t));

  it('stands for its own rows in a select', async () => {
    expect(await t.session().execute(select({ name: Disc.c.name }).from(Disc))).toMatchObject([{ name: 'live' }]);
    expect(names(await t.session().query(Disc).fromStatement(select().from(Disc)))).toEqual(['live']);
  });

  it('stands for its own rows in an update and a delete', async () => {
    expect((await t.db.execute(update(Disc).set({ name: 'x' }).allRows())).rowCount).toBe(1);
    expect((await t.db.execute(deleteFrom(Disc).allRows())).rowCount).toBe(1);
  });

  it('stands for its own rows under an alias', async () => {
    const disc = alias(Disc, 'disc');
    const shops = t.session().query(Shop).join(disc, disc.c.shopId.eq(Shop.c.id));
    expect(await shops.where(disc.c.name.eq('first')).count()).toBe(0);
  });

  it('has its own and its inherited columns under the alias of a join', async () => {
    const sequel = alias(Book, 'sequel');
    const books = t.session().query(Book).join(Book.c.sequel, sequel);
    expect(names(await books.where(sequel.c.pages.eq(1)).all())).toEqual(['first']);
    expect(names(await books.where(sequel.c.name.eq('second')).all())).toEqual(['first']);
  });

  it('does not overwrite the row of another class in an upsert', async () => {
    const session = t.session();
    const book = await session.query(Item).where(Item.c.name.eq('first')).one();
    await expect(session.upsert(Disc, [{ id: book.id, name: 'hit' }])).rejects.toMatchObject({ code: 'CLASS_CHANGED' });
    expect(await session.query(Book).where(Book.c.name.eq('hit')).count()).toBe(0);
  });

  it('never leaves half of a joined object behind a delete', async () => {
    const session = t.session();
    await Promise.allSettled([(async () => session.execute(deleteFrom(Book).where(Book.c.pages.eq(5))))()]);
    expect(names(await session.query(Item).all())).toContain('second');
  });

  it('stands for its own rows in a join, and asks for an alias in a right join', async () => {
    const rows = (source, join) =>
      select({ name: source.c.name }).from(Shop)[join](source, source.c.shopId.eq(Shop.c.id));
    expect(await t.db.execute(rows(Disc, 'leftJoin'))).toEqual([{ name: 'live' }]);
    expect(() => rows(Disc, 'rightJoin')).toThrow(/alias/);
    expect(await t.db.execute(rows(alias(Disc, 'disc'), 'rightJoin'))).toEqual([{ name: 'live' }]);
  });

  it('still needs a where, or allRows, to be updated', async () => {
    await expect(t.db.execute(update(Disc).set({ name: 'x' }))).rejects.toMatchObject({ code: 'MISSING_WHERE' });
  });
});
