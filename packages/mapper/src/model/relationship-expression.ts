import type { ConditionArgument, Expression, Predicate } from '@athanor/core';
import type { Dispatcher } from '@athanor/events';
import type { AnyAttributeEvents } from '../contracts/events.js';
import type { ClassOf, ToOne } from '../contracts/relationships.js';
import type { ProxyAttribute, RelationshipAttribute } from './attributes.js';
import type { Mapper } from './mapper.js';

type ContainedIn<Declared> = Declared extends { readonly $proxied: infer Value }
  ? Value
  : Declared extends { readonly $many: infer Member }
    ? Member
    : never;

/** A relationship or an association proxy in a query: `Artist.c.albums`. It is also the target of its events. */
export interface RelationshipExpression<Declared = unknown> {
  /** For types only. */
  readonly $declared: Declared;
  /** For types only. */
  readonly $leadsTo: Declared extends { readonly $class: { readonly $name: infer Name extends string } }
    ? Name
    : string;
  /** @internal */
  readonly events: Dispatcher<AnyAttributeEvents>;
  /** The mapped attribute. */
  readonly attribute: RelationshipAttribute | ProxyAttribute;
  /** The class that it leads to, as `ofType` has narrowed it. */
  readonly target: Mapper;
  /** Whether a collection has a member, or one that meets the condition. */
  any<Node = never>(condition?: ConditionArgument<Node>): Expression<boolean, never>;
  /** The number of a collection's members, or of those that meet the condition. */
  count<Node = never>(condition?: ConditionArgument<Node>): Expression<number, never>;
  /** Whether a to-one has an object, or one that meets the condition. */
  has<Node = never>(condition?: ConditionArgument<Node>): Expression<boolean, never>;
  /** Whether a collection holds this object, or a proxy this value. */
  contains(value: ContainedIn<Declared>): Expression<boolean, never>;
  /** Whether a to-one is this object, or with null, has none. */
  eq(value: (Declared extends ToOne<infer Target> ? Target : never) | null): Predicate;
  /** The same relationship, but only to objects of a subclass, whose columns a condition may then use. */
  ofType(subclass: ClassOf): RelationshipExpression<Declared>;
}
