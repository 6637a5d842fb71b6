import { entity, integer, manyToMany, manyToOne, oneToMany, sql, subentity, table, varchar } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { id } from './support/music.js';
import { suite } from './support/suite.js';

class Post extends entity('post', {
  id: integer().primaryKey(),
  topics: () => manyToMany(Topic, { through: postTopic }),
  evenTopics: () => manyToMany(Topic, { through: postTopic, where: Topic.c.parity.eq(0), viewOnly: true }),
  mainTopics: () => manyToMany(Topic, { through: postTopic, where: postTopic.c.rank.eq(0), viewOnly: true }),
  newestTopics: () => manyToMany(Topic, { through: postTopic, orderBy: Topic.c.id.desc(), viewOnly: true }),
}) {}
class Topic extends entity(
  'topic',
  { id: integer().primaryKey(), kind: varchar(9).discriminator(), parity: integer() },
  { identity: 'topic' },
) {}
class Sport extends subentity(Topic, { players: integer() }, { table: 'sport', identity: 'sport' }) {}
// It has no key, so a link can be there twice.
const postTopic = table('post_topic', {
  postId: integer().references(() => Post.c.id),
  topicId: integer().references(() => Topic.c.id),
  rank: integer(),
});

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);
const POSTS = range(260);
/** From none to twelve topics, in no order. */
const topicsOf = (post) => range(post % 13).map((rank) => ((post * 5 + rank * 7) % 20) + 1);
const ascending = (keys) => keys.toSorted((a, b) => a - b);
const keysOf = (objects) => objects.map(({ id }) => id);

suite('a many-to-many of hundreds of owners', [Post, Sport], (t) => {
  beforeEach(async () => {
    await t.save(
      ...POSTS.map((id) => new Post({ id })),
      ...range(20).map((id) =>
        id % 5 ? new Topic({ id, parity: id % 2 }) : new Sport({ id, parity: id % 2, players: id }),
      ),
    );
    const links = POSTS.flatMap((post) => topicsOf(post).map((topic, rank) => [post, topic, rank]));
    await t.db.engine.insertRows(postTopic, postTopic.columns, [...links, ...links.slice(0, 9)]);
  });
  const load = async (session, name) => {
    const posts = await session
      .query(Post)
      .orderBy(Post.c.id)
      .with({ [name]: true })
      .all();
    return posts.map((post) => keysOf(post[name]));
  };

  it.each([
    ['topics', (keys) => ascending(keys)],
    ['evenTopics', (keys) => ascending(keys.filter((key) => key % 2 === 0))],
    ['mainTopics', (keys) => keys.slice(0, 1)],
    ['newestTopics', (keys) => ascending(keys).reverse()],
  ])('gives each owner its %s once', async (name, expected) => {
    expect(await load(t.session(), name)).toEqual(POSTS.map((post) => expected(topicsOf(post))));
  });

  it('takes one statement, and one more for the subclass', async () => {
    const session = t.session();
    expect(await t.statements(() => load(session, 'topics'))).toHaveLength(3);
    expect({ ...(await session.get(Topic, 15)) }).toEqual({ id: 15, kind: 'sport', parity: 1, players: 15 });
  });

  it('leaves out what a criterion hides', async () => {
    const session = t.session();
    session.addCriterion(Topic, Topic.c.id.lte(10));
    const visible = (post) => ascending(topicsOf(post).filter((key) => key <= 10));
    expect(await load(session, 'topics')).toEqual(POSTS.map(visible));
  });

  it('keeps a change that is not yet flushed', async () => {
    const session = t.session({ autoflush: false });
    const [post, topic] = [await session.get(Post, 2), await session.get(Topic, topicsOf(2)[0])];
    post.topics.remove(topic);
    expect((await load(session, 'topics'))[1]).toEqual(topicsOf(2).slice(1));
  });
});

class Shelf extends entity('shelf', { id: id(), boxes: () => oneToMany(Box, { backref: 'shelf' }) }) {}
class Box extends entity('box', {
  id: id(),
  size: integer(),
  label: varchar(9).default(sql`'none'`),
  shelfId: integer().references(() => Shelf.c.id),
  shelf: () => manyToOne(Shelf, { backref: 'boxes' }),
}) {}

suite('an insert of thousands of objects', [Shelf], (t) => {
  it('gives each its own values and key, where runs of them leave a column to the database', async () => {
    const labelOf = (size) => (size > 1300 && size % 400 < 3 ? undefined : `b${size}`);
    const boxes = range(2700).map((size) => new Box({ size, label: labelOf(size) }));
    await t.save(...range(90).map((shelf) => new Shelf({ boxes: boxes.slice(shelf * 30 - 30, shelf * 30) })));
    const stored = await t.session().query(Box).orderBy(Box.c.id).all();
    expect(stored.map(({ size, label }) => [size, label])).toEqual(
      range(2700).map((size) => [size, labelOf(size) ?? 'none']),
    );
    expect(boxes.map((box) => ({ ...box }))).toEqual(stored.map((box) => ({ ...box })));
    expect(boxes.filter((box) => box.shelfId !== box.shelf.id)).toEqual([]);
  });

  it('keeps the order of those that are left, when most are expunged and added again', async () => {
    const session = t.session();
    const shelves = range(100).map(() => session.add(new Shelf()));
    for (const shelf of shelves.slice(10, 90)) session.expunge(shelf);
    session.addAll(shelves.slice(10, 50));
    session.expunge(shelves[95]);
    await session.flush();
    const saved = [...shelves.slice(0, 10), ...shelves.slice(90).toSpliced(5, 1), ...shelves.slice(10, 50)];
    expect(keysOf(saved)).toEqual(range(59).map((place) => shelves[0].id + place - 1));
    expect(await session.query(Shelf).count()).toBe(59);
  });
});
