import {
  type Condition,
  conditionNode,
  type Executable,
  InvalidValueError,
  type LockOptions,
  type Operand,
  type Source,
  StatementError,
  select,
  type Typed,
} from '@athanor/core';
import { type Ordering, orderingNode, qualifierOf } from '@athanor/core/internal';
import type { ClassOf, InstanceState, Loaded, LoadOptions, LoadSpec, RelationshipAttribute } from '@athanor/mapper';
import { allOf, RelationshipExpression } from '@athanor/mapper/internal';
import type { Synchronize } from '../bulk/matches.js';
import { deleteMatching, updateMatching } from '../bulk/update-and-delete.js';
import { MultipleResultsError, NoResultError } from '../errors.js';
import { mergePlans, parseLoadSpec, subclassOf } from '../load/load-plan.js';
import { inTurn } from '../transaction/turns.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { selectFromStatement } from './from-statement.js';
import { joinRelationship, joinSource, memberCondition } from './joins.js';
import { type Page, type PageOptions, selectPage } from './page.js';
import { copyQueryState, newQueryState, type QueryState } from './query-state.js';
import { anyEntity, countEntities, selectEntities } from './run-query.js';
import { streamEntities } from './stream.js';

/** The names of an object's attributes that are not methods or relationships. */
export type ColumnName<Entity> = {
  [Key in keyof Entity]-?: Entity[Key] extends (...args: never) => unknown
    ? never
    : [Extract<Entity[Key], { readonly $unloaded: unknown }>] extends [never]
      ? Key
      : never;
}[keyof Entity] &
  string;

/** Values or SQL for some columns, by attribute name. */
export type ColumnValues<Entity> = { readonly [Key in ColumnName<Entity>]?: Operand<Entity[Key]> | undefined };

/** The options of a bulk update or delete. */
export interface BulkOptions {
  /** How the session's objects are brought into line. The default, `'auto'`, is never wrong. */
  readonly synchronize?: Synchronize;
}

function checkCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new InvalidValueError(`${method} takes a whole number of 0 or more.`);
}

/** An immutable query for objects of one class. `Base` is that class, and `Entity` adds what `with` has promised. */
export class Query<Entity, Base = Entity> {
  readonly #unit: UnitOfWork;
  readonly #state: QueryState;

  /** @internal */
  constructor(unit: UnitOfWork, state: QueryState) {
    this.#unit = unit;
    this.#state = state;
  }

  /** Keeps the objects that meet the condition. Several calls are ANDed. */
  where(condition: Condition): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.where = allOf(this.#state.where, conditionNode(condition, 'where()'));
    return next;
  }

  /** Joins along a relationship, so that conditions and order can use its target's columns. Each object still comes once. */
  join(relationship: RelationshipExpression, alias?: Source): Query<Entity, Base>;
  /** Joins a class, table or subquery on a condition. */
  join(source: Source, on: Condition): Query<Entity, Base>;
  join(target: RelationshipExpression | Source, second?: Source | Condition): Query<Entity, Base> {
    return this.#join('inner', target, second);
  }

  /** Like `join`, but keeps the objects that have no match. */
  leftJoin(relationship: RelationshipExpression, alias?: Source): Query<Entity, Base>;
  leftJoin(source: Source, on: Condition): Query<Entity, Base>;
  leftJoin(target: RelationshipExpression | Source, second?: Source | Condition): Query<Entity, Base> {
    return this.#join('left', target, second);
  }

  /** Adds terms to sort by. A bare expression is ascending. */
  orderBy(...terms: (Typed | Ordering)[]): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.orderBy = this.#state.orderBy.concat(terms.map(orderingNode));
    return next;
  }

  /** Returns at most so many objects, however many rows a join gives each. */
  limit(count: number): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.limit = checkCount(count, 'limit()');
    return next;
  }

  /** Skips so many objects. */
  offset(count: number): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.offset = checkCount(count, 'offset()');
    return next;
  }

  /** Loads relationships and deferred columns too, so that they can be read without `await`. */
  with<const Spec extends LoadSpec<Base> & SubclassSpec>(spec: Spec): Query<Loaded<Entity, Spec>, Base> {
    const next = this.#copy<Loaded<Entity, Spec>>();
    next.#state.plan = mergePlans(this.#state.plan, parseLoadSpec(this.#state.mapper, spec));
    return next;
  }

  /** Loads only these columns, with the keys. Reading another throws, until `session.load` fetches it. */
  select(...columns: ColumnName<Base>[]): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.only = [...(this.#state.only ?? []), ...columns.map((key) => this.#state.mapper.columnAttribute(key))];
    return next;
  }

  /** Outer-joins the tables of subclasses, so that conditions can use their columns and one statement reads them. */
  withPolymorphic(subclasses: readonly ClassOf<Base>[]): Query<Entity, Base> {
    const { mapper } = this.#state;
    const next = this.#copy();
    const added = subclasses.map((subclass) => subclassOf(mapper, subclass, 'withPolymorphic()'));
    next.#state.subclasses = [
      ...(this.#state.subclasses ?? []),
      ...added.filter(({ space }) => space === mapper.space),
    ];
    return next;
  }

  /** Locks the rows until the session commits or rolls back. On SQLite it takes the write lock. */
  forUpdate(options: LockOptions = {}): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.lock = select().forUpdate(options).node.lock;
    return next;
  }

  /** Leaves out the global criteria with these names, or with no names all of them, for this query and its `with`. */
  withoutCriteria(...names: string[]): Query<Entity, Base> {
    const { excluded = [] } = this.#state;
    const next = this.#copy();
    next.#state.excluded = names.length === 0 || excluded === true ? true : [...excluded, ...names];
    return next;
  }

  /** Lets `update` or `delete` run without a `where`. */
  allRows(): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.allRows = true;
    return next;
  }

  /** Resolves to all the objects. */
  all(): Promise<Entity[]> {
    return this.#run(selectEntities) as Promise<Entity[]>;
  }

  /** Resolves to the first object, or null. */
  async first(): Promise<Entity | null> {
    return (await this.#atMost(1))[0] ?? null;
  }

  /** Resolves to the only object. It throws if there is none, or more than one. */
  async one(): Promise<Entity> {
    const found = await this.oneOrNull();
    if (found === null) throw new NoResultError(this.#state.mapper.name);
    return found;
  }

  /** Resolves to the only object, or null. It throws if there is more than one. */
  async oneOrNull(): Promise<Entity | null> {
    const found = await this.#atMost(2);
    if (found.length > 1) throw new MultipleResultsError(this.#state.mapper.name);
    return found[0] ?? null;
  }

  /** Resolves to the number of objects that `all` would give. */
  count(): Promise<number> {
    return this.#run(countEntities);
  }

  /** Resolves to whether `all` would give any. */
  exists(): Promise<boolean> {
    return this.#run(anyEntity);
  }

  /** Resolves to one page, found by the values that the query sorts by and not by an offset. */
  page(options: PageOptions): Promise<Page<Entity>> {
    return this.#run((unit, state) => selectPage(unit, state, options)) as Promise<Page<Entity>>;
  }

  /** Yields the objects in flat memory: the session keeps only those that the program holds or has changed. */
  stream(options: { readonly batchSize?: number } = {}): AsyncGenerator<Entity, void, undefined> {
    return streamEntities(this.#unit, this.#state, options.batchSize) as AsyncGenerator<Entity, void, undefined>;
  }

  /** Resolves to the objects whose rows a select or raw SQL returns, in its order. It must return their keys. */
  fromStatement(statement: Executable): Promise<Entity[]> {
    return this.#run((unit, state) => selectFromStatement(unit, state, statement)) as Promise<Entity[]>;
  }

  /** Updates the matching rows at once, and resolves to their number. */
  update(values: ColumnValues<Base>, options: BulkOptions = {}): Promise<number> {
    return this.#run((unit, state) => updateMatching(unit, state, values, options.synchronize));
  }

  /** Deletes the matching rows at once, and resolves to their number. Only the database's own cascades apply. */
  delete(options: BulkOptions = {}): Promise<number> {
    return this.#run((unit, state) => deleteMatching(unit, state, options.synchronize));
  }

  #copy<Next = Entity>(): Query<Next, Base> {
    return new Query(this.#unit, copyQueryState(this.#state));
  }

  #run<Result>(work: (unit: UnitOfWork, state: QueryState) => Promise<Result>): Promise<Result> {
    return inTurn(this.#unit, () => work(this.#unit, this.#state));
  }

  #atMost(count: number): Promise<Entity[]> {
    return this.limit(Math.min(this.#state.limit ?? count, count)).all();
  }

  #join(kind: 'inner' | 'left', target: unknown, second: unknown): Query<Entity, Base> {
    const next = this.#copy();
    const along = target instanceof RelationshipExpression;
    const joins = along
      ? joinRelationship(kind, target, second)
      : joinSource(kind, target, conditionNode(second, 'A join'));
    const taken = [
      ...this.#state.mapper.tables.map(({ table }) => table.name),
      ...this.#state.joins.map(({ source }) => qualifierOf(source)),
    ];
    const clash = joins.map(({ source }) => qualifierOf(source)).find((name) => taken.includes(name));
    if (clash) {
      throw new StatementError(
        `The query already reads ${clash}. Name the second use, as in join(relationship, alias(Class, 'other')).`,
      );
    }
    next.#state.joins = [...this.#state.joins, ...joins];
    next.#state.fansOut ||= !along || (target.attribute as RelationshipAttribute).role === 'members';
    return next;
  }
}

/** The part of a `with` that is for objects of subclasses only. */
export type SubclassSpec = Pick<LoadOptions, '$subclasses'>;

/** A query for the members of one object's collection. */
export function membersQuery(
  unit: UnitOfWork,
  owner: InstanceState,
  relationship: RelationshipAttribute,
): Query<object> {
  return new Query(unit, {
    ...newQueryState(relationship.target),
    belongsTo: () => memberCondition(owner, relationship),
  });
}
