import { StatementError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import { commonType, inferType } from '../types/inference.js';
import { integerType, isNumeric } from '../types/numbers.js';
import { booleanType, unknownType } from '../types/simple.js';
import type {
  CallNode,
  ComparisonNode,
  ComparisonOperator,
  ConstantNode,
  ExpressionNode,
  IsNullNode,
  LogicalNode,
  ParamNode,
  Projection,
  QueryNode,
  SelectNode,
  SourceNode,
} from './nodes.js';

export function paramNode(value: unknown, wanted: ColumnType, subject: string): ParamNode {
  const type = wanted.family === 'unknown' ? inferType(value, subject) : wanted;
  // Copied, so that editing a Date or an object afterwards cannot change the statement.
  return { kind: 'param', type, value: type.copy(type.check(value, subject)), produce: undefined };
}

export function constantNode(value: boolean | number | null): ConstantNode {
  const type = value === null ? unknownType : typeof value === 'number' ? integerType : booleanType;
  return { kind: 'constant', type, value };
}

export function comparisonNode(
  operator: ComparisonOperator,
  left: ExpressionNode,
  right: ExpressionNode,
): ComparisonNode {
  return { kind: 'comparison', type: booleanType, operator, left, right };
}

export function isNullNode(operand: ExpressionNode, negated: boolean): IsNullNode {
  return { kind: 'isNull', type: booleanType, operand, negated };
}

export function callNode(name: string, args: readonly ExpressionNode[], type: ColumnType): CallNode {
  return { kind: 'call', type, name, args, distinct: false, over: undefined };
}

/** What `ifGiven` makes of a missing value. Where it is not skipped, it is true. */
export const NO_CONDITION: LogicalNode = { kind: 'logical', type: booleanType, operator: 'and', operands: [] };

/** Joins conditions flatly, so that a long chain does not count as depth. */
export function logicalNode(operator: LogicalNode['operator'], nodes: readonly ExpressionNode[]): ExpressionNode {
  if (nodes.length > 0 && nodes.every((node) => node === NO_CONDITION)) return NO_CONDITION;
  let operands: ExpressionNode[] = [];
  for (const node of nodes) {
    if (node === NO_CONDITION) continue;
    if (node.kind === 'logical' && node.operator === operator) operands = operands.concat(node.operands);
    else operands.push(node);
  }
  return operands.length === 1
    ? (operands[0] as ExpressionNode)
    : { kind: 'logical', type: booleanType, operator, operands };
}

export function andAlso(existing: ExpressionNode | undefined, added: ExpressionNode): ExpressionNode | undefined {
  if (added === NO_CONDITION) return existing;
  return existing ? logicalNode('and', [existing, added]) : added;
}

/** The one type of several alternatives, such as the branches of a `case`. */
export function sharedType(nodes: readonly ExpressionNode[], subject: string): ColumnType {
  return nodes.reduce((type, node) => {
    const common = commonType(type, node.type);
    if (common) return common;
    throw new StatementError(`${subject} mixes ${type.family} and ${node.type.family} values. Cast one of them.`);
  }, unknownType);
}

/** Converts a number to the type that it shares with others, so that each database holds them all alike. */
export function widen(node: ExpressionNode, type: ColumnType): ExpressionNode {
  // PostgreSQL would keep its padding.
  if (node.type.details.fixed && type.family === 'text' && !type.details.fixed)
    return { kind: 'cast', type, operand: node };
  const differs = isNumeric(type) && isNumeric(node.type) && node.type.key !== type.key;
  // A cast between a signed and an unsigned bigint would wrap around.
  const isExactAlready = type.family === 'integer' || (type.family === 'bigint' && node.type.family === 'bigint');
  return differs && !isExactAlready ? { kind: 'cast', type, operand: node } : node;
}

/** The name that a source goes by in a statement. */
export function qualifierOf(source: SourceNode): string {
  return source.kind === 'table' ? (source.alias ?? source.table.name) : source.alias;
}

/** The columns that a query returns. */
export function projectionOf(query: QueryNode): Projection {
  if (query.kind === 'compound') return projectionOf(query.queries[0] as QueryNode);
  if (query.projection) return query.projection;
  throw new StatementError('select() has no columns. Name some, or add .from(table) to select all of them.');
}

/** The names of a query's columns, as seen from outside it. */
export function outputNames({ keys, columns }: Projection): readonly string[] {
  return keys ?? columns.map((_, i) => `c${i}`);
}

export const emptySelect: SelectNode = {
  kind: 'select',
  projection: undefined,
  distinct: false,
  distinctOn: undefined,
  from: undefined,
  joins: [],
  where: undefined,
  groupBy: [],
  having: undefined,
  orderBy: [],
  limit: undefined,
  offset: undefined,
  lock: undefined,
};

/** Whether a query sorts or pages its own rows. */
export function isPaged(query: QueryNode): boolean {
  return query.orderBy.length > 0 || query.limit !== undefined || query.offset !== undefined;
}
