import { checkOptions } from '../check-options.js';
import { StatementError } from '../errors.js';
import { asDouble, requireNumeric } from '../model/arithmetic.js';
import { callNode, constantNode } from '../model/build.js';
import { Expression, type Ordering } from '../model/expression.js';
import type { CallNode, ExpressionNode } from '../model/nodes.js';
import { type Condition, conditionNode, expressionNode, orderingNode, type Typed } from '../model/operand.js';
import { scaleOf, wideDecimal } from '../types/inference.js';
import { doubleType, integerType } from '../types/numbers.js';

type OneOrMany<T> = T | readonly T[];

/** The rows that a window function sees. */
export interface WindowOptions {
  readonly partitionBy?: OneOrMany<Typed>;
  readonly orderBy?: OneOrMany<Typed | Ordering>;
  /** First and last row, counted from the current one, with null for no bound: `[-2, 0]` is the latest three. */
  readonly rows?: readonly [number | null, number | null];
}

function windowed(call: CallNode, window: WindowOptions): CallNode {
  checkOptions('over()', window, ['partitionBy', 'orderBy', 'rows']);
  const { partitionBy = [], orderBy = [], rows } = window;
  if (call.distinct) throw new StatementError('No database takes distinct() in a window function. Group first.');
  if (rows) {
    const valid = rows.length === 2 && rows.every((bound) => bound === null || Number.isSafeInteger(bound));
    if (!valid || (rows[0] ?? -Infinity) > (rows[1] ?? Infinity)) {
      throw new StatementError('A window takes rows as [first, last]: whole numbers in order, or null.');
    }
  }
  const over = {
    partitionBy: [partitionBy].flat().map((item) => expressionNode(item, 'partitionBy')),
    orderBy: [orderBy].flat().map(orderingNode),
    rows: rows && ([rows[0], rows[1]] as const),
  };
  return { ...call, over };
}

/** An aggregate over a group, or with `over`, over a window. */
export class Aggregate<T> extends Expression<T, never> {
  declare readonly node: CallNode;

  /** Counts each different value once. */
  distinct(): Aggregate<T> {
    if (this.node.args.length === 0)
      throw new StatementError('count().distinct() needs a column, as in count(t.c.id).');
    return new Aggregate({ ...this.node, distinct: true });
  }

  /** Takes only the rows where the condition holds. */
  filter(condition: Condition): Aggregate<T> {
    // Aggregates skip NULL, so this is exact, and it needs no FILTER clause, which MySQL lacks.
    const result = this.node.args[0] ?? constantNode(1);
    const branches = [{ when: conditionNode(condition, 'filter()'), result }];
    return new Aggregate({ ...this.node, args: [{ kind: 'case', type: result.type, branches, otherwise: undefined }] });
  }

  /** Computes it for each row, over a window. */
  over(window: WindowOptions = {}): Expression<T, never> {
    return new Expression(windowed(this.node, window));
  }
}

/** A function that has a value only over a window. */
export class WindowFunction<T> {
  readonly #call: CallNode;

  constructor(call: CallNode) {
    this.#call = call;
  }

  /** Computes it for each row, over a window. */
  over(window: WindowOptions = {}): Expression<T, never> {
    return new Expression(windowed(this.#call, window));
  }
}

/** The number of rows, or of values that are not NULL. */
export function count(...value: [] | [Typed]): Aggregate<number> {
  return new Aggregate(
    callNode(
      'count',
      value.map((item) => expressionNode(item, 'count()')),
      integerType,
    ),
  );
}

/** The total, exact for whole numbers and decimals. NULL over no rows. */
export function sum<T extends number | bigint | string | null>(value: Typed<T>): Aggregate<T | null> {
  const node = requireNumeric(expressionNode(value, 'sum()'), 'sum()');
  return new Aggregate(
    callNode('sum', [node], node.type.family === 'decimal' ? wideDecimal(scaleOf(node.type)) : node.type),
  );
}

/** The mean, as a double. NULL over no rows. */
export function avg(value: Typed<number | bigint | string | null>): Aggregate<number | null> {
  return new Aggregate(
    callNode('avg', [asDouble(requireNumeric(expressionNode(value, 'avg()'), 'avg()'))], doubleType),
  );
}

function sameTyped(name: string, value: Typed, ...more: ExpressionNode[]): CallNode {
  const node = expressionNode(value, `${name}()`);
  return callNode(name, [node, ...more], node.type);
}

function wholeNumber(value: number, least: number, subject: string): ExpressionNode {
  if ((value | 0) === value && value >= least) return constantNode(value);
  throw new StatementError(`${subject} takes a whole number of ${least} or more.`);
}

/** The least value. NULL over no rows. */
export function min<T>(value: Typed<T>): Aggregate<T | null> {
  return new Aggregate(sameTyped('min', value));
}

/** The greatest value. NULL over no rows. */
export function max<T>(value: Typed<T>): Aggregate<T | null> {
  return new Aggregate(sameTyped('max', value));
}

/** The row's position in its window, from 1. */
export function rowNumber(): WindowFunction<number> {
  return new WindowFunction(callNode('row_number', [], integerType));
}

/** The row's rank, with gaps after ties. */
export function rank(): WindowFunction<number> {
  return new WindowFunction(callNode('rank', [], integerType));
}

/** The row's rank, without gaps. */
export function denseRank(): WindowFunction<number> {
  return new WindowFunction(callNode('dense_rank', [], integerType));
}

/** Which of so many equal groups the row is in, from 1. */
export function ntile(groups: number): WindowFunction<number> {
  return new WindowFunction(callNode('ntile', [wholeNumber(groups, 1, 'ntile()')], integerType));
}

/** The value in an earlier row. */
export function lag<T>(value: Typed<T>, rows = 1): WindowFunction<T | null> {
  return new WindowFunction(sameTyped('lag', value, wholeNumber(rows, 0, 'lag()')));
}

/** The value in a later row. */
export function lead<T>(value: Typed<T>, rows = 1): WindowFunction<T | null> {
  return new WindowFunction(sameTyped('lead', value, wholeNumber(rows, 0, 'lead()')));
}

/** The value in the window's first row. */
export function firstValue<T>(value: Typed<T>): WindowFunction<T | null> {
  return new WindowFunction(sameTyped('first_value', value));
}

/** The value in the window's last row. */
export function lastValue<T>(value: Typed<T>): WindowFunction<T | null> {
  return new WindowFunction(sameTyped('last_value', value));
}
