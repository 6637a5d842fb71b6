import { checkOptions } from '../check-options.js';
import { StatementError } from '../errors.js';
import { Alias } from '../model/alias.js';
import { outputNames, projectionOf } from '../model/build.js';
import type { ExpressionNode, QueryNode } from '../model/nodes.js';
import { queryNode } from '../model/operand.js';
import type { ColumnType } from '../types/column-type.js';
import { scaleOf, wideDecimal } from '../types/inference.js';
import { integerType, isNumeric } from '../types/numbers.js';
import { isTextual, textType } from '../types/strings.js';
import { type Compatible, combine, type RowsOf } from './query.js';

/** Names a query, to use as a source any number of times. The statement that uses it gets the `with` clause. */
export function cte<Row, Name extends string>(name: Name, query: RowsOf<Row>): Alias<Row, Name> {
  return new Alias({ kind: 'cte', name, alias: name, query: queryNode(query, 'cte()'), recursive: false });
}

/** PostgreSQL wants one exact type in both parts, and MySQL sizes a column by the first, so both get the widest. */
function roomy(operand: ExpressionNode, like: ColumnType): ExpressionNode {
  if (like.family === 'decimal') return { kind: 'cast', type: wideDecimal(scaleOf(like)), operand };
  if (isTextual(like)) return { kind: 'cast', type: textType, operand };
  return isNumeric(like) ? { kind: 'cast', type: like.family === 'integer' ? integerType : like, operand } : operand;
}

/**
 * The rows of `start`, then those that `step` finds from the latest rows, until it finds none.
 * `distinct` drops repeats, which ends cycles.
 */
export function recursiveCte<Row, Name extends string>(
  name: Name,
  start: RowsOf<Row>,
  step: (self: Alias<Row, Name>) => RowsOf<Compatible<NoInfer<Row>>>,
  options: { readonly distinct?: boolean } = {},
): Alias<Row, Name> {
  checkOptions('recursiveCte()', options, ['distinct']);
  const first = queryNode(start, 'recursiveCte()');
  const anchor = combine('union all', first, start, roomy).queries[0] as QueryNode;
  const node = { kind: 'cte', name, alias: name, query: undefined, recursive: true } as const;
  const query = combine(options.distinct ? 'union' : 'union all', first, step(new Alias(node, anchor)), roomy);
  const [assumed, found] = [projectionOf(anchor), projectionOf(query)];
  for (const [i, { type }] of found.columns.entries()) {
    if (!isNumeric(type) || type.key === assumed.columns[i]?.type.key) continue;
    throw new StatementError(
      `Each step of "${name}" widens ${outputNames(found)[i]} to ${type.key}. Cast it in the start or the step.`,
    );
  }
  return new Alias({ ...node, query });
}
