// By default the entity API: save() and remove() with cascades.
// The `bulk` variant uses insert(), upsert and delete(), which skip the cascades and the change detection.
import {
  DataSource,
  type DataSourceOptions,
  EntitySchema,
  type EntitySchemaColumnOptions,
  In,
  LessThan,
  LessThanOrEqual,
  MoreThanOrEqual,
} from 'typeorm';
import { batches, idsOf } from '../contenders/batches.js';
import type { Connection, Contender, DatabaseKind, Open } from '../contenders/contender.js';

const BATCH = 500;

class Author {
  declare id: number;
  declare name: string;
  declare email: string;
  declare born: number;
  declare active: boolean;
  declare createdAt: Date;
  declare books: Book[];
}

class Book {
  declare id: number;
  declare authorId: number;
  declare title: string;
  declare pages: number;
  declare price: number;
  declare publishedAt: Date;
  declare author: Author;
  declare tags: Tag[];
}

class Tag {
  declare id: number;
  declare name: string;
}

const TIME: Record<DatabaseKind, EntitySchemaColumnOptions> = {
  sqlite: {
    type: 'integer',
    transformer: { to: (date?: Date) => date?.getTime(), from: (ms: number) => new Date(ms) },
  },
  postgres: { type: 'timestamptz' },
  mariadb: { type: 'datetime', precision: 3 },
  mysql: { type: 'datetime', precision: 3 },
};

function entitiesFor(db: DatabaseKind): EntitySchema[] {
  const id = { type: 'integer', primary: true, generated: true } as const;
  return [
    new EntitySchema<Author>({
      name: 'Author',
      target: Author,
      tableName: 'author',
      columns: {
        id,
        name: { type: 'text' },
        email: { type: 'text' },
        born: { type: 'integer' },
        active: { type: Boolean },
        createdAt: { name: 'created_at', ...TIME[db] },
      },
      relations: {
        books: { type: 'one-to-many', target: 'Book', inverseSide: 'author', cascade: ['insert', 'remove'] },
      },
    }),
    new EntitySchema<Book>({
      name: 'Book',
      target: Book,
      tableName: 'book',
      columns: {
        id,
        authorId: { name: 'author_id', type: 'integer' },
        title: { type: 'text' },
        pages: { type: 'integer' },
        price: { type: 'double precision' },
        publishedAt: { name: 'published_at', ...TIME[db] },
      },
      relations: {
        author: {
          type: 'many-to-one',
          target: 'Author',
          inverseSide: 'books',
          nullable: false,
          joinColumn: { name: 'author_id' },
        },
        tags: {
          type: 'many-to-many',
          target: 'Tag',
          joinTable: { name: 'book_tag', joinColumn: { name: 'book_id' }, inverseJoinColumn: { name: 'tag_id' } },
        },
      },
    }),
    new EntitySchema<Tag>({ name: 'Tag', target: Tag, tableName: 'tag', columns: { id, name: { type: 'text' } } }),
  ];
}

function driverOptions({ db, url }: Connection): DataSourceOptions {
  if (db === 'sqlite') return { type: 'better-sqlite3', database: ':memory:' };
  return db === 'postgres'
    ? { type: 'postgres', url, extra: { idleTimeoutMillis: 0 } }
    : { type: db, url, timezone: 'Z' };
}

export const open: Open = async (connection) => {
  const bulk = connection.variant === 'bulk';
  const source = await new DataSource({
    entities: entitiesFor(connection.db),
    ...driverOptions(connection),
  }).initialize();
  const { manager } = source;

  return {
    sqlite: (source.driver as { databaseConnection?: Contender['sqlite'] }).databaseConnection,

    allBooks: () => manager.find(Book),
    getBook: (id) => manager.findOneBy(Book, { id }) as Promise<Book>,
    filterBooks: (minPages, maxPrice) =>
      manager.find(Book, {
        where: { pages: MoreThanOrEqual(minPages), price: LessThan(maxPrice) },
        order: { pages: 'ASC', id: 'ASC' },
        take: 10,
      }),
    loadGraph: () => manager.find(Author, { relations: { books: { tags: true } }, relationLoadStrategy: 'join' }),

    insertGraph: (rows) =>
      manager.transaction(async (tx) => {
        const authors = tx.create(Author, rows);
        if (!bulk) return tx.save(authors, { chunk: BATCH / 10 });
        for (const part of batches(authors, BATCH)) await tx.insert(Author, part);
        for (const author of authors) for (const book of author.books) book.authorId = author.id;
        for (const part of batches(
          authors.flatMap((author) => author.books),
          BATCH,
        ))
          await tx.insert(Book, part);
        return authors;
      }),
    async updateBooks(priceOf) {
      const all = await manager.find(Book);
      for (const book of all) book.price = priceOf(book);
      await manager.transaction(async (tx) => {
        if (!bulk) return tx.save(all, { chunk: BATCH, reload: false });
        for (const part of batches(all, BATCH)) {
          await tx
            .createQueryBuilder()
            .insert()
            .into(Book, ['id', 'authorId', 'title', 'pages', 'price', 'publishedAt'])
            .values(part)
            .orUpdate(['price'], ['id'])
            .updateEntity(false)
            .execute();
        }
      });
    },
    async deleteAuthors(maxId) {
      const authors = await manager.find(Author, { where: { id: LessThanOrEqual(maxId) }, relations: { books: true } });
      await manager.transaction(async (tx) => {
        if (!bulk) return tx.remove(authors, { chunk: 10 });
        await tx.delete(Book, { id: In(authors.flatMap((author) => idsOf(author.books))) });
        await tx.delete(Author, { id: In(idsOf(authors)) });
      });
    },
    openShop: async () => (await import('./typeorm-shop.js')).shopOn(driverOptions(connection)),
    close: () => source.destroy(),
  };
};
