import {
  type Condition,
  checkOptions,
  conditionNode,
  type Executable,
  InvalidValueError,
  type LockOptions,
  type Source,
  StatementError,
  select,
  type Typed,
} from '@athanor/core';
import { allOf, checkPerRow, type Ordering, orderingNode, projectionFrom, qualifierOf } from '@athanor/core/internal';
import { refuseOtherCopy } from '@athanor/events/internal';
import type { ClassOf, RelationshipAttribute, RelationshipExpression } from '@athanor/mapper';
import {
  type InstanceState,
  joinRelationship,
  joinSource,
  memberCondition,
  RelationshipOperand,
} from '@athanor/mapper/internal';
import { MultipleResultsError, NoResultError } from '../base/errors.js';
import { deleteMatching, updateMatching } from '../bulk/update-and-delete.js';
import { type BulkOptions, type ColumnValues, type Page, type PageOptions, Query } from '../contracts/query.js';
import { checkExcluded } from '../sql/criteria.js';
import { withImpliedSubclasses } from '../sql/implied-subclasses.js';
import { mergePlans, parseLoadSpec, subclassOf } from '../sql/load-plan.js';
import { copyQueryState, newQueryState, type QueryState } from '../sql/query-state.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { selectFromStatement } from './from-statement.js';
import { selectPage } from './page.js';
import { selectResults } from './results.js';
import { anyEntity, countEntities } from './run-query.js';
import { streamEntities } from './stream.js';

function checkCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new InvalidValueError(`${method} takes a whole number of 0 or more.`);
}

/** Gathers what a query is told, and hands it to the module that runs it. */
export class EntityQuery<Entity, Base = Entity> extends Query<Entity, Base> {
  readonly #unit: UnitOfWork;
  readonly #state: QueryState;

  constructor(unit: UnitOfWork, state: QueryState) {
    super();
    this.#unit = unit;
    this.#state = state;
  }

  where(condition: unknown): this {
    const next = this.#copy();
    next.#state.where = allOf(this.#state.where, conditionNode(condition, 'where()'));
    return next;
  }

  join(target: RelationshipExpression | Source, second?: Source | Condition): this {
    return this.#join('inner', target, second);
  }

  // The methods that change the type of the results return `never`, which fits whatever `Query` promises.
  leftJoin(target: unknown, second?: unknown): never {
    return this.#join('left', target, second) as never;
  }

  orderBy(...terms: (Typed | Ordering)[]): this {
    const next = this.#copy();
    next.#state.orderBy = this.#state.orderBy.concat(terms.map(orderingNode));
    return next;
  }

  limit(count: number): this {
    const next = this.#copy();
    next.#state.limit = checkCount(count, 'limit()');
    return next;
  }

  offset(count: number): this {
    const next = this.#copy();
    next.#state.offset = checkCount(count, 'offset()');
    return next;
  }

  with(spec: object): never {
    const next = this.#copy();
    next.#state.plan = mergePlans(this.#state.plan, parseLoadSpec(this.#state.mapper, spec));
    return next as never;
  }

  select(...columns: string[]): never {
    const next = this.#copy();
    next.#state.only = [...(this.#state.only ?? []), ...columns.map((key) => this.#state.mapper.columnAttribute(key))];
    return next as never;
  }

  annotate(values: object): never {
    const { annotations } = this.#state;
    const { keys, columns } = projectionFrom(values, 'annotate()');
    if (!keys) throw new StatementError('annotate() takes an object, as in { comments: Post.c.comments.count() }.');
    const repeated = keys.find((key) => annotations?.has(key));
    if (repeated) throw new StatementError(`The query has an annotation "${repeated}" already. Use another name.`);
    const added = keys.map((key, index) => [key, checkPerRow(columns[index]!, `The annotation ${key}`)] as const);
    const next = this.#copy();
    next.#state.annotations = new Map([...(annotations ?? []), ...added]);
    return next as never;
  }

  plain(): never {
    const next = this.#copy();
    next.#state.plain = true;
    return next as never;
  }

  withPolymorphic(subclasses: readonly ClassOf<Base>[]): this {
    const { mapper } = this.#state;
    const next = this.#copy();
    const added = subclasses.map((subclass) => subclassOf(mapper, subclass, 'withPolymorphic()'));
    next.#state.subclasses = [
      ...(this.#state.subclasses ?? []),
      ...added.filter(({ space }) => space === mapper.space),
    ];
    return next;
  }

  forUpdate(options: LockOptions = {}): this {
    const next = this.#copy();
    next.#state.lock = select().forUpdate(options).node.lock;
    return next;
  }

  withoutCriteria(...names: string[]): this {
    const { excluded = [] } = this.#state;
    checkExcluded(names);
    const next = this.#copy();
    next.#state.excluded = names.length === 0 || excluded === true ? true : [...excluded, ...names];
    return next;
  }

  allRows(): this {
    const next = this.#copy();
    next.#state.allRows = true;
    return next;
  }

  all(): Promise<Entity[]> {
    return this.#run(selectResults) as Promise<Entity[]>;
  }

  async first(): Promise<Entity | null> {
    return (await this.#atMost(1))[0] ?? null;
  }

  async one(): Promise<Entity> {
    const found = await this.oneOrNull();
    if (found === null) throw new NoResultError(this.#state.mapper.name);
    return found;
  }

  async oneOrNull(): Promise<Entity | null> {
    const found = await this.#atMost(2);
    if (found.length > 1) throw new MultipleResultsError(this.#state.mapper.name);
    return found[0] ?? null;
  }

  count(): Promise<number> {
    return this.#run(countEntities);
  }

  exists(): Promise<boolean> {
    return this.#run(anyEntity);
  }

  page(options: PageOptions): Promise<Required<Page<Entity>>> {
    return this.#run((unit, state) => selectPage(unit, state, options)) as Promise<Required<Page<Entity>>>;
  }

  stream(options: { readonly batchSize?: number } = {}): AsyncGenerator<Entity, void, undefined> {
    checkOptions('stream()', options, ['batchSize']);
    return streamEntities(this.#unit, withImpliedSubclasses(this.#state), options.batchSize) as AsyncGenerator<
      Entity,
      void,
      undefined
    >;
  }

  fromStatement(statement: Executable): Promise<Entity[]> {
    return this.#run((unit, state) => selectFromStatement(unit, state, statement)) as Promise<Entity[]>;
  }

  async update(values: ColumnValues<Base>, options: BulkOptions = {}): Promise<number> {
    checkOptions('update()', options, ['synchronize']);
    return this.#run((unit, state) => updateMatching(unit, state, values, options.synchronize));
  }

  async delete(options: BulkOptions = {}): Promise<number> {
    checkOptions('delete()', options, ['synchronize']);
    return this.#run((unit, state) => deleteMatching(unit, state, options.synchronize));
  }

  #copy(): this {
    return new EntityQuery(this.#unit, copyQueryState(this.#state)) as this;
  }

  #run<Result>(work: (unit: UnitOfWork, state: QueryState) => Promise<Result>): Promise<Result> {
    return this.#unit.gate.inTurn(() => work(this.#unit, withImpliedSubclasses(this.#state)));
  }

  #atMost(count: number): Promise<Entity[]> {
    return this.limit(Math.min(this.#state.limit ?? count, count)).all();
  }

  #join(kind: 'inner' | 'left', target: unknown, second: unknown): this {
    const next = this.#copy();
    refuseOtherCopy(target);
    const along = target instanceof RelationshipOperand;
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

/** A query for the members of one object's collection. */
export function membersQuery(
  unit: UnitOfWork,
  owner: InstanceState,
  relationship: RelationshipAttribute,
): Query<object> {
  return new EntityQuery(unit, {
    ...newQueryState(relationship.target),
    belongsTo: () => memberCondition(owner, relationship),
  });
}
