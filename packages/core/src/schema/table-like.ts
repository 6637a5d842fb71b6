import { describeValue, StatementError } from '../errors.js';
import type { Table } from './table.js';

/** The key under which something, such as an entity class, carries a table. A table carries itself. */
export const tableSymbol: unique symbol = Symbol('athanor.table');

/** A table, or anything that carries one. */
export interface TableLike {
  // biome-ignore lint/suspicious/noExplicitAny: a table of any columns; a tighter type makes the checker compare them all
  readonly [tableSymbol]: Table<any, string>;
}

/** Whether a value is a table or carries one. */
export function isTableLike(value: unknown): value is TableLike {
  return (typeof value === 'function' || (typeof value === 'object' && value !== null)) && tableSymbol in value;
}

/** The table that something carries. */
export function tableOf(value: TableLike): Table {
  if (isTableLike(value)) return value[tableSymbol];
  throw new StatementError(`Expected a table or an entity class, but was given ${describeValue(value)}.`);
}
