import { type Executor, sql, type TablePlace } from '@athanor/core';

/** Unlike the dialect's own, it takes every name that the server can have. */
export const quote = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

export const quoted = ({ schema, name }: TablePlace): string =>
  schema ? `${quote(schema)}.${quote(name)}` : quote(name);

/** MySQL 8 gives some of the catalog's text as bytes. */
export const textIn = (value: unknown): string =>
  value instanceof Uint8Array ? Buffer.from(value).toString() : String(value ?? '');

/** The rows of a query of the catalog, as text. */
export async function textRows(executor: Executor, query: ReturnType<typeof sql> | string): Promise<string[][]> {
  const { rows } = await executor.run(typeof query === 'string' ? sql.raw(query) : query);
  return rows.map((row) => row.map(textIn));
}
