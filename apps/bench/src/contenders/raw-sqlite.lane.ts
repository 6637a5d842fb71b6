// The floor on SQLite: cached statements, array rows and batched writes.
import Database from 'better-sqlite3';
import { batches, idsOf } from './batches.js';
import type { Open } from './contender.js';
import {
  AUTHORS,
  type AuthorRow,
  attachBooks,
  attachTags,
  BOOKS,
  type BookRow,
  LINKS,
  type LinkRow,
  type RawAuthor,
  type RawBook,
  type TaggedBook,
  unsavedAuthors,
  unsavedBooks,
} from './raw-rows.js';

const IDS = '(select value from json_each(?))';
const GET = `${BOOKS} where id = ?`;
const FILTER = `${BOOKS} where pages >= ? and price < ? order by pages, id limit 10`;
const BOOKS_OF = `${BOOKS} where author_id in ${IDS}`;

type Row = BookRow<number>;
const idList = (list: readonly { id: number }[]): string => JSON.stringify(idsOf(list));
const toAuthor = (r: AuthorRow<number, number>): RawAuthor => ({
  id: r[0],
  name: r[1],
  email: r[2],
  born: r[3],
  active: r[4] === 1,
  createdAt: new Date(r[5]),
  books: [],
});
const toBook = (r: Row): RawBook => ({
  id: r[0],
  authorId: r[1],
  title: r[2],
  pages: r[3],
  price: r[4],
  publishedAt: new Date(r[5]),
});
const toTaggedBook = (r: Row): TaggedBook => ({
  id: r[0],
  authorId: r[1],
  title: r[2],
  pages: r[3],
  price: r[4],
  publishedAt: new Date(r[5]),
  tags: [],
});

export const open: Open = () => {
  const db = new Database(':memory:');
  const statements = new Map<string, Database.Statement>();

  function prepare<R>(sql: string): Database.Statement<unknown[], R> {
    let statement = statements.get(sql);
    if (!statement) {
      statement = db.prepare(sql);
      if (statement.reader) statement.raw();
      statements.set(sql, statement);
    }
    return statement as Database.Statement<unknown[], R>;
  }

  function insert<T extends { id: number }>(
    table: string,
    columns: string,
    list: T[],
    valuesOf: (item: T) => unknown[],
  ): void {
    const tuple = `(${columns.replace(/\w+/g, '?')})`;
    for (const part of batches(list, 100)) {
      const values: unknown[] = [];
      for (const item of part) values.push(...valuesOf(item));
      const { lastInsertRowid } = prepare(`insert into ${table} (${columns}) values ${part.map(() => tuple)}`).run(
        values,
      );
      // With one writer, the keys of one statement are consecutive.
      let id = Number(lastInsertRowid) - part.length;
      for (const item of part) item.id = ++id;
    }
  }

  const transaction = db.transaction((work: () => void) => work());
  const allBooks = (): RawBook[] => prepare<Row>(BOOKS).all().map(toBook);

  return {
    sqlite: db,
    allBooks,
    getBook: (id) => toBook(prepare<Row>(GET).get(id)!),
    filterBooks: (minPages, maxPrice) => prepare<Row>(FILTER).all(minPages, maxPrice).map(toBook),

    loadGraph() {
      const authors = prepare<AuthorRow<number, number>>(AUTHORS).all().map(toAuthor);
      const books = prepare<Row>(BOOKS_OF).all(idList(authors)).map(toTaggedBook);
      attachBooks(authors, books);
      attachTags(books, prepare<LinkRow>(`${LINKS} where bt.book_id in ${IDS}`).all(idList(books)));
      return authors;
    },

    insertGraph(input) {
      const authors = unsavedAuthors(input);
      transaction(() => {
        insert('author', 'name, email, born, active, created_at', authors, (a) => [
          a.name,
          a.email,
          a.born,
          a.active ? 1 : 0,
          a.createdAt.getTime(),
        ]);
        const books = unsavedBooks(authors, input);
        insert('book', 'author_id, title, pages, price, published_at', books, (b) => [
          b.authorId,
          b.title,
          b.pages,
          b.price,
          b.publishedAt.getTime(),
        ]);
      });
      return authors;
    },

    updateBooks(priceOf) {
      const books = allBooks();
      for (const book of books) book.price = priceOf(book);
      transaction(() => {
        for (const part of batches(books, 100)) {
          const sql = `update book set price = v.column2 from (values ${part.map(() => '(?, ?)')}) v where book.id = v.column1`;
          prepare(sql).run(part.flatMap((book) => [book.id, book.price]));
        }
      });
    },

    deleteAuthors(maxId) {
      const authors = prepare<AuthorRow<number, number>>(`${AUTHORS} where id <= ?`).all(maxId).map(toAuthor);
      const books = prepare<Row>(BOOKS_OF).all(idList(authors)).map(toBook);
      attachBooks(authors, books);
      transaction(() => {
        prepare(`delete from book where id in ${IDS}`).run(idList(books));
        prepare(`delete from author where id in ${IDS}`).run(idList(authors));
      });
    },

    savePrice: ({ id, price }) => transaction(() => prepare('update book set price = ? where id = ?').run(price, id)),

    close: () => db.close(),
  };
};
