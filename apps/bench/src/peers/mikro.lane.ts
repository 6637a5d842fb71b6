import { Cascade, Collection, type EntityManager, EntitySchema, MikroORM, type Options } from '@mikro-orm/core';
import type Database from 'better-sqlite3';
import type { Connection, NewAuthor, Open } from '../contenders/contender.js';

class Author {
  declare id: number;
  declare name: string;
  declare email: string;
  declare born: number;
  declare active: boolean;
  declare createdAt: Date;
  books = new Collection<Book>(this);
}

class Book {
  declare id: number;
  declare author: Author;
  declare title: string;
  declare pages: number;
  declare price: number;
  declare publishedAt: Date;
  tags = new Collection<Tag>(this);
}

class Tag {
  declare id: number;
  declare name: string;
}

const id = { type: 'integer', primary: true } as const;
const entities = [
  new EntitySchema<Author>({
    class: Author,
    properties: {
      id,
      name: { type: 'text' },
      email: { type: 'text' },
      born: { type: 'integer' },
      active: { type: 'boolean' },
      createdAt: { type: 'Date' },
      books: { kind: '1:m', entity: () => Book, mappedBy: 'author', cascade: [Cascade.PERSIST, Cascade.REMOVE] },
    },
  }),
  new EntitySchema<Book>({
    class: Book,
    properties: {
      id,
      author: { kind: 'm:1', entity: () => Author },
      title: { type: 'text' },
      pages: { type: 'integer' },
      price: { type: 'float' },
      publishedAt: { type: 'Date' },
      tags: { kind: 'm:n', entity: () => Tag, owner: true, pivotTable: 'book_tag' },
    },
  }),
  new EntitySchema<Tag>({ class: Tag, properties: { id, name: { type: 'text' } } }),
];

async function driverOptions({ db, url }: Connection): Promise<Partial<Options>> {
  if (db === 'sqlite') return { driver: (await import('@mikro-orm/sqlite')).SqliteDriver, dbName: ':memory:' };
  const server = { clientUrl: url, ensureDatabase: false, pool: { idleTimeoutMillis: 3_600_000 } };
  if (db === 'postgres') return { ...server, driver: (await import('@mikro-orm/postgresql')).PostgreSqlDriver };
  if (db === 'mysql') return { ...server, driver: (await import('@mikro-orm/mysql')).MySqlDriver };
  return { ...server, driver: (await import('@mikro-orm/mariadb')).MariaDbDriver };
}

async function sqliteHandle(orm: MikroORM): Promise<Database.Database> {
  await orm.connect();
  return Reflect.get(orm.em.getConnection(), 'database');
}

// The types ask each book for the author that `create` itself fills in.
const add = (em: EntityManager, rows: NewAuthor[]): Author[] => rows.map((row) => em.create(Author, row as never));
const authorsUpTo = (em: EntityManager, maxId: number): Promise<Author[]> =>
  em.find(Author, { id: { $lte: maxId } }, { populate: ['books'] });

export const open: Open = async (connection) => {
  const orm = await MikroORM.init({
    entities,
    loadStrategy: 'select-in',
    ...(await driverOptions(connection)),
  });

  return {
    sqlite: connection.db === 'sqlite' ? await sqliteHandle(orm) : undefined,
    authorId: (book: Book) => book.author.id,
    items: (collection: Collection<object>) => collection.getItems(),

    allBooks: () => orm.em.fork().findAll(Book),
    getBook: (id) => orm.em.fork().findOne(Book, id) as Promise<Book>,
    filterBooks: (minPages, maxPrice) =>
      orm.em
        .fork()
        .find(
          Book,
          { pages: { $gte: minPages }, price: { $lt: maxPrice } },
          { orderBy: { pages: 'asc', id: 'asc' }, limit: 10 },
        ),
    loadGraph: () => orm.em.fork().findAll(Author, { populate: ['books.tags'] }),

    async insertGraph(rows) {
      const em = orm.em.fork();
      const authors = add(em, rows);
      await em.flush();
      return authors;
    },
    async updateBooks(priceOf) {
      const em = orm.em.fork();
      for (const book of await em.findAll(Book)) book.price = priceOf(book);
      await em.flush();
    },
    async deleteAuthors(maxId) {
      const em = orm.em.fork();
      em.remove(await authorsUpTo(em, maxId));
      await em.flush();
    },

    openSession() {
      const em = orm.em.fork();
      return {
        allBooks: () => em.findAll(Book),
        add: (rows) => add(em, rows),
        authors: (maxId) => authorsUpTo(em, maxId),
        delete: (author) => em.remove(author),
        commit: () => em.flush(),
        close: () => em.clear(),
      };
    },
    openShop: async () => (await import('./mikro-shop.js')).shopOn(await driverOptions(connection)),
    close: () => orm.close(),
  };
};
