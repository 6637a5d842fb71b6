import type { DriverQuery } from '../driver/driver.js';
import { StatementError } from '../errors.js';

/** The most that a protocol adds to a value: its type, its length, and its bit among the nulls. */
const OVERHEAD = 12;

function sizeOf({ sql, params }: DriverQuery, bytesOf: (text: string) => number): number {
  let values = 0;
  for (const value of params)
    values += OVERHEAD + (typeof value === 'string' ? bytesOf(value) : value instanceof Uint8Array ? value.length : 0);
  // The text and the values travel apart.
  return OVERHEAD + Math.max(values, bytesOf(sql));
}

const atMost = (text: string): number => text.length * 3;

/** MySQL answers a statement that is too large by dropping the connection, and the transaction with it. */
export function checkSize(query: DriverQuery, limit: number | undefined): void {
  if (limit === undefined || sizeOf(query, atMost) < limit) return;
  const size = sizeOf(query, Buffer.byteLength);
  if (size < limit) return;
  throw new StatementError(
    `The statement takes ${size} bytes, and the server's max_allowed_packet is ${limit}. Raise that, or send less at once.`,
    'STATEMENT_TOO_LARGE',
  );
}
