import { StatementError } from '../errors.js';
import { requireNumeric } from '../model/arithmetic.js';
import { callNode, paramNode, sharedType, widen } from '../model/build.js';
import { Expression, type SourceOf, type ValueOf } from '../model/expression.js';
import type { ExpressionNode } from '../model/nodes.js';
import {
  type Condition,
  conditionNode,
  expressionNode,
  Fragment,
  type Operand,
  operandNode,
  subjectOf,
  type Typed,
} from '../model/operand.js';
import type { ColumnType, TypeFamily } from '../types/column-type.js';
import { comparedType } from '../types/inference.js';
import { integerType, isNumeric } from '../types/numbers.js';
import { unknownType } from '../types/simple.js';
import { isTextual, textType } from '../types/strings.js';
import { timestampType } from '../types/temporal.js';

/** A column declaration used only for its type, such as `integer()`. */
export interface TypeOf<T> {
  readonly $type: T;
  readonly definition: { readonly type: ColumnType };
}

/** A bound value as an expression. Objects and arrays need a `type`, as in `param(tags, json())`. */
export function param<T>(value: NoInfer<T>, type: TypeOf<T>): Expression<T, never>;
export function param<T extends string | number | bigint | boolean | Date | Uint8Array | null>(
  value: T,
): Expression<Loosened<T>, never>;
export function param(value: unknown, type?: TypeOf<unknown>): Expression<unknown, never> {
  return new Expression(paramNode(value, type?.definition.type ?? unknownType, 'param()'));
}

type Loosened<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends bigint
      ? bigint
      : T extends boolean
        ? boolean
        : T;

/**
 * A value, or a whole list for `in`, that is given when the statement runs: `values[name]`.
 * It takes the type of what it is compared with or assigned to. Elsewhere, give it one.
 */
export function placeholder(name: string | number): Expression<never, never>;
export function placeholder<T>(name: string | number, type: TypeOf<T>): Expression<T, never>;
export function placeholder(name: string | number, type?: TypeOf<unknown>): Expression<unknown, never> {
  const subject = `The placeholder '${name}'`;
  return new Expression({
    kind: 'placeholder',
    type: type?.definition.type ?? unknownType,
    name,
    subject,
    nullable: true,
  });
}

/** Gives alternatives one type. Plain values take that of the expressions among them. */
export function alternatives(
  inputs: readonly unknown[],
  subject: string,
): { type: ColumnType; nodes: ExpressionNode[] } {
  const given = inputs.filter((input) => input instanceof Fragment).map((input) => expressionNode(input, subject));
  const known = comparedType(sharedType(given, subject));
  const nodes = inputs.map((input) => {
    const fractional = known.family === 'integer' && typeof input === 'number' && !Number.isInteger(input);
    const label = known.family === 'enum' && typeof input === 'string' && !known.details.values?.includes(input);
    return operandNode(input, fractional || label ? unknownType : known, subject);
  });
  const type = sharedType(nodes, subject);
  const asText = (node: ExpressionNode): ExpressionNode =>
    node.type.details.nativeName && type.family !== 'enum' ? { kind: 'cast', type, operand: node } : node;
  return { type, nodes: nodes.map((node) => asText(widen(node, type))) };
}

type Last<A extends readonly unknown[]> = A extends readonly [...unknown[], infer L] ? L : null;

/** The first value that is not NULL. */
export function coalesce<
  F extends Typed | { readonly $value: unknown },
  R extends (Operand<Loosened<ValueOf<F>>> | null)[],
>(
  first: F,
  ...rest: R
): Expression<NonNullable<ValueOf<F | R[number]>> | Extract<ValueOf<Last<R>>, null>, SourceOf<Last<R>>> {
  const { type, nodes } = alternatives([first, ...rest], 'coalesce()');
  return new Expression(nodes.length === 1 ? (nodes[0] as ExpressionNode) : callNode('coalesce', nodes, type));
}

/** A `case` in the making. `else` or `end` finishes it. */
export class CaseBuilder<T, S extends string> {
  readonly #branches: readonly (readonly [ExpressionNode, unknown])[];

  constructor(branches: readonly (readonly [ExpressionNode, unknown])[]) {
    this.#branches = branches;
  }

  /** Adds a branch. The first whose condition is true gives the result. */
  when<const R>(condition: Condition, result: R): CaseBuilder<T | ValueOf<R>, S | SourceOf<R>> {
    return new CaseBuilder([...this.#branches, [conditionNode(condition, 'when()'), result]]);
  }

  /** Gives the result where no branch applies. */
  else<const R>(result: R): Expression<T | ValueOf<R>, S | SourceOf<R>> {
    const { type, nodes } = alternatives([...this.#branches.map(([, value]) => value), result], 'when()');
    const branches = this.#branches.map(([when], i) => ({ when, result: nodes[i] as ExpressionNode }));
    return new Expression({ kind: 'case', type, branches, otherwise: result === null ? undefined : nodes.at(-1) });
  }

  /** Gives NULL where no branch applies. */
  end(): Expression<T | null, S> {
    return this.else(null);
  }
}

/** Begins a `case`, as in `when(t.c.n.gt(9), 'many').else('few')`. */
export function when<const R>(condition: Condition, result: R): CaseBuilder<ValueOf<R>, SourceOf<R>> {
  return new CaseBuilder<never, never>([]).when(condition, result);
}

const PRINTABLE: readonly TypeFamily[] = [
  'integer',
  'bigint',
  'decimal',
  'uuid',
  'enum',
  'date',
  'time',
  'text',
  'varchar',
];

/** Whether a conversion gives the same result on every database. */
function isPortableCast(from: ColumnType, to: ColumnType): boolean {
  if (from.family === 'unknown') return true;
  if (isTextual(to)) return PRINTABLE.includes(from.family);
  if (isNumeric(to))
    return isNumeric(from) || isTextual(from) || (from.family === 'boolean' && to.family === 'integer');
  if (to.family === 'date' && from.family === 'timestamp') return true;
  return isTextual(from) && ['uuid', 'date', 'time'].includes(to.family);
}

/** Converts a value. To a whole number it cuts towards zero, to a decimal it rounds, and an instant's day is in UTC. */
export function cast<E extends Typed, T>(
  value: E,
  to: TypeOf<T>,
): Expression<T | Extract<ValueOf<E>, null>, SourceOf<E>> {
  const operand = expressionNode(value, 'cast()');
  const type = comparedType(to.definition.type);
  if (operand.type.key === type.key) return new Expression(operand);
  if (isPortableCast(operand.type, type)) return new Expression({ kind: 'cast', type, operand });
  throw new StatementError(
    `A cast of ${subjectOf(operand)} from ${operand.type.family} to ${type.family} differs between databases. Write it with the sql tag.`,
  );
}

type Text = Typed<string | null>;
type Strict<T, E> = Expression<T | Extract<ValueOf<E>, null>, SourceOf<E>>;

function textNode(input: unknown, name: string): ExpressionNode {
  const node = operandNode(input, textType, `${name}()`);
  if (isTextual(node.type) || node.type.family === 'unknown') return node;
  if (PRINTABLE.includes(node.type.family)) return { kind: 'cast', type: textType, operand: node };
  throw new StatementError(`${name}() takes text, but ${subjectOf(node)} is of type ${node.type.family}.`);
}

/** The text in lower case. */
export function lower<E extends Text>(text: E): Strict<string, E> {
  return new Expression(callNode('lower', [textNode(text, 'lower')], textType));
}

/** The text in upper case. */
export function upper<E extends Text>(text: E): Strict<string, E> {
  return new Expression(callNode('upper', [textNode(text, 'upper')], textType));
}

/** The number of characters. */
export function length<E extends Text>(text: E): Strict<number, E> {
  return new Expression(callNode('char_length', [textNode(text, 'length')], integerType));
}

/** The texts, joined. NULL where any of them is. */
export function concat<E extends [Text | string, ...(Text | string)[]]>(...texts: E): Strict<string, E[number]> {
  return new Expression(
    callNode(
      'concatenate',
      texts.map((text) => textNode(text, 'concat')),
      textType,
    ),
  );
}

/** The number without its sign. */
export function abs<E extends Typed<number | bigint | string | null>>(number: E): Expression<ValueOf<E>, SourceOf<E>> {
  const node = requireNumeric(expressionNode(number, 'abs()'), 'abs()');
  return new Expression(callNode('abs', [node], node.type));
}

/** The database's clock, to the millisecond. */
export function now(): Expression<Date, never> {
  return new Expression(callNode('now', [], timestampType));
}
