import { ColumnType } from '../types/column-type.js';
import type { ExpressionNode, Node, SelectNode } from './nodes.js';
import { isTreeData, transform } from './traverse.js';

/** Whether two parts of a tree say the same, bound values included. */
function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof ColumnType) return b instanceof ColumnType && a.key === b.key;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => same(item, b[i]));
  if (!isTreeData(a) || !isTreeData(b)) return false;
  const node = a as unknown as Node;
  if (node.kind === 'param')
    return b.kind === 'param' && same(a.type, b.type) && a.produce === b.produce && node.type.equals(a.value, b.value);
  return Object.keys({ ...a, ...b }).every((field) => same(a[field], b[field]));
}

/**
 * Makes one node of the copies of each expression that a select groups by, or selects distinctly. A database takes
 * two copies for one expression only if they share their parameters.
 */
export function shareGroupedExpressions(select: SelectNode): SelectNode {
  const keys = select.groupBy.length > 0 ? select.groupBy : select.distinct ? select.projection?.columns : undefined;
  const computed = keys?.filter(({ kind }) => kind !== 'column');
  if (!computed?.length) return select;
  const { projection, having, orderBy } = select;
  const originalOf = (node: Node): ExpressionNode | undefined => computed.find((key) => same(key, node));
  const shared = transform({ ...select, from: undefined, joins: [], where: undefined, groupBy: [] }, originalOf);
  if (shared.projection === projection && shared.having === having && shared.orderBy === orderBy) return select;
  return { ...select, projection: shared.projection, having: shared.having, orderBy: shared.orderBy };
}
