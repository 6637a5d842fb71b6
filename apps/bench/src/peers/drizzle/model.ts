// Drizzle's three dialects have the same API and unrelated types. So that the lanes can share their queries,
// these are typed for PostgreSQL, and the other two lanes cast their builders and database once.
import { defineRelations } from 'drizzle-orm';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import type * as pg from 'drizzle-orm/pg-core';

export interface Builders {
  table: typeof pg.pgTable;
  key: typeof pg.serial;
  integer: typeof pg.integer;
  text: typeof pg.text;
  float: typeof pg.doublePrecision;
  boolean: typeof pg.boolean;
  time(name: string): pg.PgTimestampBuilder;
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
  const relations = defineRelations({ author, book, tag, bookTag }, (r) => ({
    author: { books: r.many.book({ from: r.author.id, to: r.book.authorId }) },
    book: { tags: r.many.tag({ from: r.book.id.through(r.bookTag.bookId), to: r.tag.id.through(r.bookTag.tagId) }) },
  }));
  return { author, book, tag, bookTag, relations };
}

export type Model = ReturnType<typeof defineModel>;
export type Db = NodePgDatabase<Model['relations']>;
export type Writer = Pick<Db, 'insert' | 'update' | 'delete'>;

/** An insert of the MySQL dialect, which has no `returning`. */
export interface MySqlInsert {
  $returningId(): Promise<{ id: number }[]>;
}
