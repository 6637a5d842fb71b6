// The floor on MariaDB and MySQL: a pool, prepared statements, array rows, multi-row inserts, and one joined update.
import mysql, { type PoolConnection, type ResultSetHeader } from 'mysql2/promise';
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
  toBook,
  toTaggedBook,
  unsavedAuthors,
  unsavedBooks,
} from './raw-rows.js';
import { transaction } from './raw-transaction.js';

const GET = `${BOOKS} where id = ?`;
const FILTER = `${BOOKS} where pages >= ? and price < ? order by pages, id limit 10`;
// Faster than batches of CASE.
const SET_PRICES = `update book join json_table(?, '$[*]' columns (id int path '$[0]', price double path '$[1]')) v
  on book.id = v.id set book.price = v.price`;

type Row = BookRow<Date>;
type Value = string | number | boolean | Date;
const marks = (list: readonly unknown[]): string => `(${list.map(() => '?')})`;
const toAuthor = (r: AuthorRow<number, Date>): RawAuthor => ({
  id: r[0],
  name: r[1],
  email: r[2],
  born: r[3],
  active: r[4] === 1,
  createdAt: r[5],
  books: [],
});

async function insert<T extends { id: number }>(
  connection: PoolConnection,
  table: string,
  columns: string,
  list: T[],
  valuesOf: (item: T) => Value[],
): Promise<void> {
  const tuple = `(${columns.replace(/\w+/g, '?')})`;
  for (const part of batches(list, 1000)) {
    const values: Value[] = [];
    for (const item of part) values.push(...valuesOf(item));
    const sql = `insert into ${table} (${columns}) values ${part.map(() => tuple)}`;
    // With one writer, the keys of one statement are consecutive.
    let [{ insertId }] = await connection.execute<ResultSetHeader>(sql, values);
    for (const item of part) item.id = insertId++;
  }
}

export const open: Open = ({ url }) => {
  // `trace` would capture a stack for every statement.
  const pool = mysql.createPool({ uri: url, timezone: 'Z', rowsAsArray: true, trace: false });
  const query = async <R>(sql: string, values: Value[] = []): Promise<R[]> =>
    (await pool.execute(sql, values))[0] as R[];
  const allBooks = async (): Promise<RawBook[]> => (await query<Row>(BOOKS)).map(toBook);
  const booksOf = (authors: RawAuthor[]): Promise<Row[]> =>
    query(`${BOOKS} where author_id in ${marks(authors)}`, idsOf(authors));

  return {
    allBooks,
    getBook: async (id) => toBook((await query<Row>(GET, [id]))[0]!),
    filterBooks: async (minPages, maxPrice) => (await query<Row>(FILTER, [minPages, maxPrice])).map(toBook),

    async loadGraph() {
      const authors = (await query<AuthorRow<number, Date>>(AUTHORS)).map(toAuthor);
      const books = (await booksOf(authors)).map(toTaggedBook);
      attachBooks(authors, books);
      attachTags(books, await query<LinkRow>(`${LINKS} where bt.book_id in ${marks(books)}`, idsOf(books)));
      return authors;
    },

    async insertGraph(input) {
      const authors = unsavedAuthors(input);
      await transaction(pool.getConnection(), async (connection) => {
        await insert(connection, 'author', 'name, email, born, active, created_at', authors, (a) => [
          a.name,
          a.email,
          a.born,
          a.active,
          a.createdAt,
        ]);
        const books = unsavedBooks(authors, input);
        await insert(connection, 'book', 'author_id, title, pages, price, published_at', books, (b) => [
          b.authorId,
          b.title,
          b.pages,
          b.price,
          b.publishedAt,
        ]);
      });
      return authors;
    },

    async updateBooks(priceOf) {
      const books = await allBooks();
      for (const book of books) book.price = priceOf(book);
      await transaction(pool.getConnection(), async (connection) => {
        await connection.execute(SET_PRICES, [JSON.stringify(books.map((book) => [book.id, book.price]))]);
      });
    },

    async deleteAuthors(maxId) {
      const authors = (await query<AuthorRow<number, Date>>(`${AUTHORS} where id <= ?`, [maxId])).map(toAuthor);
      const books = (await booksOf(authors)).map(toBook);
      attachBooks(authors, books);
      await transaction(pool.getConnection(), async (connection) => {
        await connection.execute(`delete from book where id in ${marks(books)}`, idsOf(books));
        await connection.execute(`delete from author where id in ${marks(authors)}`, idsOf(authors));
      });
    },

    savePrice: ({ id, price }) =>
      transaction(pool.getConnection(), async (connection) => {
        await connection.execute('update book set price = ? where id = ?', [price, id]);
      }),

    close: () => pool.end(),
  };
};
