// The floor on PostgreSQL: a pool, named statements, array rows, and `unnest` for writes.
import pg from 'pg';
import { idsOf } from './batches.js';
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

const GET = `${BOOKS} where id = $1`;
const FILTER = `${BOOKS} where pages >= $1 and price < $2 order by pages, id limit 10`;
const BOOKS_OF = `${BOOKS} where author_id = any($1)`;
const SET_PRICES =
  'update book set price = v.price from unnest($1::int[], $2::float8[]) v (id, price) where book.id = v.id';

type Row = BookRow<Date>;
type Column<T> = [name: string, type: string, read: (item: T) => unknown];
const toAuthor = (r: AuthorRow<boolean, Date>): RawAuthor => ({
  id: r[0],
  name: r[1],
  email: r[2],
  born: r[3],
  active: r[4],
  createdAt: r[5],
  books: [],
});

export const open: Open = ({ url }) => {
  // pg's own timestamptz parser is a regular expression; V8 reads the same text faster.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (text: string) => new Date(text));
  const pool = new pg.Pool({ connectionString: url, idleTimeoutMillis: 0, types });

  const names = new Map<string, string>();
  const nameOf = (text: string): string | undefined => names.get(text) ?? names.set(text, `s${names.size}`).get(text);
  const query = async <R extends unknown[]>(
    text: string,
    values?: unknown[],
    on: pg.Pool | pg.PoolClient = pool,
  ): Promise<R[]> => (await on.query<R>({ name: nameOf(text), text, values, rowMode: 'array' })).rows;

  async function insert<T extends { id: number }>(
    client: pg.PoolClient,
    table: string,
    list: T[],
    columns: Column<T>[],
  ): Promise<void> {
    const arrays = columns.map(([, type], i) => `$${i + 1}::${type}[]`);
    const text = `insert into ${table} (${columns.map(([name]) => name)}) select * from unnest(${arrays}) returning id`;
    const keys = await query<[number]>(
      text,
      columns.map(([, , read]) => list.map(read)),
      client,
    );
    list.forEach((item, i) => {
      item.id = keys[i]![0];
    });
  }

  const allBooks = async (): Promise<RawBook[]> => (await query<Row>(BOOKS)).map(toBook);

  return {
    allBooks,
    getBook: async (id) => toBook((await query<Row>(GET, [id]))[0]!),
    filterBooks: async (minPages, maxPrice) => (await query<Row>(FILTER, [minPages, maxPrice])).map(toBook),

    async loadGraph() {
      const authors = (await query<AuthorRow<boolean, Date>>(AUTHORS)).map(toAuthor);
      const books = (await query<Row>(BOOKS_OF, [idsOf(authors)])).map(toTaggedBook);
      attachBooks(authors, books);
      attachTags(books, await query<LinkRow>(`${LINKS} where bt.book_id = any($1)`, [idsOf(books)]));
      return authors;
    },

    async insertGraph(input) {
      const authors = unsavedAuthors(input);
      await transaction(pool.connect(), async (client) => {
        await insert(client, 'author', authors, [
          ['name', 'text', (a) => a.name],
          ['email', 'text', (a) => a.email],
          ['born', 'int', (a) => a.born],
          ['active', 'bool', (a) => a.active],
          ['created_at', 'timestamptz', (a) => a.createdAt],
        ]);
        await insert(client, 'book', unsavedBooks(authors, input), [
          ['author_id', 'int', (b) => b.authorId],
          ['title', 'text', (b) => b.title],
          ['pages', 'int', (b) => b.pages],
          ['price', 'float8', (b) => b.price],
          ['published_at', 'timestamptz', (b) => b.publishedAt],
        ]);
      });
      return authors;
    },

    async updateBooks(priceOf) {
      const books = await allBooks();
      for (const book of books) book.price = priceOf(book);
      await transaction(pool.connect(), async (client) => {
        await query(SET_PRICES, [idsOf(books), books.map((book) => book.price)], client);
      });
    },

    async deleteAuthors(maxId) {
      const authors = (await query<AuthorRow<boolean, Date>>(`${AUTHORS} where id <= $1`, [maxId])).map(toAuthor);
      const books = (await query<Row>(BOOKS_OF, [idsOf(authors)])).map(toBook);
      attachBooks(authors, books);
      await transaction(pool.connect(), async (client) => {
        await query('delete from book where id = any($1)', [idsOf(books)], client);
        await query('delete from author where id = any($1)', [idsOf(authors)], client);
      });
    },

    savePrice: ({ id, price }) =>
      transaction(pool.connect(), async (client) => {
        await query('update book set price = $1 where id = $2', [price, id], client);
      }),

    close: () => pool.end(),
  };
};
