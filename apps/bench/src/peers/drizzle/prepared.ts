// Statements built once with .prepare(). That cannot express a batch of any length, so on a server this
// variant enters only the reads.
import { sql } from 'drizzle-orm';
import type { Contender } from '../../contenders/contender.js';
import type { Queries } from './queries.js';

/** Builds on first use, since the tables do not exist when a lane opens. */
export function once<T>(build: () => T): () => T {
  let built: T | undefined;
  return () => (built ??= build());
}

export function preparedReads(queries: Queries): Omit<Contender, 'close'> {
  const all = once(() => queries.all().prepare('all'));
  const get = once(() => queries.get(sql.placeholder('id')).prepare('get'));
  const filter = once(() => queries.filter(sql.placeholder('minPages'), sql.placeholder('maxPrice')).prepare('filter'));
  const graph = once(() => queries.graph().prepare('graph'));
  return {
    allBooks: () => all().execute(),
    getBook: async (id) => (await get().execute({ id }))[0]!,
    filterBooks: (minPages, maxPrice) => filter().execute({ minPages, maxPrice }),
    loadGraph: () => graph().execute(),
  };
}
