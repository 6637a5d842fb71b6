import {
  connect,
  count,
  entity,
  ifGiven,
  integer,
  mapClass,
  or,
  select,
  serialize,
  sql,
  subentity,
  table,
  text,
  update,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { Author, Comment, entities, Post, refusal, saveBlog, Tag, Video } from './support/blog.js';
import { suite } from './support/suite.js';

const counts = (posts) => posts.map(({ commentCount }) => commentCount);
const withoutSpam = (t) => {
  const session = t.session();
  session.addCriterion(Comment, Comment.c.spam.eq(false));
  return session;
};

suite('a derived attribute', entities, (t) => {
  beforeEach(() => saveBlog(t));

  it("loads in its owner's statement, and only when it is named", async () => {
    const session = t.session();
    const two = await session.get(Post, 2);
    expect(() => two.commentCount).toThrow(refusal('NOT_LOADED'));
    const query = session.query(Post).withPolymorphic([Video]).orderBy(Post.c.id).with({ commentCount: true });
    expect(await t.statements(async () => expect(counts(await query.all())).toEqual([3, 0, 1]))).toHaveLength(1);
    expect(serialize(two).commentCount).toBe(0);
    expect(() => (two.commentCount = 1)).toThrow(refusal('INVALID_VALUE', /cannot be assigned/));
  });

  it('works in conditions, orders and the query builder', async () => {
    const found = await t.session().query(Post).where(Post.c.commentCount.gt(0)).orderBy(Post.c.commentCount).all();
    expect(found.map(({ id }) => id)).toEqual([3, 1]);
    expect(
      await t
        .session()
        .query(Author)
        .where(Author.c.posts.any(Post.c.commentCount.eq(3)))
        .count(),
    ).toBe(1);
    expect([...(await t.db.execute(select([Post.c.commentCount]).from(Post).orderBy(Post.c.id)))]).toEqual([
      [3],
      [0],
      [1],
    ]);
  });

  it.each(['selectIn', 'joined'])('obeys criteria beneath a relationship, under %s', async ($strategy) => {
    const ada = await withoutSpam(t).get(Author, 1, {
      with: { postCount: true, posts: { $strategy, commentCount: true } },
    });
    expect([ada.postCount, counts(ada.posts)]).toEqual([2, [2, 0]]);
  });

  it('is computed again whenever it is named, under the criteria of that load', async () => {
    const session = withoutSpam(t);
    const one = await session.get(Post, 1);
    expect((await session.load(one, { commentCount: true })).commentCount).toBe(2);
    await session.get(Post, 1, { with: { commentCount: true }, withoutCriteria: true });
    expect(one.commentCount).toBe(3);
    await session
      .query(Comment)
      .with({ post: { commentCount: true } })
      .all();
    expect(one.commentCount).toBe(2);
    await session.insert(Comment, [{ body: 'new', postId: 1 }]);
    await session.refresh(one);
    expect(one.commentCount).toBe(3);
  });

  it('follows a flush of its object or of a child, and a rollback', async () => {
    const session = t.session();
    const posts = await session.query(Post).orderBy(Post.c.id).with({ commentCount: true, headline: true }).all();
    (await session.get(Comment, 1)).postId = 2;
    session.delete(await session.get(Comment, 4));
    posts[0].title = 'uno';
    await session.flush();
    expect([counts(posts), posts[0].headline]).toEqual([[2, 1, 0], 'uno!']);
    await session.rollback();
    expect([counts(posts), posts[0].headline]).toEqual([[3, 0, 1], 'one!']);
  });

  it('follows the delete of a member of a many-to-many', async () => {
    const session = t.session();
    const blue = await session.get(Tag, 2, { with: { postCount: true } });
    session.delete(await session.get(Post, 2));
    await session.flush();
    expect(blue.postCount).toBe(1);
  });

  it("may read a subclass's table, in a query of the base", async () => {
    const spec = { $subclasses: [[Video, { minutes: true }]] };
    const query = () => t.session().query(Post).where(Post.c.id.eq(3)).with(spec);
    expect([(await query().one()).minutes, (await query().plain().one()).minutes]).toEqual([3, 3]);
  });

  it('is no column to the schema, to bulk writes or to merge', async () => {
    expect(t.db.tables.flatMap(({ columns }) => columns.map(({ key }) => key))).not.toContain('commentCount');
    const detached = await t.db.transaction((other) => other.get(Post, 1, { with: { commentCount: true } }));
    const session = t.session();
    await expect(session.query(Post).allRows().update({ commentCount: 1 })).rejects.toThrow(/cannot be written/);
    await session.upsert(Author, [{ id: 2, name: 'Bob' }]);
    await session.merge(detached);
    await session.commit();
    expect(await t.sql('select name from author order by id')).toEqual([['Ada'], ['Bob']]);
  });
});

suite('counts and annotations', entities, (t) => {
  beforeEach(() => saveBlog(t));
  const mine = (me) => Post.c.comments.any(Comment.c.authorId.eq(me));

  it('give each query its own values for a shared object', async () => {
    const query = withoutSpam(t).query(Post).orderBy(Post.c.id);
    const values = (me) => ({
      mine: mine(me),
      all: Post.c.comments.count(),
      blue: Post.c.tags.count(Tag.c.name.eq('blue')),
    });
    const [ada, bo] = [await query.annotate(values(1)).all(), await query.annotate(values(2)).all()];
    expect(ada.map(({ entity, ...rest }) => [entity.id, rest])).toEqual([
      [1, { mine: true, all: 2, blue: 1 }],
      [2, { mine: false, all: 0, blue: 1 }],
      [3, { mine: false, all: 1, blue: 0 }],
    ]);
    expect([bo[2].mine, bo[2].entity === ada[2].entity, 'mine' in bo[2].entity]).toEqual([true, true, false]);
  });

  it('come with joined loads, limits, to-one joins and streams', async () => {
    const query = t
      .session()
      .query(Post)
      .leftJoin(Post.c.author)
      .orderBy(Post.c.id.desc())
      .annotate({ by: Author.c.name });
    const joined = await query
      .with({ comments: { $strategy: 'joined' } })
      .offset(1)
      .limit(2)
      .all();
    expect(joined.map(({ entity, by }) => [entity.comments.length, by])).toEqual([
      [0, 'Ada'],
      [3, 'Ada'],
    ]);
    const streamed = [];
    for await (const { entity, by } of query.stream({ batchSize: 2 })) streamed.push([entity.id, by]);
    expect(streamed).toEqual([
      [3, null],
      [2, 'Ada'],
      [1, 'Ada'],
    ]);
  });

  it('are refused where an object would have no one value', async () => {
    const query = t.session().query(Post);
    expect(() => query.annotate({ n: count() })).toThrow(/value of each object/);
    await expect(query.join(Post.c.comments).annotate({ body: Comment.c.body }).all()).rejects.toThrow(/several rows/);
    await expect(query.annotate({ entity: mine(1) }).all()).rejects.toThrow(/another name/);
    await expect(
      query
        .annotate({ title: mine(1) })
        .plain()
        .all(),
    ).rejects.toThrow(/another name/);
  });

  it('skip a filter whose value is not given, which never counts as a where', async () => {
    const titled = (title) => ifGiven(title, (given) => Post.c.title.eq(given));
    const found = (condition) => t.session().query(Post).where(condition).count();
    expect([await found(titled(undefined)), await found(titled('two')), await found(titled(null))]).toEqual([3, 1, 0]);
    expect([await found(or(titled(undefined), titled('two'))), await found(or(titled(undefined)))]).toEqual([1, 3]);
    const session = withoutSpam(t);
    await expect(session.query(Comment).where(titled(undefined)).delete()).rejects.toEqual(refusal('MISSING_WHERE'));
    await expect(session.execute(update(Comment).set({ body: '' }).where(titled(undefined)))).rejects.toEqual(
      refusal('MISSING_WHERE'),
    );
    expect(() => session.query(Post).where(undefined)).toThrow(/given undefined/);
  });
});

it('derives attributes of plain classes and across concrete tables', async () => {
  class Point {}
  const point = table('point', { x: integer().primaryKey() });
  const Mapped = mapClass(Point, point, { twice: integer().derived(() => sql`${point.c.x} * 2`) });
  class Shape extends entity('shape', {
    size: integer().primaryKey(),
    area: integer().derived(() => Shape.c.size.mul(Shape.c.size)),
  }) {}
  class Cube extends subentity(
    Shape,
    { faces: integer().derived(() => Cube.c.area.mul(6)) },
    { table: 'cube', concrete: true },
  ) {}
  const db = connect({ dialect: sqlite(':memory:'), entities: [Mapped, Shape, Cube] });
  onTestFinished(() => db.close());
  await db.createAll();
  await db.transaction((session) =>
    session.addAll([Object.assign(new Point(), { x: 4 }), new Shape({ size: 2 }), new Cube({ size: 3 })]),
  );
  await using session = db.session();
  expect((await session.get(Mapped, 4, { with: { twice: true } })).twice).toBe(8);
  const shapes = session
    .query(Shape)
    .orderBy(Shape.c.area.desc())
    .with({ area: true, $subclasses: [[Cube, { faces: true }]] });
  expect((await shapes.all()).map((shape) => serialize(shape))).toEqual([
    { size: 3, area: 9, faces: 54 },
    { size: 2, area: 4 },
  ]);
});

it('refuses a derived attribute that is declared wrongly', () => {
  class Odd extends entity('odd', {
    id: integer().primaryKey(),
    circular: integer().derived(() => Odd.c.circular.add(1)),
    mistyped: text().derived(() => Odd.c.id),
    total: integer().derived(() => count()),
  }) {}
  expect(() => Odd.c.circular.gt(1)).toThrow(/derived from itself/);
  expect(() => Odd.c.mistyped.eq('')).toThrow(/declared as text/);
  expect(() => Odd.c.total.gt(1)).toThrow(/value of each object/);
  expect(() =>
    integer()
      .unique()
      .derived(() => Odd.c.id),
  ).toThrow(/cannot have "unique"/);
  expect(() => table('t', { n: integer().derived(() => Odd.c.id) })).toThrow(/must be a column/);
});
