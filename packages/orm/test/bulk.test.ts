import { entity, inspect, integer, lower, StaleDataError, varchar } from '@athanor/orm';
import { beforeEach, describe, expect, it } from 'vitest';
import { Album, Artist, id, named, Site, saveMusic, Tag, Track } from './support/music.js';
import { names, suite } from './support/suite.js';

class Stock extends entity('stock', {
  id: id(),
  name: varchar(9).unique().named('sku'),
  count: integer().named('on_hand').default(0),
  version: integer().version(),
}) {}

suite('a bulk statement', [Artist, Stock], (t) => {
  let session;
  const get = (Class, name, spec) => named(session, Class, name, spec);
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
  });

  describe.each(['auto', 'fetch', 'evaluate'])('synchronized by %s', (synchronize) => {
    it('updates loaded objects, and is undone by rollback', async () => {
      const albums = await session.query(Album).orderBy(Album.c.id).all();
      expect(
        await session
          .query(Album)
          .where(Album.c.year.lt(1996))
          .update({ year: Album.c.year.add(10) }, { synchronize }),
      ).toBe(2);
      expect([albums.map(({ year }) => year), session.dirty.size]).toEqual([[2000, 2005, 2001], 0]);
      await session.rollback();
      expect(albums.map(({ year }) => year)).toEqual([1990, 1995, 2001]);
    });

    it('moves rows between loaded collections, those that the session did not hold too', async () => {
      const [bo, cy] = [await get(Artist, 'Bo', { albums: true }), await get(Artist, 'Cy', { albums: true })];
      await session.commit();
      await session.query(Album).where(Album.c.year.gt(1990)).update({ artistId: cy.id }, { synchronize });
      expect([names(bo.albums), names(cy.albums)]).toEqual([[], ['Azure', 'Brass']]);
      await session.rollback();
      expect([names(bo.albums), names(cy.albums)]).toEqual([['Brass'], []]);
    });

    it('takes deleted objects out of collections, and rollback brings them back', async () => {
      const amber = await get(Album, 'Amber', { tracks: true });
      await session.commit();
      const [first] = amber.tracks;
      expect(
        await session
          .query(Track)
          .where(Track.c.name.in(['Amber 1', 'Brass 1']))
          .delete({ synchronize }),
      ).toBe(2);
      expect([inspect(first).status, names(amber.tracks), await session.get(Track, first.id)]).toEqual([
        'deleted',
        ['Amber 2'],
        null,
      ]);
      await session.rollback();
      expect([inspect(first).status, names(amber.tracks)]).toEqual(['persistent', ['Amber 1', 'Amber 2']]);
    });
  });

  it('leaves objects alone when it is told to', async () => {
    const amber = await get(Album, 'Amber');
    expect(
      await t.statements(() => session.query(Album).allRows().update({ year: 1 }, { synchronize: false })),
    ).toHaveLength(1);
    expect(amber.year).toBe(1990);
  });

  it.each([
    ['a text in another case', () => Album.c.name.eq('AMBER')],
    ['an order of texts', () => Album.c.name.lt('B')],
    ['a pattern', () => Album.c.name.like('A%')],
    ['a function', () => lower(Album.c.name).eq('amber')],
    ['a subquery', () => Album.c.tracks.any()],
  ])('refuses to evaluate %s, before it writes', async (_, condition) => {
    await get(Album, 'Amber');
    const work = () =>
      expect(
        session.query(Album).where(condition()).update({ year: 1 }, { synchronize: 'evaluate' }),
      ).rejects.toMatchObject({ code: 'CANNOT_EVALUATE' });
    expect(await t.writes(work)).toEqual([]);
  });

  it('flushes first, and goes by joins and limits', async () => {
    const brass = await get(Album, 'Brass');
    brass.artist = await get(Artist, 'Ada');
    const query = session
      .query(Album)
      .join(Album.c.artist)
      .where(Artist.c.name.eq('Ada'))
      .orderBy(Album.c.year.desc())
      .limit(2);
    expect([await query.update({ name: 'Picked' }), brass.name]).toEqual([2, 'Picked']);
    expect(
      await session
        .query(Track)
        .where(Track.c.album.has(Album.c.name.eq('Picked')))
        .delete(),
    ).toBe(4);
    expect(await session.query(Site).join(Site.c.artist).where(Artist.c.name.eq('Ada')).delete()).toBe(1);
  });

  it('needs a condition, and a real one', async () => {
    await expect(session.query(Track).delete()).rejects.toThrow(/allRows/);
    expect(() => session.query(Track).where(Track.c.name.eq(undefined))).toThrow(/undefined/);
    expect(await session.query(Track).allRows().delete()).toBe(6);
  });

  it('advances versions, without hiding another writer', async () => {
    await t.save(new Stock({ name: 'a' }), new Stock({ name: 'b' }));
    const [a, b] = await session.query(Stock).orderBy(Stock.c.name).all();
    await t.sql(`update stock set version = 2 where sku = 'b'`);
    await session.query(Stock).allRows().update({ count: 5 });
    expect([a.version, a.count]).toEqual([2, 5]);
    a.count = 6;
    await session.flush();
    b.count = 6;
    await expect(session.flush()).rejects.toThrow(StaleDataError);
  });

  it('inserts by attribute name, into loaded collections too', async () => {
    const cy = await get(Artist, 'Cy', { albums: true });
    expect(
      await session.insert(Album, [
        { name: 'Coal', artistId: cy.id },
        { name: 'Clay', year: 1, artistId: cy.id },
      ]),
    ).toBe(2);
    expect(cy.albums.map(({ name, year }) => [name, year])).toEqual([
      ['Coal', 2000],
      ['Clay', 1],
    ]);
    await expect(session.insert(Tag, [{ title: 'x' }])).rejects.toThrow(/no mapped attribute "title"/);
  });

  it('upserts by attribute name, and refreshes the objects', async () => {
    await session.insert(Stock, [{ name: 'a', count: 1 }]);
    const a = await get(Stock, 'a');
    await session.upsert(
      Stock,
      [
        { name: 'a', count: 2 },
        { name: 'b', count: 3 },
      ],
      { on: ['name'] },
    );
    await session.upsert(Stock, [{ name: 'b', count: 9 }], { on: ['name'], update: [] });
    await expect(session.upsert(Stock, [{ name: 'a' }, { name: 'b', count: 1 }], { on: ['name'] })).rejects.toThrow(
      /Stock\.count/,
    );
    await session.commit();
    expect([a.count, a.version, await t.sql('select sku, on_hand, version from stock order by sku')]).toEqual([
      2,
      2,
      [
        ['a', 2, 2],
        ['b', 3, 1],
      ],
    ]);
  });
});
