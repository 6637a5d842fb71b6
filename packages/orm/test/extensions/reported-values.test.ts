import { connect, entity, integer, persisters, sqlPersister } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { expect, it } from 'vitest';

class Item extends entity('item', { id: integer().primaryKey(), size: integer() }) {}

it('keeps a value that a persister reports for a deleted row from every other row', async () => {
  const reporting = {
    name: 'reporting',
    begin: (context) => ({ ...sqlPersister.begin(context), delete: ([write]) => write.generate('size', 99) }),
  };
  const plugin = { name: 'reporting', setup: (registry) => registry.add(persisters, () => reporting) };
  await using db = connect({ dialect: sqlite(':memory:'), entities: [Item], plugins: [plugin] });
  await db.createAll();
  await db.transaction((session) => session.add(new Item({ id: 1, size: 1 })));
  await db.transaction(async (session) => session.delete(await session.get(Item, 1)));
  await using session = db.session();
  session.add(new Item({ id: 2, size: 2 }));
  expect((await session.plan()).inserts[0].changes.size).toEqual({ from: undefined, to: 2 });
});
