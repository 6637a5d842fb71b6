// What the ORM needs of this package and users do not. It may change in any release.

export { chunked } from './batch/parts.js';
export { lookUpObjects } from './ddl/live-objects.js';
export {
  declaredObjects,
  expressionsOf,
  findObjects,
  type KnownObject,
  knownObject,
  needsOf,
  orderObjects,
  sameSql,
} from './ddl/objects.js';
export { joinClauses } from './dialect/ddl-clauses.js';
export { describeTable } from './dialect/describe-table.js';
export type { LoanHook } from './dialect/executor.js';
export { withLearnt } from './dialect/learnt-facts.js';
export { isHandle } from './driver/handles.js';
export { sameFamilies } from './driver/same-families.js';
export { setUpOnce } from './driver/set-up-once.js';
export { parameterValues, readUrlFile, securityOf, type TlsLevel } from './driver/url-security.js';
export { checkNestedMode, ENGINE_OPTIONS } from './engine/engine.js';
export { ENGINE_EVENTS, emitQuietly } from './engine/events.js';
export { engineClosedError } from './engine/lender.js';
export { Pipeline } from './engine/pipeline.js';
export { hasRawSql, rawTextOf } from './engine/raw-text.js';
export { toRows } from './engine/results.js';
export { isRetryable, withRetries } from './engine/retry.js';
export { hasSideEffects } from './engine/side-effects.js';
export { onlyReads, takesLocks } from './engine/statement-kinds.js';
export { Wrappers } from './engine/wrappers.js';
export { describeValue } from './errors.js';
export {
  allOf,
  checkPerRow,
  columnsIn,
  conjuncts,
  fixedValue,
  hasValue,
  joinNode,
  pairwiseEqual,
  replaceColumns,
  selectNode,
} from './expression/trees.js';
export { Alias } from './model/alias.js';
export { constantNode, NO_CONDITION, qualifierOf } from './model/build.js';
export { Ordering } from './model/expression.js';
export { joinsSymbol } from './model/join-path.js';
export { finalTargetOf } from './model/key-targets.js';
export { shortenName } from './model/names.js';
export { orderingNode } from './model/operand.js';
export type { RowLock } from './model/statement-nodes.js';
export { TABLE_OPTIONS } from './model/table.js';
export { columnOf } from './model/table-column.js';
export { type CarriedRows, rowsSymbol, tableSymbol } from './model/table-like.js';
export { contains, withChildren } from './model/traverse.js';
export { headOf, mentionsIn } from './reflection/object-text.js';
export { Select } from './statement/select.js';
export { projectionFrom } from './statement/statement.js';
export { isExactType } from './types/composite.js';
export { finerDigitsOf, fromIsoText, isoText } from './types/instants.js';
export { isPlainObject } from './types/json.js';
export { carryDigits, holdsLongNumber } from './types/json-text.js';
export { BYTES_BY_SIZE } from './types/simple.js';
export { secondDigitsOf } from './types/temporal.js';
