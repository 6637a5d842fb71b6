import { and, asc, eq, gte, lt, type Placeholder } from 'drizzle-orm';
import type { Db, Model } from './model.js';

type Input = number | Placeholder;

/** The reads, unexecuted, so that a lane can await or prepare them. Their types are Drizzle's to infer. */
export function defineQueries(db: Db, { book }: Model) {
  const all = () => db.select().from(book);
  return {
    all,
    get: (id: Input) => all().where(eq(book.id, id)),
    filter: (minPages: Input, maxPrice: Input) =>
      all()
        .where(and(gte(book.pages, minPages), lt(book.price, maxPrice)))
        .orderBy(asc(book.pages), asc(book.id))
        .limit(10),
    graph: () => db.query.author.findMany({ with: { books: { with: { tags: true } } } }),
    withBooks: (maxId: Input) => db.query.author.findMany({ where: { id: { lte: maxId } }, with: { books: true } }),
  };
}

export type Queries = ReturnType<typeof defineQueries>;
