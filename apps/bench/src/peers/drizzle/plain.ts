// Drizzle as it is ordinarily written. It has no unit of work, so the writes and the cascade are spelled out.
import { inArray, sql } from 'drizzle-orm';
import { batches, idsOf } from '../../contenders/batches.js';
import type { Contender } from '../../contenders/contender.js';
import type { RawAuthor } from '../../contenders/raw-rows.js';
import type { Db, Model, Writer } from './model.js';
import { defineQueries } from './queries.js';

type Target = Model['author'] | Model['book'];
type Rows = Target['$inferSelect'][];

/** What differs between the databases. */
export interface Techniques {
  batch: number;
  transaction?(work: (tx: Writer) => Promise<void>): Promise<void>;
  insert?(tx: Writer, into: Target, rows: Rows): Promise<{ id: number }[]>;
  withBooks?(maxId: number): Promise<RawAuthor[]>;
}

export function plain(db: Db, model: Model, techniques: Techniques): Omit<Contender, 'close'> {
  const { author, book } = model;
  const queries = defineQueries(db, model);
  const {
    batch,
    transaction = (work) => db.transaction(work),
    insert = (tx, into, rows) => tx.insert(into).values(rows).returning({ id: into.id }),
    withBooks = queries.withBooks,
  } = techniques;

  async function insertAll(tx: Writer, into: Target, rows: Rows): Promise<void> {
    for (const part of batches(rows, batch)) {
      (await insert(tx, into, part)).forEach(({ id }, i) => {
        part[i]!.id = id;
      });
    }
  }

  return {
    allBooks: queries.all,
    getBook: async (id) => (await queries.get(id))[0]!,
    filterBooks: queries.filter,
    loadGraph: queries.graph,

    async insertGraph(rows) {
      const authors = rows as RawAuthor[]; // they get their keys in place
      await transaction(async (tx) => {
        await insertAll(tx, author, authors);
        for (const a of authors) for (const b of a.books) b.authorId = a.id;
        await insertAll(
          tx,
          book,
          authors.flatMap((a) => a.books),
        );
      });
      return authors;
    },

    // CASE is what Drizzle's guide to updating many rows with different values advises.
    async updateBooks(priceOf) {
      const books = await queries.all();
      for (const b of books) b.price = priceOf(b);
      await transaction(async (tx) => {
        for (const part of batches(books, batch)) {
          const whens = sql.join(
            part.map((b) => sql`when ${b.id} then ${b.price}`),
            sql.raw(' '),
          );
          await tx
            .update(book)
            .set({ price: sql`case ${book.id} ${whens} else ${book.price} end` })
            .where(inArray(book.id, idsOf(part)));
        }
      });
    },

    async deleteAuthors(maxId) {
      const authors = await withBooks(maxId);
      await transaction(async (tx) => {
        await tx.delete(book).where(
          inArray(
            book.id,
            authors.flatMap((a) => idsOf(a.books)),
          ),
        );
        await tx.delete(author).where(inArray(author.id, idsOf(authors)));
      });
    },
  };
}
