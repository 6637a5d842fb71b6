import {
  blob,
  customType,
  decimal,
  entity,
  insert,
  integer,
  listen,
  manyToMany,
  manyToOne,
  oneToMany,
  select,
  subentity,
  table,
  timestamp,
  update,
  varchar,
} from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { keysOf } from '../support/ledger.js';
import { suite } from '../support/suite.js';

const id = () => integer().primaryKey();
const person = (column) => ({ columns: ['org', column], references: () => [Person.c.org, Person.c.id] });
class Person extends entity('person', { org: id(), id: id(), badge: integer().nullable().unique() }) {}
class Post extends entity(
  'post',
  {
    id: id(),
    org: integer(),
    authorId: integer(),
    editorId: integer(),
    badge: integer()
      .nullable()
      .references(() => Person.c.badge),
    author: () => manyToOne(Person, { foreignKey: () => [Post.c.org, Post.c.authorId] }),
    editor: () => manyToOne(Person, { foreignKey: () => [Post.c.org, Post.c.editorId] }),
    signer: () => manyToOne(Person, { foreignKey: () => Post.c.badge }).nullable(),
    topics: () => manyToMany(Topic, { through: postTopic }),
  },
  { foreignKeys: [person('authorId'), person('editorId')] },
) {}
class Memo extends entity(
  'memo',
  { org: id(), id: id(), readerId: integer().nullable(), reader: () => manyToOne(Person).nullable() },
  { foreignKeys: [person('readerId')] },
) {}
class Topic extends entity('topic', { id: id() }) {}
const postTopic = table('post_topic', {
  postId: id().references(() => Post.c.id),
  topicId: id().references(() => Topic.c.id),
});

suite('references', [Post, Memo], (t) => {
  let [session, post, stranger] = [];
  beforeEach(async () => {
    await t.save(
      new Person({ org: 1, id: 1 }),
      new Person({ org: 2, id: 1 }),
      new Post({ id: 1, org: 1, authorId: 1, editorId: 1 }),
      new Topic({ id: 1 }),
    );
    session = t.session();
    [post, stranger] = [await session.get(Post, 1), await session.get(Person, [2, 1])];
  });

  it.each([
    ['one of two', () => Object.assign(post, { editor: stranger })],
    ['a merged one', () => session.merge(new Post({ id: 1, editor: new Person({ org: 2, id: 1 }) }))],
    [
      'a merged one of a detached object',
      async () => {
        const [theirs, editor] = await t.db.transaction((other) =>
          Promise.all([other.get(Post, 1), other.get(Person, [2, 1])]),
        );
        await session.merge(Object.assign(theirs, { editor }));
      },
    ],
    [
      'one that is not loaded',
      async () => {
        await session.insert(Post, [{ id: 2, org: 2, authorId: 1, editorId: 1 }]);
        session.expunge(stranger);
        post.editor = (await session.get(Post, 2)).editor;
      },
    ],
    [
      'the key of the row itself',
      async () => {
        await session.insert(Memo, [{ org: 1, id: 1 }]);
        (await session.get(Memo, [1, 1])).reader = stranger;
      },
    ],
    ['two of a new object', async () => session.add(new Post({ id: 2, author: await post.author, editor: stranger }))],
  ])('that share a column are refused when %s disagrees', async (_, act) => {
    await act();
    await expect(session.commit()).rejects.toMatchObject({ code: 'KEYS_DISAGREE' });
  });

  it('that share a column move their row together', async () => {
    Object.assign(post, { editor: stranger, author: stranger });
    await session.commit();
    expect(await t.sql('select org from post')).toEqual([[2]]);
  });

  it('give a shared column back when they are emptied again', async () => {
    await session.insert(Memo, [{ org: 1, id: 1 }]);
    const memo = await session.get(Memo, [1, 1]);
    memo.reader = stranger;
    memo.reader = null;
    await session.commit();
    expect(memo.org).toBe(1);
  });

  it('are refused to an object whose referenced column is null', async () => {
    post.signer = stranger;
    await expect(session.commit()).rejects.toMatchObject({ code: 'NULL_REFERENCED_KEY' });
  });

  it('let two requests add one link, of which only the first reports it', async () => {
    const click = async (own) => (await own.get(Post, 1)).topics.add(await own.get(Topic, 1));
    await session.get(Post, 1, { with: { topics: true } });
    await t.db.transaction(click);
    await click(session);
    let links;
    listen(session, 'afterFlush', ({ plan }) => {
      links = plan.links;
    });
    await session.commit();
    expect([links, await t.db.execute(select().from(postTopic))]).toEqual([[], [{ postId: 1, topicId: 1 }]]);
  });
});

const carried = { onUpdate: 'cascade' } as const;
class Org extends entity('org', { code: varchar(9).primaryKey(), teams: () => oneToMany(Team) }) {}
class Team extends entity('team', {
  code: varchar(9)
    .primaryKey()
    .references(() => Org.c.code, carried),
  num: id(),
}) {}
class Seat extends entity(
  'seat',
  { code: varchar(9).primaryKey(), num: id(), price: integer().default(0) },
  { foreignKeys: [{ columns: ['code', 'num'], references: () => [Team.c.code, Team.c.num], ...carried }] },
) {}

suite('a changed key', [Org, Seat], (t) => {
  beforeEach(() => t.save(new Org({ code: 'x' }), new Team({ code: 'x', num: 1 }), new Seat({ code: 'x', num: 1 })));

  it.each([false, true])(
    'reaches a grandchild along a bare foreign key (the level between is held: %s)',
    async (held) => {
      const session = t.session();
      const seat = await session.get(Seat, ['x', 1]);
      (await session.get(Org, 'x', { with: { teams: held } })).code = 'y';
      seat.price = 5;
      await session.flush();
      expect([await session.get(Seat, ['y', 1]), await session.query(Seat).plain().all()]).toEqual([
        seat,
        [{ code: 'y', num: 1, price: 5 }],
      ]);
      await session.rollback();
      expect(seat.code).toBe('x');
    },
  );

  it('in bulk leaves no grandchild under its old key', async () => {
    const session = t.session();
    await session.get(Seat, ['x', 1]);
    await session.query(Org).allRows().update({ code: 'y' });
    expect(await session.get(Seat, ['x', 1])).toBeNull();
  });
});

const columns = () => ({ id: id(), balance: integer().default(0) });
class Counted extends entity('counted', { ...columns(), version: integer().version() }) {}
class Timed extends entity('timed', { ...columns(), version: timestamp().version() }) {}

suite('a version', [Counted, Timed], (t) => {
  const WRITES = {
    'an upsert': (session, Class, posted) => session.upsert(Class, [posted]),
    'a bulk update': (session, Class, posted) =>
      session.query(Class).allRows().update({ balance: 5, version: posted.version }),
    'a built update': (session, Class, { version }) =>
      session.execute(update(Class).set({ balance: 5, version }).where(Class.c.id.eq(1))),
  };
  it.each(Object.keys(WRITES).flatMap((name) => [Counted, Timed].map((Class) => [name, Class.name, Class])))(
    'advances with %s of a %s',
    async (name, _, Class) => {
      const session = t.session();
      const mine = session.add(new Class({ id: 1 }));
      await session.commit();
      await t.db.transaction((other) => WRITES[name](other, Class, { ...mine, balance: 5 }));
      mine.balance++;
      await expect(session.commit()).rejects.toMatchObject({ code: 'STALE_DATA' });
    },
  );
});

const binary = customType({
  base: blob(),
  sqlType: { mysql: 'binary(2)', postgres: 'bytea', sqlite: 'blob' },
  encode: (bytes) => bytes,
  decode: (bytes) => bytes,
});
class Device extends entity('device', { id: binary.primaryKey() }) {}
class Product extends entity(
  'product',
  { id: id(), kind: varchar(9).discriminator(), version: integer().version(), price: decimal(9, 2).default('1.99') },
  { identity: 'product' },
) {}
class Book extends subentity(Product, { pages: integer() }, { table: 'book', identity: 'book' }) {}
class Disc extends subentity(Product, {}, { identity: 'disc' }) {}

suite('bulk and built statements', [Book, Disc, Device], (t) => {
  beforeEach(() => t.save(new Book({ id: 1, pages: 9 }), new Book({ id: 2, pages: 5 })));

  it('fill in the discriminator of a subclass', async () => {
    await t.db.execute(insert(Disc).values({ id: 3, version: 1 }));
    expect(await t.session().get(Product, 3)).toBeInstanceOf(Disc);
    expect(() => insert(Disc).from(select({ id: Book.c.id }).from(Book))).toThrow(/tells a row's class/);
  });

  it('advance the version in the base table of a joined subclass', async () => {
    const session = t.session();
    await session.execute(update(Book).set({ pages: 1 }).where(Book.c.pages.eq(9)));
    expect((await session.query(Book).orderBy(Book.c.id).all()).map(({ version }) => version)).toEqual([2, 1]);
  });

  it('round a computed decimal on a joined subclass', async () => {
    await t.db.transaction((session) =>
      session
        .query(Book)
        .allRows()
        .update({ price: Book.c.price.mul('1.07') }),
    );
    expect((await t.session().get(Book, 1)).price).toBe('2.13');
  });

  it('join the table of a subclass whose column they read, in a query of the base', async () => {
    const products = t.session().query(Product);
    expect(keysOf(await products.orderBy(Book.c.pages).all())).toEqual([2, 1]);
    expect(keysOf(await products.where(Book.c.pages.gt(5)).forUpdate().all())).toEqual([1]);
    expect(await products.where(Book.c.pages.gt(5)).update({ price: '2.00' })).toBe(1);
  });

  it.skipIf(t.kind === 'sqlite')('skip locked rows when they are told to', async () => {
    await t.session().get(Product, 1, { forUpdate: true });
    const claim = (session) =>
      session.query(Product).allRows().forUpdate({ skipLocked: true }).update({ price: '2.00' });
    expect(await t.db.transaction(claim, { timeout: 5000 })).toBe(1);
  });

  it('save a Buffer in a custom type', async () => {
    await t.save(new Device({ id: Buffer.from([7, 7]) }));
    expect(await t.session().query(Device).count()).toBe(1);
  });
});
