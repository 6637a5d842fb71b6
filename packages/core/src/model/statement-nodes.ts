import type { ExpressionNode, OrderingNode, RawNode } from './nodes.js';
import type { Table } from './table.js';
import type { TableColumn } from './table-column.js';

/** A table as a source of rows. */
export interface TableNode {
  readonly kind: 'table';
  readonly table: Table;
  readonly alias: string | undefined;
}

/** A subquery as a source of rows. */
export interface DerivedNode {
  readonly kind: 'derived';
  readonly query: QueryNode;
  readonly alias: string;
}

/** A use of a CTE. The compiler writes the `with` clause. Inside its own definition it has no `query`. */
export interface CteNode {
  readonly kind: 'cte';
  readonly name: string;
  readonly alias: string;
  readonly query: QueryNode | undefined;
  readonly recursive: boolean;
}

/** What `from` and joins read. */
export type SourceNode = TableNode | DerivedNode | CteNode;

/** One join of a select. */
export interface JoinNode {
  readonly kind: 'join';
  readonly join: 'inner' | 'left' | 'right' | 'full' | 'cross';
  readonly source: SourceNode;
  readonly on: ExpressionNode | undefined;
  /** Its subquery may read the sources before it. */
  readonly lateral?: true;
}

/** The columns that a statement returns. */
export interface Projection {
  /** The key of each column in a row object. Absent when rows are returned as arrays. */
  readonly keys: readonly string[] | undefined;
  readonly columns: readonly ExpressionNode[];
}

/** A lock on the selected rows. */
export interface RowLock {
  readonly strength: 'update' | 'share';
  readonly wait: 'nowait' | 'skip locked' | undefined;
}

interface Paged {
  readonly orderBy: readonly OrderingNode[];
  readonly limit: ExpressionNode | undefined;
  readonly offset: ExpressionNode | undefined;
}

/** A select. It lacks a projection only until `from` gives it one. */
export interface SelectNode extends Paged {
  readonly kind: 'select';
  readonly projection: Projection | undefined;
  readonly distinct: boolean;
  /** Keeps the first row, by `orderBy`, of those that agree in these. */
  readonly distinctOn?: readonly ExpressionNode[] | undefined;
  readonly from: SourceNode | undefined;
  readonly joins: readonly JoinNode[];
  readonly where: ExpressionNode | undefined;
  readonly groupBy: readonly ExpressionNode[];
  readonly having: ExpressionNode | undefined;
  readonly lock: RowLock | undefined;
}

/** Queries combined as sets. Its `orderBy` holds constants: the positions of columns, from 1. */
export interface CompoundNode extends Paged {
  readonly kind: 'compound';
  readonly operator: 'union' | 'union all' | 'intersect' | 'except';
  readonly queries: readonly QueryNode[];
}

/** A statement that only reads. */
export type QueryNode = SelectNode | CompoundNode;

/** One `column = value` of an update. */
export interface Assignment {
  readonly column: TableColumn;
  readonly value: ExpressionNode;
}

/** What an insert does with a row that breaks a unique key. */
export interface ConflictClause {
  /** Empty for any unique key. */
  readonly target: readonly TableColumn[];
  /** Absent to skip the row. */
  readonly set: readonly Assignment[] | undefined;
  readonly where: ExpressionNode | undefined;
}

/** An insert of `rows`, in which undefined is the column's default, or of a `query`. */
export interface InsertNode {
  readonly kind: 'insert';
  readonly target: TableNode;
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly (ExpressionNode | undefined)[])[] | undefined;
  readonly query: QueryNode | RawNode | undefined;
  readonly conflict: ConflictClause | undefined;
  readonly returning: Projection | undefined;
}

interface Filtered {
  readonly target: TableNode;
  readonly where: ExpressionNode | undefined;
  readonly allRows: boolean;
  readonly returning: Projection | undefined;
}

/** An update. */
export interface UpdateNode extends Filtered {
  readonly kind: 'update';
  /** More rows to match the target against, in a dialect's batch write. */
  readonly from?: RawNode;
  /** The other sources that its values and its condition read. */
  readonly sources?: readonly SourceNode[];
  readonly set: readonly Assignment[];
}

/** A delete. */
export interface DeleteNode extends Filtered {
  readonly kind: 'delete';
}
