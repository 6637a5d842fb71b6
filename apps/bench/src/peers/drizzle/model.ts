// Drizzle's three dialects have the same API and unrelated types. So that the lanes can share their queries,
// these are typed for PostgreSQL, and the other two lanes cast their builders and database once.
import { relations } from 'drizzle-orm';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import type * as pg from 'drizzle-orm/pg-core';

export interface Builders {
  table: typeof pg.pgTable;
  key: typeof pg.serial;
  integer: typeof pg.integer;
  text: typeof pg.text;
  float: typeof pg.doublePrecision;
  boolean: typeof pg.boolean;
  time(name: string): pg.PgTimestampBuilderInitial<string>;
}

/** The return type is left to inference, which is how Drizzle gets its types. */
export function defineModel({ table, key, integer, text, float, boolean, time }: Builders) {
  const author = table('author', {
    id: key('id').primaryKey(),
    name: text('name').notNull(),
    email: text('email').notNull(),
    born: integer('born').notNull(),
    active: boolean('active').notNull(),
    createdAt: time('created_at').notNull(),
  });
  const book = table('book', {
    id: key('id').primaryKey(),
    authorId: integer('author_id').notNull(),
    title: text('title').notNull(),
    pages: integer('pages').notNull(),
    price: float('price').notNull(),
    publishedAt: time('published_at').notNull(),
  });
  const tag = table('tag', { id: key('id').primaryKey(), name: text('name').notNull() });
  const bookTag = table('book_tag', { bookId: integer('book_id').notNull(), tagId: integer('tag_id').notNull() });
  return {
    author,
    book,
    tag,
    bookTag,
    authorRelations: relations(author, ({ many }) => ({ books: many(book) })),
    bookRelations: relations(book, ({ one, many }) => ({
      author: one(author, { fields: [book.authorId], references: [author.id] }),
      tags: many(bookTag),
    })),
    bookTagRelations: relations(bookTag, ({ one }) => ({
      book: one(book, { fields: [bookTag.bookId], references: [book.id] }),
      tag: one(tag, { fields: [bookTag.tagId], references: [tag.id] }),
    })),
  };
}

export type Model = ReturnType<typeof defineModel>;
export type Db = NodePgDatabase<Model>;
export type Writer = Pick<Db, 'insert' | 'update' | 'delete'>;
