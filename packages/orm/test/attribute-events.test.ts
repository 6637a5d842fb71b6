import { listen } from '@athanor/orm';
import { expect, it, onTestFinished } from 'vitest';
import { Album, Artist, named, Site, saveMusic, Tag } from './support/music.js';
import { names, suite } from './support/suite.js';

const on = (...args) => onTestFinished(listen(...args));
const veto = () => {
  throw new Error('Veto');
};

suite('an attribute event', [Artist], (t) => {
  const graph = () => {
    const album = new Album({ name: 'Amber', tags: [new Tag({ name: 'jazz' })] });
    return { album, ada: new Artist({ name: 'Ada', albums: [album] }), bo: new Artist({ name: 'Bo' }) };
  };

  it('may change or veto the value of a column', () => {
    on(Artist.c.name, 'set', (event) =>
      Object.assign(event, { value: event.value === '' ? veto() : `${event.value.trim()}<${event.previous}` }),
    );
    const artist = new Artist({ name: ' a ' });
    expect(() => Object.assign(artist, { name: '' })).toThrow('Veto');
    expect(artist.name).toBe('a<undefined');
  });

  it('fires on both sides of a backref, with the change that began it', () => {
    const { album, bo } = graph();
    const seen = [];
    const note =
      (name) =>
      ({ entity, value, initiator }) =>
        seen.push(`${name} ${value.name} on ${entity.name} by ${initiator.operation} of ${initiator.attribute}`);
    for (const name of ['append', 'remove']) on(Artist.c.albums, name, note(name));
    on(Album.c.artist, 'set', note('set'));
    bo.albums.add(album);
    expect(seen).toEqual([
      'append Amber on Bo by append of albums',
      'set Bo on Amber by append of albums',
      'remove Amber on Ada by append of albums',
    ]);
  });

  it('may put another member in', () => {
    const { bo } = graph();
    on(Artist.c.albums, 'append', (event) => Object.assign(event, { value: new Album({ name: 'Other' }) }));
    const offered = new Album({ name: 'Offered' });
    bo.albums.add(offered);
    expect([names(bo.albums), bo.albums[0].artist, offered.artist]).toEqual([['Other'], bo, null]);
    expect(() => Object.assign(offered, { artist: bo })).toThrow(/only follows another change/);
  });

  it.each([
    [() => Artist.c.albums, 'append'],
    [() => Artist.c.albums, 'remove'],
    [() => Album.c.artist, 'set'],
  ])('leaves both sides untouched when any side vetoes (%#)', (target, name) => {
    const { album, ada, bo } = graph();
    on(target(), name, veto);
    for (const move of [
      () => bo.albums.add(album),
      () => Object.assign(album, { artist: bo }),
      () => bo.albums.replace([new Album({ name: 'New' }), album]),
    ]) {
      expect(move).toThrow('Veto');
      expect([names(ada.albums), names(bo.albums), album.artist]).toEqual([['Amber'], [], ada]);
    }
  });

  it('leaves a many-to-many and a one-to-one untouched when the other side vetoes', () => {
    const { album, ada } = graph();
    const [jazz] = album.tags;
    on(Tag.c.albums, 'remove', veto);
    on(Site.c.artist, 'set', veto);
    expect(() => album.tags.remove(jazz)).toThrow('Veto');
    expect(() => Object.assign(ada, { site: new Site({ name: 's' }) })).toThrow('Veto');
    expect([names(album.tags), names(jazz.albums), ada.site]).toEqual([['jazz'], ['Amber'], null]);
  });

  it('fires one replace with the old and new members, before those of each member', () => {
    const { album, ada } = graph();
    ada.albums.add(new Album({ name: 'Gone' }));
    const seen = [];
    on(Artist.c.albums, 'replace', ({ previous, value }) => seen.push([names(previous), names(value)]));
    for (const name of ['append', 'remove'])
      on(Artist.c.albums, name, ({ value }) => seen.push(`${name} ${value.name}`));
    ada.albums.replace([album, new Album({ name: 'New' })]);
    expect(seen).toEqual([
      [
        ['Amber', 'Gone'],
        ['Amber', 'New'],
      ],
      'remove Gone',
      'append New',
    ]);
  });

  it('does not fire for a load, which has events of its own', async () => {
    const seen = [];
    for (const name of ['init', 'load', 'refresh', 'expire'])
      on(Artist, name, ({ entity }) => seen.push(`${name} ${entity.name}`));
    await saveMusic(t);
    on(Artist.c.name, 'set', veto);
    on(Artist.c.albums, 'append', veto);
    const session = t.session();
    listen(session, 'result', ({ entities }) => seen.push(`result ${entities[0].albums.length}`));
    const ada = await named(session, Artist, 'Ada', { albums: true });
    await session.refresh(ada);
    session.expire(ada);
    expect(seen).toEqual(['init Ada', 'init Bo', 'init Cy', 'load Ada', 'result 2', 'refresh Ada', 'expire Ada']);
  });

  it('lets a query listener add criteria', async () => {
    await saveMusic(t);
    const session = t.session();
    listen(session, 'query', ({ entityClass, where }) => entityClass === Album && where(Album.c.year.gt(1992)));
    expect([await session.query(Album).count(), names(await (await named(session, Artist, 'Ada')).albums)]).toEqual([
      2,
      ['Azure'],
    ]);
  });

  it('names the events that a target has', () => {
    expect(() => listen(Artist, 'beforeinsert', veto)).toThrow(/beforeInsert/);
    expect(() => listen({}, 'set', veto)).toThrow(/no events/);
  });
});
