import type { ColumnType } from '../types/column-type.js';
import type { DeleteNode, InsertNode, JoinNode, QueryNode, SourceNode, UpdateNode } from './statement-nodes.js';
import type { TableColumn } from './table-column.js';

export type * from './statement-nodes.js';

interface Typed<Kind extends string> {
  readonly kind: Kind;
  readonly type: ColumnType;
}

/** A column of a table, an alias, a subquery or a CTE. */
export interface ColumnNode extends Typed<'column'> {
  /** The name that its source goes by in the statement: the alias, or else the table's name. */
  readonly qualifier: string;
  readonly name: string;
  /** Absent for a column of a subquery or CTE. */
  readonly column: TableColumn | undefined;
}

/** A bound value, already checked against its type. */
export interface ParamNode extends Typed<'param'> {
  readonly value: unknown;
  /** Gives the value afresh on each run, for a default that is a function. */
  readonly produce: (() => unknown) | undefined;
}

/** A value that is given when the statement runs. */
export interface PlaceholderNode extends Typed<'placeholder'> {
  readonly name: string | number;
  /** What errors about the value call it. */
  readonly subject: string;
  /** False in a comparison, where a null would match nothing in silence. */
  readonly nullable: boolean;
}

/** The right side of `in`: values, or arrays of values where there are several `types`. It holds no null. */
export interface ListNode {
  readonly kind: 'list';
  readonly types: readonly ColumnType[];
  /** Whether each item is an array with a value for each type. */
  readonly tuples: boolean;
  /** Absent when a placeholder gives them. */
  readonly values: readonly unknown[] | undefined;
  readonly placeholder: string | number | undefined;
  readonly subjects: readonly string[];
  /** Set in a batch write, where the list is this column's values, and may hold null. */
  readonly column?: ColumnNode;
}

/** A keyword or a whole number that belongs to the statement's shape. */
export interface ConstantNode extends Typed<'constant'> {
  readonly value: boolean | number | null;
}

/** The operators of a comparison. The last two take NULL as a value like any other. */
export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'is distinct from' | 'is not distinct from';

/** Two values, or two tuples, compared. */
export interface ComparisonNode extends Typed<'comparison'> {
  readonly operator: ComparisonOperator;
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
}

/** Any number of conditions. With none, `and` is true and `or` is false. */
export interface LogicalNode extends Typed<'logical'> {
  readonly operator: 'and' | 'or';
  readonly operands: readonly ExpressionNode[];
}

/** A negated condition. */
export interface NotNode extends Typed<'not'> {
  readonly operand: ExpressionNode;
}

/** `is null`, or `is not null`. */
export interface IsNullNode extends Typed<'isNull'> {
  readonly operand: ExpressionNode;
  readonly negated: boolean;
}

/** `in`, or `not in`. */
export interface InNode extends Typed<'in'> {
  readonly operand: ExpressionNode;
  readonly source: ListNode | QueryNode;
  readonly negated: boolean;
}

/** A match against a pattern of `%` and `_`, in which a backslash escapes. */
export interface LikeNode extends Typed<'like'> {
  readonly operand: ExpressionNode;
  readonly pattern: ExpressionNode;
  readonly ignoreCase: boolean;
}

/** Arithmetic. `/` divides doubles, and `div` divides whole numbers towards zero. */
export interface ArithmeticNode extends Typed<'arithmetic'> {
  readonly operator: '+' | '-' | '*' | '/' | 'div' | '%';
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
}

/** The rows that a window function sees. */
export interface WindowDefinition {
  readonly partitionBy: readonly ExpressionNode[];
  readonly orderBy: readonly OrderingNode[];
  /** First and last row, counted from the current one. Null is unbounded. */
  readonly rows: readonly [number | null, number | null] | undefined;
}

/** A function, an aggregate or a window function. */
export interface CallNode extends Typed<'call'> {
  readonly name: string;
  readonly args: readonly ExpressionNode[];
  readonly distinct: boolean;
  readonly over: WindowDefinition | undefined;
}

/** A searched `case`. */
export interface CaseNode extends Typed<'case'> {
  readonly branches: readonly { readonly when: ExpressionNode; readonly result: ExpressionNode }[];
  readonly otherwise: ExpressionNode | undefined;
}

/** A conversion to `type`. */
export interface CastNode extends Typed<'cast'> {
  readonly operand: ExpressionNode;
}

/** A row value. */
export interface TupleNode extends Typed<'tuple'> {
  readonly items: readonly ExpressionNode[];
}

/** A query of one column, as a value. */
export interface SubqueryNode extends Typed<'subquery'> {
  readonly query: QueryNode;
}

/** Whether a query has rows. */
export interface ExistsNode extends Typed<'exists'> {
  readonly query: QueryNode;
}

/** A part of a JSON value. Unless `type` is JSON, a part of another type is NULL. */
export interface JsonPathNode extends Typed<'jsonPath'> {
  readonly operand: ExpressionNode;
  readonly path: readonly (string | number)[];
}

/** A period of the calendar, in UTC. A week is ISO 8601's, which begins on Monday. */
export type DateUnit = 'year' | 'month' | 'week' | 'day' | 'hour' | 'minute' | 'second';

/** The start of the period that an instant or a day is in. It has the type of its operand. */
export interface DateTruncNode extends Typed<'dateTrunc'> {
  readonly unit: DateUnit;
  readonly operand: ExpressionNode;
}

/** The number of that period within the next larger one. A week is numbered within its ISO year. */
export interface DatePartNode extends Typed<'datePart'> {
  readonly unit: DateUnit;
  readonly operand: ExpressionNode;
}

/** An instant or a day, moved. A day that the new month lacks becomes its last. Past the year 9999 it is NULL. */
export interface DateAddNode extends Typed<'dateAdd'> {
  readonly unit: 'month' | 'day' | 'second';
  readonly operand: ExpressionNode;
  readonly amount: ExpressionNode;
}

/** In an upsert, the value that the insert proposed. */
export interface ExcludedNode extends Typed<'excluded'> {
  readonly column: TableColumn;
}

/** SQL text with nodes between. It may be an expression or a whole statement. */
export interface RawNode extends Typed<'raw'> {
  readonly parts: readonly (string | Node)[];
  /** Set where only one dialect has this SQL. The others refuse it by the name of the feature. */
  readonly only?: { readonly dialect: string; readonly feature: string };
}

/** A quoted name, in dotted parts. */
export interface IdentifierNode extends Typed<'identifier'> {
  readonly names: readonly string[];
}

/** One term of `order by`. Without `nulls`, NULL is the smallest value. */
export interface OrderingNode {
  readonly kind: 'ordering';
  readonly expression: ExpressionNode;
  readonly direction: 'asc' | 'desc';
  readonly nulls: 'first' | 'last' | undefined;
}

/** Plugins add expression nodes here by module augmentation, keyed by `kind`. Each has a `type`. */
export interface CustomNodes {}

/** A node that has a value. */
export type ExpressionNode =
  | ColumnNode
  | ParamNode
  | PlaceholderNode
  | ConstantNode
  | ComparisonNode
  | LogicalNode
  | NotNode
  | IsNullNode
  | InNode
  | LikeNode
  | ArithmeticNode
  | CallNode
  | CaseNode
  | CastNode
  | TupleNode
  | SubqueryNode
  | ExistsNode
  | JsonPathNode
  | DateTruncNode
  | DatePartNode
  | DateAddNode
  | ExcludedNode
  | RawNode
  | IdentifierNode
  | CustomNodes[keyof CustomNodes];

/** A node that can be sent. */
export type StatementNode = QueryNode | InsertNode | UpdateNode | DeleteNode | RawNode;

/** Any node: immutable plain data with a `kind`. */
export type Node = ExpressionNode | StatementNode | SourceNode | JoinNode | OrderingNode | ListNode;
