import { type DriverQuery, StatementError } from '@athanor/core';
import { literal } from '../syntax.js';

const QUOTED = String.raw`'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"|\x60[^\x60]*\x60`;
const COMMENT = String.raw`\/\*(?!M?!).*?\*\/|(?:#|--\s)[^\n]*`;
const MARKER_OR_OPAQUE = new RegExp(`${QUOTED}|${COMMENT}|\\?`, 'gs');

function literalOf(value: unknown, before: string): string {
  const isRowCount = /\b(limit|offset)\s+$/i.test(before) && /^\d+$/.test(String(value));
  if (isRowCount) return String(value);
  if (value instanceof Uint8Array) return `_binary ${literal(value)}`;
  // Without an exponent it would be a decimal.
  return typeof value === 'number' && !Number.isSafeInteger(value) ? value.toExponential() : literal(value);
}

/**
 * A statement with its values written into the text, as a last resort when the server will prepare no more. Backslashes
 * must be escapes on the connection.
 */
export function spliced({ sql, params }: DriverQuery): string {
  let used = 0;
  // The spaces keep a value from joining the token beside it.
  const text = sql.replace(MARKER_OR_OPAQUE, (token, at: number) =>
    token === '?' ? ` ${literalOf(params[used++], sql.slice(Math.max(0, at - 12), at))} ` : token,
  );
  if (used === params.length) return text;
  throw new StatementError(
    `The statement has ${used} markers for ${params.length} values. Check its raw SQL for a stray ?.`,
  );
}
