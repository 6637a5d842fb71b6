import {
  type CallNode,
  type ExpressionNode,
  type Node,
  projectionOf,
  type SelectNode,
  selectFrom,
} from '@athanor/core';
import { withChildren } from '@athanor/core/internal';

const AGGREGATES: readonly string[] = ['count', 'sum', 'avg', 'min', 'max'];

const isAggregate = (node: Node): boolean => node.kind === 'call' && !node.over && AGGREGATES.includes(node.name);

function least(node: ExpressionNode): CallNode {
  return { kind: 'call', type: node.type, name: 'min', args: [node], distinct: false, over: undefined };
}

/** Puts an aggregate around each of the `grouped` expressions in a tree, but not around one that lies within another. */
function aggregated<N extends Node>(root: N, grouped: readonly Node[]): N {
  if (grouped.includes(root)) return least(root as ExpressionNode) as Node as N;
  if (root.kind === 'select' || root.kind === 'compound' || isAggregate(root)) return root;
  return withChildren(root, (child) => aggregated(child, grouped));
}

/**
 * The server recognises a grouped expression only as a whole column of the select, and `having` cannot see the columns
 * within one. Elsewhere it is given as an aggregate, which is exact because it has one value in all of a group's rows.
 */
export function overGroups(select: SelectNode): SelectNode {
  const { projection, having, orderBy } = select;
  const grouped = select.groupBy.filter(({ kind }) => kind !== 'column');
  if (grouped.length === 0 || !projection) return select;
  const isWhole = (column: ExpressionNode, i: number): boolean =>
    grouped.includes(column) && projection.columns.indexOf(column) === i;
  const columns = projection.columns.map((column, i) => (isWhole(column, i) ? column : aggregated(column, grouped)));
  return {
    ...select,
    projection: { ...projection, columns },
    having: having && aggregated(having, grouped),
    orderBy: orderBy.map((term) => aggregated(term, grouped)),
  };
}

/** MySQL does not recognise a distinctly selected expression in `order by`, so such rows are sorted by an outer select. */
export function sortedOutside(select: SelectNode): SelectNode {
  const { distinct, projection, orderBy, limit, offset } = select;
  if (!distinct || !projection || orderBy.every(({ expression }) => expression.kind === 'column')) return select;
  const positionOf = (node: ExpressionNode): number => projection.columns.indexOf(node);
  if (orderBy.some(({ expression }) => positionOf(expression) < 0)) return select;
  const outer = selectFrom({ ...select, orderBy: [], limit: undefined, offset: undefined }, 'distinct_rows');
  const { columns } = projectionOf(outer);
  const terms = orderBy.map((term) => ({
    ...term,
    expression: columns[positionOf(term.expression)] as ExpressionNode,
  }));
  return { ...outer, orderBy: terms, limit, offset };
}
