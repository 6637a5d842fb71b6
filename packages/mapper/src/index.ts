import type { StateHandle } from './contracts/manager.js';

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
export type {
  AttributeEvent,
  CollectionEvents,
  ColumnChanges,
  EntityEvent,
  EntityEvents,
  Initiator,
  LifecycleEvents,
  Status,
  TransitionName,
  ValueEvents,
  WriteEvent,
  WriteEventName,
} from './contracts/events.js';
export type { Input, InputIssue, InputSchema, InputSpec, NoOtherKeys } from './contracts/input.js';
export type { Loaded, LoadOptions, LoadSpec, RelatedTo, Serialized } from './contracts/load-spec.js';
export {
  defaultManager,
  type InstrumentationFinder,
  type InstrumentationManager,
  type InstrumentedAttribute,
  instrumentationFinders,
  prototypeManager,
} from './contracts/manager.js';
export type {
  EntityOptions,
  Identity,
  InheritanceOptions,
  MappingOptions,
  RowDiscriminator,
  SubentityOptions,
  UnclassifiedRow,
} from './contracts/options.js';
export type { FieldsOf, Plain } from './contracts/plain.js';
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
} from './contracts/relationships.js';
export type {
  OwningSession,
  ProxyList,
  ProxyMap,
  Resolved,
  Unloaded,
  UnloadedCollection,
  WriteOnlyCollection,
} from './contracts/values.js';
export { entity, subentity } from './declare/entity.js';
export { mapClass, unmap } from './declare/map-class.js';
export type { MappedEvents } from './declare/mapped-events.js';
export type {
  Attributes,
  EntityClass,
  EntityColumns,
  Fields,
  Init,
  Mapped,
  MappedObject,
  OwnStatics,
} from './declare/types.js';
export { entityVariant } from './declare/variant.js';
export { MappingError, NotLoadedError, ObjectStateError } from './errors.js';
export { inputSchema } from './input/input-schema.js';
export { associationProxy, type ProxyOf } from './model/association-proxy.js';
export { type Attribute, ColumnAttribute, ProxyAttribute, RelationshipAttribute } from './model/attributes.js';
export { mapperOf, register } from './model/catalog.js';
export { type Inheritance, Mapper } from './model/mapper.js';
export type { RelationshipExpression } from './model/relationship-expression.js';

/** What a manager keeps for an object. It is a type alone, unlike the internal class of this name. */
export type InstanceState = StateHandle;
