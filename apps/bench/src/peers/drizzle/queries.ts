import { and, asc, eq, gte, lt, lte, type Placeholder } from 'drizzle-orm';
import type { Author } from '../../contenders/contender.js';
import type { Db, Model } from './model.js';

type Input = number | Placeholder;

/** The reads, unexecuted, so that a lane can await or prepare them. Their types are Drizzle's to infer. */
export function defineQueries(db: Db, { author, book }: Model) {
  const all = () => db.select().from(book);
  return {
    all,
    get: (id: Input) => all().where(eq(book.id, id)),
    filter: (minPages: Input, maxPrice: Input) =>
      all()
        .where(and(gte(book.pages, minPages), lt(book.price, maxPrice)))
        .orderBy(asc(book.pages), asc(book.id))
        .limit(10),
    graph: () =>
      db.query.author.findMany({ with: { books: { with: { tags: { columns: {}, with: { tag: true } } } } } }),
    withBooks: (maxId: Input) => db.query.author.findMany({ where: lte(author.id, maxId), with: { books: true } }),
  };
}

export type Queries = ReturnType<typeof defineQueries>;

/** Replaces each link row by its tag, in place. */
export function dropLinks(authors: Awaited<ReturnType<Queries['graph']>>): Author[] {
  for (const a of authors) for (const b of a.books) (b as { tags: unknown }).tags = b.tags.map((link) => link.tag);
  return authors;
}
