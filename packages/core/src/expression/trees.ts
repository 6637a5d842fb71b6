// For the packages that build trees of their own, without the builders.
import { StatementError } from '../errors.js';
import { andAlso, emptySelect, qualifierOf } from '../model/build.js';
import { Column } from '../model/column.js';
import { Expression } from '../model/expression.js';
import type { ColumnNode, ExpressionNode, JoinNode, Node, SelectNode, SourceNode } from '../model/nodes.js';
import type { TableColumn } from '../model/table-column.js';
import { transform, walk } from '../model/traverse.js';
import { param } from './functions.js';

/** The conditions joined by `and`, or undefined if there are none. */
export function allOf(...conditions: readonly (ExpressionNode | undefined)[]): ExpressionNode | undefined {
  let all: ExpressionNode | undefined;
  for (const condition of conditions) {
    if (condition) all = andAlso(all, condition);
  }
  return all;
}

/** The condition that two lists of columns are equal, pair by pair. */
export function pairwiseEqual(left: readonly ExpressionNode[], right: readonly ExpressionNode[]): ExpressionNode {
  return allOf(...left.map((node, index) => new Expression(node).eq(new Expression(right[index]!)).node))!;
}

/** The condition that a column has a value. */
export function hasValue(column: ExpressionNode, value: unknown): ExpressionNode {
  return pairwiseEqual([column], [param(value, new Column({ type: column.type })).node]);
}

/** The terms of a chain of `and`. */
export function conjuncts(condition: ExpressionNode): readonly ExpressionNode[] {
  return condition.kind === 'logical' && condition.operator === 'and' ? condition.operands : [condition];
}

/** The column and value of a term such as `column.eq('x')`. */
export function fixedValue(term: ExpressionNode): readonly [TableColumn, unknown] | undefined {
  if (term.kind !== 'comparison' || term.operator !== '=' || term.right.kind !== 'param') return undefined;
  return term.left.kind === 'column' && term.left.column ? [term.left.column, term.right.value] : undefined;
}

/** A select of array rows. */
export function selectNode(columns: readonly ExpressionNode[], parts: Partial<SelectNode>): SelectNode {
  return { ...emptySelect, projection: { keys: undefined, columns }, ...parts };
}

/** A join. */
export function joinNode(join: JoinNode['join'], source: SourceNode, on: ExpressionNode | undefined): JoinNode {
  return { kind: 'join', join, source, on };
}

/**
 * Replaces the columns that are read straight from their tables. A subquery that reads one of the `names` itself
 * is left alone, since there the name means its own table.
 */
export function replaceColumns<N extends Node>(
  root: N,
  names: ReadonlySet<string>,
  replace: (column: TableColumn, node: ColumnNode) => ExpressionNode | undefined,
): N {
  const shadows = (node: SelectNode): boolean =>
    [node.from, ...node.joins.map(({ source }) => source)].some((source) => source && names.has(qualifierOf(source)));
  return transform(
    root,
    (node) =>
      node.kind === 'column' && node.column?.table.name === node.qualifier ? replace(node.column, node) : undefined,
    (node) => node.kind !== 'select' || !shadows(node),
  );
}

const AGGREGATES: readonly string[] = ['count', 'sum', 'avg', 'min', 'max'];

/** Refuses an aggregate or a window function outside of a subquery, where it would take in the rows of other objects. */
export function checkPerRow(root: ExpressionNode, subject: string): ExpressionNode {
  walk(root, (node) => {
    if (node.kind !== 'call' || !(node.over || AGGREGATES.includes(node.name))) return node.kind !== 'select';
    throw new StatementError(
      `${subject} is a value of each object, so it cannot use ${node.name}() over the query's rows. Use a subquery, such as Post.c.comments.count().`,
    );
  });
  return root;
}

/** The columns of tables that some expressions read. */
export function columnsIn(nodes: readonly (ExpressionNode | undefined)[]): TableColumn[] {
  const columns = new Set<TableColumn>();
  for (const root of nodes)
    if (root) walk(root, (node) => node.kind !== 'column' || !node.column || columns.add(node.column));
  return [...columns];
}
