import type { MaybePromise } from '../driver/driver.js';
import { StatementError } from '../errors.js';
import type { Row } from './writer.js';

const MAX_CHUNK_BYTES = 4_000_000;

function weightOf(value: unknown): number {
  if (typeof value === 'string') return value.length * 3;
  if (typeof value !== 'object' || value === null || value instanceof Date) return 16;
  if (value instanceof Uint8Array) return value.length * 2;
  let weight = 0;
  for (const [key, item] of Object.entries(value)) weight += key.length + weightOf(item);
  return weight;
}

/** Cuts rows into runs of at most `most`, and of about `mostBytes` at most. `valuesOf` gives a row's values. */
export function* chunked<T>(
  rows: readonly T[],
  most: number,
  valuesOf: (row: T) => Row,
  mostBytes = MAX_CHUNK_BYTES,
): Generator<readonly T[]> {
  let start = 0;
  let bytes = 0;
  for (let i = 0; i < rows.length; i++) {
    let weight = 0;
    const values = valuesOf(rows[i] as T);
    for (let at = 0; at < values.length; at++) weight += weightOf(values[at]);
    if (i > start && (i - start >= most || bytes + weight > mostBytes)) {
      yield rows.slice(start, i);
      [start, bytes] = [i, 0];
    }
    bytes += weight;
  }
  yield rows.slice(start);
}

export const isTooLarge = (error: unknown): boolean =>
  error instanceof StatementError && error.code === 'STATEMENT_TOO_LARGE';

/** Sends rows in one statement, or in halves for as long as one is refused, before it is sent, as too large. */
export async function halving<T, R>(rows: readonly T[], send: (part: readonly T[]) => MaybePromise<R>): Promise<R[]> {
  try {
    return [await send(rows)];
  } catch (error) {
    if (!isTooLarge(error) || rows.length < 2) throw error;
  }
  const half = rows.length >> 1;
  return [...(await halving(rows.slice(0, half), send)), ...(await halving(rows.slice(half), send))];
}

/** Sends rows in order, in as few statements of at most `most` rows as fit, and gives the result of each. */
export async function inParts<R>(
  rows: readonly Row[],
  most: number,
  send: (part: readonly Row[]) => MaybePromise<R>,
): Promise<R[]> {
  const results: R[] = [];
  for (const part of chunked(rows, most, (row) => row)) results.push(...(await halving(part, send)));
  return results;
}
