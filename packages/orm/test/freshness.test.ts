import { listen } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { Book, entities, Item, Remark, Shop, saveShop } from './support/shop.js';
import { names, suite } from './support/suite.js';

suite('what a session shows', entities, (t) => {
  beforeEach(() => saveShop(t));
  const changeElsewhere = (values) => t.db.transaction((session) => session.query(Shop).allRows().update(values));

  it('reads a stale deferred column again when it is named', async () => {
    const session = t.session();
    const shop = await session.query(Shop).with({ story: true }).one();
    await session.commit();
    await changeElsewhere({ story: 'new' });
    await session.load(shop, { story: true });
    expect(shop.story).toBe('new');
  });

  it('does not count an object as fresh after only some of its columns were read', async () => {
    const session = t.session();
    const shop = await session.query(Shop).one();
    await session.commit();
    await changeElsewhere({ score: 4 });
    await session.query(Shop).select('name').one();
    expect((await session.get(Shop, shop.id)).score).toBe(4);
  });

  it('gets a whole object although a query selected only some of its columns', async () => {
    const session = t.session();
    const { id } = await session.query(Shop).select('name').one();
    expect((await session.get(Shop, id)).score).toBe(0);
  });

  it('loads a whole target although a query selected only some of its columns', async () => {
    const session = t.session();
    await session.query(Shop).select('name').one();
    const item = await session.query(Item).where(Item.c.name.eq('live')).with({ shop: true }).one();
    expect(item.shop.score).toBe(0);
  });

  it('leaves out of a filtered collection a member that has left it, with autoflush off', async () => {
    const session = t.session({ autoflush: false });
    const shop = await session.query(Shop).one();
    shop.cons.add(await session.query(Remark).one());
    expect([names(await shop.pros), names(await shop.cons)]).toEqual([[], ['cheap']]);
  });

  it('shows in a filtered collection a member that has come to fit it, with autoflush off', async () => {
    const session = t.session({ autoflush: false });
    const shop = await session.query(Shop).one();
    (await session.query(Remark).one()).type = 'con';
    await shop.cons;
    await session.commit();
    expect(names(shop.cons)).toEqual(['cheap']);
  });

  it('commits an edit in place that a listener makes to a value from before the last flush', async () => {
    const session = t.session();
    const shop = await session.query(Shop).one();
    const { settings } = shop;
    await session.flush();
    listen(session, 'beforeUpdate', () => Object.assign(settings, { open: 2 }));
    shop.score = 1;
    await session.commit();
    expect((await t.session().query(Shop).one()).settings).toEqual({ open: 2 });
  });

  it('files the members of an assigned Map under its keys', () => {
    const remark = new Remark();
    expect(new Shop({ remarks: new Map([['near', remark]]) }).remarks.get('near')).toBe(remark);
  });

  it('lets a listener veto a member that joins by its foreign key when it is added', async () => {
    const session = t.session();
    const shop = await session.query(Shop).with({ items: true }).one();
    const stop = listen(Shop.c.items, 'append', () => {
      throw new Error('Full.');
    });
    try {
      expect(() => session.add(new Item({ shopId: shop.id }))).toThrow('Full.');
    } finally {
      stop();
    }
    expect(shop.items).toHaveLength(2);
  });

  it('leaves no trace of an object whose constructor throws', async () => {
    const session = t.session();
    const shop = await session.query(Shop).with({ items: true }).one();
    expect(() => new Book({ shop, sequel: 5 })).toThrow();
    expect(shop.items).toHaveLength(2);
    await session.commit();
  });

  it('says to flush first when a query asks for a member that has no key yet', async () => {
    const session = t.session();
    const item = new Item();
    (await session.query(Shop).one()).items.add(item);
    expect(() => Shop.c.items.contains(item)).toThrow(/Flush the session first/);
    await session.flush();
    expect(await session.query(Shop).where(Shop.c.items.contains(item)).count()).toBe(1);
  });

  it('keeps a deferred column readable, and its value watched, when its object is locked', async () => {
    const session = t.session();
    await changeElsewhere({ archive: { year: 1 } });
    const shop = await session.query(Shop).with({ archive: true }).one();
    const { archive } = shop;
    await session.get(Shop, shop.id, { forUpdate: true });
    archive.year = 2;
    await session.commit();
    expect((await t.session().query(Shop).with({ archive: true }).one()).archive).toEqual({ year: 2 });
    expect(shop.archive).toEqual({ year: 2 });
  });

  it('fires append once for a member that already has the key of its owner', async () => {
    const shop = await t.session().query(Shop).with({ items: true }).one();
    const appended = [];
    const stop = listen(Shop.c.items, 'append', ({ value }) => appended.push(value));
    shop.items.add(new Item({ name: 'new', shopId: shop.id }));
    stop();
    expect(names(appended)).toEqual(['new']);
  });

  it('refuses to compare a reference with an object of another class', async () => {
    const remark = await t.session().query(Remark).one();
    expect(() => Item.c.shop.eq(remark)).toThrow(/Remark/);
  });

  it('compares a reference with an object, or with null', async () => {
    const session = t.session();
    const having = async (shop) =>
      names(await session.query(Item).where(Item.c.shop.eq(shop)).orderBy(Item.c.name).all());
    expect([await having(await session.query(Shop).one()), await having(null)]).toEqual([
      ['first', 'live'],
      ['second'],
    ]);
  });

  it('brings many held objects into line after a narrow bulk update, and after a wide one', async () => {
    const session = t.session();
    const remarks = Array.from({ length: 150 }, (_, index) => new Remark({ name: `r${index}`, type: 'held' }));
    session.addAll(remarks);
    await session.query(Remark).where(Remark.c.name.eq('r7')).update({ type: 'narrow' });
    expect(names(remarks.filter(({ type }) => type === 'narrow'))).toEqual(['r7']);
    await session.query(Remark).allRows().update({ type: 'wide' });
    expect(new Set(remarks.map(({ type }) => type))).toEqual(new Set(['wide']));
  });

  it('keeps one object for each of some keys that are negative, neighbouring or far apart', async () => {
    const keys = [-17, -16, -1, 1015, 1016, 1_000_000];
    const session = t.session();
    const remarks = keys.map((id) => session.add(new Remark({ id })));
    await session.flush();
    session.expunge(remarks[1]);
    const found = await Promise.all(keys.map((id) => session.get(Remark, id)));
    expect(found.map((remark, index) => remark === remarks[index])).toEqual([true, false, true, true, true, true]);
    expect(found.map(({ id }) => id)).toEqual(keys);
  });
});
