import { decimal, insert, integer, table, varchar } from '@athanor/core';
import type { DialectCheck, DialectContext } from './check.js';

export const author = table('tk_author', {
  id: integer().primaryKey(),
  name: varchar(40).unique(),
  born: integer().nullable(),
  mentorId: integer().nullable().named('mentor_id'),
});

export const book = table('tk_book', {
  id: integer().primaryKey(),
  authorId: integer()
    .named('author_id')
    .references(() => author.c.id),
  title: varchar(40),
  pages: integer(),
  price: decimal(8, 2),
});

/** Creates four authors, each the mentor of the next, and five books by the first three. */
export async function createLibrary({ engine, create }: DialectContext): Promise<void> {
  await create(author, book);
  await engine.execute(
    insert(author).values([
      { id: 1, name: 'Ada', born: 1950, mentorId: null },
      { id: 2, name: 'Bo', born: null, mentorId: 1 },
      { id: 3, name: 'Cy', born: 1940, mentorId: 2 },
      { id: 4, name: 'Di', born: 1990, mentorId: 3 },
    ]),
  );
  await engine.execute(
    insert(book).values([
      { id: 1, authorId: 1, title: 'Ash', pages: 100, price: '0.10' },
      { id: 2, authorId: 1, title: 'Birch', pages: 300, price: '0.20' },
      { id: 3, authorId: 2, title: 'Cedar', pages: 300, price: '9.99' },
      { id: 4, authorId: 3, title: 'Date', pages: 50, price: '10.00' },
      { id: 5, authorId: 1, title: 'Elm', pages: 201, price: '100.05' },
    ]),
  );
}

/** The checks, each run with the library in place. */
export function inLibrary(checks: readonly DialectCheck[]): DialectCheck[] {
  return checks.map((check) => ({ ...check, run: (context) => createLibrary(context).then(() => check.run(context)) }));
}
