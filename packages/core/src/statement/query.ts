import { InvalidValueError, StatementError } from '../errors.js';
import { Alias } from '../model/alias.js';
import { constantNode, isPaged, outputNames, projectionOf, sharedType, widen } from '../model/build.js';
import { Expression, type Ordering } from '../model/expression.js';
import type { CompoundNode, ExpressionNode, OrderingNode, Projection, QueryNode } from '../model/nodes.js';
import {
  expressionNode,
  Fragment,
  type MayHaveNoRow,
  type NoRow,
  operandNode,
  orderingNode,
  queryNode,
  type Typed,
} from '../model/operand.js';
import { integerType } from '../types/numbers.js';
import { Statement } from './statement.js';

type ValuesOf<Row> = Row extends readonly unknown[] ? Row[number] : Row[keyof Row];
type Widened<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean : T;
export type Compatible<Row> = { readonly [K in keyof Row]: Widened<Row[K]> | null };
type Merged<A, B> = { [K in keyof A]: A[K] | B[K & keyof B] } & {};

/** A query whose rows are of type `Row`. */
export interface RowsOf<Row> {
  readonly node: QueryNode;
  readonly $row: Row;
}

/** What a select and a set operation share. */
export abstract class RowQuery<Row, N extends QueryNode = QueryNode> extends Statement<Row, N> {
  /** For types only. */
  declare readonly $value: ValuesOf<Row>;

  /** Returns at most so many rows. */
  limit(count: number | Typed<number>): this & MayHaveNoRow {
    return this.rebuilt({ ...this.node, limit: countNode(count, 'limit()') }) as this & MayHaveNoRow;
  }

  /** Skips so many rows. */
  offset(count: number | Typed<number>): this & MayHaveNoRow {
    return this.rebuilt({ ...this.node, offset: countNode(count, 'offset()') }) as this & MayHaveNoRow;
  }

  /** Passes the query through a function, for steps that are shared or optional. */
  pipe<R>(step: (query: this) => R): R {
    return step(this);
  }

  /** The query as a source for `from` or a join. */
  as<Name extends string>(name: Name): Alias<Row, Name> {
    return new Alias({ kind: 'derived', query: this.node, alias: name });
  }

  /** The value of a query of one column and at most one row. */
  scalar<Self>(this: Self): Expression<ValuesOf<Row> | NoRow<Self>, never> {
    return new Expression(expressionNode(this, 'scalar()'));
  }

  /** The rows of either query, each once. Columns are paired by key. */
  union<R extends Compatible<Row>>(other: RowsOf<R>): Compound<Merged<Row, R>> {
    return new Compound(combine('union', this.node, other));
  }

  /** All rows of both queries. */
  unionAll<R extends Compatible<Row>>(other: RowsOf<R>): Compound<Merged<Row, R>> {
    return new Compound(combine('union all', this.node, other));
  }

  /** The rows that are in both queries, each once. */
  intersect(other: RowsOf<Compatible<Row>>): Compound<Row> {
    return new Compound(combine('intersect', this.node, other));
  }

  /** The rows that are not in the other query, each once. */
  except(other: RowsOf<Compatible<Row>>): Compound<Row> {
    return new Compound(combine('except', this.node, other));
  }

  protected rebuilt(node: N): this {
    return new (this.constructor as new (node: N) => this)(node);
  }
}

/** Queries combined by `union`, `intersect` or `except`. */
export class Compound<Row> extends RowQuery<Row, CompoundNode> {
  /** Sorts the combined rows by their columns, as in `orderBy((c) => [c.name.desc()])`. */
  orderBy(
    terms: (
      columns: { readonly [K in keyof Row]: Expression<Row[K]> },
    ) => Typed | Ordering | readonly (Typed | Ordering)[],
  ): this {
    const { c } = this.as('combined');
    const nodes = Object.values<Typed>(c as Record<string, Typed>).map((column) => column.node);
    const added = [typeof terms === 'function' ? terms(c) : terms].flat().map((term): OrderingNode => {
      const ordering = orderingNode(term);
      const at = nodes.indexOf(ordering.expression);
      if (at >= 0) return { ...ordering, expression: { ...constantNode(at + 1), type: ordering.expression.type } };
      throw new StatementError(
        'A set operation sorts by its own columns, as in orderBy((c) => c.name). For more, select from .as().',
      );
    });
    return this.rebuilt({ ...this.node, orderBy: [...this.node.orderBy, ...added] });
  }
}

function countNode(count: unknown, subject: string): ExpressionNode {
  const valid =
    count instanceof Fragment
      ? count.node.kind === 'placeholder'
      : Number.isSafeInteger(count) && (count as number) >= 0;
  if (!valid) throw new InvalidValueError(`${subject} takes a whole number of 0 or more.`);
  return operandNode(count, integerType, subject, false);
}

/** Rewrites the columns of a query, and of each query within a set operation. `order` lists their old positions. */
function reproject(query: QueryNode, order: readonly number[], like: Projection, convert: typeof widen): QueryNode {
  if (query.kind === 'select') {
    const { columns } = projectionOf(query);
    const moved = order.map((from, i) =>
      convert(columns[from] as ExpressionNode, (like.columns[i] as ExpressionNode).type),
    );
    return { ...query, projection: { keys: like.keys, columns: moved } };
  }
  const orderBy = query.orderBy.map((term) => {
    const at = order.indexOf(Number((term.expression as { value: unknown }).value) - 1);
    return { ...term, expression: { ...constantNode(at + 1), type: (like.columns[at] as ExpressionNode).type } };
  });
  return { ...query, orderBy, queries: query.queries.map((part) => reproject(part, order, like, convert)) };
}

export function combine(
  operator: CompoundNode['operator'],
  left: QueryNode,
  other: unknown,
  convert = widen,
): CompoundNode {
  const right = queryNode(other, `${operator}`);
  const [first, second] = [projectionOf(left), projectionOf(right)];
  const names = outputNames(first);
  const order = names.map((name) => outputNames(second).indexOf(name));
  if (order.includes(-1) || second.columns.length !== names.length) {
    throw new StatementError(`Both sides of ${operator} must select the same keys: ${names.join(', ')}.`);
  }
  const columns = first.columns.map((column, i): ExpressionNode => {
    const type = sharedType(
      [column, second.columns[order[i] as number] as ExpressionNode],
      `The column ${names[i]} of ${operator}`,
    );
    return { ...constantNode(null), type };
  });
  const like = { keys: first.keys, columns };
  const head = reproject(left, [...names.keys()], like, convert);
  const earlier = head.kind === 'compound' && head.operator === operator && !isPaged(head) ? head.queries : [head];
  return {
    kind: 'compound',
    operator,
    queries: [...earlier, reproject(right, order, like, convert)],
    orderBy: [],
    limit: undefined,
    offset: undefined,
  };
}
