import Database from 'better-sqlite3';
import { eq, type Placeholder, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { integer, real, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { Contender, Open } from '../../contenders/contender.js';
import type { RawAuthor, RawBook } from '../../contenders/raw-rows.js';
import { type Builders, type Db, defineModel, type Writer } from './model.js';
import { plain } from './plain.js';
import { once, preparedReads } from './prepared.js';
import { defineQueries } from './queries.js';

/** On better-sqlite3, a prepared statement also runs synchronously. */
interface Statement<Row> {
  all(values?: object): Row[];
  get(values: object): Row;
  run(values: object): { lastInsertRowid: number };
}

const statement = <Row>(build: () => { prepare(name: string): unknown }): (() => Statement<Row>) =>
  once(() => build().prepare('') as Statement<Row>);
const p = sql.placeholder;
const placeholders = <K extends string>(...names: K[]): Record<K, Placeholder> =>
  Object.fromEntries(names.map((name) => [name, p(name)])) as Record<string, Placeholder>;

export const open: Open = ({ variant }): Contender => {
  const model = defineModel({
    table: sqliteTable,
    key: integer,
    integer,
    text,
    float: real,
    boolean: (name: string) => integer(name, { mode: 'boolean' }),
    time: (name: string) => integer(name, { mode: 'timestamp_ms' }),
  } as unknown as Builders);
  const { author, book } = model;
  const handle = new Database(':memory:');
  const native = drizzle({ client: handle, relations: model.relations, jit: true });
  const db = native as unknown as Db;
  const common = { sqlite: handle, close: () => handle.close() };

  // Here Drizzle's transaction() takes only synchronous callbacks.
  async function transaction(work: (tx: Writer) => Promise<void>): Promise<void> {
    native.run(sql`begin`);
    await work(db);
    native.run(sql`commit`);
  }
  if (variant !== 'prepared') return { ...plain(db, model, { batch: 100, transaction }), ...common };

  const queries = defineQueries(db, model);
  const all = statement<RawBook>(queries.all);
  const get = statement<RawBook>(() => queries.get(p('id')));
  const filter = statement<RawBook>(() => queries.filter(p('minPages'), p('maxPrice')));
  const withBooks = statement<RawAuthor>(() => queries.withBooks(p('maxId')));
  const addAuthor = statement(() =>
    db.insert(author).values(placeholders('name', 'email', 'born', 'active', 'createdAt')),
  );
  const addBook = statement(() =>
    db.insert(book).values(placeholders('authorId', 'title', 'pages', 'price', 'publishedAt')),
  );
  const setPrice = statement(() =>
    db
      .update(book)
      .set({ price: sql`${p('price')}` })
      .where(eq(book.id, p('id'))),
  );
  const dropBook = statement(() => db.delete(book).where(eq(book.id, p('id'))));
  const dropAuthor = statement(() => db.delete(author).where(eq(author.id, p('id'))));

  return {
    ...common,
    ...preparedReads(queries),
    getBook: (id) => get().get({ id }),
    filterBooks: (minPages, maxPrice) => filter().all({ minPages, maxPrice }),

    insertGraph: (rows) =>
      native.transaction(() => {
        const authors = rows as RawAuthor[]; // they get their keys in place
        for (const a of authors) {
          a.id = addAuthor().run(a).lastInsertRowid;
          for (const b of a.books) {
            b.authorId = a.id;
            b.id = addBook().run(b).lastInsertRowid;
          }
        }
        return authors;
      }),
    updateBooks(priceOf) {
      const books = all().all();
      for (const b of books) b.price = priceOf(b);
      native.transaction(() => {
        for (const b of books) setPrice().run(b);
      });
    },
    deleteAuthors(maxId) {
      const authors = withBooks().all({ maxId });
      native.transaction(() => {
        for (const a of authors) {
          for (const b of a.books) dropBook().run(b);
          dropAuthor().run(a);
        }
      });
    },
  };
};
