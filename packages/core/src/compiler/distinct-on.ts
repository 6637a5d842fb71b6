import { Alias } from '../model/alias.js';
import { callNode, comparisonNode, constantNode, emptySelect, projectionOf } from '../model/build.js';
import type { ExpressionNode, SelectNode } from '../model/nodes.js';
import { integerType } from '../types/numbers.js';

/** Whether a select's order begins with these expressions, as `DISTINCT ON` demands. */
export function isSortedBy({ orderBy }: SelectNode, keys: readonly ExpressionNode[]): boolean {
  return keys.every((key, index) => orderBy[index]?.expression === key);
}

/** `DISTINCT ON` for any database and any order: numbers the rows of each group, and keeps the first. */
export function firstOfEachGroup(select: SelectNode, keys: readonly ExpressionNode[]): SelectNode {
  const { orderBy, limit, offset } = select;
  const { keys: names, columns } = projectionOf(select);
  const place = { ...callNode('row_number', [], integerType), over: { partitionBy: keys, orderBy, rows: undefined } };
  const projection = { keys: undefined, columns: [...columns, ...orderBy.map(({ expression }) => expression), place] };
  const query = { ...select, projection, distinctOn: undefined, orderBy: [], limit: undefined, offset: undefined };
  const numbered = new Alias({ kind: 'derived', query, alias: 'grouped' });
  const outputs = Object.values(numbered.c).map(({ node }) => node);
  return {
    ...emptySelect,
    projection: { keys: names, columns: outputs.slice(0, columns.length) },
    from: numbered.node,
    where: comparisonNode('=', outputs.at(-1)!, constantNode(1)),
    orderBy: orderBy.map((term, index) => ({ ...term, expression: outputs[columns.length + index]! })),
    limit,
    offset,
  };
}
