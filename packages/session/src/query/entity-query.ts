import {
  type Condition,
  conditionNode,
  type Executable,
  InvalidValueError,
  type LockOptions,
  type Source,
  StatementError,
  select,
  type Typed,
} from '@athanor/core';
import { allOf, type Ordering, orderingNode, qualifierOf } from '@athanor/core/internal';
import { refuseOtherCopy } from '@athanor/events/internal';
import type { ClassOf, Loaded, LoadSpec, RelationshipAttribute, RelationshipExpression } from '@athanor/mapper';
import {
  type InstanceState,
  joinRelationship,
  joinSource,
  memberCondition,
  RelationshipOperand,
} from '@athanor/mapper/internal';
import { MultipleResultsError, NoResultError } from '../base/errors.js';
import { deleteMatching, updateMatching } from '../bulk/update-and-delete.js';
import {
  type BulkOptions,
  type ColumnName,
  type ColumnValues,
  type Page,
  type PageOptions,
  Query,
  type SubclassSpec,
} from '../contracts/query.js';
import { mergePlans, parseLoadSpec, subclassOf } from '../sql/load-plan.js';
import { copyQueryState, newQueryState, type QueryState } from '../sql/query-state.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { selectFromStatement } from './from-statement.js';
import { selectPage } from './page.js';
import { anyEntity, countEntities, selectEntities } from './run-query.js';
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

  where(condition: Condition): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.where = allOf(this.#state.where, conditionNode(condition, 'where()'));
    return next;
  }

  join(target: RelationshipExpression | Source, second?: Source | Condition): Query<Entity, Base> {
    return this.#join('inner', target, second);
  }

  leftJoin(target: RelationshipExpression | Source, second?: Source | Condition): Query<Entity, Base> {
    return this.#join('left', target, second);
  }

  orderBy(...terms: (Typed | Ordering)[]): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.orderBy = this.#state.orderBy.concat(terms.map(orderingNode));
    return next;
  }

  limit(count: number): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.limit = checkCount(count, 'limit()');
    return next;
  }

  offset(count: number): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.offset = checkCount(count, 'offset()');
    return next;
  }

  with<const Spec extends LoadSpec<Base> & SubclassSpec>(spec: Spec): Query<Loaded<Entity, Spec>, Base> {
    const next = this.#copy<Loaded<Entity, Spec>>();
    next.#state.plan = mergePlans(this.#state.plan, parseLoadSpec(this.#state.mapper, spec));
    return next;
  }

  select(...columns: ColumnName<Base>[]): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.only = [...(this.#state.only ?? []), ...columns.map((key) => this.#state.mapper.columnAttribute(key))];
    return next;
  }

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

  forUpdate(options: LockOptions = {}): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.lock = select().forUpdate(options).node.lock;
    return next;
  }

  withoutCriteria(...names: string[]): Query<Entity, Base> {
    const { excluded = [] } = this.#state;
    const next = this.#copy();
    next.#state.excluded = names.length === 0 || excluded === true ? true : [...excluded, ...names];
    return next;
  }

  allRows(): Query<Entity, Base> {
    const next = this.#copy();
    next.#state.allRows = true;
    return next;
  }

  all(): Promise<Entity[]> {
    return this.#run(selectEntities) as Promise<Entity[]>;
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

  page(options: PageOptions): Promise<Page<Entity>> {
    return this.#run((unit, state) => selectPage(unit, state, options)) as Promise<Page<Entity>>;
  }

  stream(options: { readonly batchSize?: number } = {}): AsyncGenerator<Entity, void, undefined> {
    return streamEntities(this.#unit, this.#state, options.batchSize) as AsyncGenerator<Entity, void, undefined>;
  }

  fromStatement(statement: Executable): Promise<Entity[]> {
    return this.#run((unit, state) => selectFromStatement(unit, state, statement)) as Promise<Entity[]>;
  }

  update(values: ColumnValues<Base>, options: BulkOptions = {}): Promise<number> {
    return this.#run((unit, state) => updateMatching(unit, state, values, options.synchronize));
  }

  delete(options: BulkOptions = {}): Promise<number> {
    return this.#run((unit, state) => deleteMatching(unit, state, options.synchronize));
  }

  #copy<Next = Entity>(): EntityQuery<Next, Base> {
    return new EntityQuery(this.#unit, copyQueryState(this.#state));
  }

  #run<Result>(work: (unit: UnitOfWork, state: QueryState) => Promise<Result>): Promise<Result> {
    return this.#unit.gate.inTurn(() => work(this.#unit, this.#state));
  }

  #atMost(count: number): Promise<Entity[]> {
    return this.limit(Math.min(this.#state.limit ?? count, count)).all();
  }

  #join(kind: 'inner' | 'left', target: unknown, second: unknown): Query<Entity, Base> {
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
