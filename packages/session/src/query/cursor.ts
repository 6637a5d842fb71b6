import { type ColumnType, StatementError } from '@athanor/core';
import { fromIsoText, isoText } from '@athanor/core/internal';

/** A place in the order of a query. */
export interface Cursor {
  /** What a row there is sorted by. */
  readonly values: readonly unknown[];
  /** Whether that row belongs to the page that the cursor leads to. Only an empty page gives such a cursor. */
  readonly inclusive: boolean;
}

const INCLUSIVE = 'inclusive';

export function encodeCursor(types: readonly ColumnType[], { values, inclusive }: Cursor): string {
  const plain = types.map(({ details }, index) => {
    const value = values[index] === null ? null : (details.custom?.encode(values[index]) ?? values[index]);
    if (value instanceof Date) return isoText(value);
    return typeof value === 'bigint' ? String(value) : value instanceof Uint8Array ? [...value] : value;
  });
  return Buffer.from(JSON.stringify(inclusive ? [...plain, INCLUSIVE] : plain)).toString('base64url');
}

function decodeValue(type: ColumnType, item: unknown): unknown {
  if (item === null) return null;
  const { custom } = type.details;
  const stored = custom?.base ?? type;
  let value = item;
  if (stored.family === 'bigint' && typeof item === 'string') value = BigInt(item);
  else if (stored.family === 'timestamp' && typeof item === 'string') value = fromIsoText(item, stored);
  else if (stored.family === 'blob' && Array.isArray(item)) value = Uint8Array.from(item);
  return type.compared.check(custom ? custom.decode(value) : value, 'A cursor');
}

export function decodeCursor(types: readonly ColumnType[], text: string): Cursor {
  try {
    const plain: unknown = typeof text === 'string' && JSON.parse(Buffer.from(text, 'base64url').toString());
    const inclusive = Array.isArray(plain) && plain[types.length] === INCLUSIVE;
    if (!Array.isArray(plain) || plain.length !== types.length + Number(inclusive))
      throw new RangeError('It has another number of values.');
    return { values: types.map((type, index) => decodeValue(type, plain[index])), inclusive };
  } catch {
    throw new StatementError(
      'The cursor does not belong to this query. Pass the `next` or `previous` of one of its pages, unchanged.',
      'INVALID_CURSOR',
    );
  }
}
