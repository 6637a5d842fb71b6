import type { ExpressionNode, Table } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import type { BeforeWriteEvent } from '../contracts/events.js';
import type { LoadContext } from '../unit/load-context.js';

/** One row that is to be written, or what a bulk update sets in all its rows. */
export interface PendingRow {
  readonly entity?: object;
  /** What is written to an attribute: a value, an `Expression` that SQL computes, or undefined for nothing. */
  written(attribute: ColumnAttribute): unknown;
  /** In a flush: the value that an attribute will have, written or not, if that is known. */
  resulting?(attribute: ColumnAttribute): unknown;
}

/** A write of a class's rows that is about to be sent, whichever way the program asked for it. */
export interface PendingWrite {
  readonly mapper: Mapper;
  readonly kind: BeforeWriteEvent['kind'];
  readonly rows: readonly PendingRow[];
  /** The only one of the class's tables that it writes, if it is a statement of the query builder. */
  readonly table?: Table;
  /** For an upsert: the attributes of its key, and what it sets in a row that is there. */
  readonly conflict?: {
    readonly key: readonly ColumnAttribute[];
    readonly set: ReadonlyMap<ColumnAttribute, ExpressionNode>;
  };
  readonly excluded?: LoadContext['excluded'];
  /** Computes expressions beside each row that the database finds for it, and locks those that it changes. */
  readonly read?: ((columns: readonly ExpressionNode[]) => Promise<unknown[][]>) | undefined;
  /** Computes expressions that read no row, with the values of the statement's placeholders. */
  readonly compute?: ((columns: readonly ExpressionNode[]) => Promise<unknown[][]>) | undefined;
}

/** What is left to do once a write has succeeded. */
export type AfterWrite = () => unknown;
