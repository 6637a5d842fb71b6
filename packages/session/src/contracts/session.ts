import type { Executable, ExecuteOptions, LockOptions, MaybePromise, Rows } from '@athanor/core';
import { type Dispatcher, dispatcher } from '@athanor/events';
import type { ClassOf, InputSpec, Loaded, LoadSpec, NoOtherKeys } from '@athanor/mapper';
import type { CriterionInput, CriterionOptions } from './criteria.js';
import type { SessionEvents } from './events.js';
import type { Plan } from './plan.js';
import type { ColumnName, Query, SubclassSpec } from './query.js';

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

type Literal<Values> = Readonly<Record<string, Values>>;

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Whether a type like a literal's is rather one made from a class, as `Readonly<Post>` or `Omit<Post, 'id'>` is. */
type IsViewOfObject<Entity, Values> = [Extract<Values, PromiseLike<unknown> | ((...args: never) => unknown)>] extends [
  never,
]
  ? [Entity] extends [Iterable<unknown>]
    ? false
    : IsSame<Entity, Readonly<Entity>>
  : true;

/**
 * An object of a class, as an argument. The type of an object literal lets `Values` be inferred, and the compiler then
 * prints the sentence.
 */
type Constructed<Entity, Values, Probe = Literal<Values>> = [Values] extends [never]
  ? Entity | Probe
  : unknown extends Values
    ? Entity
    : IsViewOfObject<Entity, Values> extends true
      ? Entity
      : 'A session takes objects of a mapped class: write new Post({ … }), or use session.create() for the body of a request.';

export type EntityOf<Class> = Class extends ClassOf<infer Entity> ? Entity : never;

/** The options of `session.upsert`, by attribute name. */
export interface UpsertOptions<Key extends string = string> {
  /** The unique key that tells whether a row exists. The default is the primary key. */
  readonly on?: readonly Key[];
  /** What to set on a row that exists. The default is all that the rows give, and `[]` leaves such a row alone. */
  readonly update?: readonly Key[];
  /** Resolves to the rows' objects, in their order. One whose stored row a criterion hides is left out. */
  readonly returning?: boolean;
}

/** The options of `session.execute`. */
export interface SessionExecuteOptions extends Omit<ExecuteOptions, 'translate'> {
  /** Leaves out all global criteria, or those with these names. */
  readonly withoutCriteria?: true | readonly string[] | undefined;
}

/** A unique key on which an object clashes with a stored row. */
export interface Conflict {
  readonly table: string;
  /** The name that the constraint or index was declared with, if any. */
  readonly name: string | undefined;
  readonly attributes: readonly string[];
}

/** A unit of work: one object for each row that it has read, and the changes to write. Calls made together take turns. */
export abstract class Session {
  abstract readonly [dispatcher]: Dispatcher<SessionEvents>;

  /** The tenant that it was opened for. */
  abstract readonly tenant: string | undefined;

  /** The objects that the next flush will insert, unless they turn out to be orphans. */
  abstract readonly new: ReadonlySet<object>;

  /** The stored objects with a changed column or collection. */
  abstract readonly dirty: ReadonlySet<object>;

  /** The stored objects that `delete` has marked. `plan()` tells what goes with them. */
  abstract readonly deleted: ReadonlySet<object>;

  /** Whether an object is pending or persistent in this session. */
  abstract has(entity: object): boolean;

  /** Has a new object inserted, or takes up a detached one, with all that it leads to. It also undoes a `delete` that is not yet flushed. */
  abstract add<Entity extends object, Values = never>(entity: Constructed<Entity, Values>): Entity;

  /** Adds each of the objects. */
  abstract addAll<Values = never>(entities: Constructed<Iterable<object>, Values, Iterable<Literal<Values>>>): void;

  /** Has an object deleted by the next flush, which decides what cascades. A pending object's insert is cancelled. */
  abstract delete(entity: object): void;

  /** Lets go of an object. Its changes stay on it, and are not written. */
  abstract expunge(entity: object): void;

  /** Lets go of all objects. The transaction goes on. */
  abstract clear(): void;

  /** Marks an object as stale and unloads its collections, or with no argument all objects. Unflushed changes stay. */
  abstract expire(entity?: object): void;

  /** Begins a query for objects of a class. */
  abstract query<Entity, Fields = unknown>(
    entityClass: ClassOf<Entity> & { readonly $fields?: Fields },
  ): Query<Entity, Entity, { readonly $fields: Fields }>;

  /** Resolves to the object with a key, or null. One that the session holds and that is not stale takes no statement. */
  abstract get<Entity, const Spec extends LoadSpec<Entity> & SubclassSpec = Record<never, never>>(
    entityClass: ClassOf<Entity>,
    key: PrimaryKey,
    options?: GetOptions<Spec>,
  ): Promise<([keyof Spec] extends [never] ? Entity : Loaded<Entity, Spec>) | null>;

  /**
   * Resolves to the object with these values, inserting it with `rest` too if there is none.
   * Where a unique key covers the values, it is safe against another writer doing the same.
   */
  abstract getOrCreate<Class extends ClassOf>(
    entityClass: Class,
    values: Partial<ValuesFor<Class>>,
    rest?: Partial<ValuesFor<Class>> | (() => Partial<ValuesFor<Class>>),
  ): Promise<EntityOf<Class>>;

  /**
   * Makes an object from the body of a request, and adds it. The spec is an allow-list: any other key is refused with an
   * `InvalidInputError`, as is a wrong value or a key of a row that the session cannot see. Nothing has then changed.
   */
  abstract create<Entity, const Spec extends InputSpec<Entity>>(
    entityClass: ClassOf<Entity>,
    input: unknown,
    spec: Spec & NoOtherKeys<Spec, Entity>,
  ): Promise<Entity>;

  /** As `create`, for an object of the session. What the input leaves out stays as it is. */
  abstract assign<Entity extends object, const Spec extends InputSpec<NoInfer<Entity>>>(
    entity: Entity,
    input: unknown,
    spec: Spec & NoOtherKeys<Spec, Entity>,
  ): Promise<Entity>;

  /** Loads relationships and deferred columns for objects that the session holds. With no spec, it loads all their columns. */
  abstract load<Entity extends object, const Spec extends LoadSpec<Entity> & SubclassSpec = Record<never, never>>(
    entities: Iterable<Entity>,
    spec?: Spec,
  ): Promise<Loaded<Entity, Spec>[]>;
  abstract load<Entity extends object, const Spec extends LoadSpec<Entity> & SubclassSpec = Record<never, never>>(
    entity: Entity,
    spec?: Spec,
  ): Promise<Loaded<Entity, Spec>>;

  /** Reads an object and its loaded collections again. Its changes are flushed first, or with `discard` its columns' are dropped. */
  abstract refresh(entity: object, options?: { readonly discard?: boolean }): Promise<void>;

  /** Copies an object from outside, and all that it leads to, onto the session's objects with the same keys, or onto new ones. */
  abstract merge<Entity extends object>(entity: Entity): Promise<Entity>;

  /** Asks the database whether it has a row with the object's key. It does not flush. */
  abstract exists(entity: object): Promise<boolean>;

  /** Resolves to the unique keys that saving the object would break. It does not flush. */
  abstract conflicts(entity: object): Promise<Conflict[]>;

  /** Inserts rows at once, by attribute name and without making objects. Resolves to their number. */
  abstract insert<Class extends ClassOf>(
    entityClass: Class,
    rows: Iterable<ValuesFor<Class>>,
    options?: { readonly returning?: false },
  ): Promise<number>;
  /** With `returning`, it resolves to their objects, in the same order. */
  abstract insert<Class extends ClassOf>(
    entityClass: Class,
    rows: Iterable<ValuesFor<Class>>,
    options: { readonly returning: true },
  ): Promise<EntityOf<Class>[]>;

  /** Inserts rows at once, and updates those that exist. */
  abstract upsert<Class extends ClassOf>(
    entityClass: Class,
    rows: Iterable<ValuesFor<Class>>,
    options: UpsertOptions<ColumnName<EntityOf<Class>>> & { readonly returning: true },
  ): Promise<EntityOf<Class>[]>;
  abstract upsert<Class extends ClassOf>(
    entityClass: Class,
    rows: Iterable<ValuesFor<Class>>,
    options?: UpsertOptions<ColumnName<EntityOf<Class>>>,
  ): Promise<void>;

  /** Flushes, and runs a statement in the session's transaction. Objects are not brought into line with what it writes. */
  abstract execute<Row>(statement: Executable<Row>, options?: SessionExecuteOptions): Promise<Rows<Row>>;

  /** Adds a condition to every statement of this session that reads a class. Returns the function that removes it. */
  abstract addCriterion(entityClass: ClassOf, condition: CriterionInput, options?: CriterionOptions): () => void;

  /** Resolves to what a flush would do now. It may load, and never writes. */
  abstract plan(): Promise<Plan>;

  /** Resolves to what a flush would do if the object were deleted too, and leaves the session as it was. */
  abstract planDelete(entity: object): Promise<Plan>;

  /** Writes the changes, without committing them. */
  abstract flush(): Promise<void>;

  /** Flushes and commits. The objects stay readable, and count as stale. */
  abstract commit(): Promise<void>;

  /** Undoes all since the last commit, in the database and on the objects. */
  abstract rollback(): Promise<void>;

  /** Runs `callback` in a savepoint. If it throws, or its flush fails, its work is undone and the transaction goes on. */
  abstract savepoint<Result>(callback: (session: Session) => MaybePromise<Result>): Promise<Result>;

  /** Rolls back what is not committed, and detaches every object. */
  abstract close(): Promise<void>;

  /** Closes it. */
  abstract [Symbol.asyncDispose](): Promise<void>;
}
