import { InvalidValueError, StatementError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import { commonType, scaleOf, wideDecimal } from '../types/inference.js';
import { bigintType, doubleType, integerType, isNumeric, MAX_SCALE, parseDecimal } from '../types/numbers.js';
import { callNode, constantNode, paramNode } from './build.js';
import type { ArithmeticNode, ExpressionNode } from './nodes.js';
import { Fragment, operandNode, subjectOf } from './operand.js';

/** A number keeps its own type, so that `price.mul('1.075')` is not held to the places of `price`. */
function numberNode(input: unknown, beside: ColumnType, subject: string): ExpressionNode {
  if (input instanceof Fragment) return operandNode(input, beside, subject, false);
  if (typeof input === 'bigint') return paramNode(input, bigintType, subject);
  if (Number.isSafeInteger(input))
    return paramNode(input, beside.family === 'double' ? doubleType : integerType, subject);
  if (typeof input === 'number' && beside.family !== 'decimal') return paramNode(input, doubleType, subject);
  const parts = typeof input === 'string' || typeof input === 'number' ? parseDecimal(String(input)) : undefined;
  if (!parts) throw new InvalidValueError(`Arithmetic on ${subject} takes a number, a bigint or a decimal string.`);
  return paramNode(String(input), wideDecimal(parts.fraction.length), subject);
}

export function requireNumeric(node: ExpressionNode, operation: string): ExpressionNode {
  // In its own type, a real would be rounded at each step, and on MySQL an unsigned integer could not go below zero.
  if (node.type.family === 'double' && node.type.details.bits === 32)
    return { kind: 'cast', type: doubleType, operand: node };
  if (node.type.family === 'integer' && node.type.details.unsigned)
    return { kind: 'cast', type: integerType, operand: node };
  if (isNumeric(node.type)) return node;
  const mend = node.type.family === 'unknown' ? 'Give it a type, as in .typed(integer()).' : 'Cast it first.';
  throw new StatementError(
    `${operation} takes numbers, but ${subjectOf(node)} is of type ${node.type.family}. ${mend}`,
  );
}

export function asDouble(node: ExpressionNode): ExpressionNode {
  return node.type.family === 'double' ? node : { kind: 'cast', type: doubleType, operand: node };
}

function resultType(operator: ArithmeticNode['operator'], a: ColumnType, b: ColumnType, subject: string): ColumnType {
  if (operator === '/') return doubleType;
  const families = [a.family, b.family];
  if ((operator === 'div' || operator === '%') && (families.includes('double') || families.includes('decimal'))) {
    throw new StatementError(`intDiv() and mod() on ${subject} take whole numbers. Cast to integer first.`);
  }
  if (families.includes('double') && (families.includes('decimal') || families.includes('bigint'))) {
    throw new StatementError(
      `Arithmetic on ${subject} mixes an exact number with a double, which would round. Cast one.`,
    );
  }
  if (!families.includes('decimal')) return commonType(a, b) as ColumnType;
  const scale = operator === '*' ? scaleOf(a) + scaleOf(b) : Math.max(scaleOf(a), scaleOf(b));
  if (scale <= MAX_SCALE || !Number.isFinite(scale)) return wideDecimal(scale);
  throw new StatementError(
    `Arithmetic on ${subject} needs more than ${MAX_SCALE} decimal places. Cast to fewer first.`,
  );
}

export function arithmetic(
  operator: ArithmeticNode['operator'],
  operand: ExpressionNode,
  input: unknown,
): ArithmeticNode {
  const subject = subjectOf(operand);
  let left = requireNumeric(operand, 'Arithmetic');
  let right = requireNumeric(numberNode(input, left.type, subject), 'Arithmetic');
  const type = resultType(operator, left.type, right.type, subject);
  if (operator === '/' || operator === 'div' || operator === '%') {
    const bound = right.kind === 'param';
    if (right.kind === 'param' && Number(right.value) === 0)
      throw new InvalidValueError(`${subject} was divided by zero.`);
    if (operator === '/') [left, right] = [asDouble(left), asDouble(right)];
    // Only PostgreSQL raises on a zero divisor; this makes the result NULL there too.
    if (!bound) right = callNode('nullif', [right, constantNode(0)], right.type);
  }
  return { kind: 'arithmetic', type, operator, left, right };
}
