const { connect, entity, integer, varchar } = require('@athanor/orm');
const { sqlite } = require('@athanor/sqlite');

class Album extends entity('album', {
  id: integer().primaryKey().generated(),
  artist: varchar(120),
  title: varchar(160),
}) {}

async function main() {
  const db = connect({ dialect: sqlite(process.argv[2]), entities: [Album] });
  await db.createAll();
  await db.transaction((session) =>
    session.addAll(['Blue', 'Pastel'].map((title) => new Album({ artist: 'Nina', title }))),
  );

  const albums = await db.transaction((session) => session.query(Album).orderBy(Album.c.id).all());
  console.log(`${albums[0].artist}: ${albums.map(({ title }) => title).join(', ')}`);
  await db.close();
}

main();
