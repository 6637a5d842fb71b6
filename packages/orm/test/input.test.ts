import {
  customType,
  entity,
  inputSchema,
  integer,
  listen,
  manyToOne,
  oneToMany,
  serialize,
  varchar,
} from '@athanor/orm';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { Author, Comment, entities, Post, saveBlog, Tag, Video } from './support/blog.js';
import { suite } from './support/suite.js';

const editable = {
  title: true,
  at: true,
  views: true,
  cover: true,
  meta: true,
  author: true,
  tags: true,
  comments: { body: true, author: true },
};

/** The paths of the issues with which an input is refused. */
async function issuesOf(attempt) {
  const error = await attempt.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ code: 'INVALID_INPUT' });
  return error.issues.map(({ path }) => path.join('.'));
}

class Order extends entity('orders', {
  id: integer().primaryKey(),
  version: integer().version(),
  lines: () => oneToMany(Line, { deleteOrphan: true }),
  notes: () => oneToMany(Note),
}) {}
class Line extends entity('line', {
  orderId: integer()
    .primaryKey()
    .references(() => Order.c.id),
  no: integer().primaryKey(),
  item: varchar(10),
}) {}
class Note extends entity(
  'note',
  {
    id: integer().primaryKey(),
    orderId: integer().references(() => Order.c.id),
    lineOrder: integer().nullable(),
    lineNo: integer().nullable(),
    line: () => manyToOne(Line).nullable(),
  },
  { foreignKeys: [{ columns: ['lineOrder', 'lineNo'], references: () => [Line.c.orderId, Line.c.no] }] },
) {}

suite('an input', [...entities, Order], (t) => {
  beforeEach(() => saveBlog(t));

  it('makes an object from what serialize writes, with its targets and new members', async () => {
    const session = t.session();
    const columns = {
      title: 'new',
      at: '2030-01-02T03:04:05.006Z',
      views: '9007199254740993',
      cover: 'AQI=',
      meta: { a: [1] },
    };
    const post = await session.create(
      Post,
      { ...columns, id: undefined, author: 2, tags: [2, 1, 2], comments: [{ body: 'hi', author: 1 }] },
      editable,
    );
    await session.commit();
    const spec = { tags: true, comments: true };
    expect(serialize(await t.session().get(Post, post.id, { with: spec }), spec)).toMatchObject({
      ...columns,
      authorId: 2,
      tags: [{ id: 1 }, { id: 2 }],
      comments: [{ body: 'hi', authorId: 1 }],
    });
    expect(await session.create(Post, { title: '', kind: 'video' }, { title: true, kind: true })).toBeInstanceOf(Video);
    expect(await issuesOf(session.create(Post, { title: '', kind: 'song' }, { title: true, kind: true }))).toEqual([
      'kind',
    ]);
  });

  it('changes, adds and removes members, and leaves alone all that it does not name or cannot see', async () => {
    const session = t.session();
    session.addCriterion(Comment, Comment.c.spam.eq(false));
    const post = await session.get(Post, 1, { with: { comments: { $limit: 1 } } });
    await session.assign(
      post,
      { at: null, tags: [2], comments: [{ id: 1, body: 'edited' }, { body: 'new' }] },
      editable,
    );
    await session.commit();
    expect(await t.sql('select body from comment where "postId" = 1 order by id')).toEqual([
      ['edited'],
      ['c'],
      ['new'],
    ]);
    expect([post.title, post.at, post.authorId, post.tags.length, post.comments[0].authorId]).toEqual([
      'one',
      null,
      1,
      1,
      2,
    ]);
  });

  it('takes an object for a to-one', async () => {
    const session = t.session();
    const ada = await session.get(Author, 1);
    const spec = { profile: { motto: true } };
    await session.assign(ada, { profile: { motto: 'first' } }, spec);
    await session.commit();
    await session.assign(ada, { profile: { id: ada.profile.id, motto: 'second' } }, spec);
    await session.commit();
    expect(await t.sql('select motto from profile')).toEqual([['second']]);
    await session.assign(ada, { profile: null }, spec);
    await session.commit();
    expect(await t.sql('select motto from profile')).toEqual([]);
  });

  it.each([
    [null, ['']],
    [[], ['']],
    [{ id: 9, body: 'x', constructor: 1 }, ['id', 'body', 'constructor']],
    [JSON.parse('{"__proto__":{"title":"x"}}'), ['__proto__']],
    [{ title: null, at: 'tomorrow', views: '1.5', cover: '***' }, ['title', 'at', 'views', 'cover']],
    [{ title: 'x'.repeat(21), at: '2030-02-30T00:00:00Z' }, ['title', 'at']],
    [{ title: { $ne: null }, tags: 1, author: { id: 1 } }, ['title', 'tags', 'author']],
    [{ title: 'x', tags: [1, 99], author: 2 }, ['author', 'tags.1']],
    [{ comments: [{ body: 'x', spam: true }, {}, null] }, ['comments.0.spam', 'comments.1.body', 'comments.2']],
    [{ comments: [{ id: 1, postId: 2 }] }, ['comments.0.postId']],
    [{ comments: [{ id: 4, body: 'stolen' }, { id: 1 }, { id: 1 }] }, ['comments.0', 'comments.2']],
    [
      {
        comments: [
          { id: 1, body: 'x' },
          { body: 'y', author: 2 },
        ],
      },
      ['comments.1.author'],
    ],
  ])('refuses %j, and changes nothing', async (input, paths) => {
    const session = t.session();
    session.addCriterion(Author, Author.c.name.ne('Bo'));
    const post = await session.get(Post, 1);
    expect(await issuesOf(session.assign(post, input, editable))).toEqual(paths);
    expect(await t.writes(() => session.commit())).toEqual([]);
  });

  it('refuses a hidden target through its foreign key too, or though the session holds it', async () => {
    const session = t.session();
    const [post] = [await session.get(Post, 1), await session.get(Author, 2)];
    session.addCriterion(Author, Author.c.name.ne('Bo'));
    expect(await issuesOf(session.assign(post, { author: 2 }, { author: true }))).toEqual(['author']);
    expect(await issuesOf(session.assign(post, { authorId: 2 }, { authorId: true }))).toEqual(['authorId']);
    expect(await issuesOf(session.create(Comment, { body: '' }, { body: true, post: true }))).toEqual(['post']);
  });

  it("is undone when a listener refuses, and keeps the session's earlier changes", async () => {
    const veto = ({ value }) => {
      if (value === 'rude') throw new Error('Be kind.');
    };
    onTestFinished(listen(Comment.c.body, 'set', veto));
    const session = t.session({ autoflush: false });
    const post = await session.get(Post, 1, { with: { comments: true, tags: true } });
    session.delete(await session.get(Comment, 4));
    session.add(new Tag({ id: 7, name: 'earlier' }));
    post.views = 5n;
    post.at.setTime(2000);
    const [before, plan] = [serialize(post, { comments: true, tags: true }), String(await session.plan())];

    const input = { title: 'x', author: 2, tags: [7], comments: [{ id: 2, body: 'fine' }, { body: 'rude' }] };
    expect(await issuesOf(session.assign(post, input, editable))).toEqual(['comments.1.body']);
    expect(await issuesOf(session.create(Post, { ...input, comments: [{ body: 'rude' }] }, editable))).toEqual([
      'comments.0.body',
    ]);
    expect([serialize(post, { comments: true, tags: true }), String(await session.plan())]).toEqual([before, plan]);
    await session.commit();
    expect(await t.sql('select title from post order by id')).toEqual([['one'], ['two'], ['three']]);
    expect((await t.sql('select id from tag order by id')).flat().map(Number)).toEqual([1, 2, 7]);
  });

  it('takes composite keys, and keys that a new member brings', async () => {
    const session = t.session();
    const spec = { id: true, lines: { no: true, item: true }, notes: { id: true, line: true } };
    const order = await session.create(
      Order,
      {
        id: 1,
        lines: [
          { no: 1, item: 'a' },
          { no: 2, item: 'b' },
        ],
      },
      spec,
    );
    await session.commit();
    const notes = [
      { id: 1, line: [1, 2] },
      { id: 2, line: { orderId: 1, no: 2 } },
    ];
    await session.assign(
      order,
      {
        lines: [
          { orderId: 1, no: 2 },
          { no: 3, item: 'c' },
        ],
        notes,
      },
      spec,
    );
    await session.commit();
    expect([await t.sql('select item from line order by no'), order.notes.map(({ line }) => line.item)]).toEqual([
      [['b'], ['c']],
      ['b', 'b'],
    ]);
    const wrong = { lines: [{ orderId: 2, no: 2 }, { no: 4 }], notes: [] };
    expect(await issuesOf(session.assign(order, wrong, spec))).toEqual(['lines.0', 'lines.1.item', 'notes']);
  });

  it('refuses a stale version, and advances a right one, though only members change', async () => {
    await t.save(new Order({ id: 1, lines: [new Line({ no: 1, item: 'a' })] }));
    const spec = { version: true, lines: { no: true, item: true } };
    const [first, second] = [t.session(), t.session()];
    const [mine, theirs] = [await first.get(Order, 1), await second.get(Order, 1)];
    await expect(first.assign(mine, { version: 7, lines: [] }, spec)).rejects.toMatchObject({ code: 'STALE_DATA' });
    await first.assign(mine, { version: 1, lines: [{ no: 1, item: 'b' }] }, spec);
    await first.commit();
    await second.assign(theirs, { version: 1, lines: [] }, spec);
    await expect(second.commit()).rejects.toMatchObject({ code: 'STALE_DATA' });
    expect([mine.version, await t.sql('select item from line')]).toEqual([2, [['b']]]);
  });

  it('refuses a foreign key that contradicts its reference, and an integer that the database cannot hold', async () => {
    const create = (input) =>
      t.session().create(Video, { title: 'x', ...input }, { title: true, seconds: true, authorId: true, author: true });
    expect(await issuesOf(create({ authorId: 1, author: 2 }))).toEqual(['authorId']);
    expect(await issuesOf(create({ authorId: 1, author: null }))).toEqual(['authorId']);
    expect((await create({ authorId: 2, author: 2, seconds: 2 ** 31 - 1 })).authorId).toBe(2);
    if (t.kind !== 'sqlite') expect(await issuesOf(create({ seconds: 2 ** 31 }))).toEqual(['seconds']);
  });

  it('takes as many statements for many members as for one', async () => {
    const comments = Array.from({ length: 200 }, (_, n) => ({ body: '', author: 1 + (n % 2) }));
    expect(
      await t.statements(() => t.session().create(Post, { title: '', tags: [1, 2], comments }, editable)),
    ).toHaveLength(2);
  });
});

describe('inputSchema', () => {
  const { validate, jsonSchema } = inputSchema(Post, editable)['~standard'];

  it('gives values, and requires only what a new object needs', () => {
    expect(validate({ title: 'a', views: '2', at: '2030-01-01T01:00+01:00' })).toEqual({
      value: { title: 'a', views: 2n, at: new Date('2030-01-01T00:00Z') },
    });
    expect(validate({}).issues).toEqual([{ path: ['title'], message: 'title is required.' }]);
    expect(inputSchema(Post, editable, { partial: true })['~standard'].validate({})).toEqual({ value: {} });
  });

  it('bounds the size and depth of an input, and the number of its issues', () => {
    const circular = {};
    circular.meta = circular;
    const messages = [
      circular,
      { meta: Array(200_000).fill(0) },
      { meta: 'x'.repeat(17e6) },
      { title: '', tags: Array(10_001).fill(1) },
    ];
    expect(messages.map((input) => validate(input).issues[0].message)).toEqual([
      'The input nests more than 64 levels deep.',
      'The input has more than 100000 values.',
      'The input has more than 16000000 characters.',
      'tags takes at most 10000 items.',
    ]);
    expect(validate({ tags: Array(5000).fill('x') }).issues).toHaveLength(100);
  });

  it('reads a custom type from the JSON that is written of it', () => {
    const link = customType({ encode: (url) => url.href, decode: (text) => new URL(text) });
    class Site extends entity('site', { id: integer().primaryKey(), link }) {}
    const schema = inputSchema(Site, { link: true })['~standard'];
    for (const given of ['https://example.com/', new URL('https://example.com/')])
      expect(schema.validate({ link: given }).value.link).toBeInstanceOf(URL);
    for (const given of ['nonsense', 5, { href: 1 }]) expect(schema.validate({ link: given }).issues).toHaveLength(1);
  });

  it('has a JSON Schema for each draft', () => {
    expect(
      inputSchema(Comment, { body: true, author: true, post: { title: true } })['~standard'].jsonSchema.input({
        target: 'draft-07',
      }),
    ).toEqual({
      $schema: 'http://json-schema.org/draft-07/schema#',
      type: 'object',
      additionalProperties: false,
      required: ['body', 'post'],
      properties: {
        body: { type: 'string', maxLength: 20 },
        author: { anyOf: [{ type: 'integer' }, { type: 'null' }] },
        post: {
          type: 'object',
          additionalProperties: false,
          properties: { id: { type: 'integer' }, title: { type: 'string', maxLength: 20 } },
          anyOf: [{ required: ['id'] }, { required: ['title'] }],
        },
      },
    });
    expect(jsonSchema.input({ target: 'openapi-3.0' }).properties.at).toEqual({
      type: 'string',
      format: 'date-time',
      nullable: true,
    });
    expect(() => jsonSchema.input({ target: 'draft-04' })).toThrow(/one of/);
  });

  it.each([
    [{ titel: true }, /no mapped attribute "titel"/],
    [{ commentCount: true }, /the database computes it/],
    [{ title: {} }, /a column takes true/],
    [{ comments: { post: true } }, /follows from Post.comments/],
    [undefined, /is an object/],
  ])('refuses the spec %j', (spec, message) => expect(() => inputSchema(Post, spec)).toThrow(message));
});
