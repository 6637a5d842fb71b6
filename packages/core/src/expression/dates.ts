import { checkOptions } from '../check-options.js';
import { InvalidValueError, StatementError } from '../errors.js';
import { arithmetic } from '../model/arithmetic.js';
import { paramNode } from '../model/build.js';
import { Expression, type SourceOf, type ValueOf } from '../model/expression.js';
import type { DateAddNode, DateUnit, ExpressionNode } from '../model/nodes.js';
import { expressionNode, Fragment, operandNode, subjectOf, type Typed } from '../model/operand.js';
import { integerType } from '../types/numbers.js';
import { timestampType } from '../types/temporal.js';

/** How far `dateAdd` moves, in whole numbers that may be negative. Years and months are applied first. */
export type DateInterval = { readonly [Unit in `${DateUnit}s`]?: number | Typed<number | null> | undefined };

/** A `timestamp()` or a `date()`. */
type Temporal = Typed<Date | string | null>;

const DAY_UNITS: readonly DateUnit[] = ['year', 'month', 'week', 'day'];
const UNITS: readonly DateUnit[] = [...DAY_UNITS, 'hour', 'minute', 'second'];

/** Each part of an interval, as a number of the units that a node moves by. */
const STEPS: Record<DateAddNode['unit'], Partial<Record<DateUnit, number>>> = {
  month: { year: 12, month: 1 },
  day: { week: 7, day: 1 },
  second: { hour: 3600, minute: 60, second: 1 },
};

/** Ten thousand years. A longer move could only leave the calendar, and each database would overflow in its own way. */
const LONGEST: Record<DateAddNode['unit'], number> = { month: 120_000, day: 3_652_425, second: 315_569_520_000 };

function temporalNode(input: unknown, subject: string): ExpressionNode {
  const node = expressionNode(input, subject);
  if (node.type.family === 'timestamp' || node.type.family === 'date') return node;
  if (node.kind === 'placeholder' && node.type.family === 'unknown') return operandNode(input, timestampType, subject);
  throw new StatementError(
    `${subject} takes a timestamp or a date, but ${subjectOf(node)} is of type ${node.type.family}.`,
  );
}

function checkUnit(unit: DateUnit, operand: ExpressionNode, subject: string): DateUnit {
  const { family } = operand.type;
  const units = family === 'date' ? DAY_UNITS : UNITS;
  if (units.includes(unit)) return unit;
  throw new StatementError(`${subject} of a ${family} takes one of these units: ${units.join(', ')}.`);
}

/** The start of the year, month, week, day, hour, minute or second, in UTC. A week begins on Monday. */
export function dateTrunc<E extends Temporal>(unit: DateUnit, value: E): Expression<ValueOf<E>, SourceOf<E>> {
  const operand = temporalNode(value, 'dateTrunc()');
  return new Expression({
    kind: 'dateTrunc',
    type: operand.type,
    unit: checkUnit(unit, operand, 'dateTrunc()'),
    operand,
  });
}

/** The year, the month from 1, the ISO week, the day of the month, or the whole hour, minute or second, in UTC. */
export function datePart<E extends Temporal>(
  unit: DateUnit,
  value: E,
): Expression<number | Extract<ValueOf<E>, null>, SourceOf<E>> {
  const operand = temporalNode(value, 'datePart()');
  return new Expression({ kind: 'datePart', type: integerType, unit: checkUnit(unit, operand, 'datePart()'), operand });
}

function amountOf(given: unknown, factor: number, most: number, subject: string): ExpressionNode {
  if (!(given instanceof Fragment)) {
    if (Number.isInteger(given) && Math.abs((given as number) * factor) <= most)
      return paramNode((given as number) * factor, integerType, subject);
    throw new InvalidValueError(`${subject} takes a whole number, for 10,000 years at most.`);
  }
  const node = operandNode(given, integerType, subject);
  if (node.type.family !== 'integer')
    throw new StatementError(`${subject} takes an integer, not a ${node.type.family}.`);
  return factor === 1 ? node : arithmetic('*', node, factor);
}

/** An instant or a day, moved by an interval such as `{ days: -7 }`, in UTC. A month after 31 January is the end of February. */
export function dateAdd<E extends Temporal, I extends DateInterval>(
  value: E,
  interval: I,
): Expression<ValueOf<E> | Extract<ValueOf<I[keyof I]>, null>, SourceOf<E | I[keyof I]>> {
  let node = temporalNode(value, 'dateAdd()');
  const { type } = node;
  const known = (type.family === 'date' ? DAY_UNITS : UNITS).map((unit) => `${unit}s`);
  checkOptions(`dateAdd() of a ${type.family}`, interval, known);
  for (const unit of ['month', 'day', 'second'] as const) {
    const amounts = Object.entries(STEPS[unit]).flatMap(([part, factor]) => {
      const given = interval[`${part as DateUnit}s`];
      return given === undefined ? [] : [amountOf(given, factor, LONGEST[unit], `The ${part}s of dateAdd()`)];
    });
    if (amounts.length === 0) continue;
    const amount = amounts.reduce((sum, next) => arithmetic('+', sum, new Expression(next)));
    node = { kind: 'dateAdd', type, unit, operand: node, amount };
  }
  return new Expression(node);
}
