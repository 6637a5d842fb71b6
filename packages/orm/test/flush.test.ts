import {
  bigint,
  decimal,
  entity,
  inspect,
  integer,
  manyToMany,
  manyToOne,
  now,
  oneToMany,
  oneToOne,
  StaleDataError,
  sql,
  table,
  timestamp,
  uuid,
  varchar,
} from '@athanor/orm';
import { expect, it } from 'vitest';
import { Album, Artist, id, named, Studio, saveMusic, Tag, Track } from './support/music.js';
import { names, suite } from './support/suite.js';

const verbs = (statements) =>
  statements.map((text) => text.match(/^(insert into|update|delete from) (\w+)/)?.[0]).filter(Boolean);

suite('a flush', [Artist], (t) => {
  it('writes each table in a batch, parents first, in the order added and then in collection order', async () => {
    const artists = [...Array(20).keys()].map(
      (n) => new Artist({ name: `${n}`, albums: ['a', 'b'].map((name) => new Album({ name: `${n}${name}` })) }),
    );
    expect(verbs(await t.writes(() => t.save(...artists)))).toEqual(['insert into artist', 'insert into album']);
    const albums = artists.flatMap((artist) => artist.albums);
    expect(await t.sql('select id, name, "artistId" from album order by id')).toEqual(
      albums.map((album) => [album.id, album.name, album.artist.id]),
    );
    expect(
      verbs(await t.writes(() => t.save(...albums.map((album) => Object.assign(album, { year: album.id }))))),
    ).toEqual(['update album']);
  });

  it('sets only the changed columns, and nothing for a value that is set back', async () => {
    await saveMusic(t);
    const session = t.session();
    const amber = await named(session, Album, 'Amber');
    Object.assign(amber, { name: 'Other', year: 1 }).name = 'Amber';
    expect(await t.writes(() => session.flush())).toEqual([
      expect.stringMatching(/^update album set year = \S+ where/),
    ]);
  });

  it('reports a row that has gone', async () => {
    await t.save(new Studio({ name: 'S' }));
    const session = t.session();
    (await session.query(Studio).one()).name = 'T';
    await t.sql('delete from studio');
    await expect(session.flush()).rejects.toThrow(StaleDataError);
  });

  it('frees a unique value before it is taken, by a delete or an update', async () => {
    await saveMusic(t);
    await t.db.transaction(async (session) => {
      const [ada, bo, cy] = await session.query(Artist).orderBy(Artist.c.name).all();
      session.add(new Artist({ name: 'Cy' }));
      [cy.name, bo.name] = ['Bo', 'Ada'];
      session.delete(ada);
    });
    expect(await t.sql('select name from artist order by id')).toEqual([['Ada'], ['Bo'], ['Cy']]);
  });

  it('names a cycle of unique values that it cannot break', async () => {
    await saveMusic(t);
    const swap = t.db.transaction(async (session) => {
      const [a, b] = await session.query(Tag).all();
      [a.name, b.name] = [b.name, a.name];
    });
    await expect(swap).rejects.toMatchObject({ code: 'FLUSH_CYCLE', message: expect.stringContaining('Tag.name') });
  });

  it('saves every object of many calls made together', async () => {
    const session = t.session();
    const saved = await Promise.all(
      [...Array(40).keys()].map(async (n) => {
        for (let wait = 0; wait < n % 7; wait++) await session.query(Studio).count();
        const studio = session.add(new Studio({ name: `${n}` }));
        await (n % 2 ? session.flush() : session.commit());
        return [studio.id, studio.name];
      }),
    );
    await session.commit();
    expect(await t.sql('select id, name from studio order by id')).toEqual(saved.sort(([a], [b]) => a - b));
  });

  it('keeps for the next flush whatever is changed while one is in flight', async () => {
    await saveMusic(t);
    for (let ticks = 0; ticks < 90; ticks += 3) {
      const session = t.session();
      const [amber, jazz] = [await named(session, Album, 'Amber', { tags: true }), await named(session, Tag, 'jazz')];
      const album = new Album({ name: 'first', tags: [jazz] });
      amber.artist = new Artist({ name: 'New', albums: [album] });
      amber.year = 1;
      const flushing = session.flush();
      for (let tick = 0; tick < ticks; tick++)
        await (ticks % 2 ? undefined : t.kind === 'sqlite' || tick % 9 || new Promise(setImmediate));
      Object.assign(album, { name: 'second' }).tracks.add(new Track({ name: 'late' }));
      album.tags.remove(jazz);
      amber.year = 1990;
      await flushing;
      const stored = await session.execute(
        sql`select name, year, (select count(*) from album_tag where ${sql.identifier('albumId')} = a.id) as tags, (select count(*) from track where ${sql.identifier('albumId')} = a.id) as tracks from album a where id in (${amber.id}, ${album.id}) order by id`,
      );
      expect(stored.map((found) => Object.values(found).join())).toEqual(['Amber,1990,2,2', 'second,2000,0,1']);
      await session.close();
    }
  });
});

class Node extends entity('node', {
  id: id(),
  name: varchar(20),
  parentId: integer()
    .nullable()
    .index()
    .references(() => Node.c.id),
  parent: () => manyToOne(Node, { backref: 'children' }).nullable(),
  children: () => oneToMany(Node, { backref: 'parent', cascade: 'all' }),
}) {}
class Hen extends entity('hen', { id: id(), eggId: integer().references(() => Egg.c.id), egg: () => manyToOne(Egg) }) {}
class Egg extends entity('egg', {
  id: id(),
  henId: integer()
    .nullable()
    .references(() => Hen.c.id),
  hen: () => manyToOne(Hen).nullable(),
}) {}
class Ring extends entity('ring', {
  id: id(),
  nextId: integer().references(() => Ring.c.id),
  next: () => manyToOne(Ring),
}) {}
class Step extends entity('step', {
  id: id(),
  nextId: integer()
    .nullable()
    .unique()
    .references(() => Step.c.id),
  next: () => oneToOne(Step, { backref: 'previous' }).nullable(),
  previous: () => oneToOne(Step, { backref: 'next', inverse: true }).nullable(),
  follows: () => manyToMany(Step, { through: follow, foreignKey: () => follow.c.fromId, backref: 'followers' }),
  followers: () => manyToMany(Step, { through: follow, backref: 'follows' }),
}) {}
const follow = table('follow', {
  fromId: integer()
    .primaryKey()
    .references(() => Step.c.id),
  toId: integer()
    .primaryKey()
    .references(() => Step.c.id),
});

suite('a flush of trees and cycles', [Node, Hen, Ring, Step], (t) => {
  it('inserts and deletes a tree level by level', async () => {
    const tree = (name, depth) =>
      new Node({ name, children: depth > 0 ? ['a', 'b'].map((part) => tree(name + part, depth - 1)) : [] });
    const root = tree('r', 3);
    // With no RETURNING, the two rows of the second level go singly: asking whether keys can be counted costs as much.
    const inserts = t.db.engine.dialect.capabilities.insertReturning ? 4 : 5;
    expect(verbs(await t.writes(() => t.save(root.children[1].children[0])))).toEqual(
      Array(inserts).fill('insert into node'),
    );
    const deleted = await t.writes(() =>
      t.db.transaction(async (session) => session.delete(await session.get(Node, root.id))),
    );
    expect([verbs(deleted), await t.sql('select id from node')]).toEqual([Array(4).fill('delete from node'), []]);
  });

  it('saves and deletes two new objects that refer to each other, when either key is nullable', async () => {
    const hen = new Hen({ egg: new Egg() });
    hen.egg.hen = hen;
    expect(verbs(await t.writes(() => t.save(hen)))).toEqual(['insert into egg', 'insert into hen', 'update egg']);
    expect([await t.sql('select id, "henId" from egg'), hen.egg.henId]).toEqual([[[hen.eggId, hen.id]], hen.id]);
    await t.db.transaction((session) => [hen, hen.egg].map((object) => session.delete(object)));
    expect(await t.sql('select id from egg')).toEqual([]);
  });

  it('saves and deletes an object that refers to itself', async () => {
    const node = new Node({ name: 'self' });
    node.parent = node;
    await t.save(node);
    expect(await t.sql('select "parentId" from node')).toEqual([[node.id]]);
    await t.db.transaction((session) => session.delete(node));
    expect(await t.sql('select id from node')).toEqual([]);
  });

  it('orders rows by the values of their keys where no relationship was set', async () => {
    await t.save(
      new Node({ id: 900_002, name: 'child', parentId: 900_001 }),
      new Node({ id: 900_001, name: 'parent' }),
      new Ring({ id: 5, nextId: 5 }),
    );
    expect(await t.sql('select name from node order by id')).toEqual([['parent'], ['child']]);
  });

  it('names a cycle of required keys', async () => {
    const [a, b] = [new Ring(), new Ring()];
    [a.next, b.next] = [b, a];
    await expect(t.save(a)).rejects.toMatchObject({
      code: 'FLUSH_CYCLE',
      message: expect.stringContaining('Ring.nextId'),
    });
  });

  it('relates a class to itself one to one and many to many', async () => {
    const [a, b] = [new Step(), new Step()];
    [a.next, b.next] = [b, a];
    a.follows.add(a, b);
    expect([b.previous, [...b.followers], b.follows.length]).toEqual([a, [a], 0]);
    await t.save(a);
    expect(await t.sql('select "fromId", "toId" from follow order by 2')).toEqual([
      [a.id, a.id],
      [a.id, b.id],
    ]);
    await t.db.transaction(async (session) => session.delete(await session.get(Step, a.id)));
    expect([await t.sql('select * from step'), await t.sql('select * from follow')]).toEqual([[[b.id, null]], []]);
  });

  // The depth is the planner's concern, and a round trip for each level is not what is tested.
  it.runIf(t.kind === 'sqlite')('saves, prints, deletes and rolls back a chain 50,000 deep', async () => {
    const session = t.session();
    const root = new Node({ name: 'root' });
    let leaf = root;
    for (let depth = 1; depth < 50_000; depth++) leaf = new Node({ name: 'n', parent: leaf });
    session.add(leaf);
    await session.commit();
    session.delete(root);
    const plan = await session.plan();
    expect([plan.deletes.at(-1).reasons.length, String(plan).split('\n').length]).toEqual([50_000, 50_000]);
    await session.flush();
    expect(await session.query(Node).count()).toBe(0);
    await session.rollback();
    expect(inspect(leaf).status).toBe('persistent');
  });
});

class Country extends entity('country', {
  code: varchar(3).primaryKey(),
  name: varchar(20).default(''),
  regions: () => oneToMany(Region, { backref: 'country', cascade: 'all', deleteOrphan: true }),
  ships: () => oneToMany(Ship, { backref: 'flag' }),
  tongues: () => manyToMany(Tongue, { through: spoken }),
}) {}
class Region extends entity(
  'region',
  {
    countryCode: varchar(3).references(() => Country.c.code, { onUpdate: 'cascade' }),
    number: integer(),
    name: varchar(20).default(''),
    country: () => manyToOne(Country, { backref: 'regions' }),
    towns: () => oneToMany(Town, { backref: 'region', cascade: 'all' }),
  },
  { primaryKey: ['countryCode', 'number'] },
) {}
class Town extends entity(
  'town',
  {
    id: id(),
    name: varchar(20),
    countryCode: varchar(3).nullable(),
    regionNumber: integer().nullable(),
    region: () => manyToOne(Region, { backref: 'towns' }).nullable(),
  },
  {
    foreignKeys: [
      {
        columns: ['regionNumber', 'countryCode'],
        references: () => [Region.c.number, Region.c.countryCode],
        onUpdate: 'cascade',
      },
    ],
    indexes: [{ on: ['countryCode', 'regionNumber'] }],
  },
) {}
class Ship extends entity('ship', {
  id: id(),
  flagCode: varchar(3)
    .nullable()
    .references(() => Country.c.code),
  flag: () => manyToOne(Country, { backref: 'ships' }).nullable(),
}) {}
class Tongue extends entity('tongue', { id: uuid().primaryKey().generated() }) {}
const spoken = table('spoken', {
  code: varchar(3)
    .primaryKey()
    .references(() => Country.c.code),
  tongueId: uuid()
    .primaryKey()
    .references(() => Tongue.c.id),
});

suite('a flush with natural and composite keys', [Country], (t) => {
  const sweden = () =>
    new Country({
      code: 'SE',
      regions: [new Region({ number: 1, towns: [new Town({ name: 'Lund' })] }), new Region({ number: 2 })],
      ships: [new Ship()],
      tongues: [new Tongue()],
    });

  it('copies keys down a graph, and finds an object by its composite key', async () => {
    await t.save(sweden());
    const session = t.session();
    const region = await session.get(Region, ['SE', 1], { with: { towns: true } });
    expect(await session.get(Region, { number: 1, countryCode: 'SE' })).toBe(region);
    expect([names(region.towns), region.towns[0].region, inspect(region).identity]).toEqual([
      ['Lund'],
      region,
      ['SE', 1],
    ]);
    await expect(session.get(Region, 'SE')).rejects.toThrow(/\[countryCode, number\]/);
  });

  it('re-keys the identity map, the children and the links when a key changes, and back on rollback', async ({
    skip,
  }) => {
    const [native] = t.database === 'mysql' ? await t.sql("show variables like 'innodb_native_foreign_keys'") : [];
    skip(native?.[1] === 'OFF', 'this server refuses to cascade a key through two levels');
    await t.save(sweden());
    const session = t.session();
    const country = await session.get(Country, 'SE', { with: { regions: { towns: true } } });
    const [region] = country.regions;
    for (const end of ['rollback', 'commit']) {
      country.code = 'SWE';
      region.name = 'Scania';
      await session.flush();
      expect([
        await session.get(Region, ['SWE', 1]),
        await session.get(Country, 'SE'),
        region.towns[0].countryCode,
      ]).toEqual([region, null, 'SWE']);
      expect(await session.get(Region, ['SWE', 2])).toBe(country.regions[1]);
      await session[end]();
      expect(await session.get(Region, [end === 'commit' ? 'SWE' : 'SE', 1])).toBe(region);
    }
    const stored = await Promise.all(
      [
        'select "flagCode" from ship',
        'select code from spoken',
        'select "countryCode" from town',
        'select name from region where number = 1',
      ].map(t.sql),
    );
    expect(stored.flat(2)).toEqual(['SWE', 'SWE', 'SWE', 'Scania']);
  });

  it('re-keys a child that is moved, when its parent is part of its key', async () => {
    await t.save(sweden());
    await t.db.transaction(async (session) => {
      const region = await session.get(Region, ['SE', 1], { with: { towns: true } });
      region.country = new Country({ code: 'DK' });
      await session.flush();
      expect([await session.get(Region, ['DK', 1]), region.towns[0].countryCode]).toEqual([region, 'DK']);
    });
  });

  it('replaces an orphan by a new object with its key', async () => {
    await t.save(sweden());
    await t.db.transaction(async (session) => {
      const country = await session.get(Country, 'SE', { with: { regions: true } });
      country.regions.replace([new Region({ number: 1, name: 'New' })]);
      await session.flush();
      expect(await session.get(Region, ['SE', 1])).toBe(country.regions[0]);
    });
    expect([await t.sql('select * from region'), await t.sql('select id from town')]).toEqual([[['SE', 1, 'New']], []]);
  });

  it('lets a new object take over the key and the children of a deleted one', async () => {
    await t.save(sweden());
    await t.db.transaction(async (session) => {
      const old = await session.get(Country, 'SE', { with: { regions: true } });
      session.add(new Country({ code: 'SE', name: 'Second', regions: [old.regions[0]] }));
      session.delete(old);
    });
    const stored = await Promise.all(
      [
        'select name from country',
        'select number from region',
        'select name from town',
        'select "flagCode" from ship',
        'select code from spoken',
      ].map(t.sql),
    );
    expect(stored).toEqual([[['Second']], [[1]], [['Lund']], [[null]], []]);
  });
});

class Cart extends entity('cart', {
  id: id(),
  items: () => oneToMany(Item, { backref: 'cart', cascade: 'all', deleteOrphan: true }),
}) {}
class Good extends entity('good', {
  id: bigint().primaryKey().generated(),
  items: () => oneToMany(Item, { backref: 'good', cascade: 'all', deleteOrphan: true }),
}) {}
class Item extends entity('item', {
  cartId: integer()
    .primaryKey()
    .references(() => Cart.c.id),
  goodId: bigint()
    .primaryKey()
    .references(() => Good.c.id),
  price: decimal(8, 2),
  count: integer().default(sql`1`),
  total: decimal(10, 2).computed((c) => c.price.mul(c.count)),
  made: timestamp().default(now()),
  touched: timestamp().nullable().onUpdate(now()),
  note: varchar(9)
    .default('new')
    .onUpdate(() => 'changed'),
  cart: () => manyToOne(Cart, { backref: 'items' }),
  good: () => manyToOne(Good, { backref: 'items' }),
}) {}
class Account extends entity('account', { id: id(), balance: integer(), version: integer().version() }) {}
class Stamped extends entity('stamped', { id: id(), balance: integer(), version: timestamp().version() }) {}

suite('a flush with generated values', [Cart, Account, Stamped], (t) => {
  it('keys an association object by two new parents, and orphans it from either', async () => {
    const session = t.session();
    const [cart, good] = [new Cart(), new Good()];
    const item = session.add(new Item({ cart, good, price: '1.50' }));
    await session.commit();
    expect(await session.get(Item, [cart.id, good.id])).toBe(item);
    good.items.remove(item);
    await session.commit();
    expect([cart.items.length, await t.sql('select price from item')]).toEqual([0, []]);
  });

  it("fetches the database's defaults and computed columns back, and applies onUpdate", async () => {
    const session = t.session();
    const cart = new Cart();
    const items = [undefined, undefined, 3, undefined].map((count, n) =>
      session.add(new Item({ cart, good: new Good(), price: `${n + 1}`, count })),
    );
    await session.flush();
    expect(items.map(({ count, total }) => [count, total])).toEqual([
      [1, '1.00'],
      [1, '2.00'],
      [3, '9.00'],
      [1, '4.00'],
    ]);
    expect([items[0].made, items[0].touched]).toEqual([expect.any(Date), null]);
    for (const item of items.slice(0, 2)) item.count = 5;
    await session.flush();
    expect(items.map(({ total, note, touched }) => [total, note, touched instanceof Date])).toEqual([
      ['5.00', 'changed', true],
      ['10.00', 'changed', true],
      ['9.00', 'new', false],
      ['4.00', 'new', false],
    ]);
    expect(await t.writes(() => session.flush())).toEqual([]);
    await session.rollback();
    expect([items[0].count, items[0].total, items[0].cartId]).toEqual([undefined, undefined, undefined]);
  });

  it('advances a version with each update, and not for a value that is set back', async () => {
    const session = t.session();
    const account = session.add(new Account({ balance: 1 }));
    const versions = [];
    for (const balances of [[], [2], [3, 2], [4]]) {
      for (const balance of balances) account.balance = balance;
      await session.commit();
      versions.push(account.version);
    }
    expect(versions).toEqual([1, 2, 2, 3]);
  });

  it.each([Account, Stamped])(
    'refuses the second writer of a versioned row, though it has queried again',
    async (Class) => {
      await t.save(new Class({ balance: 1 }));
      const second = t.session();
      const mine = await second.query(Class).one();
      await t.db.transaction(async (first) => Object.assign(await first.query(Class).one(), { balance: 2 }));
      await second.query(Class).all();
      mine.balance += 10;
      await expect(second.commit()).rejects.toThrow(StaleDataError);
      await second.rollback();
      (await second.query(Class).one()).balance += 10;
      await second.commit();
      expect(await t.sql(`select balance from ${Class.name.toLowerCase()}`)).toEqual([[12]]);
    },
  );

  it('advances a versioned object that is locked, and checks the version of a delete and of a merge', async () => {
    const detached = new Account({ balance: 1 });
    await t.save(detached);
    const [locking, deleting] = [t.session(), t.session()];
    const [locked, doomed] = [await locking.query(Account).one(), await deleting.query(Account).one()];
    await t.sql('update account set balance = 2, version = 2');
    await locking.query(Account).forUpdate().one();
    expect([locked.balance, locked.version]).toEqual([2, 2]);
    await locking.commit();
    deleting.delete(doomed);
    await expect(deleting.flush()).rejects.toThrow(StaleDataError);
    await expect(t.session().merge(detached)).rejects.toThrow(StaleDataError);
  });

  it('takes an assigned version as the one to expect', async () => {
    await t.save(new Account({ balance: 1 }));
    await t.sql('update account set version = 5');
    const edit = (version) =>
      t.db.transaction(async (session) => Object.assign(await session.query(Account).one(), { balance: 2, version }));
    await expect(edit(4)).rejects.toThrow(StaleDataError);
    expect((await edit(5)).version).toBe(6);
  });
});
