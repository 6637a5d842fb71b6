import { connect, entity, integer, manyToOne, oneToMany, varchar } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';

class Artist extends entity('artist', {
  id: integer().primaryKey().generated(),
  name: varchar(120),
  albums: () => oneToMany(Album, { backref: 'artist' }),
}) {}

class Album extends entity('album', {
  id: integer().primaryKey().generated(),
  title: varchar(160),
  artistId: integer().references(() => Artist.c.id),
  artist: () => manyToOne(Artist, { backref: 'albums' }),
}) {}

const db = connect({ dialect: sqlite(process.argv[2]), entities: [Artist, Album] });
await db.createAll();
const albums = [new Album({ title: 'Blue' }), new Album({ title: 'Pastel' })];
await db.transaction((session) => session.add(new Artist({ name: 'Nina', albums })));

const found = await db.transaction((session) => session.query(Artist).with({ albums: true }).one());
console.log(`${found.name}: ${found.albums.map(({ title }) => title).join(', ')}`);
await db.close();
