import { checkOptions } from '../check-options.js';
import { StatementError } from '../errors.js';
import { Alias } from '../model/alias.js';
import { andAlso, constantNode, emptySelect } from '../model/build.js';
import { Expression, type Ordering } from '../model/expression.js';
import { isJoinPath, type JoinPath, joinsSymbol } from '../model/join-path.js';
import type { ExpressionNode, JoinNode, RowLock, SelectNode, SourceNode } from '../model/nodes.js';
import {
  type Condition,
  type ConditionArgument,
  conditionNode,
  expressionNode,
  type MayHaveNoRow,
  orderingNode,
  type Typed,
} from '../model/operand.js';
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
/** The name of the source that a join along a relationship brings in. */
type NameAlong<Path, Named> = [Named] extends [undefined]
  ? Path extends JoinPath<infer Name>
    ? Name
    : never
  : NameOf<Named>;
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

/** A source's node, and what sets its rows apart from the others in its table. */
export function readSource(source: Source): { node: SourceNode; only: ExpressionNode | undefined } {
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

  /** For types only. */
  declare readonly $selected: S extends readonly unknown[] ? S[number] : S[keyof S];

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

  /** An inner join along a relationship, as in `join(Artist.c.albums)`. An alias gives its target another name. */
  join<P extends JoinPath, A extends Source | undefined = undefined>(
    relationship: P,
    alias?: A,
  ): Select<S, Seen | NameAlong<P, A>, Outer>;
  /** An inner join on a condition. */
  join<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Outer>;
  join(target: Source | JoinPath, second: unknown): unknown {
    return new Select(this.#joined('inner', target, second));
  }

  /** Another name for `join`. */
  innerJoin<P extends JoinPath, A extends Source | undefined = undefined>(
    relationship: P,
    alias?: A,
  ): Select<S, Seen | NameAlong<P, A>, Outer>;
  innerJoin<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Outer>;
  innerJoin(target: Source | JoinPath, second: unknown): unknown {
    return new Select(this.#joined('inner', target, second));
  }

  /** A left join, which makes the source's columns nullable. */
  leftJoin<P extends JoinPath, A extends Source | undefined = undefined>(
    relationship: P,
    alias?: A,
  ): Select<S, Seen | NameAlong<P, A>, Outer | NameAlong<P, A>>;
  leftJoin<F extends Source>(source: F, on: Condition): Select<S, Seen | NameOf<F>, Outer | NameOf<F>>;
  leftJoin(target: Source | JoinPath, second: unknown): unknown {
    return new Select(this.#joined('left', target, second));
  }

  /** Joins a named subquery that may read the sources before it. PostgreSQL and MySQL can, and SQLite and MariaDB cannot. */
  joinLateral<F extends Source>(subquery: F, on?: Condition): Select<S, Seen | NameOf<F>, Outer>;
  joinLateral(subquery: Source, ...on: unknown[]): unknown {
    return new Select(this.#joinedLaterally('inner', subquery, on));
  }

  /** Like `joinLateral`, but keeps the rows for which the subquery has none. */
  leftJoinLateral<F extends Source>(subquery: F, on?: Condition): Select<S, Seen | NameOf<F>, Outer | NameOf<F>>;
  leftJoinLateral(subquery: Source, ...on: unknown[]): unknown {
    return new Select(this.#joinedLaterally('left', subquery, on));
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
  where<Node = never>(condition: ConditionArgument<Node>): this {
    return this.rebuilt({ ...this.node, where: andAlso(this.node.where, conditionNode(condition, 'where()')) });
  }

  /** Adds expressions to group by. */
  groupBy(...expressions: Typed[]): this & MayHaveNoRow {
    const added = expressions.map((item) => expressionNode(item, 'groupBy()'));
    return this.rebuilt({ ...this.node, groupBy: [...this.node.groupBy, ...added] }) as this & MayHaveNoRow;
  }

  /** Keeps the groups where the condition holds. Several calls are ANDed. */
  having(condition: Condition): this & MayHaveNoRow {
    const having = andAlso(this.node.having, conditionNode(condition, 'having()'));
    return this.rebuilt({ ...this.node, having }) as this & MayHaveNoRow;
  }

  /** Adds terms to sort by. A bare expression is ascending. */
  orderBy(...terms: (Typed | Ordering)[]): this {
    return this.rebuilt({ ...this.node, orderBy: this.node.orderBy.concat(terms.map(orderingNode)) });
  }

  /** Returns each different row once. */
  distinct(): this {
    return this.rebuilt({ ...this.node, distinct: true });
  }

  /** Of the rows that agree in these expressions, keeps the first by `orderBy`. */
  distinctOn(...expressions: [Typed, ...Typed[]]): this {
    if (expressions.length === 0) throw new StatementError('distinctOn() needs at least one expression.');
    const added = expressions.map((item) => expressionNode(item, 'distinctOn()'));
    return this.rebuilt({ ...this.node, distinctOn: [...(this.node.distinctOn ?? []), ...added] });
  }

  /** Locks the rows against writers and other locks, until the transaction ends. */
  forUpdate(options: LockOptions = {}): this {
    checkOptions('forUpdate()', options, ['nowait', 'skipLocked']);
    return this.#locked('update', options);
  }

  /** Locks the rows against writers, until the transaction ends. */
  forShare(options: LockOptions = {}): this {
    checkOptions('forShare()', options, ['nowait', 'skipLocked']);
    return this.#locked('share', options);
  }

  #locked(strength: RowLock['strength'], { nowait, skipLocked }: LockOptions): this {
    if (nowait && skipLocked) throw new StatementError('A lock takes nowait or skipLocked, not both.');
    return this.rebuilt({
      ...this.node,
      lock: { strength, wait: nowait ? 'nowait' : skipLocked ? 'skip locked' : undefined },
    });
  }

  #joinedLaterally(join: 'inner' | 'left', subquery: Source, given: readonly unknown[]): SelectNode {
    if (!(subquery instanceof Alias) || subquery.node.kind !== 'derived')
      throw new StatementError("A lateral join takes a named subquery, as in select(…).as('latest').");
    const { joins } = this.#joined(join, subquery, given.length === 0 ? new Expression(constantNode(true)) : given[0]);
    return { ...this.node, joins: joins.with(-1, { ...joins.at(-1)!, lateral: true }) };
  }

  /** `condition` is an alias, or nothing, for a join along a relationship. */
  #joined(join: JoinNode['join'], source: Source | JoinPath, condition: unknown): SelectNode {
    if (!this.node.from) throw new StatementError('A join needs a from() before it.');
    if (isJoinPath(source)) {
      if (join !== 'inner' && join !== 'left')
        throw new StatementError(`A ${join} join cannot follow a relationship. Use join() or leftJoin().`);
      return { ...this.node, joins: [...this.node.joins, ...source[joinsSymbol](join, condition)] };
    }
    const on = join === 'cross' ? undefined : conditionNode(condition, 'A join');
    const { node, only } = readSource(source as Source);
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
