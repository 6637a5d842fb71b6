export {
  type Assignable,
  flagModified,
  getAttribute,
  isInstrumented,
  setAttribute,
  setCommittedValue,
} from './access/attribute-access.js';
export { type ClassInfo, type EntityInfo, type History, inspect } from './access/inspect.js';
export { serialize } from './access/serialize.js';
export { associationProxy, type ProxyOf } from './declare/association-proxy.js';
export { mapperOf, register } from './declare/catalog.js';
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
export type {
  Attributes,
  EntityClass,
  EntityColumns,
  Fields,
  Init,
  Mapped,
  OwningSession,
  OwnStatics,
  ProxyList,
  ProxyMap,
  Resolved,
  Unloaded,
  UnloadedCollection,
  WriteOnlyCollection,
} from './declare/types.js';
export { entityVariant } from './declare/variant.js';
export { MappingError, NotLoadedError, ObjectStateError } from './errors.js';
export type {
  AttributeEvent,
  CollectionEvents,
  ColumnChanges,
  EntityEvent,
  EntityEvents,
  Initiator,
  LifecycleEvents,
  MappedEvents,
  Status,
  TransitionName,
  ValueEvents,
  WriteEvent,
  WriteEventName,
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
export type { Inheritance, Mapper } from './model/mapper.js';
export type { RelationshipExpression } from './sql/relationship-expression.js';
export type { InstanceState } from './state/instance-state.js';
