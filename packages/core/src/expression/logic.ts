import { InvalidValueError, StatementError } from '../errors.js';
import { comparisonNode, logicalNode, NO_CONDITION } from '../model/build.js';
import { Expression, type Predicate, type ValueOf } from '../model/expression.js';
import type { ComparisonOperator, ExpressionNode, TupleNode } from '../model/nodes.js';
import {
  type Condition,
  conditionNode,
  expressionNode,
  Fragment,
  type Operand,
  type QueryOf,
  queryNode,
  type Typed,
} from '../model/operand.js';
import { compare, comparedNode, membership } from '../model/predicates.js';
import { booleanType, unknownType } from '../types/simple.js';

/** True where all are. With no conditions it is true. */
export function and(...conditions: Condition[]): Predicate {
  return new Expression(
    logicalNode(
      'and',
      conditions.map((condition) => conditionNode(condition, 'and()')),
    ),
  );
}

/** True where any is. With no conditions it is false. */
export function or(...conditions: Condition[]): Predicate {
  return new Expression(
    logicalNode(
      'or',
      conditions.map((condition) => conditionNode(condition, 'or()')),
    ),
  );
}

/** True where the condition is false. */
export function not(condition: Condition): Predicate {
  const operand = conditionNode(condition, 'not()');
  return new Expression(operand === NO_CONDITION ? operand : { kind: 'not', type: booleanType, operand });
}

/**
 * An optional filter: the condition for a value, or none at all if the value is `undefined`. `where`, `and`, `or` and
 * `not` skip a missing one, and it never counts as the `where` that an update or a delete needs.
 */
export function ifGiven<T>(value: T, condition: (value: Exclude<T, undefined>) => Condition): Predicate {
  if (typeof condition !== 'function')
    throw new StatementError('ifGiven() takes a value and a function, as in ifGiven(id, (id) => t.c.id.eq(id)).');
  if (value === undefined) return new Expression(NO_CONDITION);
  return new Expression(conditionNode(condition(value as Exclude<T, undefined>), 'The function of ifGiven()'));
}

/** Whether a query, which may use the columns of the outer one, has any row. */
export function exists(query: QueryOf<unknown>): Expression<boolean, never> {
  return new Expression({ kind: 'exists', type: booleanType, query: queryNode(query, 'exists()') });
}

type TupleOperand<T extends readonly unknown[]> = { readonly [K in keyof T]: Operand<T[K]> } | Tuple<T>;

/** Several values that compare as one, from left to right. */
export class Tuple<T extends readonly unknown[]> extends Fragment<TupleNode> {
  /** All are equal. A null means `IS NULL`. */
  eq(other: TupleOperand<T>): Predicate {
    const values = this.#values(other);
    return new Expression(
      logicalNode(
        'and',
        this.node.items.map((item, i) => compare('=', item, values[i])),
      ),
    );
  }

  /** Any is unequal. */
  ne(other: TupleOperand<T>): Predicate {
    return not(this.eq(other));
  }

  /** Sorts before the other. */
  lt(other: TupleOperand<T>): Predicate {
    return this.#compare('<', other);
  }

  /** Sorts before the other, or with it. */
  lte(other: TupleOperand<T>): Predicate {
    return this.#compare('<=', other);
  }

  /** Sorts after the other, as the next page of a keyset does. */
  gt(other: TupleOperand<T>): Predicate {
    return this.#compare('>', other);
  }

  /** Sorts after the other, or with it. */
  gte(other: TupleOperand<T>): Predicate {
    return this.#compare('>=', other);
  }

  /** Equal to any row of a list, a subquery or a placeholder. */
  in(list: readonly Readonly<T>[] | QueryOf<unknown> | Typed<never>): Predicate {
    return new Expression(membership(this.node, list, false));
  }

  /** Equal to no row. */
  notIn(list: readonly Readonly<T>[] | QueryOf<unknown> | Typed<never>): Predicate {
    return new Expression(membership(this.node, list, true));
  }

  #values(other: unknown): readonly unknown[] {
    const values = other instanceof Tuple ? other.node.items.map((item) => new Expression(item)) : other;
    if (Array.isArray(values) && values.length === this.node.items.length) return values;
    throw new InvalidValueError(`A tuple of ${this.node.items.length} is compared with an array of as many values.`);
  }

  #compare(operator: ComparisonOperator, other: unknown): Predicate {
    const values = this.#values(other);
    const items = this.node.items.map((item, i): ExpressionNode => comparedNode(item, values[i]));
    return new Expression(comparisonNode(operator, this.node, { kind: 'tuple', type: unknownType, items }));
  }
}

/** Groups expressions, as in `tuple(t.c.a, t.c.b).gt([1, 'x'])`. */
export function tuple<E extends readonly Typed[]>(...items: E): Tuple<{ -readonly [K in keyof E]: ValueOf<E[K]> }> {
  if (items.length === 0) throw new StatementError('tuple() needs at least one expression.');
  return new Tuple({ kind: 'tuple', type: unknownType, items: items.map((item) => expressionNode(item, 'tuple()')) });
}
