import { library, newAuthors } from './seed.js';
import { newPrice, type Round, type Sample, settle, timed, type Workload } from './workload.js';

const data = library({ authors: 1000 });
const large = library({ authors: 5000 });

/** A read is timed with its checksum, so that a contender gains nothing by putting off the decoding. */
const reading =
  (read: (round: Round) => Promise<number>): Workload['run'] =>
  (round): Promise<Sample> =>
    timed(
      () => read(round),
      (checksum) => checksum,
    );

/** The workloads on which contenders are compared with one another. */
export const comparisons: Record<string, Workload> = {
  hydrate: { data, run: reading(async ({ contender, digest }) => digest.books(await contender.allBooks())) },
  get: {
    data,
    run: reading(async ({ contender, digest }) => {
      let total = 0;
      for (let i = 0; i < 2000; i++)
        total = (total + digest.book(await contender.getBook(((i * 7919) % 10000) + 1))) | 0;
      return total;
    }),
  },
  filter: {
    data,
    run: reading(async ({ contender, digest }) => {
      let total = 0;
      for (let i = 0; i < 1000; i++) {
        total = (total + digest.orderedBooks(await contender.filterBooks(50 + ((i * 13) % 800), 50 + (i % 40)))) | 0;
      }
      return total;
    }),
  },
  'graph-load': {
    data: library({ authors: 1000, tagged: true }),
    admits: (contender) => Boolean(contender.loadGraph),
    run: reading(async ({ contender, digest }) => digest.authorsWithTaggedBooks(await contender.loadGraph!())),
  },
  'graph-insert': {
    data,
    writes: true,
    admits: (contender) => Boolean(contender.insertGraph),
    run({ contender, digest }) {
      const rows = newAuthors(1000);
      return timed(() => contender.insertGraph!(rows), digest.authorsWithBooks);
    },
  },
  update: {
    data,
    writes: true,
    admits: (contender) => Boolean(contender.updateBooks),
    run: ({ contender }) => timed(() => contender.updateBooks!(newPrice)),
  },
  'sparse-flush': {
    data: large,
    warmup: 2,
    rounds: 7,
    admits: (contender) => Boolean(contender.openSession ?? contender.savePrice),
    async run({ contender }) {
      const session = contender.openSession?.();
      const books = await (session ?? contender).allBooks();
      settle(); // the garbage of loading is not the flush's to pay for
      const book = books.find(({ id }) => id === 25000)!;
      // A new price each time, so that the 50,000 rows need not be made anew.
      const price = Math.floor(book.price) + 1.5;
      book.price = price;
      // Counting afterwards keeps the objects alive, even where a session holds them weakly.
      const sample = await timed(
        () => (session ? session.commit() : contender.savePrice!(book)),
        () => books.length,
      );
      await session?.close();
      if ((await contender.getBook(book.id)).price !== price) throw new Error('The new price was not saved.');
      return sample;
    },
  },
  delete: {
    data,
    writes: true,
    admits: (contender) => Boolean(contender.deleteAuthors),
    run: ({ contender }) => timed(() => contender.deleteAuthors!(500)),
  },
  heap: {
    data: large,
    fresh: true,
    unit: 'bytes',
    rounds: 3,
    async run({ contender, digest }) {
      await contender.getBook(1);
      const before = settle();
      const session = contender.openSession?.();
      const books = await (session ?? contender).allBooks();
      const checksum = digest.books(books);
      await contender.getBook(1); // a driver may hold on to its last result
      const value = (settle() - before) / books.length;
      await session?.close();
      return { value, checksum };
    },
  },
  cold: {
    data: library({ authors: 10 }),
    fresh: true,
    rounds: 7,
    // With the first query, because some connect or compile lazily.
    async run(round) {
      const sample = await reading(async ({ contender, digest }) => digest.book(await contender.getBook(1)))(round);
      return { ...sample, value: round.openMs + sample.value };
    },
  },
};
