// It sees the library only through the declarations that the compiler wrote.
import { listen } from '@athanor/orm';
import { Album, Artist, Genre, LiveAlbum, open, withAlbums } from '../library/dist/entities.js';

await using db = open();
await db.createAll();

// The types of these events come from `declare module` blocks, which packing must keep.
listen(Artist.c.name, 'set', (event) => {
  event.value = event.value.trim();
});
listen(Artist, 'afterInsert', ({ entity, session }) => void session.add(new Genre({ id: entity.id, label: 'Soul' })));

const albums = [new Album({ title: 'Blue' }), new LiveAlbum({ title: 'Pastel' })];
await db.transaction((session) => session.add(new Artist({ name: ' Nina ', albums })));

await using session = db.session();
const nina = await withAlbums(session).one();
console.log(`${nina.name}: ${nina.albums.map(({ title }) => title).join(', ')}`);

export async function mistakes(): Promise<void> {
  // @ts-expect-error A name is text.
  Artist.c.name.eq(1);
  // @ts-expect-error A title is required.
  new Album({});
  // @ts-expect-error The albums are not loaded.
  (await session.query(Artist).one()).albums.length;
}
