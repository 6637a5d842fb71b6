import { connect, entity, inspect, integer, listen, select, sql, varchar } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { expect, it, onTestFinished } from 'vitest';

async function open(entities) {
  const db = connect({ dialect: sqlite(':memory:'), entities });
  onTestFinished(() => db.close());
  await db.createAll();
  return db;
}

it('tracks the class fields of a subclass that is named after its base was constructed', async () => {
  class Base extends entity('person', { id: integer().primaryKey(), name: varchar(20).nullable() }) {}
  class Person extends Base {
    name = 'unnamed';
  }
  inspect(new Base({ id: 9 }));
  await null;
  const db = await open([Person]);
  await db.execute(sql`insert into person values (1, 'Nina')`);
  await using session = db.session();
  expect((await session.get(Person, 1)).name).toBe('Nina');
});

it('tracks a class field that was deleted from the first object', async () => {
  class Person extends entity('person', { id: integer().primaryKey(), name: varchar(20).nullable() }) {
    name = 'unnamed';
  }
  const db = await open([Person]);
  const first = new Person({ id: 1 });
  delete first.name;
  await db.transaction((session) => session.add(first));
  await db.transaction((session) => session.add(Object.assign(new Person({ id: 2 }), { name: 'Nina' })));
  await db.execute(sql`insert into person values (3, 'Ada')`);
  await using session = db.session();
  const stored = (await db.execute(sql`select name from person where id = 2`))[0].name;
  expect([stored, (await session.get(Person, 3)).name]).toEqual(['Nina', 'Ada']);
});

it('loads rightly after the first constructor has thrown before the fields of a subclass', async () => {
  class Checked extends entity('person', { id: integer().primaryKey(), name: varchar(20).nullable() }) {
    constructor(init?) {
      super(init);
      listen(this, 'afterInsert', () => {});
      if (init?.id < 0) throw new RangeError('id');
    }
  }
  class Person extends Checked {
    name = 'unnamed';
  }
  const db = await open([Person]);
  expect(() => new Person({ id: -1 })).toThrow(RangeError);
  await db.execute(sql`insert into person values (1, 'Nina')`);
  await using session = db.session();
  expect((await session.get(Person, 1)).name).toBe('Nina');
});

it('saves the class fields of hundreds of objects of a class that is never loaded', async () => {
  class Crate extends entity('crate', { id: integer().primaryKey(), size: integer() }) {
    size = 3;
  }
  const db = await open([Crate]);
  const sizes = Array.from({ length: 600 }, (_, id) => id + 10);
  await db.transaction((session) =>
    session.addAll(sizes.map((size, id) => Object.assign(new Crate({ id }), { size }))),
  );
  expect((await db.execute(select([Crate.c.size]).from(Crate).orderBy(Crate.c.id))).flat()).toEqual(sizes);
});

it('tracks the fields of a constructed object after a load through a create function that skips them', async () => {
  const create = () => Object.create(Person.prototype);
  class Person extends entity('person', { id: integer().primaryKey(), name: varchar(20).nullable() }, { create }) {
    name = 'unnamed';
  }
  const db = await open([Person]);
  await db.execute(sql`insert into person values (1, 'Ada')`);
  await db.transaction(async (session) => {
    await session.get(Person, 1);
    session.add(Object.assign(new Person({ id: 2 }), { name: 'Nina' }));
  });
  expect((await db.execute(sql`select name from person where id = 2`))[0].name).toBe('Nina');
});

it.each([
  ['adds the object', (object, session) => session.add(object)],
  ['listens to the object', (object) => listen(object, 'afterInsert', () => {})],
])('saves the fields of a subclass whose base constructor %s', async (_, use) => {
  class Base extends entity('person', { id: integer().primaryKey(), name: varchar(20).nullable() }) {
    constructor(init?, session?) {
      super(init);
      if (session) use(this, session);
    }
  }
  class Person extends Base {
    name = 'unnamed';
  }
  const db = await open([Person]);
  await using session = db.session();
  const people = Array.from({ length: 300 }, (_, id) => new Person({ id }, session));
  if (inspect(people[0]).status === 'transient') session.addAll(people);
  await session.commit();
  people[299].name = 'Nina';
  await session.commit();
  const names = await db.execute(select([Person.c.name]).from(Person).orderBy(Person.c.id));
  expect(names.flat()).toEqual([...Array(299).fill('unnamed'), 'Nina']);
});
