import { encoderOf } from '../dialect/codecs.js';
import { placeholder } from '../expression/functions.js';
import { emptySelect } from '../model/build.js';
import type { ExpressionNode } from '../model/nodes.js';
import { membership } from '../model/predicates.js';
import type { Table } from '../model/table.js';
import { unknownType } from '../types/simple.js';
import { inParts } from './parts.js';
import { type Columns, projectionFor, type Row, template, type Writer } from './writer.js';

/** How many keys go in one list. */
export const KEYS_PER_LIST = 10_000;

/** The condition that a row's key is in the list of placeholder 0. */
export function keyIn(keys: Columns): ExpressionNode {
  const items = keys.map(({ node }) => node);
  return membership(
    items.length === 1 ? items[0]! : { kind: 'tuple', type: unknownType, items },
    placeholder(0),
    false,
  );
}

/** The values for `keyIn`. */
export function keyList(keys: Columns, rows: readonly Row[]): unknown[] {
  return [keys.length === 1 ? rows.map((row) => row[0]) : rows];
}

/** Makes the function that gives equal keys the same string. */
export function keyHasher({ dialect }: Writer, keys: Columns): (key: Row) => string {
  const encoders = keys.map(({ type }) => encoderOf(dialect, type));
  return (key) =>
    JSON.stringify(
      keys.map((column, i) => {
        const value = (column.type.family === 'date' ? column.type.compared : column.type).check(key[i], column.label);
        const encoded = value === null ? null : (encoders[i]?.(value) ?? value);
        return encoded instanceof Uint8Array ? Buffer.from(encoded).toString('hex') : String(encoded);
      }),
    );
}

/** Lines up result rows, which begin with their key, with the keys that were asked for, and takes the key off. */
export function matchByKey(
  writer: Writer,
  keys: Columns,
  wanted: readonly Row[],
  found: readonly unknown[][],
): (unknown[] | undefined)[] {
  const hash = keyHasher(writer, keys);
  const byKey = new Map(found.map((row) => [hash(row), row.slice(keys.length)]));
  return wanted.map((key) => byKey.get(hash(key)));
}

/** Reads columns of the rows that were just written, for a database that cannot return them. */
export async function readBack(
  writer: Writer,
  table: Table,
  keys: Columns,
  wanted: readonly Row[],
  columns: Columns,
): Promise<(unknown[] | undefined)[]> {
  const query = template(table, 'read', [keys, columns], () => ({
    ...emptySelect,
    projection: projectionFor([...keys, ...columns]),
    from: table.node,
    where: keyIn(keys),
  }));
  const found = await inParts(
    wanted,
    KEYS_PER_LIST,
    async (part) => (await writer.send(query, keyList(keys, part))).rows,
  );
  // One key needs no matching, and may be spelt otherwise under a collation that ignores case.
  if (wanted.length === 1) return [found[0]?.[0]?.slice(keys.length)];
  return matchByKey(writer, keys, wanted, found.flat());
}
