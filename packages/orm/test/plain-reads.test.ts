import {
  associationProxy,
  entity,
  integer,
  listen,
  manyToOne,
  oneToMany,
  serialize,
  subentity,
  varchar,
} from '@athanor/orm';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Author, Comment, entities, Post, refusal, saveBlog } from './support/blog.js';
import { id } from './support/music.js';
import { suite } from './support/suite.js';

const STRATEGIES = ['selectIn', 'joined'];

suite('a plain read', entities, (t) => {
  beforeEach(() => saveBlog(t));

  it('gives the usual columns of each class, and the others only when they are named', async () => {
    const session = t.session();
    const usual = { at: null, views: 0n, cover: null, meta: null };
    expect(
      await session.query(Post).where(Post.c.id.gt(1)).orderBy(Post.c.id).with({ author: true }).plain().all(),
    ).toStrictEqual([
      { ...usual, id: 2, kind: 'post', title: 'two', authorId: 1, author: { id: 1, name: 'Ada' } },
      { ...usual, id: 3, kind: 'video', title: 'three', seconds: 180, authorId: null, author: null },
    ]);
    const ada = session.query(Author).where(Author.c.id.eq(1)).plain();
    expect(await ada.with({ password: true, postCount: true, profile: true }).one()).toStrictEqual({
      id: 1,
      name: 'Ada',
      password: 'secret',
      postCount: 2,
      profile: null,
    });
  });

  it.each(STRATEGIES)(
    'gives just what is selected, in as many statements as a tracked one, under %s',
    async ($strategy) => {
      const session = t.session();
      session.addCriterion(Comment, Comment.c.spam.eq(false));
      const query = session
        .query(Post)
        .where(Post.c.id.lt(3))
        .orderBy(Post.c.id)
        .select('at')
        .with({
          tags: { $strategy, $select: ['name'] },
          comments: {
            $strategy,
            $select: [],
            $orderBy: Comment.c.id.desc(),
            author: { $strategy, $select: ['postCount'] },
          },
        })
        .annotate({ n: Post.c.comments.count() });
      const sent = await t.statements(async () =>
        expect(await query.plain().all()).toStrictEqual([
          {
            at: new Date(1000),
            n: 2,
            tags: [{ name: 'red' }, { name: 'blue' }],
            comments: [{ author: { postCount: 2 } }, { author: { postCount: 0 } }],
          },
          { at: null, n: 0, tags: [{ name: 'blue' }], comments: [] },
        ]),
      );
      expect(await t.statements(() => query.all())).toEqual(sent);
    },
  );

  it('flushes first, and then neither makes nor touches an object', async () => {
    const session = t.session();
    const one = await session.get(Post, 1);
    one.title = 'changed';
    const heard = vi.fn();
    for (const name of ['load', 'refresh', 'result']) listen(session, name, heard);
    const [plain] = await session
      .query(Post)
      .orderBy(Post.c.id)
      .with({ comments: { $limit: 1 } })
      .plain()
      .all();
    expect([plain.title, plain.comments.length, heard.mock.calls]).toEqual(['changed', 1, []]);
    expect(structuredClone(plain)).toStrictEqual(plain);
    expect(() => one.comments.length).toThrow(refusal('NOT_LOADED'));
    expect(await t.statements(() => session.get(Comment, 1))).toHaveLength(1);
  });

  it('streams and locks', async () => {
    const query = t
      .session()
      .query(Post)
      .orderBy(Post.c.id)
      .select('id')
      .with({ tags: { $select: ['id'] } })
      .annotate({ n: Post.c.commentCount })
      .plain();
    const streamed = [];
    for await (const post of query.stream({ batchSize: 2 })) streamed.push(post);
    expect(streamed).toEqual([
      { id: 1, n: 3, tags: [{ id: 1 }, { id: 2 }] },
      { id: 2, n: 0, tags: [{ id: 2 }] },
      { id: 3, n: 1, tags: [] },
    ]);
    expect(await query.forUpdate().all()).toEqual(streamed);
  });

  it('shares $select with tracked loads and with serialize', async () => {
    const spec = { post: { $select: ['title', 'body'] } };
    const comment = await t.session().get(Comment, 1, { with: spec });
    expect(serialize(comment, spec).post).toEqual({ title: 'one', body: 'long' });
    expect(() => comment.post.views).toThrow(refusal('NOT_LOADED'));
    expect(() =>
      t
        .session()
        .query(Comment)
        .with({ post: { $select: 'title' } }),
    ).toThrow(/array of names/);
  });
});

class Pet extends entity(
  'pet',
  {
    id: id(),
    tricks: () => oneToMany(Trick, { backref: 'pet' }),
    trickNames: () => associationProxy(Pet.c.tricks, 'name'),
  },
  { discriminator: { with: ['tricks'] } },
) {}
class Performer extends subentity(
  Pet,
  { fee: integer().default(5) },
  { matches: ({ tricks }) => tricks.some(({ name }) => name === 'sit') },
) {}
class Trick extends entity('trick', {
  id: id(),
  name: varchar(10),
  petId: integer().references(() => Pet.c.id),
  pet: () => manyToOne(Pet, { backref: 'tricks' }),
}) {}

suite('a plain read of classes that code tells apart', [Pet, Performer], (t) => {
  it('makes no object for the discriminator, and gives a proxy as an array', async () => {
    await t.save(new Pet({ id: 1 }), new Performer({ id: 2, trickNames: ['sit', 'beg'] }));
    const loaded = vi.fn();
    onTestFinished(listen(t.db, 'load', loaded));
    expect(await t.session().query(Pet).orderBy(Pet.c.id).with({ trickNames: true }).plain().all()).toStrictEqual([
      { id: 1, trickNames: [] },
      { id: 2, fee: 5, trickNames: ['sit', 'beg'] },
    ]);
    expect(loaded).not.toHaveBeenCalled();
  });
});
