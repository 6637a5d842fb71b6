// Exact decimals in SQLite's own integers: a value is computed in units of its last place. An integer that overflows
// becomes a double, and so does all that is computed from it, so one look at the result's type finds any overflow.
import type { ColumnType, Compiler, ExpressionNode } from '@athanor/core';
import { isWideDecimal } from '../codecs.js';
import { scaleOf } from '../decimal-rules.js';

/** The most digits that an integer is sure to hold. */
const MAX_DIGITS = 18;
/** Fails with "integer overflow". */
const OVERFLOW = 'abs(-9223372036854775807 - 1)';

const power = (digits: number): string => `1${'0'.repeat(digits)}`;

/** SQL for `value`, unless the units have overflowed or reach `limit`. */
function guarded(units: string, value: string, limit?: string): string {
  const fits = `typeof(${units}) = 'integer'${limit ? ` and abs(${units}) < ${limit}` : ''}`;
  return `case when ${fits} then ${value} when ${units} is not null then ${OVERFLOW} end`;
}

/** Whether a type has a last place, and one that an integer can count. */
export const holdsUnits = ({ family, details }: ColumnType): boolean =>
  family !== 'decimal' || (details.scale ?? Number.POSITIVE_INFINITY) <= MAX_DIGITS;

/** Whether a value is whole, or a decimal that need not have more digits than an integer. */
export function hasUnits(node: ExpressionNode): boolean {
  const { type } = node;
  if (type.family === 'integer' || type.family === 'bigint') return true;
  if (type.family !== 'decimal' || !holdsUnits(type)) return false;
  if (node.kind === 'arithmetic') return hasUnits(node.left) && hasUnits(node.right);
  const mayBeAnyText =
    node.kind === 'raw' || node.kind === 'excluded' || (node.kind === 'column' && node.column !== undefined);
  return !(isWideDecimal(type) && mayBeAnyText);
}

function ownUnits(node: ExpressionNode, c: Compiler): string {
  const scale = scaleOf(node.type);
  if (node.type.family !== 'decimal') return c.operand(node);
  if (node.kind === 'arithmetic') {
    const sides = [node.left, node.right].map((side) =>
      unitsOf(side, node.operator === '*' ? scaleOf(side.type) : scale, c),
    );
    return `(${sides.join(` ${node.operator} `)})`;
  }
  if (isWideDecimal(node.type)) return `(replace(${c.render(node)}, '.', '') + 0)`;
  return `cast(round(${c.operand(node)} * ${power(scale)}) as integer)`;
}

/** A value in units of a place. Halves are rounded away from zero. */
export function unitsOf(node: ExpressionNode, scale: number, c: Compiler): string {
  const [units, more] = [ownUnits(node, c), scale - scaleOf(node.type)];
  if (more >= 0) return more === 0 ? units : `(${units} * ${power(more)})`;
  return `((${units} + sign(${units}) * 5 * ${power(-more - 1)}) / ${power(-more)})`;
}

/** The units themselves, to compare or to sort by. */
export const checked = (units: string): string => guarded(units, units);

/** Units as text with a fixed number of places. */
export function asText(units: string, scale: number, limit?: string): string {
  const whole = `iif(${units} < 0, '-', '') || (abs(${units}) / ${power(scale)})`;
  return guarded(
    units,
    scale === 0 ? whole : `${whole} || printf('.%0${scale}d', abs(${units}) % ${power(scale)})`,
    limit,
  );
}

/** Units as the nearest double. Both sides of the division are exact, so it rounds only once. */
export const asDouble = (units: string, scale: number, limit = String(2 ** 53)): string =>
  guarded(units, `${units} / ${power(scale)}.0`, limit);

/** A value as a column of a decimal type would store it. */
export function asStored(node: ExpressionNode, type: ColumnType, c: Compiler): string {
  const [scale, precision = Number.POSITIVE_INFINITY] = [scaleOf(type), type.details.precision];
  const limit = precision <= MAX_DIGITS ? power(precision) : undefined;
  return (isWideDecimal(type) ? asText : asDouble)(unitsOf(node, scale, c), scale, limit);
}
