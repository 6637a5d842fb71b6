// What the session needs of this package and users do not. It may change in any release.
export { writeAttribute } from './access/attribute-access.js';
export { isLoaded } from './access/inspect.js';
export { otherTenantError, vetoedAttribute } from './change/announce.js';
export { addMember, removeMember } from './change/collection.js';
export { refilter } from './change/column.js';
export {
  cancelRemoval,
  discardChanges,
  dropReferences,
  leaveJunctions,
  leaveParents,
  loseParent,
} from './change/forget.js';
export {
  adoptWrittenRow,
  applyStoredValues,
  applyWrittenValue,
  fillMembers,
  fillReference,
  relink,
} from './change/loaded.js';
export { clearedKeys, coerceKey, rejoin } from './change/move.js';
export { showPair } from './change/pair.js';
export { agreeWithSession, announceArrival, relatedInMemory } from './change/rejoin.js';
export { accepts } from './change/views.js';
export { LIFECYCLE_EVENTS } from './contracts/events.js';
export type { SessionTypes } from './contracts/values.js';
export { withVariants } from './declare/variant.js';
export { type AllowedField, type AllowList, allowListOf } from './input/allow-list.js';
export { toJsonForm } from './input/json-forms.js';
export { hasKey, type InputPath, type Issues, type ParsedInput, parseInput } from './input/parse.js';
export { pointsAtTarget } from './model/attributes.js';
export { bindClass, junctionsOver, mapperOfTable } from './model/catalog.js';
export { type IdentityKey, keyFrom, keyIn } from './model/identity-key.js';
export { isViewOnly, type JunctionSide, type Link, writable } from './model/joins.js';
export type { MappedTable } from './model/mapper.js';
export {
  classCriterion,
  classOfIdentity,
  classOfRow,
  discriminatorOf,
  hasOwnRows,
  rowDiscriminatorOf,
  sameSpaceFamily,
} from './model/polymorphism.js';
export { canBeRespelt, foldedKeyIn, foldText } from './model/spelling.js';
export { type ClassCondition, conditionsFor } from './sql/class-conditions.js';
export { classReadBy, type EntitySource, entitySource, spacesOf, tableSource } from './sql/entity-source.js';
export { evaluate } from './sql/evaluate.js';
export { joinRelationship, joinSource, memberCondition } from './sql/query-joins.js';
export { RelationshipOperand } from './sql/relationship-operand.js';
export { joinAlong, ownerKeysOf, relationshipPath, targetSource } from './sql/relationship-path.js';
export { atBaseline, type Baselines, type DateSource, withoutBaseline } from './state/baselines.js';
export type { InstanceState } from './state/instance-state.js';
export { type Instrumentation, instrumentationOf } from './state/instrumentation.js';
export { type Members, membersOf, withKeysInFlux } from './state/members.js';
export { atomically } from './state/notifications.js';
export { belongsTo, findParent, hasKeyOf, heldParent, parentOf } from './state/parents.js';
export { catchUpPositions } from './state/renumbering.js';
export { MembersSnapshot, StateSnapshot } from './state/snapshot.js';
export { peekState, stateOf } from './state/state-of.js';
export type { Tracker } from './state/tracker.js';
export { baselinesFor, handOut, noticeEdits, noticeValueEdits, showsValue } from './state/watch.js';
