import { inspect, NotLoadedError, setAttribute } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { Album, Artist, named, Site, Studio, saveMusic, Tag, Track } from './support/music.js';
import { names, suite } from './support/suite.js';

suite('a relationship', [Artist], (t) => {
  let session;
  const get = (Class, name, spec) => named(session, Class, name, spec);
  const links = async () =>
    (
      await t.sql(
        'select a.name, g.name from album_tag l join album a on a.id = l."albumId" join tag g on g.id = l."tagId"',
      )
    )
      .map(String)
      .sort();
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
  });

  it('never looks empty while it is unloaded', async () => {
    const ada = await get(Artist, 'Ada');
    for (const read of [
      (albums) => albums.length,
      (albums) => [...albums],
      JSON.stringify,
      Object.keys,
      (albums) => albums.replace([]),
    ]) {
      expect(() => read(ada.albums)).toThrow(NotLoadedError);
    }
    expect(() => ada.site.name).toThrow(
      'Artist.site is not loaded. Await it, or add .with({ site: true }) to the query.',
    );
    expect(() => setAttribute(ada, 'albums', [])).toThrow(NotLoadedError);
    expect(await ada.albums).toBe(ada.albums);
    expect(await ada.albums).toBe(await ada.albums);
  });

  it('reads a null key as null, and a target that the session holds as that object', async () => {
    const [ada, amber] = [await get(Artist, 'Ada'), await get(Album, 'Amber')];
    expect(amber.studio).toBeNull();
    expect(amber.artist).toBe(ada);
    expect(await (await get(Artist, 'Bo')).site).toBeNull();
  });

  it('copies the key when a placeholder is assigned', async () => {
    const [amber, brass] = [await get(Album, 'Amber'), await get(Album, 'Brass')];
    expect(await t.statements(() => Object.assign(amber, { artist: brass.artist }))).toEqual([]);
    expect([amber.artistId, (await amber.artist).name]).toEqual([brass.artistId, 'Bo']);
  });

  it.each([
    ['the reference', (album, to) => Object.assign(album, { artist: to })],
    ['the collection', (album, to) => to.albums.add(album)],
    ['the key', (album, to) => Object.assign(album, { artistId: to.id })],
  ])('keeps both sides and the key in step when %s is changed', async (_, move) => {
    const [ada, bo] = [await get(Artist, 'Ada', { albums: true }), await get(Artist, 'Bo', { albums: true })];
    const [amber] = ada.albums;
    move(amber, bo);
    expect([names(ada.albums), names(bo.albums), amber.artist, amber.artistId]).toEqual([
      ['Azure'],
      ['Brass', 'Amber'],
      bo,
      bo.id,
    ]);
    expect(await t.writes(() => session.commit())).toHaveLength(1);
  });

  it('shows a new object in the parent that its key names', async () => {
    const cy = await get(Artist, 'Cy', { albums: true });
    session.add(new Album({ name: 'Coal', artistId: cy.id }));
    expect(names(cy.albums)).toEqual(['Coal']);
  });

  it('adds and removes without loading, and replays that on load', async () => {
    session = t.session({ autoflush: false });
    const [ada, amber] = [await get(Artist, 'Ada'), await get(Album, 'Amber')];
    const sent = await t.statements(() => {
      ada.albums.add(new Album({ name: 'Ash' }));
      ada.albums.remove(amber);
    });
    expect([sent, inspect(ada).isLoaded('albums')]).toEqual([[], false]);
    expect(names(await ada.albums)).toEqual(['Azure', 'Ash']);
  });

  it('does not clear the new parent when a child is removed from its former one', async () => {
    const [ada, bo, amber] = [await get(Artist, 'Ada'), await get(Artist, 'Bo'), await get(Album, 'Amber')];
    bo.albums.add(amber);
    expect(ada.albums.remove(amber)).toBe(false);
    await session.commit();
    expect(names(await bo.albums)).toEqual(['Amber', 'Brass']);
  });

  it('writes nothing for a move there and back', async () => {
    const [ada, bo, amber] = [await get(Artist, 'Ada'), await get(Artist, 'Bo'), await get(Album, 'Amber')];
    amber.artist = bo;
    amber.artist = ada;
    expect([session.dirty.size, await t.writes(() => session.flush())]).toEqual([0, []]);
  });

  it('keeps the links of an unloaded many-to-many beside a loaded one in one flush', async () => {
    const [amber, brass] = [await get(Album, 'Amber'), await get(Album, 'Brass', { tags: true })];
    amber.name = 'Amber II';
    brass.tags.replace([new Tag({ name: 'new' })]);
    await session.commit();
    expect(await links()).toEqual(['Amber II,jazz', 'Amber II,live', 'Azure,jazz', 'Brass,new']);
  });

  it('treats an unloaded many-to-many as a loaded one would, whatever is stored', async () => {
    const [amber, azure, brass, jazz, live] = [
      await get(Album, 'Amber'),
      await get(Album, 'Azure'),
      await get(Album, 'Brass'),
      await get(Tag, 'jazz'),
      await get(Tag, 'live'),
    ];
    amber.tags.add(jazz);
    amber.tags.add(live);
    live.albums.remove(amber);
    azure.tags.remove(live);
    brass.tags.remove(jazz);
    jazz.albums.add(brass);
    await session.commit();
    expect(await links()).toEqual(['Amber,jazz', 'Azure,jazz', 'Brass,jazz', 'Brass,live']);
  });

  it('displaces the stored side of a one-to-one that was assigned without being loaded', async () => {
    const ada = await get(Artist, 'Ada');
    ada.site = new Site({ name: 'new.test' });
    expect(ada.site.artist).toBe(ada);
    await session.commit();
    expect(await t.sql('select name, "artistId" from site order by id')).toEqual([
      ['ada.test', null],
      ['new.test', ada.id],
    ]);
  });

  it('keeps a one-to-one single from either side', async () => {
    const [ada, bo, site] = [
      await get(Artist, 'Ada'),
      await get(Artist, 'Bo', { site: true }),
      await get(Site, 'ada.test'),
    ];
    const other = session.add(new Site({ name: 'other', artist: ada }));
    expect([site.artist, site.artistId, ada.site]).toEqual([null, null, other]);
    bo.site = site;
    await session.flush();
    [ada.site, bo.site] = [site, other];
    await session.commit();
    expect(await t.sql('select name, "artistId" from site order by id')).toEqual([
      ['ada.test', ada.id],
      ['other', bo.id],
    ]);
  });

  it('clears a one-to-one that is not loaded', async () => {
    (await get(Artist, 'Ada')).site = null;
    await session.commit();
    expect(await t.sql('select "artistId" from site')).toEqual([[null]]);
  });

  it('cascades a save along the attribute that was changed, and not its backref', async () => {
    const [cy, amber] = [await get(Artist, 'Cy'), await get(Album, 'Amber')];
    amber.studio = new Studio({ name: 'S' });
    const stray = new Album({ name: 'Stray', artist: cy });
    expect([session.has(amber.studio), session.has(stray)]).toEqual([true, false]);
    await expect(session.commit()).rejects.toMatchObject({
      code: 'UNSAVED_OBJECT',
      message: expect.stringContaining('session.add'),
    });
    session.add(stray);
    await session.commit();
    expect(await t.sql(`select "artistId" from album where name = 'Stray'`)).toEqual([[cy.id]]);
  });

  it.each([
    ['a new parent of a stored child', async () => new Artist({ name: 'New', albums: [await get(Album, 'Amber')] })],
    [
      'a new child of a new parent',
      async () => new Album({ name: 'New', artist: session.add(new Artist({ name: 'New' })) }),
    ],
    ['a new object in a many-to-many', async () => new Tag({ name: 'New', albums: [await get(Album, 'Amber')] })],
  ])('waits through flushes for %s to be added, and does not commit without it', async (_, make) => {
    const unsaved = await make();
    await session.flush();
    await expect(session.commit()).rejects.toThrow(/session\.add/);
    session.add(unsaved);
    await session.commit();
    const other = await t.session().query(unsaved.constructor).where(unsaved.constructor.c.name.eq('New')).one();
    expect(other instanceof Album ? (await other.artist).name : names(await other.albums)).toEqual(
      other instanceof Album ? 'New' : ['Amber'],
    );
  });

  it('refuses an object of the wrong class, or one that is not awaited', async () => {
    const [ada, amber] = [await get(Artist, 'Ada'), await get(Album, 'Brass')];
    expect(() => ada.albums.add(new Track({ name: 'x' }))).toThrow(/takes an object of class Album, not Track/);
    expect(() => ada.albums.add({ name: 'x' })).toThrow(/Artist\.albums/);
    expect(() => session.add(amber.artist)).toThrow(/Await it first/);
  });

  it('stays readable after its session has closed, and says so if it was not loaded', async () => {
    const amber = await get(Album, 'Amber', { artist: true, tracks: true });
    await session.close();
    expect([amber.artist.name, amber.tracks[0].album]).toEqual(['Ada', amber]);
    await expect(async () => await amber.tags).rejects.toMatchObject({ code: 'DETACHED' });
  });
});
