// Athanor as an application writes it: default settings, each query built on each call, and a fresh session per call.
import {
  boolean,
  connect,
  type Dialect,
  double,
  entity,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  table,
  text,
  timestamp,
} from '@athanor/orm';
import type Database from 'better-sqlite3';
import type { Connection, NewAuthor, Open } from './contender.js';

interface Driver {
  dialect: Dialect;
  handle?: Database.Database;
}

async function driverFor({ db, url }: Connection): Promise<Driver> {
  if (db === 'postgres') return { dialect: (await import('@athanor/postgres')).postgres(url) };
  if (db !== 'sqlite') return { dialect: (await import('@athanor/mysql')).mysql(url) };
  const [{ sqlite }, driver] = await Promise.all([import('@athanor/sqlite'), import('better-sqlite3')]);
  const handle = new driver.default(':memory:');
  return { dialect: sqlite(handle), handle };
}

export const open: Open = async (connection) => {
  const options = connection.variant === 'prototype' ? ({ instrumentation: 'prototype' } as const) : {};
  const time = connection.db === 'sqlite' ? ({ storage: 'epochMilliseconds' } as const) : {};

  class Author extends entity(
    'author',
    {
      id: integer().primaryKey().generated(),
      name: text(),
      email: text(),
      born: integer(),
      active: boolean(),
      createdAt: timestamp(time).named('created_at'),
      books: () => oneToMany(Book, { backref: 'author', cascade: 'all', deleteOrphan: true }),
    },
    options,
  ) {}

  class Book extends entity(
    'book',
    {
      id: integer().primaryKey().generated(),
      authorId: integer()
        .named('author_id')
        .references(() => Author.c.id),
      title: text(),
      pages: integer(),
      price: double(),
      publishedAt: timestamp(time).named('published_at'),
      author: () => manyToOne(Author, { backref: 'books' }),
      tags: () => manyToMany(Tag, { through: bookTag }),
    },
    options,
  ) {}

  class Tag extends entity('tag', { id: integer().primaryKey().generated(), name: text() }, options) {}

  const bookTag = table('book_tag', {
    bookId: integer()
      .named('book_id')
      .primaryKey()
      .references(() => Book.c.id, { onDelete: 'cascade' }),
    tagId: integer()
      .named('tag_id')
      .primaryKey()
      .references(() => Tag.c.id),
  });

  const { dialect, handle } = await driverFor(connection);
  const db = connect({ dialect, entities: [Author, Book, Tag] });
  let loops: ReturnType<typeof import('./athanor-loops.js').loopsOn> | undefined;
  type Session = ReturnType<typeof db.session>;

  // Not `await using`: compiled for Node 20, it would time the compiler's shim too.
  async function inSession<T>(work: (session: Session) => PromiseLike<T>): Promise<T> {
    const session = db.session();
    try {
      return await work(session);
    } finally {
      await session.close();
    }
  }

  function add(session: Session, rows: NewAuthor[]): Author[] {
    const authors = rows.map((row) => new Author({ ...row, books: row.books.map((book) => new Book(book)) }));
    session.addAll(authors);
    return authors;
  }

  const authorsUpTo = (session: Session, maxId: number): Promise<Author[]> =>
    session.query(Author).where(Author.c.id.lte(maxId)).with({ books: true }).all();

  const filtered = (session: Session, minPages: number, maxPrice: number) =>
    session
      .query(Book)
      .where(Book.c.pages.gte(minPages))
      .where(Book.c.price.lt(maxPrice))
      .orderBy(Book.c.pages.asc(), Book.c.id.asc())
      .limit(10);
  const graph = (session: Session) => session.query(Author).with({ books: { tags: true } });

  async function close(): Promise<void> {
    await loops?.close();
    await db.close();
    handle?.close();
  }

  if (connection.variant === 'plain') {
    return {
      sqlite: handle,
      allBooks: () => inSession((session) => session.query(Book).plain().all()),
      getBook: (id) => inSession((session) => session.query(Book).where(Book.c.id.eq(id)).plain().one()),
      filterBooks: (minPages, maxPrice) => inSession((session) => filtered(session, minPages, maxPrice).plain().all()),
      loadGraph: () => inSession((session) => graph(session).plain().all()),
      close,
    };
  }

  return {
    sqlite: handle,
    allBooks: () => inSession((session) => session.query(Book).all()),
    getBook: (id) => inSession((session) => session.get(Book, id)) as Promise<Book>,
    filterBooks: (minPages, maxPrice) => inSession((session) => filtered(session, minPages, maxPrice).all()),
    loadGraph: () => inSession((session) => graph(session).all()),

    insertGraph: (rows) =>
      inSession(async (session) => {
        const authors = add(session, rows);
        await session.commit();
        return authors;
      }),
    updateBooks: (priceOf) =>
      inSession(async (session) => {
        for (const book of await session.query(Book).all()) book.price = priceOf(book);
        await session.commit();
      }),
    deleteAuthors: (maxId) =>
      inSession(async (session) => {
        for (const author of await authorsUpTo(session, maxId)) session.delete(author);
        await session.commit();
      }),

    openSession() {
      const session = db.session();
      return {
        allBooks: () => session.query(Book).all(),
        add: (rows) => add(session, rows),
        authors: (maxId) => authorsUpTo(session, maxId),
        delete: (author: Author) => session.delete(author),
        removeBook: (author: Author, book: Book) => author.books.remove(book),
        flush: () => session.flush(),
        rollback: () => session.rollback(),
        commit: () => session.commit(),
        close: () => session.close(),
      };
    },

    async prepareLoop(name, count) {
      // Imported late, so that `cold` does not pay for their classes.
      loops ??= (await import('./athanor-loops.js')).loopsOn({ dialect: (await driverFor(connection)).dialect });
      return loops.prepare(name, count);
    },

    openShop: connection.variant
      ? undefined
      : async () => (await import('./athanor-shop.js')).shopOn((await driverFor(connection)).dialect),
    close,
  };
};
