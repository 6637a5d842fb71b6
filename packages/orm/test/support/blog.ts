import {
  bigint,
  blob,
  boolean,
  concat,
  entity,
  integer,
  json,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  subentity,
  text,
  timestamp,
  varchar,
} from '@athanor/orm';
import { expect } from 'vitest';
import { id } from './music.js';

export class Author extends entity('author', {
  id: id(),
  name: varchar(20),
  password: varchar(20).default('secret').hidden(),
  posts: () => oneToMany(Post, { backref: 'author' }),
  profile: () => oneToOne(Profile, { deleteOrphan: true }).nullable(),
  postCount: integer().derived(() => Author.c.posts.count()),
}) {
  visits = 0;

  get initial() {
    return this.name[0];
  }
}

export class Profile extends entity('profile', {
  id: id(),
  motto: varchar(40),
  authorId: integer()
    .unique()
    .references(() => Author.c.id),
}) {}

export class Post extends entity(
  'post',
  {
    id: id(),
    kind: varchar(10).discriminator(),
    title: varchar(20),
    body: text().default('').deferred(),
    at: timestamp().nullable(),
    views: bigint().default(0n),
    cover: blob().nullable(),
    meta: json().nullable(),
    authorId: integer()
      .nullable()
      .references(() => Author.c.id),
    author: () => manyToOne(Author, { backref: 'posts' }).nullable(),
    comments: () => oneToMany(Comment, { backref: 'post', cascade: 'all', deleteOrphan: true }),
    tags: () => manyToMany(Tag),
    commentCount: integer().derived(() => Post.c.comments.count()),
    headline: text().derived(() => concat(Post.c.title, '!')),
  },
  { identity: 'post' },
) {}

export class Video extends subentity(
  Post,
  { seconds: integer().default(60), minutes: integer().derived(() => Video.c.seconds.intDiv(60)) },
  { table: 'video', identity: 'video' },
) {}

export class Comment extends entity('comment', {
  id: id(),
  body: varchar(20),
  spam: boolean().default(false),
  postId: integer().references(() => Post.c.id),
  post: () => manyToOne(Post, { backref: 'comments' }),
  authorId: integer()
    .nullable()
    .references(() => Author.c.id),
  author: () => manyToOne(Author).nullable(),
}) {}

export class Tag extends entity('tag', {
  id: id(),
  name: varchar(20),
  posts: () => manyToMany(Post, { backref: 'tags' }),
  postCount: integer().derived(() => Tag.c.posts.count()),
}) {}

export const entities = [Post, Video];

/** Ada's `one` has two comments and spam, her `two` has none, and the video `three` has one and no author. */
export async function saveBlog(t) {
  const [ada, bo] = [new Author({ id: 1, name: 'Ada' }), new Author({ id: 2, name: 'Bo' })];
  const [red, blue] = [new Tag({ id: 1, name: 'red' }), new Tag({ id: 2, name: 'blue' })];
  const comments = [
    new Comment({ id: 1, body: 'a', author: bo }),
    new Comment({ id: 2, body: 'b', author: ada }),
    new Comment({ id: 3, body: 'c', spam: true }),
  ];
  await t.save(
    new Post({ id: 1, title: 'one', body: 'long', at: new Date(1000), author: ada, comments, tags: [red, blue] }),
    new Post({ id: 2, title: 'two', author: ada, tags: [blue] }),
    new Video({ id: 3, title: 'three', seconds: 180, comments: [new Comment({ id: 4, body: 'd', author: bo })] }),
  );
}

export const refusal = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });
