export {
  type Assignable,
  flagModified,
  getAttribute,
  isInstrumented,
  setAttribute,
  setCommittedValue,
  writeAttribute,
} from './access/attribute-access.js';
export { type ClassInfo, type EntityInfo, type History, inspect, isLoaded } from './access/inspect.js';
export { serialize } from './access/serialize.js';
export { applyStoredValues, applyWrittenValue, fillMembers, fillReference, relink } from './change/loaded.js';
export { clearedKeys, coerceKey, showIn } from './change/move.js';
export { showPair } from './change/pair.js';
export { agreeWithSession, relatedInMemory } from './change/rejoin.js';
export { accepts } from './change/views.js';
export { associationProxy, type ProxyOf } from './declare/association-proxy.js';
export { bindClass, mapperOf, register } from './declare/catalog.js';
export { entity, subentity } from './declare/entity.js';
export type { Loaded, LoadOptions, LoadSpec, RelatedTo, Serialized } from './declare/load-spec.js';
export { mapClass, unmap } from './declare/map-class.js';
export type * from './declare/options.js';
export {
  type Cascade,
  type ClassOf,
  type LoaderNames,
  type ManyToManyOptions,
  manyToMany,
  manyToOne,
  type OneToOneOptions,
  oneToMany,
  oneToOne,
  type RelationshipOptions,
  type ToMany,
  type ToManyOptions,
  type ToOne,
} from './declare/relationships.js';
export type * from './declare/types.js';
export { entityVariant, variantsOf } from './declare/variant.js';
export { MappingError, NotLoadedError, ObjectStateError } from './errors.js';
export {
  type AttributeEvent,
  type CollectionEvents,
  type ColumnChanges,
  type EntityEvent,
  type EntityEvents,
  type Initiator,
  LIFECYCLE_EVENTS,
  type LifecycleEvents,
  type MappedEvents,
  type Status,
  type TransitionName,
  type ValueEvents,
  type WriteEvent,
  type WriteEventName,
} from './events.js';
export {
  defaultManager,
  type InstrumentationFinder,
  type InstrumentationManager,
  type InstrumentedAttribute,
  instrumentationFinders,
  prototypeManager,
} from './instrument/manager.js';
export type { Attribute, ColumnAttribute, ProxyAttribute, RelationshipAttribute } from './model/attributes.js';
export type { JunctionSide, Link } from './model/joins.js';
export type { Inheritance, MappedTable, Mapper } from './model/mapper.js';
export {
  classCriterion,
  classOfIdentity,
  classOfRow,
  discriminatorOf,
  hasOwnRows,
  rowDiscriminatorOf,
  sameSpaceFamily,
} from './model/polymorphism.js';
export { type EntitySource, entitySource, inheritanceJoin, spacesOf, tableSource } from './sql/entity-source.js';
export { evaluate } from './sql/evaluate.js';
export {
  allOf,
  conjuncts,
  constantNode,
  fixedValue,
  joinNode,
  pairwiseEqual,
  replaceColumns,
  selectNode,
} from './sql/nodes.js';
export { RelationshipExpression } from './sql/relationship-expression.js';
export { hasValue, joinAlong, ownerKeysOf, type RelationshipPath, relationshipPath } from './sql/relationship-path.js';
export { type IdentityKey, keyFrom, keyIn } from './state/identity-key.js';
export { Flag, type InstanceState } from './state/instance-state.js';
export { type Extent, type Members, membersOf } from './state/members.js';
export { atomically, notify } from './state/notifications.js';
export { belongsTo, findParent, parentOf } from './state/parents.js';
export { MembersSnapshot, StateSnapshot } from './state/snapshot.js';
export { peekState, stateOf } from './state/state-of.js';
export type { Tracker } from './state/tracker.js';
export { noticeEdits, watchValue } from './state/watch.js';
