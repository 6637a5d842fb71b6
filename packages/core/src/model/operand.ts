import { markAsOurs, refuseOtherCopy } from '@athanor/events/internal';
import { describeValue, StatementError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import { commonType } from '../types/inference.js';
import { paramNode, projectionOf } from './build.js';
import type { ExpressionNode, Node, OrderingNode, QueryNode } from './nodes.js';
import { rawOrdering } from './raw-ordering.js';

/**
 * The base of all that wraps a node: expressions, orderings, statements and sources.
 * Only an instance is ever read as SQL, so no parsed JSON can pass for one.
 */
export abstract class Fragment<N extends Node = Node> {
  static {
    markAsOurs(Fragment.prototype);
  }

  readonly node: N;

  constructor(node: N) {
    this.node = node;
  }
}

/** An expression as the type checker sees it: its value, and the names of the sources that can make it null. */
export interface Typed<T = unknown, Source extends string = string> {
  readonly node: ExpressionNode;
  /** For types only. */
  readonly $type: T;
  /** For types only. */
  readonly $source: Source;
}

/** A query whose columns have values of type `T`. */
export interface QueryOf<T> {
  readonly node: QueryNode;
  /** For types only. */
  readonly $value: T;
}

/** Marks a query that is grouped or limited, so that even a count of it may be missing. */
export interface MayHaveNoRow {
  /** For types only. */
  readonly $mayHaveNoRow: true;
}

/** A select of `count()`, which is the one aggregate that is never null. */
interface CountQuery {
  readonly $selected: Typed<number> & { distinct(): unknown; over(): unknown };
}

/** The null that a query gives as a value when it has no row. */
export type NoRow<Query> = Query extends CountQuery ? (Query extends MayHaveNoRow ? null : never) : null;

/** A value, or SQL that gives one. */
export type Operand<T> = T | Typed<T | null> | QueryOf<T | null>;

/** What `where` takes. */
export type Condition = Typed<boolean | null>;

/**
 * A condition as an argument. `Node` is inferred from it, and stays `never` for an object of values. The compiler then
 * prints the sentence, in place of a list of the members that such an object lacks.
 */
export type ConditionArgument<Node> = [Node] extends [never]
  ? 'A condition is an expression such as Post.c.title.eq(value), and not an object of values.'
  : Condition & { readonly node: Node };

const NOT_VALUES: ReadonlySet<string> = new Set(['ordering', 'insert', 'update', 'delete', 'table', 'derived', 'cte']);

export function isQuery(node: Node): node is QueryNode {
  return node.kind === 'select' || node.kind === 'compound';
}

/** What errors call an expression. */
export function subjectOf(node: ExpressionNode): string {
  if (node.kind === 'column') return node.column?.label ?? `${node.qualifier}.${node.name}`;
  return node.kind === 'call' ? `${node.name}()` : 'The expression';
}

/** The node of an argument that must be SQL, not a value. */
export function expressionNode(input: unknown, subject: string): ExpressionNode {
  if (!(input instanceof Fragment) || NOT_VALUES.has(input.node.kind)) {
    throw new StatementError(
      `${subject} takes an expression, such as table.c.id.eq(1), but was given ${describeValue(input)}.`,
    );
  }
  const node: Node = input.node;
  if (!isQuery(node)) return node as ExpressionNode;
  const [column, ...others] = projectionOf(node).columns;
  if (!column || others.length > 0) throw new StatementError(`${subject} takes a subquery of exactly one column.`);
  return { kind: 'subquery', type: column.type, query: node };
}

/** The node of a condition. `subject` names the caller in the error for anything else. */
export function conditionNode(input: unknown, subject: string): ExpressionNode {
  const node = expressionNode(input, subject);
  if (node.type.family === 'boolean' || node.type.family === 'unknown') return node;
  throw new StatementError(
    `${subject} takes a condition, but ${subjectOf(node)} is of type ${node.type.family}. Compare it.`,
  );
}

export function queryNode(input: unknown, subject: string): QueryNode {
  if (input instanceof Fragment && isQuery(input.node)) return input.node;
  throw new StatementError(`${subject} takes a select, but was given ${describeValue(input)}.`);
}

/** The node of an argument that stands where a `type` is wanted. Anything but a fragment is bound. */
export function operandNode(input: unknown, type: ColumnType, subject: string, nullable = true): ExpressionNode {
  if (!(input instanceof Fragment)) {
    // A custom type might store it as a value.
    if (typeof input === 'object') refuseOtherCopy(input);
    return paramNode(input, type, subject);
  }
  const node = expressionNode(input, subject);
  if (node.kind === 'placeholder') {
    return { ...node, type: node.type.family === 'unknown' ? type : node.type, subject, nullable };
  }
  // The clock is read in the form that the column stores.
  if (node.kind === 'call' && node.name === 'now' && type.family === 'timestamp') return { ...node, type };
  return node;
}

/** Refuses to compare values of different kinds, which MySQL and SQLite would convert in silence. */
export function checkComparable(left: ExpressionNode, right: ExpressionNode): void {
  const { type } = right;
  if (left.type === type || left.type.family === 'custom' || type.family === 'custom') return;
  if (commonType(left.type, type)) return;
  throw new StatementError(
    `${subjectOf(left)} is of type ${left.type.family}, and cannot be compared with ${type.family}. Cast one of them.`,
  );
}

/** The node of a term to sort by. */
export function orderingNode(input: unknown): OrderingNode {
  if (input instanceof Fragment && input.node.kind === 'ordering') return input.node;
  const expression = expressionNode(input, 'orderBy()');
  if (expression.kind === 'raw') return rawOrdering(expression);
  return { kind: 'ordering', expression, direction: 'asc', nulls: undefined };
}
