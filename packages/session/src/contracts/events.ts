import type { Condition, EngineEvents, Executor, TransactionEvent, Typed } from '@athanor/core';
import type { ClassOf, LifecycleEvents } from '@athanor/mapper';
import { type SessionTypes as Augmented, LIFECYCLE_EVENTS } from '@athanor/mapper/internal';
import type { Plan } from './plan.js';
import type { Query } from './query.js';
import type { Session } from './session.js';

/** Something happened in a session. */
export interface SessionEvent {
  readonly session: Session;
}

/** A flush's plan is whole, or has been carried out. */
export interface PlanEvent extends SessionEvent {
  readonly plan: Plan;
}

/** A flush is about to plan. One that its listeners make go round again fires once for each round. */
export interface FlushEvent extends SessionEvent {
  /** The `transaction` event of the session's transaction, if it has begun and that event had listeners. */
  readonly transaction: TransactionEvent | undefined;
  /** Has the flush started by `wrapper`, which must call `start` at once. */
  readonly around: TransactionEvent['around'];
}

/** A flush has finished or failed. */
export interface FlushEndEvent extends SessionEvent {
  /** The very object that the `flush` event carried. */
  readonly flush: FlushEvent;
  /** Undefined if planning failed. */
  readonly plan: Plan | undefined;
  /** In milliseconds. */
  readonly duration: number;
  readonly error: unknown;
}

/** A session has a connection. A listener sends its statements through that, and not through the session. */
export interface ConnectionEvent extends SessionEvent {
  readonly connection: Executor;
  /** True within `rolledBack`, where what is local to the transaction outlasts the loan. */
  readonly shared: boolean;
}

/** A savepoint has been released, or undone. */
export interface SavepointEndEvent extends SessionEvent {
  /** The very object that the `savepoint` event carried. */
  readonly savepoint: SessionEvent;
  /** Whether all that was flushed since then has been taken back. */
  readonly undone: boolean;
}

/** A statement that reads or changes a class is about to be sent. It fires once for each such class. */
export interface QueryEvent extends SessionEvent {
  readonly entityClass: ClassOf;
  readonly kind: 'select' | 'relationship' | 'update' | 'delete';
  /** Adds a criterion to this statement: for its own class, or wherever it reads another. */
  where(condition: Condition, entityClass?: ClassOf): void;
}

/** A row that is about to be written, or what a bulk update sets in all its rows. */
export interface WrittenRow {
  /** Its object, in a flush. A bulk write has none. */
  readonly entity: object | undefined;
  /** What is written, by attribute: a value, or an `Expression` that SQL computes. A generated key comes once it is known. */
  readonly values: Readonly<Record<string, unknown>>;
}

/** Rows of a class are about to be written, by a flush or in bulk. A listener that throws stops the write. */
export interface BeforeWriteEvent extends SessionEvent {
  readonly entityClass: ClassOf;
  readonly kind: 'insert' | 'upsert' | 'update' | 'delete';
  readonly rows: readonly WrittenRow[];
  /**
   * Where the database finds the rows, as for a bulk update or delete or an insert from a select, `rows` has one entry for
   * all. This computes expressions beside each of them, before the write, and locks those that will change.
   */
  readonly read: ((expressions: readonly Typed[]) => Promise<unknown[][]>) | undefined;
  /** Has `callback` awaited once the write has succeeded. If it throws, the transaction fails. */
  after(callback: () => unknown): void;
}

/** The events of a session. Listeners of the flush, commit and rollback events may be asynchronous. */
export interface SessionEvents extends LifecycleEvents<object> {
  beforeFlush: SessionEvent;
  /** Before any write. What a listener changes extends the plan that later listeners see; a throw vetoes the flush. */
  flushPlan: PlanEvent;
  afterFlush: PlanEvent;
  /** It is awaited. */
  beforeWrite: BeforeWriteEvent;
  /** This and `flushEnd` only observe: they are not awaited, and a listener's error becomes a process warning. */
  flush: FlushEvent;
  flushEnd: FlushEndEvent;
  /** These two only observe, as well. */
  savepoint: SessionEvent;
  savepointEnd: SavepointEndEvent;
  beforeCommit: SessionEvent;
  afterCommit: SessionEvent;
  beforeRollback: SessionEvent;
  afterRollback: SessionEvent;
  /** Before the session's first statement on a connection, in a transaction that lasts for the loan. It is awaited. */
  connectionTaken: ConnectionEvent;
  /** After that transaction has ended. It is awaited, and if it throws the connection is closed. */
  connectionReturn: ConnectionEvent;
  query: QueryEvent;
  /** A query's whole result is loaded, with all that its `with` names. A stream fires it for each batch. */
  result: SessionEvent & { readonly entityClass: ClassOf; readonly entities: readonly object[] };
}

/** The events of a database: its own, and those of all its sessions. */
export interface DatabaseEvents extends SessionEvents, EngineEvents {}

export const SESSION_EVENTS: readonly (keyof SessionEvents)[] = [
  'beforeFlush',
  'flushPlan',
  'afterFlush',
  'beforeWrite',
  'flush',
  'flushEnd',
  'savepoint',
  'savepointEnd',
  'beforeCommit',
  'afterCommit',
  'beforeRollback',
  'afterRollback',
  'connectionTaken',
  'connectionReturn',
  'query',
  'result',
  ...LIFECYCLE_EVENTS,
];

// Not the main entry point: users' declarations would name an augmented module, which pnpm hides from them.
declare module '@athanor/mapper/internal' {
  interface SessionTypes<Entity> {
    session: Session;
    query: Query<Entity>;
    /** Keeps this module's import in the built declarations. Without one, the compiler passes over the augmentation. */
    self: Augmented<Entity>;
  }
}
