// Nothing is annotated, so the compiler has to find a name for every type that it writes in the declarations.
import {
  alias,
  associationProxy,
  connect,
  count,
  entity,
  entityVariant,
  enumOf,
  insert,
  integer,
  json,
  keyedMap,
  manyToMany,
  manyToOne,
  mapClass,
  oneToMany,
  orderedList,
  type Session,
  select,
  serialize,
  sql,
  subentity,
  table,
  timestamp,
  varchar,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';

export class Artist extends entity('artist', {
  id: integer().primaryKey().generated(),
  name: varchar(120).unique(),
  links: json<{ site: string }>().nullable(),
  albums: () => oneToMany(Album, { backref: 'artist', cascade: 'all', collection: orderedList('position') }),
}) {
  get initial() {
    return this.name[0];
  }
}

export class Album extends entity(
  'album',
  {
    id: integer().primaryKey().generated(),
    kind: enumOf(['studio', 'live']).discriminator(),
    title: varchar(160),
    position: integer().default(0),
    artistId: integer().references(() => Artist.c.id),
    artist: () => manyToOne(Artist, { backref: 'albums' }),
    tags: () => manyToMany(Tag, { through: albumTag, collection: keyedMap('name') }),
    tagIds: () => associationProxy(Album.c.tags, 'id'),
  },
  { identity: 'studio' },
) {}

export class LiveAlbum extends subentity(Album, { recordedAt: timestamp().nullable() }, { identity: 'live' }) {}

export class Tag extends entity('tag', { id: integer().primaryKey().generated(), name: varchar(40) }) {}

export const albumTag = table('album_tag', {
  albumId: integer()
    .primaryKey()
    .references(() => Album.c.id),
  tagId: integer()
    .primaryKey()
    .references(() => Tag.c.id),
});

export const OldTag = entityVariant(Tag, 'OldTag', 'old_tag');

export class Studio {
  id = 0;
}
export const Studios = mapClass(Studio, table('studio', { id: integer().primaryKey() }));

export const lookupBase = (name: string) => entity(name, { id: integer().primaryKey(), label: varchar(40) });
export class Genre extends lookupBase('genre') {}

export const open = () => connect({ dialect: sqlite(':memory:'), entities: [Artist, LiveAlbum, Genre] });
export const withAlbums = (session: Session) => session.query(Artist).with({ albums: { tags: true } });
export const asData = async (session: Session) => serialize(await withAlbums(session).one(), { albums: true });
export const other = alias(Artist, 'other');
export const isLive = Album.c.kind.eq('live');
export const tally = select({ artistId: Album.c.artistId, albums: count() }).from(Album).groupBy(Album.c.artistId);
export const addTag = insert(Tag).values({ name: 'jazz' }).returning({ id: Tag.c.id });
export const one = sql<{ one: number }>`select 1 as one`;
