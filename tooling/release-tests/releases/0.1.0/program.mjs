// A program of this release's time. It wrote the data beside it, and every later release must run it unchanged.
import {
  array,
  bigint,
  blob,
  boolean,
  connect,
  customType,
  date,
  decimal,
  double,
  entity,
  enumOf,
  integer,
  json,
  manyToMany,
  now,
  oneToMany,
  table,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from '@athanor/orm';
import { audit } from '@athanor/plugin-audit';
import { files } from '@athanor/plugin-files';
import { softDelete } from '@athanor/plugin-soft-delete';

const link = customType({
  name: 'link',
  base: varchar(200),
  encode: (value) => value.href,
  decode: (href) => new URL(href),
});

const instants = ['2024-03-10T00:30:00.000Z', '1969-12-31T23:59:59.123Z', '9999-12-31T23:59:59.999Z'].map(
  (text) => new Date(text),
);

/** Each type, with the values of the first three rows. The fourth row is all null. */
function typesOf(kind) {
  return {
    whole: [integer(), [0, -2147483648, 2147483647]],
    big: [bigint(), [9007199254740993n, -(2n ** 63n), 2n ** 63n - 1n]],
    real: [double(), [0.1, -1.5e-7, 1e21]],
    price: [decimal(10, 2), ['1.50', '-0.01', '99999999.99']],
    long: [decimal(30, 10), ['9.0000000001', '-1.5000000000', '12345678901234567890.0123456789']],
    flag: [boolean(), [true, false, true]],
    prose: [text(), ['it\'s "so" \\ é😀', '', 'two\nlines ']],
    short: [varchar(10), ['a', 'A', 'a ']],
    token: [uuid(), ['0', '9', 'f'].map((digit) => `${digit}123abcd-0000-4000-8000-00000000000${digit}`)],
    size: [enumOf(['small', 'large', 'medium']), ['medium', 'small', 'large']],
    mood: [enumOf(['sad', 'glad', 'mad'], { native: 'mood' }), ['mad', 'sad', 'glad']],
    at: [timestamp(), instants],
    atIso: [timestamp({ storage: 'iso' }), instants],
    atMicro: [timestamp({ storage: 'microseconds' }), instants],
    atSeconds: [timestamp({ storage: 'epochSeconds' }), instants],
    atMillis: [timestamp({ storage: 'epochMilliseconds' }), instants],
    day: [date(), ['2024-02-29', '1000-01-01', '9999-12-31']],
    clock: [time(), ['12:30:05', '00:00:00', '23:59:59']],
    doc: [json(), [{ a: [1, null, 'é'], b: { c: true } }, 'text', 1.5]],
    bytes: [blob(), [[0, 255, 39], [], [128]].map((bytes) => Uint8Array.from(bytes))],
    address: [link, ['b', 'a', 'c'].map((host) => new URL(`https://${host}.example/?q=1`))],
    ...(kind === 'postgres' && { words: [array(text().nullable()), [['a,b', null, '"'], [], ['NULL']]] }),
  };
}

/** The classes on a kind of database. `draft` is the schema of the first migration, which the second alters. */
export function modelOf(kind, { draft = false } = {}) {
  const types = Object.entries(typesOf(kind));
  const columns = () => Object.fromEntries(types.map(([key, [column]]) => [key, column.nullable()]));
  const samples = [0, 1, 2, 3].map((row) => ({
    id: row + 1,
    ...Object.fromEntries(types.map(([key, [, values]]) => [key, values[row] ?? null])),
  }));

  class Sample extends entity('sample', { id: integer().primaryKey(), ...columns() }) {}
  class Sheet extends entity('sheet', { id: integer().primaryKey().generated(), ...columns() }) {}
  class Note extends entity('note', { id: varchar(200).primaryKey(), body: text() }) {}

  class Artist extends entity('artist', {
    id: integer().primaryKey().generated(),
    ...(draft ? { title: varchar(20).nullable() } : { name: varchar(50).unique() }),
    secret: text().nullable().hidden(),
    version: integer().version(),
    deletedAt: timestamp().nullable(),
    albums: () => oneToMany(Album, { cascade: 'all', deleteOrphan: true }),
    tags: () => manyToMany(Tag, { through: artistTag }),
  }) {}

  class Album extends entity(
    'album',
    {
      id: integer().primaryKey(),
      artistId: integer().references(() => Artist.c.id, { onDelete: 'cascade' }),
      tracks: integer().default(10),
      sides: integer().computed((c) => c.tracks.mul(2)),
      deletedAt: timestamp().nullable(),
    },
    {
      naming: 'snake_case',
      indexes: [{ on: ['artistId', 'tracks'] }],
      checks: (c) => ({ album_has_tracks: c.tracks.gt(0) }),
    },
  ) {}

  class Tag extends entity('tag', { id: integer().primaryKey() }) {}

  const artistTag = table('artist_tag', {
    artistId: integer()
      .primaryKey()
      .references(() => Artist.c.id),
    tagId: integer()
      .primaryKey()
      .references(() => Tag.c.id),
    since: timestamp().default(now()),
  });

  return { Sample, Sheet, Note, Artist, Album, Tag, samples };
}

/** Opens the application, with its files in `directory`. */
export function open(dialect, directory, options) {
  const model = modelOf(dialect.name, options);
  const { Sample, Sheet, Note, Artist, Album, Tag } = model;
  const trail = audit({ entities: [Sample, Artist, Album, Tag], actor: () => 'importer' });
  const trash = softDelete({ entities: [Artist, Album] });
  const store = files({ directory, entities: [Sheet, Note] });
  const db = connect({
    dialect,
    entities: [Sample, Sheet, Note, Artist],
    tables: [trail.table],
    plugins: [trail, trash, store],
  });
  return { ...model, db, trail, trash, store };
}

/** Keys whose file names are escaped or shortened. */
export const NOTE_KEYS = ['plain', 'Caps/é', 'nul', '', 'k'.repeat(130)];

/** Fills an empty database and directory. Album 2 is deleted first, and then its artist with album 1. */
export async function write({ db, Sample, Sheet, Note, Artist, Album, Tag, samples }) {
  for (const { id, ...values } of samples)
    await db.transaction((session) => session.addAll([new Sample({ id, ...values }), new Sheet(values)]));
  await db.transaction((session) => session.addAll(NOTE_KEYS.map((id) => new Note({ id, body: `of ${id}` }))));

  const albums = [1, 2].map((id) => new Album({ id }));
  const tags = [1, 2].map((id) => new Tag({ id }));
  await db.transaction((session) => session.add(new Artist({ name: 'Gone', secret: 'x', albums, tags })));
  await db.transaction((session) => session.add(new Artist({ name: 'Draft', albums: [new Album({ id: 3 })] })));
  await db.transaction(async (session) => {
    (await session.get(Artist, 2)).name = 'Kept';
  });
  await db.transaction(async (session) => {
    const artist = await session.get(Artist, 1, { with: { tags: true } });
    artist.tags.remove(await session.get(Tag, 2));
  });
  await db.transaction(async (session) => session.delete(await session.get(Album, 2)));
  await db.transaction(async (session) => session.delete(await session.get(Artist, 1)));
}

/** The queries that are paged, by name: one each way for every column that has an order. */
export function pagedQueries({ Sample, samples }, session) {
  const keys = Object.keys(samples[0]).filter((key) => key !== 'doc' && key !== 'words');
  return keys.flatMap((key) =>
    ['asc', 'desc'].map((way) => [`${key} ${way}`, session.query(Sample).orderBy(Sample.c[key][way]())]),
  );
}

/** Each after those that it refers to. */
export const TABLES = [
  'athanor_migrations',
  'audit_log',
  'sample',
  'sheet',
  'note',
  'artist',
  'album',
  'tag',
  'artist_tag',
];
