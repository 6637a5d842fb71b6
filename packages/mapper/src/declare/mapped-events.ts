import type { Expression } from '@athanor/core';
import type { dispatcher } from '@athanor/events';
import type { CollectionEvents, EntityEvents, ValueEvents } from '../contracts/events.js';
import type { ClassOf, ToMany, ToOne } from '../contracts/relationships.js';
import type { RelationshipExpression } from '../model/relationship-expression.js';

/** The events of an entity class, an object or an attribute. */
export type MappedEvents<Target> = Target extends { readonly [dispatcher]: unknown }
  ? never
  : Target extends ClassOf<infer Entity>
    ? EntityEvents<Entity>
    : Target extends RelationshipExpression<infer Declared>
      ? Declared extends ToOne<infer Value>
        ? ValueEvents<Value>
        : Declared extends ToMany<infer Member, unknown>
          ? CollectionEvents<Member>
          : never
      : Target extends Expression<infer Value>
        ? ValueEvents<Value>
        : EntityEvents<Target>;

declare module '@athanor/events' {
  interface EventSources<Target> {
    mapped: MappedEvents<Target>;
  }
}
