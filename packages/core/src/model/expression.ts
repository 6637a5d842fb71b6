import { checkOptions } from '../check-options.js';
import { StatementError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import { jsonType } from '../types/json.js';
import { doubleType } from '../types/numbers.js';
import { booleanType } from '../types/simple.js';
import { isStorable, textType } from '../types/strings.js';
import { arithmetic } from './arithmetic.js';
import { isNullNode, logicalNode } from './build.js';
import type { ExpressionNode, JsonPathNode, OrderingNode } from './nodes.js';
import { Fragment, type NoRow, type Operand, type QueryOf, subjectOf, type Typed } from './operand.js';
import { compare, escapeLike, like, membership } from './predicates.js';

/** One term of `orderBy`. */
export class Ordering extends Fragment<OrderingNode> {
  /** Puts NULL before all values. */
  nullsFirst(): Ordering {
    return new Ordering({ ...this.node, nulls: 'first' });
  }

  /** Puts NULL after all values. */
  nullsLast(): Ordering {
    return new Ordering({ ...this.node, nulls: 'last' });
  }
}

type Numeric = number | bigint | string;
type NumericOperand = Numeric | Typed<Numeric | null>;

/** The JavaScript type of a value or an expression. */
export type ValueOf<O> = O extends Typed<infer T> ? T : O extends QueryOf<infer T> ? T | NoRow<O> : O;

/** The sources that an outer join could make an operand null through. */
export type SourceOf<O> = O extends { readonly $source: infer S extends string } ? S : never;

type Has<T, Kind> = [Extract<T, Kind>] extends [never] ? false : true;
type Widest<T> =
  (Has<T, string> extends true ? string : Has<T, bigint> extends true ? bigint : number) | Extract<T, null>;
type Quotient<T, O> = Extract<T, null> | (O extends Typed ? null : never);
type Path = readonly (string | number)[];
type JsonAt<T, P> = P extends readonly [infer Key, ...infer Rest]
  ? Key extends keyof NonNullable<T>
    ? JsonAt<NonNullable<T>[Key], Rest>
    : unknown
  : Exclude<T, undefined>;

/** A condition. As in SQL, it is NULL where what it compares is. */
export type Predicate = Expression<boolean | null, never>;

/** A list for `in`: values, a subquery or a placeholder. */
export type ListOf<T> = readonly (T | Typed<T | null>)[] | ReadonlySet<T> | QueryOf<T | null> | Typed<never>;

/** Options of `contains`, `startsWith` and `endsWith`. */
export interface MatchOptions {
  readonly ignoreCase?: boolean;
}

/** SQL with a value of type `T`. `S` names the sources it reads, so that an outer join can make it nullable. */
export class Expression<out T = unknown, out S extends string = string> extends Fragment<ExpressionNode> {
  /** For types only. */
  declare readonly $type: T;
  /** For types only. */
  declare readonly $source: S;

  /** Equal. `eq(null)` is `IS NULL`. */
  eq(value: Operand<T> | null): Predicate {
    return new Expression(compare('=', this.node, value));
  }

  /** Not equal. `ne(null)` is `IS NOT NULL`. As in SQL, a NULL is neither equal nor unequal to a value. */
  ne(value: Operand<T> | null): Predicate {
    return new Expression(compare('<>', this.node, value));
  }

  /** Less than. */
  lt(value: Operand<NonNullable<T>>): Predicate {
    return new Expression(compare('<', this.node, value));
  }

  /** Less than or equal. */
  lte(value: Operand<NonNullable<T>>): Predicate {
    return new Expression(compare('<=', this.node, value));
  }

  /** Greater than. */
  gt(value: Operand<NonNullable<T>>): Predicate {
    return new Expression(compare('>', this.node, value));
  }

  /** Greater than or equal. */
  gte(value: Operand<NonNullable<T>>): Predicate {
    return new Expression(compare('>=', this.node, value));
  }

  /** Not equal, taking NULL as a value like any other. */
  isDistinctFrom(value: Operand<T> | null): Expression<boolean, never> {
    return new Expression(compare('is distinct from', this.node, value));
  }

  /** Equal, taking NULL as a value like any other. */
  isNotDistinctFrom(value: Operand<T> | null): Expression<boolean, never> {
    return new Expression(compare('is not distinct from', this.node, value));
  }

  /** Within both bounds, inclusive. */
  between(low: Operand<NonNullable<T>>, high: Operand<NonNullable<T>>): Predicate {
    return new Expression(logicalNode('and', [compare('>=', this.node, low), compare('<=', this.node, high)]));
  }

  /** Equal to any item, of a list of any length. `in([])` is false, and a null item matches NULL. */
  in(list: ListOf<T>): Predicate {
    return new Expression(membership(this.node, list, false));
  }

  /** Equal to no item. `notIn([])` is true. */
  notIn(list: ListOf<T>): Predicate {
    return new Expression(membership(this.node, list, true));
  }

  /** `IS NULL`. */
  isNull(): Expression<boolean, never> {
    return new Expression(isNullNode(this.node, false));
  }

  /** `IS NOT NULL`. */
  isNotNull(): Expression<boolean, never> {
    return new Expression(isNullNode(this.node, true));
  }

  /** Matches a pattern, in the same case. `%` is any text, `_` is any character, and a backslash escapes. */
  like(this: Typed<string | null>, pattern: Operand<string>): Predicate {
    return new Expression(like(this.node, pattern, false));
  }

  /** Matches a pattern, in any case. */
  ilike(this: Typed<string | null>, pattern: Operand<string>): Predicate {
    return new Expression(like(this.node, pattern, true));
  }

  /** Holds this very text: wildcards in it are escaped. */
  contains(this: Typed<string | null>, text: string, options?: MatchOptions): Predicate {
    return new Expression(matchText(this.node, '%', text, '%', options));
  }

  /** Begins with this very text. */
  startsWith(this: Typed<string | null>, text: string, options?: MatchOptions): Predicate {
    return new Expression(matchText(this.node, '', text, '%', options));
  }

  /** Ends with this very text. */
  endsWith(this: Typed<string | null>, text: string, options?: MatchOptions): Predicate {
    return new Expression(matchText(this.node, '%', text, '', options));
  }

  /** The sum. Decimals stay exact. */
  add<E extends Typed<Numeric | null>, O extends NumericOperand>(
    this: E,
    other: O,
  ): Expression<Widest<ValueOf<E | O>>, S | SourceOf<O>> {
    return new Expression(arithmetic('+', this.node, other));
  }

  /** The difference. */
  sub<E extends Typed<Numeric | null>, O extends NumericOperand>(
    this: E,
    other: O,
  ): Expression<Widest<ValueOf<E | O>>, S | SourceOf<O>> {
    return new Expression(arithmetic('-', this.node, other));
  }

  /** The product. A product of decimals has the places of both. */
  mul<E extends Typed<Numeric | null>, O extends NumericOperand>(
    this: E,
    other: O,
  ): Expression<Widest<ValueOf<E | O>>, S | SourceOf<O>> {
    return new Expression(arithmetic('*', this.node, other));
  }

  /** The quotient, always as a double. NULL where the divisor is zero. */
  div<E extends Typed<Numeric | null>, O extends NumericOperand>(
    this: E,
    other: O,
  ): Expression<number | Quotient<ValueOf<E>, O>, S> {
    return new Expression(arithmetic('/', this.node, other));
  }

  /** The quotient of whole numbers, cut towards zero. */
  intDiv<E extends Typed<number | bigint | null>, O extends NumericOperand>(
    this: E,
    other: O,
  ): Expression<Widest<ValueOf<E | O>> | Quotient<ValueOf<E>, O>, S> {
    return new Expression(arithmetic('div', this.node, other));
  }

  /** The remainder of whole numbers, with the sign of the dividend. */
  mod<E extends Typed<number | bigint | null>, O extends NumericOperand>(
    this: E,
    other: O,
  ): Expression<Widest<ValueOf<E | O>> | Quotient<ValueOf<E>, O>, S> {
    return new Expression(arithmetic('%', this.node, other));
  }

  /** The part of a JSON value at a path of keys and indexes, as JSON. NULL where there is none. */
  at<E extends Typed, const P extends Path>(this: E, ...path: P): Expression<JsonAt<ValueOf<E>, P> | null, never> {
    return new Expression(jsonPath(this.node, path, jsonType));
  }

  /** The JSON string at a path. NULL where there is anything else. */
  textAt(...path: Path): Expression<string | null, never> {
    return new Expression(jsonPath(this.node, path, textType));
  }

  /** The JSON number at a path. NULL where there is anything else. */
  numberAt(...path: Path): Expression<number | null, never> {
    return new Expression(jsonPath(this.node, path, doubleType));
  }

  /** The JSON boolean at a path. NULL where there is anything else. */
  booleanAt(...path: Path): Expression<boolean | null, never> {
    return new Expression(jsonPath(this.node, path, booleanType));
  }

  /** Ascending. NULL comes first on every database, unless `nullsLast` follows. */
  asc(): Ordering {
    return new Ordering({ kind: 'ordering', expression: this.node, direction: 'asc', nulls: undefined });
  }

  /** Descending. NULL comes last on every database, unless `nullsFirst` follows. */
  desc(): Ordering {
    return new Ordering({ kind: 'ordering', expression: this.node, direction: 'desc', nulls: undefined });
  }
}

function matchText(
  node: ExpressionNode,
  before: string,
  text: string,
  after: string,
  options?: MatchOptions,
): ExpressionNode {
  checkOptions('A match of text', options ?? {}, ['ignoreCase']);
  return like(node, before + escapeLike(text, subjectOf(node)) + after, options?.ignoreCase === true);
}

function jsonPath(operand: ExpressionNode, path: Path, type: ColumnType): JsonPathNode {
  if (operand.type.family !== 'json')
    throw new StatementError(`${subjectOf(operand)} is not JSON, so it has no paths.`);
  for (const step of path) {
    if (typeof step === 'string' ? isStorable(step) : (step | 0) === step && step >= 0) continue;
    throw new StatementError(`A path into ${subjectOf(operand)} takes keys, and indexes from 0.`);
  }
  if (operand.kind === 'jsonPath') return { ...operand, type, path: [...operand.path, ...path] };
  return { kind: 'jsonPath', type, operand, path };
}
