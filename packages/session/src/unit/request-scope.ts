import { AsyncLocalStorage } from 'node:async_hooks';
import type { DatabaseContext, UnitOfWork } from './unit-of-work.js';

/** A `db.withSession` callback, within those around it. */
export interface RequestScope {
  readonly unit: UnitOfWork;
  /** The session of the `db.transaction` callback that it began in, which it hides from the code inside. */
  readonly hidden: UnitOfWork | undefined;
  readonly outer: RequestScope | undefined;
}

// Made on first use: on Node 20 a running AsyncLocalStorage slows every promise in the process.
let storage: AsyncLocalStorage<RequestScope> | undefined;

export function inRequestScope<Result>(
  unit: UnitOfWork,
  hidden: UnitOfWork | undefined,
  callback: () => Result,
): Result {
  storage ??= new AsyncLocalStorage();
  return storage.run({ unit, hidden, outer: storage.getStore() }, callback);
}

/** The innermost one of a database around the caller. */
export function requestScopeOf(db: DatabaseContext): RequestScope | undefined {
  let scope = storage?.getStore();
  while (scope && scope.unit.db !== db) scope = scope.outer;
  return scope;
}
