export {
  type ChangeCause,
  CollectionAdapter,
  type CollectionInfo,
  type CollectionLink,
  type CollectionState,
  collectionAdapter,
  distinctMembers,
  inspectCollection,
  type RelationshipInfo,
} from './adapter.js';
export type { Collection, KeyedMap, List, MemberSet } from './containers.js';
export { type CollectionFactory, type CollectionKind, collectionKinds, configureCollection } from './kinds.js';
export {
  type CollectionAccess,
  type CollectionOf,
  type CollectionSpec,
  type CollectionTypes,
  type CustomCollectionOptions,
  type CustomCollectionSpec,
  customCollection,
  type KeyedMapSpec,
  keyedMap,
  type OrderedListSpec,
  orderedList,
  readOnly,
  writeOnce,
} from './spec.js';
