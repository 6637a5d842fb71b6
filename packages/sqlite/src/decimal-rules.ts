import {
  type ArithmeticNode,
  type CallNode,
  type ColumnType,
  type ComparisonNode,
  type Compiler,
  type ExpressionNode,
  storedType,
  walk,
} from '@athanor/core';
import { isWideDecimal } from './codecs.js';

// A decimal of up to 15 digits is a double, which compares exactly. A longer one, and any that is computed,
// is text with a fixed number of places. A schema cannot call the connection's functions, so DDL has its own ways.

export const scaleOf = (type: ColumnType): number => storedType(type).details.scale ?? 0;

/** SQL for a value as a column of a decimal type would store it. */
export function fitted(sql: string, type: ColumnType): string {
  return `athanor_decimal(${sql}, ${storedType(type).details.precision}, ${scaleOf(type)})`;
}

/** SQL that sorts as the decimal does. */
export function sortKey(node: ExpressionNode, c: Compiler): string {
  return `athanor_decimal_key(${c.render(node)})`;
}

/** Whether two decimals are equal exactly when their stored forms are. */
export function storedAlike(a: ColumnType, b: ColumnType): boolean {
  return isWideDecimal(a) === isWideDecimal(b) && (!isWideDecimal(a) || scaleOf(a) === scaleOf(b));
}

/** A number within DDL, where only doubles are at hand. */
export function inlineNumber(node: ExpressionNode, c: Compiler): string {
  walk(node, (part) => {
    if (part.kind !== 'column' || !isWideDecimal(part.type)) return;
    c.refuse(
      `this use of ${part.name}, a decimal of over 15 digits, in a schema`,
      'Write it with the sql tag, or check it in the program.',
    );
  });
  return node.kind === 'param' && node.type.family === 'decimal' ? c.bind(node, Number) : c.operand(node);
}

/** Compares two texts with the same places by sign, then length, then digits. */
function inlineTextComparison({ left, operator, right }: ComparisonNode, c: Compiler): string {
  const [a, b] = [c.operand(left), c.operand(right)];
  const [aBelow, bBelow] = [`${a} like '-%'`, `${b} like '-%'`];
  const [aSize, bSize] = [`(length(${a}), ${a})`, `(length(${b}), ${b})`];
  return (
    `case when ${aBelow} and ${bBelow} then ${bSize} ${operator} ${aSize} when ${a} is null or ${b} is null then null ` +
    `when ${aBelow} then 0 ${operator} 1 when ${bBelow} then 1 ${operator} 0 else ${aSize} ${operator} ${bSize} end`
  );
}

/** A comparison in which a side is a decimal held as text. Undefined if the plain one is right. */
export function compareDecimals(node: ComparisonNode, c: Compiler): string | undefined {
  const { left, operator, right } = node;
  const computed = (side: ExpressionNode): boolean =>
    side.kind === 'raw' || (c.inline && side.kind !== 'column' && side.kind !== 'param');
  const alike = storedAlike(left.type, right.type) && !computed(left) && !computed(right);
  if (alike && !/^[<>]=?$/.test(operator)) return undefined;
  if (c.inline)
    return alike ? inlineTextComparison(node, c) : `${inlineNumber(left, c)} ${operator} ${inlineNumber(right, c)}`;
  return `${sortKey(left, c)} ${operator} ${sortKey(right, c)}`;
}

export function decimalArithmetic({ left, operator, right, type }: ArithmeticNode, c: Compiler): string {
  if (c.inline) return `round(${inlineNumber(left, c)} ${operator} ${inlineNumber(right, c)}, ${scaleOf(type)})`;
  return `athanor_decimal_calculate(${c.render(left)}, '${operator}', ${c.render(right)}, ${scaleOf(type)})`;
}

/** A call whose result is a decimal held as text. Undefined if the plain one is right. */
export function decimalCall(node: CallNode, c: Compiler, next: (node: CallNode) => string): string | undefined {
  const [value] = node.args;
  if (!value || c.inline) return undefined;
  if (node.name === 'sum') return fitted(next({ ...node, name: 'athanor_decimal_sum' }), node.type);
  if (node.name === 'abs') return `ltrim(${c.render(value)}, '-')`;
  if (node.name !== 'min' && node.name !== 'max') return undefined;
  const key: CallNode = { ...node, name: 'athanor_decimal_key', distinct: false, over: undefined };
  return fitted(`athanor_decimal_from_key(${next({ ...node, args: [key] })})`, node.type);
}
