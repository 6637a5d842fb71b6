import type { LoopName, Session } from '../contenders/contender.js';
import type { Digest } from './digest.js';
import { type DataSet, library, newAuthors } from './seed.js';
import { newPrice, type Sample, settle, timed, type Workload } from './workload.js';

/** The two numbers of books, the second ten times the first. */
export const SIZES = [5_000, 50_000] as const;

/** What is timed, and the check of its outcome, which also keeps the objects alive until they are weighed. */
interface Trial {
  work(): unknown;
  checksum(): number;
}

interface Operation {
  data?(books: number): DataSet;
  writes: boolean;
  needs?: keyof Session;
  prepare(session: Session, digest: Digest, books: number): Promise<Trial>;
}

function expectEqual(what: string, actual: number, expected: number): number {
  if (actual !== expected) throw new Error(`${what} is ${actual}, and should be ${expected}.`);
  return actual;
}

const operations: Record<string, Operation> = {
  load: {
    writes: false,
    async prepare(session, digest, count) {
      let books: Awaited<ReturnType<Session['allBooks']>> = [];
      let checksum = 0;
      return {
        async work() {
          books = await session.allBooks();
          checksum = digest.books(books);
        },
        checksum: () => checksum ^ expectEqual('The number of books', books.length, count),
      };
    },
  },
  insert: {
    data: () => library({ authors: 1 }),
    writes: true,
    async prepare(session, digest, count) {
      const rows = newAuthors(count / 10);
      let authors: ReturnType<Session['add']> = [];
      return {
        work() {
          authors = session.add(rows);
          return session.commit();
        },
        checksum: () => digest.authorsWithBooks(authors),
      };
    },
  },
  update: {
    writes: true,
    async prepare(session, digest) {
      const books = await session.allBooks();
      return {
        work() {
          for (const book of books) book.price = newPrice(book);
          return session.commit();
        },
        checksum: () => digest.books(books),
      };
    },
  },
  delete: {
    writes: true,
    async prepare(session, _digest, count) {
      const authors = await session.authors(count / 10);
      return {
        work() {
          for (const author of authors) session.delete(author);
          return session.commit();
        },
        checksum: () => expectEqual('The number of authors', authors.length, count / 10),
      };
    },
  },
  rollback: {
    writes: true,
    needs: 'rollback',
    async prepare(session, digest) {
      const books = await session.allBooks();
      const before = digest.books(books);
      for (const book of books) book.price = newPrice(book);
      await session.flush!();
      return {
        work: () => session.rollback!(),
        checksum: () => expectEqual('The checksum after the rollback', digest.books(books), before),
      };
    },
  },
  remove: {
    data: (books) => library({ authors: 1, booksEach: books }),
    writes: false,
    needs: 'removeBook',
    async prepare(session, digest, count) {
      const author = (await session.authors(1))[0]!;
      const books = [...digest.booksOf(author)];
      return {
        work() {
          // A prime stride visits every member, in an order that favours neither end of a list.
          for (let i = 0; i < count; i++) session.removeBook!(author, books[(i * 7919) % count]!);
        },
        checksum: () => expectEqual('The number of books left', [...digest.booksOf(author)].length, 0),
      };
    },
  },
};

function atSize({ data, writes, needs, prepare }: Operation, books: number): Workload {
  return {
    data: data?.(books) ?? library({ authors: books / 10 }),
    writes,
    warmup: 3,
    rounds: 5,
    admits(contender) {
      const session = contender.openSession?.();
      session?.close();
      return Boolean(session && (!needs || session[needs]));
    },
    async run({ contender, digest }): Promise<Sample> {
      await contender.getBook(1); // a driver may hold on to its last result
      const before = settle();
      const session = contender.openSession!();
      const trial = await prepare(session, digest, books);
      const prepared = settle();
      const { value } = await timed(trial.work);
      // After a delete almost nothing is left, and a ratio of such remainders would be noise.
      const memory = Math.max(prepared, settle()) - before;
      const checksum = trial.checksum();
      await session.close();
      return { value, memory, checksum };
    },
  };
}

/** How many books one object of a loop stands for. Those that send statements for each object take fewer. */
const LOOPS: Record<LoopName, number> = {
  savepoints: 10,
  'one-to-one': 1,
  chain: 1,
  passive: 10,
  'ordered-remove': 1,
  'map-remove': 1,
};

function loopAtSize(name: LoopName, count: number): Workload {
  return {
    data: library({ authors: 1 }),
    warmup: 2,
    rounds: 3,
    admits: (contender) => contender.prepareLoop !== undefined,
    async run({ contender }): Promise<Sample> {
      const before = settle();
      const loop = await contender.prepareLoop!(name, count);
      const { value } = await timed(loop.work);
      const memory = settle() - before;
      await loop.close();
      return { value, memory, checksum: 0 };
    },
  };
}

/** For each operation and loop, its workload at each size. */
export const scaling: Record<string, Workload[]> = Object.fromEntries([
  ...Object.entries(operations).map(([name, operation]) => [
    `scale-${name}`,
    SIZES.map((books) => atSize(operation, books)),
  ]),
  ...Object.entries(LOOPS).map(([name, share]) => [
    `scale-${name}`,
    SIZES.map((books) => loopAtSize(name as LoopName, books / share)),
  ]),
]);
