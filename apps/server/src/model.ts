import { entity, integer, manyToOne, oneToMany, varchar } from '@athanor/orm';

export class Artist extends entity('artist', {
  id: integer().primaryKey().generated(),
  name: varchar(120).unique(),
  version: integer().version(),
  albums: () => oneToMany(Album, { backref: 'artist', cascade: 'all', deleteOrphan: true }),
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
