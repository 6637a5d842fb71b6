import { connect, entity, integer, manyToOne, oneToMany, varchar } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';

class Artist extends entity('artist', {
  id: integer().primaryKey().generated(),
  name: varchar(120).unique(),
  albums: () => oneToMany(Album, { backref: 'artist', cascade: 'all', deleteOrphan: true }),
}) {
  get initial() {
    return this.name[0];
  }
}

class Album extends entity('album', {
  id: integer().primaryKey().generated(),
  title: varchar(160),
  artistId: integer()
    .named('artist_id')
    .references(() => Artist.c.id),
  artist: () => manyToOne(Artist, { backref: 'albums' }),
}) {}

const db = connect({ dialect: sqlite(':memory:'), entities: [Artist, Album] });
await db.createAll();

await db.transaction(async (session) => {
  session.add(new Artist({ name: 'Nina', albums: [new Album({ title: 'Blue' })] }));
});

await using session = db.session();
const nina = await session.query(Artist).where(Artist.c.name.eq('Nina')).with({ albums: true }).one();
nina.albums.replace([]);
console.log(String(await session.plan()));
await session.commit();
