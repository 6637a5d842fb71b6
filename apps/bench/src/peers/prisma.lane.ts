// Prisma has no batch update with a value for each row, so it leaves `update` out.
import type Database from 'better-sqlite3';
import type { Prisma, PrismaClient } from '../../prisma/generated/postgresql/client/index.js';
import { idsOf } from '../contenders/batches.js';
import type { Connection, NewAuthor, Open } from '../contenders/contender.js';
import { nextStatus, type Shop, totalOf } from '../contenders/shop.js';

const PROVIDERS = { sqlite: 'sqlite', postgres: 'postgresql', mariadb: 'mysql', mysql: 'mysql' };

type Adapter = NonNullable<Prisma.PrismaClientOptions['adapter']>;

async function adapterFor({ db, url }: Connection): Promise<{ adapter: Adapter; handle?: Database.Database }> {
  if (db === 'postgres') {
    const { PrismaPg } = await import('@prisma/adapter-pg');
    return { adapter: new PrismaPg({ connectionString: url, idleTimeoutMillis: 0 }) };
  }
  if (db !== 'sqlite') return { adapter: new (await import('@prisma/adapter-mariadb')).PrismaMariaDb(url) };
  const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3');
  const adapter = new PrismaBetterSqlite3({ url: ':memory:' }, { timestampFormat: 'unixepoch-ms' });
  // The harness needs the handle, which only a connected adapter has.
  const connected = await adapter.connect();
  adapter.connect = async () => connected;
  return { adapter, handle: Reflect.get(connected, 'client') };
}

function shopOn(client: PrismaClient): Shop {
  return {
    checkout: ({ customerId, productIds, note }) =>
      client.$transaction(async (tx) => {
        const where = { id: { in: productIds } };
        const products = await tx.product.findMany({ where });
        await tx.product.updateMany({ where, data: { stock: { decrement: 1 } } });
        // Here and below, the `…Many` calls spare the reads that their singular forms and nested writes add.
        const { id: orderId } = await tx.order.create({ data: { customerId, status: 'new' }, select: { id: true } });
        await tx.line.createMany({ data: products.map(({ id, price }) => ({ orderId, productId: id, price })) });
        await tx.payment.createMany({ data: { orderId, amount: totalOf(products) } });
        await tx.note.createMany({ data: { orderId, body: note } });
      }),
    page: (id) =>
      client.order.findUniqueOrThrow({
        where: { id },
        include: { customer: true, lines: { include: { product: true } }, payments: true, notes: true },
      }),
    edit: (id) =>
      client.$transaction(async (tx) => {
        const order = await tx.order.findUniqueOrThrow({ where: { id } });
        await tx.order.updateMany({ where: { id }, data: { status: nextStatus(order) } });
      }),
    remove: (id) =>
      client.$transaction(async (tx) => {
        const where = { orderId: (await tx.order.findUniqueOrThrow({ where: { id } })).id };
        await tx.line.deleteMany({ where });
        await tx.payment.deleteMany({ where });
        await tx.note.deleteMany({ where });
        await tx.order.deleteMany({ where: { id } });
      }),
  };
}

export const open: Open = async (connection) => {
  const provider = PROVIDERS[connection.db];
  // The three clients are alike, so that of PostgreSQL lends its types.
  const generated = await import(new URL(`../../prisma/generated/${provider}/client/index.js`, import.meta.url).href);
  const { adapter, handle } = await adapterFor(connection);
  const client: PrismaClient = new generated.default.PrismaClient({ adapter });
  const transaction = <T>(work: (tx: Prisma.TransactionClient) => Promise<T>): Promise<T> =>
    client.$transaction(work, { timeout: 60_000 });

  // MySQL has no `createManyAndReturn`. With one writer, the last rows are the new ones.
  const last = (count: number) => ({ orderBy: { id: 'asc' }, take: -count }) as const;
  async function addAuthors(tx: Prisma.TransactionClient, data: Omit<NewAuthor, 'books'>[]) {
    if (provider !== 'mysql') return tx.author.createManyAndReturn({ data });
    return tx.author.findMany(last((await tx.author.createMany({ data })).count));
  }
  async function addBooks(tx: Prisma.TransactionClient, data: Prisma.bookCreateManyInput[]) {
    if (provider !== 'mysql') return tx.book.createManyAndReturn({ data });
    return tx.book.findMany(last((await tx.book.createMany({ data })).count));
  }

  return {
    sqlite: handle,
    allBooks: () => client.book.findMany(),
    getBook: (id) => client.book.findUniqueOrThrow({ where: { id } }),
    filterBooks: (minPages, maxPrice) =>
      client.book.findMany({
        where: { pages: { gte: minPages }, price: { lt: maxPrice } },
        orderBy: [{ pages: 'asc' }, { id: 'asc' }],
        take: 10,
      }),
    async loadGraph() {
      const include = { books: { include: { tags: { include: { tag: true } } } } };
      const authors = await client.author.findMany({ include });
      for (const a of authors) for (const b of a.books) (b as { tags: unknown }).tags = b.tags.map((link) => link.tag);
      return authors;
    },

    insertGraph: (rows) =>
      transaction(async (tx) => {
        const added = await addAuthors(
          tx,
          rows.map(({ books: _, ...author }) => author),
        );
        const authors = added.map((author) => Object.assign(author, { books: [] as unknown[] }));
        const byId = new Map(authors.map((author) => [author.id, author]));
        const books = rows.flatMap((row, i) => row.books.map((book) => ({ ...book, authorId: authors[i]!.id })));
        for (const book of await addBooks(tx, books)) byId.get(book.authorId)!.books.push(book);
        return authors;
      }),
    deleteAuthors: (maxId) =>
      transaction(async (tx) => {
        const authors = await tx.author.findMany({ where: { id: { lte: maxId } }, include: { books: true } });
        await tx.book.deleteMany({ where: { id: { in: authors.flatMap((author) => idsOf(author.books)) } } });
        await tx.author.deleteMany({ where: { id: { in: idsOf(authors) } } });
      }),

    openShop: async () => shopOn(client),
    close: () => client.$disconnect(),
  };
};
