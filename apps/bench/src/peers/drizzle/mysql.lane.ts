import { eq, inArray, lte, type SQL } from 'drizzle-orm';
import { boolean, datetime, double, int, mysqlTable, text } from 'drizzle-orm/mysql-core';
import { drizzle } from 'drizzle-orm/mysql2';
import mysql from 'mysql2/promise';
import { idsOf } from '../../contenders/batches.js';
import type { Open } from '../../contenders/contender.js';
import { attachBooks, type RawAuthor, type RawBook, type TaggedBook } from '../../contenders/raw-rows.js';
import { type Builders, type Db, defineModel, type MySqlInsert } from './model.js';
import { plain } from './plain.js';
import { preparedReads } from './prepared.js';
import { defineQueries } from './queries.js';

export const open: Open = ({ db: kind, url, variant }) => {
  const builders = {
    table: mysqlTable,
    key: (name: string) => int(name).autoincrement(),
    integer: int,
    text,
    float: double,
    boolean,
    time: (name: string) => datetime(name, { fsp: 3 }),
  } as unknown as Builders;
  const model = defineModel(builders);
  const { author, book, tag, bookTag } = model;
  const pool = mysql.createPool({ uri: url });
  const db = drizzle({ client: pool, relations: model.relations, jit: true }) as unknown as Db;
  const close = (): Promise<void> => pool.end();

  // Drizzle's relational queries need lateral joins, which MariaDB lacks, so graphs are stitched from flat queries.
  async function authorsWithBooks(where?: SQL): Promise<[RawAuthor[], RawBook[]]> {
    const authors = (await db.select().from(author).where(where)).map((a) => Object.assign(a, { books: [] }));
    const books = await db
      .select()
      .from(book)
      .where(inArray(book.authorId, idsOf(authors)));
    attachBooks(authors, books);
    return [authors, books];
  }

  async function loadGraph(): Promise<RawAuthor[]> {
    const [authors, books] = await authorsWithBooks();
    const byId = new Map<number, TaggedBook>(books.map((b) => [b.id, Object.assign(b, { tags: [] })]));
    const links = await db
      .select({ bookId: bookTag.bookId, id: tag.id, name: tag.name })
      .from(bookTag)
      .innerJoin(tag, eq(tag.id, bookTag.tagId))
      .where(inArray(bookTag.bookId, idsOf(books)));
    for (const { bookId, id, name } of links) byId.get(bookId)!.tags.push({ id, name });
    return authors;
  }

  if (variant === 'prepared') return { ...preparedReads(defineQueries(db, model)), loadGraph: undefined, close };
  const methods = plain(db, model, {
    batch: 500,
    insert: (tx, into, rows) => (tx.insert(into).values(rows) as unknown as MySqlInsert).$returningId(),
    withBooks: async (maxId) => (await authorsWithBooks(lte(author.id, maxId)))[0],
  });
  return {
    ...methods,
    loadGraph,
    openShop: async () =>
      (await import('./shop.js')).shopOn(kind, builders, (relations) =>
        drizzle({ client: pool, relations, jit: true }),
      ),
    close,
  };
};
