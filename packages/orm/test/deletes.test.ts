import {
  entity,
  ForeignKeyViolationError,
  inspect,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  table,
  varchar,
} from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { Album, Artist, id, named, Studio, saveMusic, Tag, Track } from './support/music.js';
import { names, suite } from './support/suite.js';

const statusOf = (object) => inspect(object).status;
const counts = (t, ...tables) =>
  Promise.all(tables.map(async (name) => Number((await t.sql(`select count(*) from ${name}`))[0][0])));

suite('a delete', [Artist], (t) => {
  let session;
  const get = (Class, name, spec) => named(session, Class, name, spec);
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
  });

  it('cascades through unloaded relationships, nulls the rest, and removes link rows', async () => {
    const jazz = await get(Tag, 'jazz', { albums: true });
    session.delete(await get(Artist, 'Ada'));
    await session.commit();
    expect(await counts(t, 'artist', 'album', 'track', 'album_tag', 'tag')).toEqual([2, 1, 2, 1, 2]);
    expect([await t.sql('select "artistId" from site'), jazz.albums.length]).toEqual([[[null]], 0]);
  });

  it('is decided at flush, so a child that is moved away survives', async () => {
    const [ada, bo] = [await get(Artist, 'Ada', { albums: true }), await get(Artist, 'Bo')];
    const [amber, azure] = ada.albums;
    session.delete(ada);
    bo.albums.add(amber);
    await session.flush();
    expect([amber, azure].map(statusOf)).toEqual(['persistent', 'deleted']);
  });

  it('takes an orphan, unless it finds a new parent before the flush', async () => {
    const [ada, bo] = [await get(Artist, 'Ada', { albums: true }), await get(Artist, 'Bo')];
    const [amber, azure] = ada.albums;
    ada.albums.replace([]);
    azure.artist = bo;
    await session.commit();
    expect([inspect(amber).wasDeleted, await counts(t, 'album', 'track')]).toEqual([true, [2, 4]]);
  });

  it('nulls references that have no backref, loaded or not', async () => {
    const studio = new Studio({ name: 'S' });
    await t.db.transaction(async (other) => {
      for (const album of await other.query(Album).all()) album.studio = studio;
    });
    const amber = await get(Album, 'Amber', { studio: true });
    session.delete(amber.studio);
    await session.commit();
    expect([amber.studio, amber.studioId, await t.sql('select distinct "studioId" from album')]).toEqual([
      null,
      null,
      [[null]],
    ]);
  });

  it('is not undone by a cascade, and the object cannot be attached again', async () => {
    const [ada, bo] = [await get(Artist, 'Ada', { albums: true }), await get(Artist, 'Bo')];
    const [amber] = ada.albums;
    session.delete(amber);
    session.add(ada);
    await session.flush();
    expect(names(ada.albums)).toEqual(['Azure']);
    for (const attach of [
      () => bo.albums.add(amber),
      () => Object.assign(amber, { artist: bo }),
      () => new Track({ name: 'x', album: amber }),
      () => session.add(amber),
    ]) {
      expect(attach).toThrow(/add it to its new parent/);
    }
  });

  it('is taken back by add before the flush', async () => {
    const cy = await get(Artist, 'Cy');
    session.delete(cy);
    session.add(cy);
    expect(await t.writes(() => session.commit())).toEqual([]);
  });

  it('cancels the insert of a pending object, with what hangs on it', async () => {
    const [cy, jazz] = [await get(Artist, 'Cy', { albums: true }), await get(Tag, 'jazz', { albums: true })];
    const album = new Album({ name: 'Coal', tracks: [new Track({ name: 'x' })], tags: [jazz] });
    const orphan = new Album({ name: 'Orphan' });
    cy.albums.add(album, orphan);
    session.delete(album);
    cy.albums.remove(orphan);
    expect(await t.writes(() => session.commit())).toEqual([]);
    expect([[album, album.tracks[0], orphan].map(statusOf), cy.albums.length, names(jazz.albums)]).toEqual([
      Array(3).fill('transient'),
      0,
      ['Amber', 'Azure'],
    ]);
  });

  it('does not go by a collection that another writer may have changed since the last commit', async () => {
    const [ada, bo] = [await get(Artist, 'Ada', { albums: true }), await get(Artist, 'Bo')];
    await session.commit();
    await t.sql(`update album set "artistId" = case name when 'Amber' then ${bo.id} else ${ada.id} end`);
    session.delete(ada);
    await session.commit();
    expect(await t.sql('select name from album')).toEqual([['Amber']]);
  });

  it('refuses an object that was never saved', () => {
    expect(() => session.delete(new Studio({ name: 'S' }))).toThrow(/never added/);
  });
});

const row = () => ({ id: id(), name: varchar(20).default('') });
const to = (target, onDelete) => integer().references(target, { onDelete });

class Shop extends entity('shop', {
  ...row(),
  signId: to(() => Sign.c.id).nullable(),
  sign: () => oneToOne(Sign, { deleteOrphan: true }).nullable(),
  orders: () => oneToMany(Order, { backref: 'shop', cascade: 'all', passiveDeletes: true }),
  clerks: () => oneToMany(Clerk, { backref: 'shop' }),
  stickers: () => manyToMany(Sticker, { through: shopSticker, cascade: 'all' }),
}) {}
class Sign extends entity('sign', row()) {}
class Sticker extends entity('sticker', row()) {}
class Order extends entity('orders', {
  ...row(),
  shopId: to(() => Shop.c.id, 'cascade'),
  shop: () => manyToOne(Shop, { backref: 'orders' }),
}) {}
class Line extends entity('line', {
  ...row(),
  orderId: to(() => Order.c.id, 'cascade'),
  order: () => manyToOne(Order),
}) {}
class Review extends entity('review', {
  ...row(),
  orderId: to(() => Order.c.id, 'set null').nullable(),
  order: () => manyToOne(Order).nullable(),
}) {}
class Clerk extends entity('clerk', {
  ...row(),
  shopId: to(() => Shop.c.id),
  shop: () => manyToOne(Shop, { backref: 'clerks' }),
}) {}
class Lease extends entity('lease', {
  ...row(),
  shopId: to(() => Shop.c.id, 'restrict').nullable(),
  shop: () => manyToOne(Shop).nullable(),
}) {}
const shopSticker = table('shop_sticker', {
  shopId: to(() => Shop.c.id).primaryKey(),
  stickerId: to(() => Sticker.c.id).primaryKey(),
});

suite("a delete beside the database's own rules", [Shop, Line, Review, Lease], (t) => {
  let session;
  let shop;
  beforeEach(async () => {
    const orders = [new Order(), new Order()];
    await t.save(
      new Shop({ orders }),
      ...[...orders, ...orders].map((order) => new Line({ order })),
      new Review({ order: orders[0] }),
    );
    session = t.session();
    shop = await session.query(Shop).one();
  });

  it('leaves unloaded children to the database, and counts them in the plan', async () => {
    const plan = await session.planDelete(shop);
    expect(plan.databaseDeletes).toEqual([
      { table: 'orders', count: 2 },
      { table: 'line', count: 4 },
    ]);
    expect(String(plan)).toContain('the database deletes 4 rows of line');
    session.delete(shop);
    expect((await t.statements(() => session.commit())).filter((text) => /orders|line/.test(text))).toEqual([]);
    expect(await counts(t, 'orders', 'line')).toEqual([0, 0]);
  });

  it('counts neither what it deletes itself nor what is moved away', async () => {
    const [first] = await session.query(Order).orderBy(Order.c.id).all();
    first.shop = new Shop();
    const plan = await session.planDelete(shop);
    expect([plan.deletes.length, plan.databaseDeletes]).toEqual([2, [{ table: 'line', count: 2 }]]);
  });

  it('brings objects into line that the database reached through rows which are not loaded', async () => {
    const [line, review] = [await session.query(Line).first(), await session.query(Review).one()];
    session.delete(shop);
    await session.flush();
    expect([statusOf(line), review.order]).toEqual(['deleted', null]);
    await session.rollback();
    expect([statusOf(line), typeof review.orderId]).toEqual(['persistent', 'number']);
  });

  it('names a required reference that does not cascade', async () => {
    const clerk = new Clerk();
    shop.clerks.add(clerk);
    await session.commit();
    session.delete(shop);
    await expect(session.flush()).rejects.toMatchObject({
      code: 'REQUIRED_REFERENCE',
      message: expect.stringContaining('Clerk.shop'),
    });
    await session.rollback();
    shop.clerks.remove(clerk);
    await expect(session.flush()).rejects.toMatchObject({
      code: 'REQUIRED_REFERENCE',
      message: expect.stringContaining('deleteOrphan'),
    });
  });

  it('lets a restricting key refuse', async () => {
    await t.save(new Lease({ shopId: shop.id }));
    session.delete(shop);
    await expect(session.flush()).rejects.toThrow(ForeignKeyViolationError);
  });

  it('deletes what a one-to-one let go of, and cascades to it and across a link table', async () => {
    Object.assign(shop, { sign: new Sign({ name: 'old' }) }).stickers.add(new Sticker());
    await session.commit();
    await t.db.transaction(async (other) =>
      Object.assign(await other.query(Shop).one(), { sign: new Sign({ name: 'new' }) }),
    );
    expect(await t.sql('select name from sign')).toEqual([['new']]);
    await t.db.transaction(async (other) => other.delete(await other.query(Shop).one()));
    expect(await counts(t, 'sign', 'sticker', 'shop_sticker')).toEqual([0, 0, 0]);
  });
});
