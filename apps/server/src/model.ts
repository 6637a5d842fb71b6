import { entity, integer, listen, manyToMany, manyToOne, oneToMany, varchar } from '@athanor/orm';

export class Artist extends entity('artist', {
  id: integer().primaryKey().generated(),
  name: varchar(120).unique(),
  version: integer().version(),
  albums: () => oneToMany(Album, { backref: 'artist', cascade: 'all', deleteOrphan: true }),
  genres: () => manyToMany(Genre),
  fans: () => manyToMany(Listener),
  albumCount: integer().derived(() => Artist.c.albums.count()),
  fanCount: integer().derived(() => Artist.c.fans.count()),
}) {}

export class Album extends entity('album', {
  id: integer().primaryKey().generated(),
  title: varchar(160),
  artistId: integer()
    .named('artist_id')
    .index()
    .references(() => Artist.c.id),
  artist: () => manyToOne(Artist, { backref: 'albums' }),
}) {}

export class Genre extends entity('genre', { id: integer().primaryKey().generated(), name: varchar(40).unique() }) {}

export class Listener extends entity('listener', { id: integer().primaryKey().generated(), name: varchar(120) }) {}

// A rule that no column's type states. In `create` and `assign`, what it throws becomes an issue of the input.
for (const column of [Artist.c.name, Album.c.title, Genre.c.name, Listener.c.name]) {
  listen(column, 'set', ({ attribute, value }) => {
    if (value === '') throw new RangeError(`${attribute} cannot be empty.`);
  });
}
