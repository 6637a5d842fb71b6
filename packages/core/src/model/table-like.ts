import { describeValue, StatementError } from '../errors.js';
import type { ExpressionNode, QueryNode } from './nodes.js';
import type { Table } from './table.js';

/** The key under which something, such as an entity class, carries a table. A table carries itself. */
export const tableSymbol: unique symbol = Symbol('athanor.table');

/** A table, or anything that carries one. */
export interface TableLike {
  /** For types only. The key itself is a symbol, which plain data cannot forge but a user's declarations cannot name. */
  // biome-ignore lint/suspicious/noExplicitAny: a table of any columns; a tighter type makes the checker compare them all
  readonly $table: Table<any, string>;
}

/** Whether a value is a table or carries one. */
export function isTableLike(value: unknown): value is TableLike {
  return (typeof value === 'function' || (typeof value === 'object' && value !== null)) && tableSymbol in value;
}

/** The table that something carries. */
export function tableOf(value: TableLike): Table {
  if (isTableLike(value)) return Reflect.get(value, tableSymbol);
  throw new StatementError(`Expected a table or an entity class, but was given ${describeValue(value)}.`);
}

/** The key under which a carrier says that its rows are not simply those of its table, as a subclass does. */
export const rowsSymbol: unique symbol = Symbol('athanor.rows');

/** Which rows a carrier stands for. Undefined means its table as it is. */
export interface CarriedRows {
  /** What sets them apart from the others in its table. */
  condition(): ExpressionNode | undefined;
  /** What a new one has in the columns that set them apart, by key. */
  marks(): Readonly<Record<string, unknown>> | undefined;
  /** A query for them, with all their columns by key. */
  query(): QueryNode | undefined;
  /** Throws if a delete from its table alone would leave parts of them behind. */
  checkDelete(): void;
}

export function carriedRows(value: unknown): CarriedRows | undefined {
  return Reflect.get(Object(value), rowsSymbol);
}
