import type { Condition, EngineEvents } from '@athanor/core';
import { type ClassOf, LIFECYCLE_EVENTS, type LifecycleEvents } from '@athanor/mapper';
import type { Plan } from './flush/plan.js';
import type { Query } from './query/query.js';
import type { Session } from './session.js';

/** Something happened in a session. */
export interface SessionEvent {
  readonly session: Session;
}

/** A flush's plan is whole, or has been carried out. */
export interface PlanEvent extends SessionEvent {
  readonly plan: Plan;
}

/** A statement for a class is about to be built. */
export interface QueryEvent extends SessionEvent {
  readonly entityClass: ClassOf;
  readonly kind: 'select' | 'relationship' | 'update' | 'delete';
  /** Adds a criterion to this statement: for its own class, or wherever it reads another. */
  where(condition: Condition, entityClass?: ClassOf): void;
}

/** The events of a session. Listeners of the flush, commit and rollback events may be asynchronous. */
export interface SessionEvents extends LifecycleEvents<object> {
  beforeFlush: SessionEvent;
  /** Before any write. What a listener changes extends the plan that later listeners see; a throw vetoes the flush. */
  flushPlan: PlanEvent;
  afterFlush: PlanEvent;
  beforeCommit: SessionEvent;
  afterCommit: SessionEvent;
  beforeRollback: SessionEvent;
  afterRollback: SessionEvent;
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
  'beforeCommit',
  'afterCommit',
  'beforeRollback',
  'afterRollback',
  'query',
  'result',
  ...LIFECYCLE_EVENTS,
];

declare module '@athanor/mapper' {
  interface SessionTypes<Entity> {
    session: Session;
    query: Query<Entity>;
  }
}
