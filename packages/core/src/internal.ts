// What the ORM needs of this package and users do not. It may change in any release.
export { checkNestedMode } from './engine/engine.js';
export { ENGINE_EVENTS, emitQuietly } from './engine/events.js';
export { engineClosedError } from './engine/lender.js';
export { onlyReads, takesLocks } from './engine/raw-guard.js';
export { toRows } from './engine/results.js';
export { isRetryable, withRetries } from './engine/retry.js';
export { Wrappers } from './engine/wrappers.js';
export { describeValue } from './errors.js';
export { Ordering } from './expression/expression.js';
export { orderingNode } from './expression/operand.js';
export { Alias } from './schema/alias.js';
export { columnOf } from './schema/table-column.js';
export { type CarriedRows, rowsSymbol, tableSymbol } from './schema/table-like.js';
export { Select } from './statement/select.js';

export { qualifierOf } from './tree/build.js';
