import { type Executable, type LockOptions, type MaybePromise, type Rows, select } from '@athanor/core';
import { toRows } from '@athanor/core/internal';
import { Dispatcher, dispatcher } from '@athanor/events';
import type { ClassOf, InstanceState, Loaded, LoadSpec, Mapper } from '@athanor/mapper';
import { bindClass, peekState, stateOf } from '@athanor/mapper/internal';
import { insertMany, type UpsertOptions, upsertMany } from './bulk/insert.js';
import { SESSION_EVENTS, type SessionEvents } from './events.js';
import { flush, preview } from './flush/flush.js';
import type { Plan } from './flush/plan.js';
import { parseLoadSpec } from './load/load-plan.js';
import { getOrCreate } from './objects/get-or-create.js';
import { keyValues } from './objects/keys.js';
import { merge } from './objects/merge.js';
import { type Conflict, findConflicts, rowExists } from './objects/probes.js';
import { expire, load, refresh, refreshCascade } from './objects/refresh.js';
import { addCriterion, type CriterionInput, type CriterionOptions } from './query/criteria.js';
import { runStatement, type SessionExecuteOptions } from './query/execute.js';
import { type ColumnName, Query, type SubclassSpec } from './query/query.js';
import { newQueryState } from './query/query-state.js';
import { getEntity } from './query/run-query.js';
import { checkMayEnd, close, finishCommit, prepareCommit, rollback, savepoint } from './transaction/boundaries.js';
import { checkOpen, checkUsable, inAnyTurn, inTurn } from './transaction/turns.js';
import { add, checkMember, expunge, expungeAll, markForDeletion } from './unit/attach.js';
import { dirtyStates } from './unit/dirty.js';
import { type DatabaseContext, UnitOfWork, type UnitSettings } from './unit/unit-of-work.js';

/** A primary key: one value, or for a composite key an array or an object by attribute name. */
export type PrimaryKey = string | number | bigint | boolean | object;

/** The options of `session.get`. */
export interface GetOptions<Spec> {
  readonly with?: Spec;
  /** Locks the row, and so always reads it. */
  readonly forUpdate?: boolean | LockOptions;
  /** Leaves out all global criteria, or those with these names. */
  readonly withoutCriteria?: true | readonly string[];
}

/** What a class's constructor takes, or else any of its objects' columns. */
export type ValuesFor<Class extends ClassOf> = Class extends abstract new (
  init: infer Init,
) => infer Entity
  ? Init extends object
    ? Init
    : Partial<Pick<Entity, ColumnName<Entity>>>
  : Partial<Pick<InstanceType<Class>, ColumnName<InstanceType<Class>>>>;

type EntityOf<Class> = Class extends ClassOf<infer Entity> ? Entity : never;

/** Gives the package's own code the state behind a session. */
export let unitOf: (session: Session) => UnitOfWork;

const entitiesOf = (states: Iterable<InstanceState>): ReadonlySet<object> =>
  new Set(Array.from(states, ({ entity }) => entity));

/** A unit of work: one object for each row that it has read, and the changes to write. Calls made together take turns. */
export class Session {
  readonly #unit: UnitOfWork;

  static {
    unitOf = (session) => session.#unit;
  }

  /** @internal */
  constructor(db: DatabaseContext, settings: UnitSettings) {
    this.#unit = new UnitOfWork(this, db, settings);
  }

  get [dispatcher](): Dispatcher<SessionEvents> {
    const unit = this.#unit;
    if (unit.events === unit.db.events)
      unit.events = new Dispatcher<SessionEvents>(unit.db.events).only(SESSION_EVENTS);
    return unit.events;
  }

  /** The tenant that it was opened for. */
  get tenant(): string | undefined {
    return this.#unit.settings.tenant;
  }

  /** The objects that the next flush will insert, unless they turn out to be orphans. */
  get new(): ReadonlySet<object> {
    return entitiesOf(this.#unit.changes.pending.toArray());
  }

  /** The stored objects with a changed column or collection. */
  get dirty(): ReadonlySet<object> {
    return entitiesOf(dirtyStates(this.#unit));
  }

  /** The stored objects that `delete` has marked. `plan()` tells what goes with them. */
  get deleted(): ReadonlySet<object> {
    return entitiesOf([...this.#unit.changes.doomed].filter(({ hasRow }) => hasRow));
  }

  /** Whether an object is pending or persistent in this session. */
  has(entity: object): boolean {
    const state = peekState(entity);
    return state?.tracker === this.#unit && state.status !== 'deleted';
  }

  /** Has a new object inserted, or takes up a detached one, with all that it leads to. It also undoes a `delete` that is not yet flushed. */
  add<Entity extends object>(entity: Entity): Entity {
    add(this.#unit, stateOf(entity, 'session.add()'));
    return entity;
  }

  /** Adds each of the objects. */
  addAll(entities: Iterable<object>): void {
    for (const state of Array.from(entities, (entity) => stateOf(entity, 'session.addAll()'))) add(this.#unit, state);
  }

  /** Has an object deleted by the next flush, which decides what cascades. A pending object's insert is cancelled. */
  delete(entity: object): void {
    markForDeletion(this.#unit, stateOf(entity, 'session.delete()'));
  }

  /** Lets go of an object. Its changes stay on it, and are not written. */
  expunge(entity: object): void {
    expunge(this.#unit, stateOf(entity, 'session.expunge()'));
  }

  /** Lets go of all objects. The transaction goes on. */
  clear(): void {
    expungeAll(this.#unit);
  }

  /** Marks an object as stale and unloads its collections, or with no argument all objects. Unflushed changes stay. */
  expire(entity?: object): void;
  expire(...given: unknown[]): void {
    const unit = this.#unit;
    const state = given.length === 0 ? undefined : stateOf(given[0], 'session.expire()');
    checkUsable(unit);
    if (state) checkMember(unit, state, 'expired');
    expire(unit, state ? refreshCascade(unit, state) : unit.identity.states());
  }

  /** Begins a query for objects of a class. */
  query<Entity>(entityClass: ClassOf<Entity>): Query<Entity> {
    return new Query(this.#unit, newQueryState(this.#mapper(entityClass, 'session.query()')));
  }

  /** Resolves to the object with a key, or null. One that the session holds and that is not stale takes no statement. */
  get<Entity, const Spec extends LoadSpec<Entity> & SubclassSpec = Record<never, never>>(
    entityClass: ClassOf<Entity>,
    key: PrimaryKey,
    options?: GetOptions<Spec>,
  ): Promise<([keyof Spec] extends [never] ? Entity : Loaded<Entity, Spec>) | null> {
    return inTurn(this.#unit, () => {
      const query = newQueryState(this.#mapper(entityClass, 'session.get()'));
      if (options?.with) query.plan = parseLoadSpec(query.mapper, options.with);
      if (options?.forUpdate)
        query.lock = select().forUpdate(options.forUpdate === true ? {} : options.forUpdate).node.lock;
      query.excluded = options?.withoutCriteria;
      return getEntity(this.#unit, query, keyValues(query.mapper, key));
    }) as never;
  }

  /**
   * Resolves to the object with these values, inserting it with `rest` too if there is none.
   * Where a unique key covers the values, it is safe against another writer doing the same.
   */
  getOrCreate<Class extends ClassOf>(
    entityClass: Class,
    values: Partial<ValuesFor<Class>>,
    rest: Partial<ValuesFor<Class>> | (() => Partial<ValuesFor<Class>>) = {},
  ): Promise<EntityOf<Class>> {
    return inTurn(this.#unit, () =>
      getOrCreate(this.#unit, this.#mapper(entityClass, 'session.getOrCreate()'), values, rest),
    ) as never;
  }

  /** Loads relationships and deferred columns for objects that the session holds. With no spec, it loads all their columns. */
  load<Entity extends object, const Spec extends LoadSpec<Entity> & SubclassSpec = Record<never, never>>(
    entities: Iterable<Entity>,
    spec?: Spec,
  ): Promise<Loaded<Entity, Spec>[]>;
  load<Entity extends object, const Spec extends LoadSpec<Entity> & SubclassSpec = Record<never, never>>(
    entity: Entity,
    spec?: Spec,
  ): Promise<Loaded<Entity, Spec>>;
  load(input: object, spec?: object): Promise<unknown> {
    return inTurn(this.#unit, async () => {
      const many = typeof input === 'object' && input !== null && Symbol.iterator in input && !peekState(input);
      const entities = many ? [...(input as Iterable<object>)] : [input];
      await load(
        this.#unit,
        entities.map((entity) => stateOf(entity, 'session.load()')),
        spec,
      );
      return many ? entities : input;
    });
  }

  /** Reads an object and its loaded collections again. Its changes are flushed first, or with `discard` its columns' are dropped. */
  refresh(entity: object, options: { readonly discard?: boolean } = {}): Promise<void> {
    return inTurn(this.#unit, () =>
      refresh(this.#unit, stateOf(entity, 'session.refresh()'), options.discard === true),
    );
  }

  /** Copies an object from outside, and all that it leads to, onto the session's objects with the same keys, or onto new ones. */
  merge<Entity extends object>(entity: Entity): Promise<Entity> {
    return inTurn(this.#unit, () => merge(this.#unit, stateOf(entity, 'session.merge()'))) as Promise<Entity>;
  }

  /** Asks the database whether it has a row with the object's key. It does not flush. */
  exists(entity: object): Promise<boolean> {
    return inTurn(this.#unit, () => rowExists(this.#unit, stateOf(entity, 'session.exists()')));
  }

  /** Resolves to the unique keys that saving the object would break. It does not flush. */
  conflicts(entity: object): Promise<Conflict[]> {
    return inTurn(this.#unit, () => findConflicts(this.#unit, stateOf(entity, 'session.conflicts()')));
  }

  /** Inserts rows at once, by attribute name and without making objects. Resolves to their number. */
  insert<Class extends ClassOf>(entityClass: Class, rows: Iterable<ValuesFor<Class>>): Promise<number> {
    return inTurn(this.#unit, () => insertMany(this.#unit, this.#mapper(entityClass, 'session.insert()'), rows));
  }

  /** Inserts rows at once, and updates those that exist. */
  upsert<Class extends ClassOf>(
    entityClass: Class,
    rows: Iterable<ValuesFor<Class>>,
    options: UpsertOptions<ColumnName<EntityOf<Class>>> = {},
  ): Promise<void> {
    return inTurn(this.#unit, () =>
      upsertMany(this.#unit, this.#mapper(entityClass, 'session.upsert()'), rows, options),
    );
  }

  /** Flushes, and runs a statement in the session's transaction. Objects are not brought into line with what it writes. */
  execute<Row>(statement: Executable<Row>, options: SessionExecuteOptions = {}): Promise<Rows<Row>> {
    return inTurn(this.#unit, async () => toRows(await runStatement(this.#unit, statement, options), statement.node));
  }

  /** Adds a condition to every statement of this session that reads a class. Returns the function that removes it. */
  addCriterion(entityClass: ClassOf, condition: CriterionInput, options: CriterionOptions = {}): () => void {
    this.#unit.criteria ??= new Set();
    return addCriterion(this.#unit.criteria, entityClass, condition, options);
  }

  /** Resolves to what a flush would do now. It may load, and never writes. */
  plan(): Promise<Plan> {
    return inTurn(this.#unit, () => preview(this.#unit));
  }

  /** Resolves to what a flush would do if the object were deleted too, and leaves the session as it was. */
  planDelete(entity: object): Promise<Plan> {
    return inTurn(this.#unit, () => {
      const state = stateOf(entity, 'session.planDelete()');
      checkMember(this.#unit, state, 'deleted');
      return preview(this.#unit, state);
    });
  }

  /** Writes the changes, without committing them. */
  flush(): Promise<void> {
    return inTurn(this.#unit, () => flush(this.#unit, 'all'));
  }

  /** Flushes and commits. The objects stay readable, and count as stale. */
  commit(): Promise<void> {
    return inTurn(this.#unit, () => {
      checkMayEnd(this.#unit, 'commit');
      return prepareCommit(this.#unit).then(() => finishCommit(this.#unit));
    });
  }

  /** Undoes all since the last commit, in the database and on the objects. */
  rollback(): Promise<void> {
    return inAnyTurn(this.#unit, () => {
      checkOpen(this.#unit);
      checkMayEnd(this.#unit, 'roll back');
      return rollback(this.#unit);
    });
  }

  /** Runs `callback` in a savepoint. If it throws, or its flush fails, its work is undone and the transaction goes on. */
  savepoint<Result>(callback: (session: Session) => MaybePromise<Result>): Promise<Result> {
    return inTurn(this.#unit, () => savepoint(this.#unit, () => callback(this)));
  }

  /** Rolls back what is not committed, and detaches every object. */
  close(): Promise<void> {
    return inAnyTurn(this.#unit, () => {
      checkMayEnd(this.#unit, 'close');
      return close(this.#unit);
    });
  }

  /** Closes it. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #mapper(entityClass: unknown, subject: string): Mapper {
    return this.#unit.db.catalog.include(bindClass(entityClass, subject));
  }
}
