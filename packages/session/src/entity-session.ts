import { checkOptions, type Executable, type MaybePromise, type Rows, select } from '@athanor/core';
import { toRows } from '@athanor/core/internal';
import { type Dispatcher, dispatcher } from '@athanor/events';
import { markAsOurs } from '@athanor/events/internal';
import type { ClassOf, Loaded, LoadSpec, Mapper } from '@athanor/mapper';
import { bindClass, type InstanceState, peekState, stateOf } from '@athanor/mapper/internal';
import type { Origin } from './base/origin.js';
import { insertMany, upsertMany } from './bulk/insert.js';
import type { CriterionInput, CriterionOptions } from './contracts/criteria.js';
import type { SessionEvents } from './contracts/events.js';
import type { Plan } from './contracts/plan.js';
import type { Query, SubclassSpec } from './contracts/query.js';
import {
  type Conflict,
  type EntityOf,
  type GetOptions,
  type PrimaryKey,
  Session,
  type SessionExecuteOptions,
  type UpsertOptions,
  type ValuesFor,
} from './contracts/session.js';
import { flush, preview } from './flush/flush.js';
import { takeInput } from './input/assign.js';
import { getOrCreate } from './objects/get-or-create.js';
import { keyValues } from './objects/keys.js';
import { merge } from './objects/merge.js';
import { findConflicts, rowExists } from './objects/probes.js';
import { load, refresh, refreshCascade } from './objects/refresh.js';
import { EntityQuery } from './query/entity-query.js';
import { runStatement } from './query/execute.js';
import { getEntity } from './query/run-query.js';
import { insertedObjects, upsertReturning } from './query/written-objects.js';
import { addCriterion, checkExcluded } from './sql/criteria.js';
import { parseLoadSpec } from './sql/load-plan.js';
import { newQueryState } from './sql/query-state.js';
import type { UnitSettings } from './state/settings.js';
import { checkMayEnd, close, finishCommit, prepareCommit, rollback } from './transaction/boundaries.js';
import { warnOfLostChanges } from './transaction/lost-changes.js';
import { savepoint } from './transaction/savepoint.js';
import { add, checkMember, expunge, expungeAll, markForDeletion } from './unit/attach.js';
import { dirtyStates } from './unit/dirty.js';
import { expire } from './unit/expire.js';
import { admitClass } from './unit/late-classes.js';
import type { DatabaseContext, UnitOfWork } from './unit/unit-of-work.js';
import { WiredUnit } from './wired-unit.js';

/** Gives the package's own code the state behind a session. */
export let unitOf: (session: EntitySession) => UnitOfWork;

const entitiesOf = (states: Iterable<InstanceState>): ReadonlySet<object> =>
  new Set(Array.from(states, ({ entity }) => entity));

/** Checks the arguments of each call, gives it its turn, and hands it to the module that does the work. */
export class EntitySession extends Session {
  readonly #unit: UnitOfWork;

  static {
    unitOf = (session) => session.#unit;
    markAsOurs(EntitySession.prototype);
  }

  constructor(db: DatabaseContext, settings: UnitSettings, origin: Origin | undefined) {
    super();
    this.#unit = new WiredUnit(this, db, settings, origin);
  }

  get [dispatcher](): Dispatcher<SessionEvents> {
    return this.#unit.ownEvents();
  }

  get tenant(): string | undefined {
    return this.#unit.settings.tenant;
  }

  get new(): ReadonlySet<object> {
    return entitiesOf(this.#unit.changes.unflushed.pending.toArray());
  }

  get dirty(): ReadonlySet<object> {
    return entitiesOf(dirtyStates(this.#unit));
  }

  get deleted(): ReadonlySet<object> {
    return entitiesOf([...this.#unit.changes.unflushed.doomed].filter(({ hasRow }) => hasRow));
  }

  has(entity: object): boolean {
    const state = peekState(entity);
    return state?.tracker === this.#unit && state.status !== 'deleted';
  }

  add(entity: unknown): never {
    add(this.#unit, stateOf(entity, 'session.add()'));
    return entity as never;
  }

  addAll(entities: Iterable<unknown>): void {
    for (const state of Array.from(entities, (entity) => stateOf(entity, 'session.addAll()'))) add(this.#unit, state);
  }

  delete(entity: object): void {
    markForDeletion(this.#unit, stateOf(entity, 'session.delete()'));
  }

  expunge(entity: object): void {
    expunge(this.#unit, stateOf(entity, 'session.expunge()'));
  }

  clear(): void {
    expungeAll(this.#unit);
  }

  expire(...given: unknown[]): void {
    const unit = this.#unit;
    const state = given.length === 0 ? undefined : stateOf(given[0], 'session.expire()');
    unit.gate.checkUsable();
    if (state) checkMember(unit, state, 'expired');
    expire(unit, state ? refreshCascade(unit, state) : unit.identity.states(), 'program');
  }

  query<Entity>(entityClass: ClassOf<Entity>): Query<Entity> {
    return new EntityQuery(this.#unit, newQueryState(this.#mapper(entityClass, 'session.query()')));
  }

  get<Entity, const Spec extends LoadSpec<Entity> & SubclassSpec = Record<never, never>>(
    entityClass: ClassOf<Entity>,
    key: PrimaryKey,
    options?: GetOptions<Spec>,
  ): Promise<([keyof Spec] extends [never] ? Entity : Loaded<Entity, Spec>) | null> {
    return this.#unit.gate.inTurn(() => {
      const query = newQueryState(this.#mapper(entityClass, 'session.get()'));
      if (options) checkOptions('session.get()', options, ['with', 'forUpdate', 'withoutCriteria']);
      if (options?.with) query.plan = parseLoadSpec(query.mapper, options.with);
      if (options?.forUpdate)
        query.lock = select().forUpdate(options.forUpdate === true ? {} : options.forUpdate).node.lock;
      query.excluded = checkExcluded(options?.withoutCriteria);
      return getEntity(this.#unit, query, keyValues(query.mapper, key));
    }) as never;
  }

  getOrCreate<Class extends ClassOf>(
    entityClass: Class,
    values: Partial<ValuesFor<Class>>,
    rest: Partial<ValuesFor<Class>> | (() => Partial<ValuesFor<Class>>) = {},
  ): Promise<EntityOf<Class>> {
    return this.#unit.gate.inTurn(() =>
      getOrCreate(this.#unit, this.#mapper(entityClass, 'session.getOrCreate()'), values, rest),
    ) as never;
  }

  create<Entity>(entityClass: ClassOf<Entity>, input: unknown, spec: object): Promise<Entity> {
    return this.#unit.gate.inTurn(() =>
      takeInput(this.#unit, this.#mapper(entityClass, 'session.create()'), undefined, input, spec),
    ) as Promise<Entity>;
  }

  assign<Entity extends object>(entity: Entity, input: unknown, spec: object): Promise<Entity> {
    return this.#unit.gate.inTurn(() => {
      const state = stateOf(entity, 'session.assign()');
      return takeInput(this.#unit, state.mapper, state, input, spec);
    }) as Promise<Entity>;
  }

  load(input: object, spec?: object): Promise<never> {
    return this.#unit.gate.inTurn(async () => {
      const many = typeof input === 'object' && input !== null && Symbol.iterator in input && !peekState(input);
      const entities = many ? [...(input as Iterable<object>)] : [input];
      await load(
        this.#unit,
        entities.map((entity) => stateOf(entity, 'session.load()')),
        spec,
      );
      return (many ? entities : input) as never;
    });
  }

  refresh(entity: object, options: { readonly discard?: boolean } = {}): Promise<void> {
    return this.#unit.gate.inTurn(() => {
      checkOptions('session.refresh()', options, ['discard']);
      return refresh(this.#unit, stateOf(entity, 'session.refresh()'), options.discard === true);
    });
  }

  merge<Entity extends object>(entity: Entity): Promise<Entity> {
    return this.#unit.gate.inTurn(() => merge(this.#unit, stateOf(entity, 'session.merge()'))) as Promise<Entity>;
  }

  exists(entity: object): Promise<boolean> {
    return this.#unit.gate.inTurn(() => rowExists(this.#unit, stateOf(entity, 'session.exists()')));
  }

  conflicts(entity: object): Promise<Conflict[]> {
    return this.#unit.gate.inTurn(() => findConflicts(this.#unit, stateOf(entity, 'session.conflicts()')));
  }

  insert(
    entityClass: ClassOf,
    rows: Iterable<unknown>,
    options: { readonly returning?: boolean } = {},
  ): Promise<never> {
    return this.#unit.gate.inTurn(async () => {
      checkOptions('session.insert()', options, ['returning']);
      const mapper = this.#mapper(entityClass, 'session.insert()');
      const inserted = await insertMany(this.#unit, mapper, rows);
      return (options.returning ? await insertedObjects(this.#unit, mapper, inserted) : inserted.length) as never;
    });
  }

  upsert(entityClass: ClassOf, rows: Iterable<unknown>, options: UpsertOptions = {}): Promise<never> {
    return this.#unit.gate.inTurn(() => {
      checkOptions('session.upsert()', options, ['on', 'update', 'returning']);
      const upsert = options.returning ? upsertReturning : upsertMany;
      return upsert(this.#unit, this.#mapper(entityClass, 'session.upsert()'), rows, options) as Promise<never>;
    });
  }

  execute<Row>(statement: Executable<Row>, options: SessionExecuteOptions = {}): Promise<Rows<Row>> {
    return this.#unit.gate.inTurn(async () =>
      toRows(await runStatement(this.#unit, statement, options), statement.node),
    );
  }

  addCriterion(entityClass: ClassOf, condition: CriterionInput, options: CriterionOptions = {}): () => void {
    return addCriterion(this.#unit.db.catalog, this.#unit.ownCriteria(), entityClass, condition, options);
  }

  plan(): Promise<Plan> {
    return this.#unit.gate.inTurn(() => preview(this.#unit));
  }

  planDelete(entity: object): Promise<Plan> {
    return this.#unit.gate.inTurn(() => {
      const state = stateOf(entity, 'session.planDelete()');
      checkMember(this.#unit, state, 'deleted');
      return preview(this.#unit, state);
    });
  }

  flush(): Promise<void> {
    return this.#unit.gate.inTurn(() => flush(this.#unit, 'all'));
  }

  commit(): Promise<void> {
    return this.#unit.gate.inTurn(() => {
      checkMayEnd(this.#unit, 'commit');
      return prepareCommit(this.#unit).then(() => finishCommit(this.#unit));
    });
  }

  rollback(): Promise<void> {
    return this.#unit.gate.inAnyTurn(() => {
      this.#unit.gate.checkOpen();
      checkMayEnd(this.#unit, 'roll back');
      return rollback(this.#unit);
    });
  }

  savepoint<Result>(callback: (session: Session) => MaybePromise<Result>): Promise<Result> {
    return this.#unit.gate.inTurn(() => savepoint(this.#unit, () => callback(this)));
  }

  close(): Promise<void> {
    return this.#unit.gate.inAnyTurn(() => {
      checkMayEnd(this.#unit, 'close');
      warnOfLostChanges(this.#unit);
      return close(this.#unit);
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #mapper(entityClass: unknown, subject: string): Mapper {
    return admitClass(this.#unit, bindClass(entityClass, subject));
  }
}
