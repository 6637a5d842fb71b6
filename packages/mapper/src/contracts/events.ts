import type { OwningSession } from './values.js';

/** The change that the program made. On the other side of a backref, it is not the one that the event reports. */
export interface Initiator {
  readonly entity: object;
  readonly attribute: string;
  readonly operation: 'set' | 'append' | 'remove' | 'replace';
}

/** An attribute is about to change. Throw to veto the change. */
export interface AttributeEvent<Value> {
  readonly entity: object;
  readonly attribute: string;
  readonly initiator: Initiator;
  /** Assign another to change what goes in, where this attribute is the initiator. */
  value: Value;
}

/** The events of a column or a to-one relationship. `previous` is undefined if it was unset or not loaded. */
export interface ValueEvents<Value> {
  set: AttributeEvent<Value> & { readonly previous: Value | undefined };
}

/** The events of a collection. */
export interface CollectionEvents<Member> {
  append: AttributeEvent<Member>;
  remove: Readonly<AttributeEvent<Member>>;
  /** Fires once, before `remove` and `append` fire for the members that differ. */
  replace: AttributeEvent<readonly Member[]> & { readonly previous: readonly Member[] };
}

export type AnyAttributeEvents = ValueEvents<unknown> & CollectionEvents<unknown>;

/** Where an object stands with its session and its row. */
export type Status = 'transient' | 'pending' | 'persistent' | 'deleted' | 'detached';

/** What a write does to each attribute that it changes. */
export type ColumnChanges = Readonly<Record<string, { readonly from: unknown; readonly to: unknown }>>;

/** Something happened to an object in a session. */
export interface EntityEvent<Entity> {
  readonly entity: Entity;
  readonly session: OwningSession;
}

/** An object's row is about to be written, or has been. */
export interface WriteEvent<Entity> extends EntityEvent<Entity> {
  readonly changes: ColumnChanges;
  readonly reason: string;
}

const TRANSITIONS = [
  'transientToPending',
  'pendingToPersistent',
  'pendingToTransient',
  'persistentToDeleted',
  'persistentToDetached',
  'persistentToTransient',
  'deletedToPersistent',
  'deletedToDetached',
  'deletedToTransient',
  'detachedToPersistent',
] as const;

const WRITES = ['beforeInsert', 'afterInsert', 'beforeUpdate', 'afterUpdate', 'beforeDelete', 'afterDelete'] as const;

/** The event of a change of status. */
export type TransitionName = (typeof TRANSITIONS)[number];

/** The events around the write of a row. Their listeners may be asynchronous. */
export type WriteEventName = (typeof WRITES)[number];

/** The events that an object has in a session. Its session and its database report them too. */
export interface LifecycleEvents<Entity>
  extends Record<TransitionName, EntityEvent<Entity>>,
    Record<WriteEventName, WriteEvent<Entity>> {
  /** It was made from a row. */
  load: EntityEvent<Entity>;
  /** Its row was read again. */
  refresh: EntityEvent<Entity>;
  expire: EntityEvent<Entity>;
}

/** The events of an entity class, and of one object. */
export interface EntityEvents<Entity> extends LifecycleEvents<Entity> {
  /** The program constructed it. Its mapped attributes are set, and its own class's constructor has yet to finish. */
  init: { readonly entity: Entity };
  /** `makeTransient` was called on it, outside any session. */
  detachedToTransient: { readonly entity: Entity };
}

/** The names in `LifecycleEvents`. */
export const LIFECYCLE_EVENTS: readonly (keyof LifecycleEvents<object>)[] = [
  'load',
  'refresh',
  'expire',
  ...WRITES,
  ...TRANSITIONS,
];

export const ENTITY_EVENTS: readonly (keyof EntityEvents<object>)[] = [
  'init',
  'detachedToTransient',
  ...LIFECYCLE_EVENTS,
];
