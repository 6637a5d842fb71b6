// What the ORM needs of this package and users do not. It may change in any release.
export { checkNestedMode } from './engine/engine.js';
export { ENGINE_EVENTS, emitQuietly } from './engine/events.js';
export { engineClosedError } from './engine/lender.js';
export { onlyReads, takesLocks } from './engine/raw-guard.js';
export { toRows } from './engine/results.js';
export { isRetryable, withRetries } from './engine/retry.js';
export { Wrappers } from './engine/wrappers.js';
export { describeValue } from './errors.js';
export {
  allOf,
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
export { constantNode, qualifierOf } from './model/build.js';
export { Ordering } from './model/expression.js';
export { orderingNode } from './model/operand.js';
export { columnOf } from './model/table-column.js';
export { type CarriedRows, rowsSymbol, tableSymbol } from './model/table-like.js';
export { Select } from './statement/select.js';
