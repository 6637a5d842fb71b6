import { DecodeError } from '@athanor/core';

function itemText(item: unknown): string {
  if (item === null) return 'NULL';
  if (item instanceof Uint8Array) return `"\\\\x${Buffer.from(item).toString('hex')}"`;
  if (typeof item !== 'string') return String(item);
  return `"${item.includes('"') || item.includes('\\') ? item.replace(/["\\]/g, '\\$&') : item}"`;
}

/** Writes encoded values as the text of an array. */
export function formatArray(items: readonly unknown[]): string {
  const numbers = items.every((item) => typeof item === 'number');
  return `{${(numbers ? items : items.map(itemText)).join(',')}}`;
}

const ITEM = /"((?:[^"\\]+|\\.)*)"|[^,]+/gs;

/** Reads the text of an array into the texts of its items. */
export function parseArray(text: string): (string | null)[] {
  // Bounds are written before the braces where an array does not start at 1.
  const body = text.slice(text.indexOf('{') + 1, -1);
  if (!text.endsWith('}') || body.startsWith('{')) throw new DecodeError('it is not an array of one dimension');
  return Array.from(
    body.matchAll(ITEM),
    ([bare, quoted]) => quoted?.replace(/\\(.)/gs, '$1') ?? (bare === 'NULL' ? null : bare),
  );
}
