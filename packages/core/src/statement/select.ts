import { StatementError } from '../errors.js';
import { Alias } from '../model/alias.js';
import { andAlso, emptySelect } from '../model/build.js';
import type { Ordering } from '../model/expression.js';
import type { ExpressionNode, JoinNode, RowLock, SelectNode, SourceNode } from '../model/nodes.js';
import { type Condition, conditionNode, expressionNode, orderingNode, type Typed } from '../model/operand.js';
import { shareGroupedExpressions } from '../model/shared-expressions.js';
import { carriedRows, type TableLike, tableOf } from '../model/table-like.js';
import { RowQuery } from './query.js';
import { projectionFrom, type SelectedRow, type Selection } from './statement.js';

/** What `from` and joins take: a table, an entity class, an alias, a named subquery or a CTE. */
export type Source = TableLike | { readonly node: SourceNode; readonly $name: string; readonly c: unknown };

type NameOf<S> = S extends TableLike
  ? S['$table']['name']
  : S extends { readonly $name: infer N extends string }
    ? N
    : never;
type ColumnsOf<S> = S extends TableLike ? S['$table']['c'] : S extends { readonly c: infer C } ? C : never;

/** What a locking select does about rows that another transaction has locked. By default it waits. */
export interface LockOptions {
  /** Fail at once with `LockTimeoutError`. */
  readonly nowait?: boolean;
  /** Leave them out. */
  readonly skipLocked?: boolean;
}

/** Sources that stand for some of their table's rows, by a condition that an outer join would have to come after. */
const narrowed = new WeakSet<SourceNode>();

function readSource(source: Source): { node: SourceNode; only: ExpressionNode | undefined } {
  if (source instanceof Alias) return { node: source.node, only: undefined };
  const { node } = tableOf(source as TableLike);
  const only = carriedRows(source)?.condition();
  if (!only) return { node, only };
  const own = { ...node };
  narrowed.add(own);
  return { node: own, only };
}

function within(condition: ExpressionNode | undefined, only: ExpressionNode | undefined): ExpressionNode | undefined {
  return only ? andAlso(condition, only) : condition;
}

/** A select. `S` is its selection, `Seen` names its sources, and `Outer` those that an outer join may leave null. */
export class Select<S = Selection, Seen extends string = string, Outer extends string = never> extends RowQuery<
  SelectedRow<S, Outer>,
  SelectNode
> {
  constructor(node: SelectNode) {
    super(shareGroupedExpressions(node));
  }

  /** Sets the source. A select that names no columns returns all of this source's. */
  from<F extends Source>(source: F): Select<[S] extends [undefined] ? ColumnsOf<F> : S, Seen | NameOf<F>, Outer> {
    if (this.node.from) throw new StatementError('The select already has a from(). Add other sources with a join.');
    const projection =
      this.node.projection ??
      projectionFrom(source instanceof Alias ? source.c : tableOf(source as TableLike).c, 'from()');
    const { node, only } = readSource(source);
    return new Select({ ...this.node, from: node, where: within(this.node.where, only), projection });
  }

  /** Replaces the selection. */
  select<const N extends Selection>(selection: N): Select<N, Seen, Outer> {
    return new Select({ ...this.node, projection: projectionFrom(selection, 'select()') });
  }

  /** An inner join. */
  join<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Outer> {
    return new Select(this.#joined('inner', source, on));
  }

  /** Another name for `join`. */
  innerJoin<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Outer> {
    return this.join(source, on);
  }

  /** A left join, which makes the source's columns nullable. */
  leftJoin<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Outer | NameOf<F>> {
    return new Select(this.#joined('left', source, on));
  }

  /** A right join, which makes the columns of the earlier sources nullable. */
  rightJoin<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Seen> {
    return new Select(this.#joined('right', source, on));
  }

  /** A full join, which makes all columns nullable. MySQL has none. */
  fullJoin<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Seen | NameOf<F>> {
    return new Select(this.#joined('full', source, on));
  }

  /** Pairs every row with every row of the source. */
  crossJoin<F extends Source>(source: F): Select<S, Seen | NameOf<F>, Outer> {
    return new Select(this.#joined('cross', source, undefined));
  }

  /** Keeps the rows where the condition holds. Several calls are ANDed. */
  where(condition: Condition): this {
    return this.rebuilt({ ...this.node, where: andAlso(this.node.where, conditionNode(condition, 'where()')) });
  }

  /** Adds expressions to group by. */
  groupBy(...expressions: Typed[]): this {
    return this.rebuilt({
      ...this.node,
      groupBy: [...this.node.groupBy, ...expressions.map((item) => expressionNode(item, 'groupBy()'))],
    });
  }

  /** Keeps the groups where the condition holds. Several calls are ANDed. */
  having(condition: Condition): this {
    return this.rebuilt({ ...this.node, having: andAlso(this.node.having, conditionNode(condition, 'having()')) });
  }

  /** Adds terms to sort by. A bare expression is ascending. */
  orderBy(...terms: (Typed | Ordering)[]): this {
    return this.rebuilt({ ...this.node, orderBy: this.node.orderBy.concat(terms.map(orderingNode)) });
  }

  /** Returns each different row once. */
  distinct(): this {
    return this.rebuilt({ ...this.node, distinct: true });
  }

  /** Locks the rows against writers and other locks, until the transaction ends. */
  forUpdate(options: LockOptions = {}): this {
    return this.#locked('update', options);
  }

  /** Locks the rows against writers, until the transaction ends. */
  forShare(options: LockOptions = {}): this {
    return this.#locked('share', options);
  }

  #locked(strength: RowLock['strength'], { nowait, skipLocked }: LockOptions): this {
    if (nowait && skipLocked) throw new StatementError('A lock takes nowait or skipLocked, not both.');
    return this.rebuilt({
      ...this.node,
      lock: { strength, wait: nowait ? 'nowait' : skipLocked ? 'skip locked' : undefined },
    });
  }

  #joined(join: JoinNode['join'], source: Source, condition: Condition | undefined): SelectNode {
    if (!this.node.from) throw new StatementError('A join needs a from() before it.');
    const on = join === 'cross' ? undefined : conditionNode(condition, 'A join');
    const { node, only } = readSource(source);
    const joins: JoinNode[] = [...this.node.joins, { kind: 'join', join, source: node, on: on && within(on, only) }];
    const sources = [this.node.from, ...joins.map((each) => each.source)];
    if ((join === 'right' || join === 'full') && sources.some((each) => narrowed.has(each))) {
      throw new StatementError(
        `A ${join} join cannot tell a subclass's rows from others in its table. Use alias(Class, name).`,
      );
    }
    return { ...this.node, joins, where: on ? this.node.where : within(this.node.where, only) };
  }
}

/** Begins a select: of all the source's columns, of an object of expressions, or of an array of them for array rows. */
export function select(): Select<undefined, never>;
export function select<const S extends Selection>(selection: S): Select<S, never>;
export function select(...selection: unknown[]): unknown {
  return new Select(
    selection.length === 0 ? emptySelect : { ...emptySelect, projection: projectionFrom(selection[0], 'select()') },
  );
}
