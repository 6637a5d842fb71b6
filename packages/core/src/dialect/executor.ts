import type { MaybePromise } from '../driver/driver.js';
import type { StatementNode } from '../model/nodes.js';
import type { TableColumn } from '../model/table-column.js';
import type { TableLike } from '../model/table-like.js';
import type { TableTranslation } from '../model/translation.js';
import type { ColumnType } from '../types/column-type.js';
import type { Dialect } from './dialect.js';
import type { PlaceholderValues } from './slots.js';

/** What an engine can run: a built statement, or the `sql` tag. */
export interface Executable<Row = unknown> {
  readonly node: StatementNode;
  /** For types only. */
  readonly $row: Row;
}

/** The limits on one call. */
export interface CancelOptions {
  /**
   * Has the work run in a transaction, around which this is called.
   * @hidden
   */
  readonly loan?: LoanHook | undefined;
  /**
   * Has the work sent together with the rest of that pipeline.
   * @hidden
   */
  readonly pipeline?: object | undefined;
  /** Stops the statement on the server, or the wait for a connection. */
  readonly signal?: AbortSignal | undefined;
  /** Milliseconds after which the statement is stopped on the server. It replaces the dialect's `statementTimeout`. */
  readonly timeout?: number | undefined;
}

/** Gives the type of each column of raw SQL, from their names. Undefined leaves one as the database describes it. */
export type ResultTypes = (columns: readonly string[]) => readonly (ColumnType | undefined)[];

/** Options of any call that sends statements. */
export interface ExecuteOptions extends CancelOptions {
  /** For the statement's placeholders. */
  readonly values?: PlaceholderValues | undefined;
  readonly translate?: TableTranslation | undefined;
  /** Decodes the columns of raw SQL. */
  readonly resultTypes?: ResultTypes | undefined;
}

/** Options of a stream. */
export interface StreamOptions extends ExecuteOptions {
  /** How many rows are fetched at a time. The default is 1,000. */
  readonly batchSize?: number | undefined;
}

/** What a statement gave, with rows as arrays. */
export interface ArrayResult {
  /** Decoded, and the caller's to keep and change. */
  readonly rows: unknown[][];
  /** Rows returned, or else inserted, matched or deleted. */
  readonly rowCount: number;
  /** The keys of the selection, or the column names of raw SQL. Absent for an array selection. */
  readonly columns: readonly string[] | undefined;
}

/** An array of rows, with the number that were returned, inserted, matched or deleted. */
export type Rows<Row> = Row[] & { readonly rowCount: number };

/** Runs statements: an engine, a transaction or a reserved connection. */
export interface Executor {
  readonly dialect: Dialect;

  /** Runs a statement, and resolves to its rows. */
  execute<Row>(statement: Executable<Row>, options?: ExecuteOptions): Promise<Rows<Row>>;

  /** Yields the rows of a query in constant memory. Leaving the loop ends the query. */
  stream<Row>(statement: Executable<Row>, options?: StreamOptions): AsyncGenerator<Row, void, undefined>;

  /** Like `execute`, with rows as arrays. It returns or throws at once if the driver is synchronous and free. */
  run(statement: Executable, options?: ExecuteOptions): MaybePromise<ArrayResult>;

  /** Like `stream`, in batches of array rows. */
  batches(statement: Executable, options?: StreamOptions): AsyncGenerator<ArrayResult, void, undefined>;

  /**
   * Inserts rows, each an array of values for `columns`, in order and by the dialect's fastest exact way.
   * Resolves to the values of `returning` for each row, in the same order, or to no rows if it is empty.
   */
  insertRows(
    table: TableLike,
    columns: readonly TableColumn[],
    rows: readonly (readonly unknown[])[],
    returning?: readonly TableColumn[],
    options?: ExecuteOptions,
  ): Promise<unknown[][]>;

  /**
   * Updates rows, each an array of the values for `set` and then those for `keys`, which must find one row at most.
   * Resolves to the number matched, and to the values of `returning` for each row. If any row did not match, some are undefined.
   */
  updateRows(
    table: TableLike,
    set: readonly TableColumn[],
    keys: readonly TableColumn[],
    rows: readonly (readonly unknown[])[],
    returning?: readonly TableColumn[],
    options?: ExecuteOptions,
  ): Promise<{ rowCount: number; rows: (unknown[] | undefined)[] }>;

  /** Deletes rows, each an array of values for `keys`, in no promised order. Resolves to the number deleted. */
  deleteRows(
    table: TableLike,
    keys: readonly TableColumn[],
    rows: readonly (readonly unknown[])[],
    options?: ExecuteOptions,
  ): Promise<number>;
}

/** Is called with a borrowed connection: within its transaction before the first statement, and after that has ended. */
export interface LoanHook {
  readonly taken: (connection: Executor, shared: boolean) => MaybePromise<void>;
  readonly returning: (connection: Executor, shared: boolean) => MaybePromise<void>;
}
