import {
  associationProxy,
  bigint,
  customCollection,
  type Database,
  entity,
  inspect,
  integer,
  keyedMap,
  type List,
  listen,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  orderedList,
  readOnly,
  type Session,
  select,
  serialize,
  setAttribute,
  subentity,
  table,
  text,
  timestamp,
} from '@athanor/orm';
import { expectTypeOf } from 'vitest';

class Shelf {
  items: Track[] = [];
  put(track: Track): void {
    this.items.push(track);
  }
}

export class Artist extends entity('artist', {
  id: integer().primaryKey().generated(),
  name: text(),
  born: timestamp().nullable(),
  plays: bigint().default(0n),
  albums: () => oneToMany(Album, { backref: 'artist', orderBy: Album.c.title }),
  byTitle: () => oneToMany(Album, { collection: keyedMap('title'), where: Album.c.title.ne('') }),
  byYear: () => oneToMany(Album, { collection: keyedMap(Album.c.year) }),
  fixed: () => oneToMany(Album, { collection: readOnly() }),
  history: () => oneToMany(Album, { collection: 'writeOnly' }),
  titles: () => associationProxy(Artist.c.albums, 'title'),
  years: () => associationProxy(Artist.c.byTitle, 'year'),
  debut: () => oneToOne(Album).nullable(),
}) {
  #mark = '!';
  static label = 'artist';
  async shout(): Promise<string> {
    return this.name + this.#mark + (await this.albums).length;
  }
}

export class Album extends entity(
  'album',
  {
    id: integer().primaryKey().generated(),
    title: text(),
    year: integer().default(0),
    artistId: integer().references(() => Artist.c.id),
    artist: () => manyToOne(Artist, { backref: 'albums', foreignKey: () => Album.c.artistId }),
    tracks: () => oneToMany(Track, { backref: 'album', collection: orderedList('position') }),
    shelf: () => oneToMany(Track, { collection: customCollection(Shelf, { appender: 'put' }) }),
    guests: () => manyToMany(Artist, { through: guest, collection: 'set' }),
  },
  { unique: [['title', 'year']], checks: (c) => ({ recent: c.year.gte(0) }) },
) {}

export class Track extends entity('track', {
  id: integer().primaryKey().generated(),
  position: integer().default(0),
  albumId: integer()
    .nullable()
    .references(() => Album.c.id),
  album: () => manyToOne(Album).nullable(),
}) {}

export class Band extends subentity(
  Artist,
  { size: integer(), leader: () => manyToOne(Artist) },
  { identity: 'band' },
) {}

const guest = table('guest', {
  albumId: integer().references(() => Album.c.id),
  artistId: integer().references(() => Artist.c.id),
});

declare const db: Database;
declare const session: Session;

const artist = new Artist({ name: 'a', albums: [new Album({ title: 't' })], titles: ['x'] });
expectTypeOf(artist.born).toEqualTypeOf<Date | null>();
expectTypeOf(await artist.albums).toEqualTypeOf<List<Album>>();
expectTypeOf(await artist.debut).toEqualTypeOf<Album | null>();
artist.albums.add(new Album({ title: 'u', artist }));
setAttribute(artist, 'albums', [new Album({ title: 'v', artist: new Album({ title: 'w' }).artist })]);
new Track();

// @ts-expect-error a required column is missing
new Artist({});
// @ts-expect-error a value of the wrong type
new Artist({ name: 1 });
// @ts-expect-error a value of the wrong type
artist.plays = 1;
// @ts-expect-error a value of the wrong type
Artist.c.name.eq(1);
// @ts-expect-error not loaded
artist.albums.length;
// @ts-expect-error not loaded
artist.albums.replace([]);
// @ts-expect-error not loaded
new Album({ title: 't' }).artist.name;
// @ts-expect-error a member of the wrong class
artist.albums.add(new Track());
// @ts-expect-error no such relationship
session.query(Artist).with({ nope: true });
// @ts-expect-error no such relationship beneath
session.query(Artist).with({ albums: { nope: true } });
// @ts-expect-error no such backref
oneToMany(Album, { backref: 'nope' });
// @ts-expect-error no such column
session.query(Artist).select('albums');

const loaded = await session
  .query(Artist)
  .with({ albums: { $limit: 2, tracks: { album: true }, guests: true, shelf: true }, debut: true })
  .with({ byTitle: true, byYear: true, fixed: true, titles: true, years: true })
  .one();
expectTypeOf(loaded).toExtend<Artist>();
expectTypeOf(loaded.albums.map((album) => album.tracks.map((track) => track.album?.title))).toEqualTypeOf<
  (string | undefined)[][]
>();
for (const album of loaded.albums) {
  expectTypeOf([album.guests.size, album.shelf.items.length, album.tracks[0]!.position]).toEqualTypeOf<number[]>();
  album.tracks.add(new Track());
  // @ts-expect-error not in the spec
  album.artist.name;
}
loaded.albums.push(new Album({ title: 'x' }));
loaded.albums.replace([new Album({ title: 'x' })]);
loaded.debut = new Album({ title: 'x' });
expectTypeOf(loaded.debut?.title).toExtend<string | undefined>();
expectTypeOf(loaded.byTitle.get('t')).toEqualTypeOf<Album | undefined>();
expectTypeOf([...loaded.byYear.keys()]).toEqualTypeOf<number[]>();
expectTypeOf([...loaded.titles]).toEqualTypeOf<string[]>();
expectTypeOf(loaded.years.get('t')).toEqualTypeOf<number | undefined>();
expectTypeOf(await loaded.history.query().all()).toEqualTypeOf<Album[]>();
// @ts-expect-error a key of the wrong type
loaded.byTitle.get(1);
// @ts-expect-error read-only
loaded.fixed.push(new Album({ title: 'x' }));

expectTypeOf(await session.get(Artist, 1)).toEqualTypeOf<Artist | null>();
expectTypeOf((await session.get(Album, 1, { with: { artist: true } }))!.artist.name).toBeString();
expectTypeOf((await session.load([artist], { albums: true }))[0]!.albums.length).toBeNumber();
expectTypeOf(await session.getOrCreate(Album, { title: 't', artist })).toEqualTypeOf<Album>();
expectTypeOf(await db.transaction(() => 1)).toBeNumber();
expectTypeOf((await db.execute(select().from(Album)))[0]!.title).toBeString();
await session
  .query(Album)
  .allRows()
  .update({ year: Album.c.year.add(1), title: 'x' });
await session.insert(Album, [{ title: 't', artistId: 1 }]);
// @ts-expect-error a value of the wrong type
await session.query(Album).allRows().update({ year: 'x' });

const data = serialize(loaded, { albums: { artist: true }, debut: true });
expectTypeOf([data.plays, data.albums[0]!.artist.name]).toEqualTypeOf<string[]>();
expectTypeOf(data.born).toEqualTypeOf<string | null>();
expectTypeOf(data.debut?.year).toEqualTypeOf<number | undefined>();
// @ts-expect-error not in the spec
data.albums[0]!.tracks;

const band = new Band({ name: 'b', size: 4 });
expectTypeOf(band.shout).toEqualTypeOf<Artist['shout']>();
expectTypeOf(Band.label).toBeString();
expectTypeOf(Artist.create({ name: 'a', size: 2 })).toEqualTypeOf<Artist>();
session
  .query(Band)
  .where(Band.c.name.eq('b'))
  .where(Band.c.size.gt(1))
  .where(Band.c.albums.any(Album.c.year.eq(1)));
const someone = await session.query(Artist).withPolymorphic([Band]).one();
if (someone instanceof Band) expectTypeOf(someone.size).toBeNumber();
const narrowed = await session
  .query(Album)
  .with({ guests: { $ofType: Band, leader: true } })
  .one();
for (const member of narrowed.guests.values()) expectTypeOf([member.leader.name]).toEqualTypeOf<string[]>();
// @ts-expect-error a required column of the subclass is missing
new Band({ name: 'b' });

listen(db, 'statement', ({ sql }) => expectTypeOf(sql).toBeString());
listen(db, 'flushPlan', ({ plan }) => expectTypeOf(plan.deletes[0]!.reason).toBeString());
listen(Artist, 'beforeInsert', (event) =>
  expectTypeOf([event.entity, event.session] as const).toEqualTypeOf<readonly [Artist, Session]>(),
);
listen(artist, 'refresh', (event) => expectTypeOf(event.entity).toEqualTypeOf<Artist>());
listen(Artist.c.name, 'set', ({ value }) => expectTypeOf(value).toBeString());
listen(Artist.c.albums, 'append', ({ value }) => expectTypeOf(value).toEqualTypeOf<Album>());
expectTypeOf(inspect(artist).session).toEqualTypeOf<Session | null>();
// @ts-expect-error a column has no such event
listen(Artist.c.name, 'append', () => {});
// @ts-expect-error a session has no such event
listen(session, 'statement', () => {});
