import { entity, integer, manyToMany, manyToOne, oneToMany, oneToOne, table, text, varchar } from '@athanor/orm';

export const id = () => integer().primaryKey().generated();

export class Artist extends entity('artist', {
  id: id(),
  name: varchar(60).unique(),
  story: text().nullable().deferred(),
  albums: () => oneToMany(Album, { backref: 'artist', cascade: 'all', deleteOrphan: true }),
  site: () => oneToOne(Site, { backref: 'artist' }).nullable(),
}) {}

export class Site extends entity('site', {
  id: id(),
  name: varchar(60),
  artistId: integer()
    .nullable()
    .unique()
    .references(() => Artist.c.id),
  artist: () => oneToOne(Artist, { backref: 'site' }).nullable(),
}) {}

export class Album extends entity('album', {
  id: id(),
  name: varchar(60),
  year: integer().default(2000),
  artistId: integer().references(() => Artist.c.id),
  studioId: integer()
    .nullable()
    .references(() => Studio.c.id),
  artist: () => manyToOne(Artist, { backref: 'albums' }),
  studio: () => manyToOne(Studio).nullable(),
  tracks: () => oneToMany(Track, { backref: 'album', cascade: 'all', deleteOrphan: true }),
  tags: () => manyToMany(Tag, { through: albumTag, backref: 'albums' }),
}) {}

export class Studio extends entity('studio', { id: id(), name: varchar(60) }) {}

export class Track extends entity('track', {
  id: id(),
  name: varchar(60),
  albumId: integer().references(() => Album.c.id),
  album: () => manyToOne(Album, { backref: 'tracks' }),
}) {}

export class Tag extends entity('tag', {
  id: id(),
  name: varchar(60).unique(),
  albums: () => manyToMany(Album, { through: albumTag, backref: 'tags' }),
}) {}

export const albumTag = table('album_tag', {
  albumId: integer()
    .primaryKey()
    .references(() => Album.c.id),
  tagId: integer()
    .primaryKey()
    .references(() => Tag.c.id),
});

/** Two artists with albums, tracks and tags, and one with nothing. */
export async function saveMusic(t) {
  const [jazz, live] = [new Tag({ name: 'jazz' }), new Tag({ name: 'live' })];
  const album = (name, year, tags) =>
    new Album({ name, year, tags, tracks: [1, 2].map((n) => new Track({ name: `${name} ${n}` })) });
  await t.save(
    new Artist({
      name: 'Ada',
      story: 'Long',
      albums: [album('Amber', 1990, [jazz, live]), album('Azure', 1995, [jazz])],
      site: new Site({ name: 'ada.test' }),
    }),
    new Artist({ name: 'Bo', albums: [album('Brass', 2001, [live])] }),
    new Artist({ name: 'Cy' }),
  );
}

export const named = (session, Class, name, spec = {}) =>
  session.query(Class).where(Class.c.name.eq(name)).with(spec).one();
