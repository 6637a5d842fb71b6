import type { Awaitable, Book, Contender } from '../contenders/contender.js';
import type { Shop } from '../contenders/shop.js';
import type { Digest } from './digest.js';
import type { DataSet } from './seed.js';

export interface Sample {
  /** Milliseconds, unless the workload names another unit. */
  value: number;
  checksum: number;
  /** Heap bytes that the session holds before or after the work, whichever is more. */
  memory?: number;
  /** How often one request waited for the database. */
  roundTrips?: number;
}

export interface Round {
  contender: Contender;
  digest: Digest;
  /** How long the contender took to import and open. */
  openMs: number;
  /** The contender's shop, which stays open between rounds. */
  shop(): Promise<Shop>;
}

export interface Workload {
  data: DataSet;
  /** Whether a contender has the methods for it. */
  admits?(contender: Contender): boolean;
  /** The tables are filled anew before each round, and what they then hold joins the checksum. */
  writes?: boolean;
  /** Each sample is taken in a new process, with no warm-up. */
  fresh?: boolean;
  /** It runs on servers only, through a relay that adds `delay` milliseconds, and a round makes so many requests. */
  remote?: { delay: number; requests: number };
  unit?: string;
  /** Upper limits on the flags of these names, for a workload whose rounds are long. */
  rounds?: number;
  warmup?: number;
  run(round: Round): Promise<Sample>;
}

/** Times `work`, and then takes its checksum off the clock. */
export async function timed<T>(work: () => Awaitable<T>, checksumOf: (result: T) => number = () => 0): Promise<Sample> {
  const start = performance.now();
  const result = await work();
  const value = performance.now() - start;
  return { value, checksum: checksumOf(result) };
}

/** Collects the garbage, and returns the heap bytes still in use. */
export function settle(): number {
  globalThis.gc!();
  globalThis.gc!();
  return process.memoryUsage().heapUsed;
}

export const newPrice = (book: Book): number => 200 + book.id / 4;
