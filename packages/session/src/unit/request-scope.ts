import { AsyncLocalStorage } from 'node:async_hooks';
import type { CancelOptions } from '@athanor/core';
import type { DatabaseContext, UnitOfWork } from './unit-of-work.js';

/** A `db.withSession` callback. */
export interface RequestScope {
  readonly unit: UnitOfWork;
  /** The session of the ended `db.transaction` callback that it began in, which it hides from the code inside. */
  readonly hidden: UnitOfWork | undefined;
}

// Made on first use: on Node 20 a running AsyncLocalStorage slows every promise in the process.
let storage: AsyncLocalStorage<ReadonlyMap<DatabaseContext, RequestScope>> | undefined;

export function inRequestScope<Result>(scope: RequestScope, callback: () => Result): Result {
  storage ??= new AsyncLocalStorage();
  return storage.run(new Map(storage.getStore()).set(scope.unit.db, scope), callback);
}

/** The innermost one of a database around the caller. */
export function requestScopeOf(db: DatabaseContext): RequestScope | undefined {
  return storage?.getStore()?.get(db);
}

/** The tenant and the limits that work inside a session's callback has, unless it names others. */
export function limitsOf(outer: UnitOfWork | undefined): CancelOptions & { readonly tenant?: string } {
  if (!outer) return {};
  const { tenant, execute } = outer.settings;
  return {
    ...(tenant !== undefined && { tenant }),
    timeout: execute.timeout,
    signal: outer.gate.closed ? undefined : execute.signal,
  };
}

/**
 * Hides from a session the rows that are hidden from the one around it. Functions and listeners may know a session by
 * its identity, so they are asked about the outer one too.
 */
export function inheritFilters(unit: UnitOfWork, outer: UnitOfWork): void {
  // A job that schedules its next run from inside its own would otherwise gather every session that it ever had.
  const asksOuter = unit.settings.managed || !outer.gate.closed;
  const sameTenant = unit.tenant === outer.tenant;
  const shared =
    asksOuter && sameTenant ? [...unit.db.criteria].filter(({ condition }) => typeof condition === 'function') : [];
  for (const criterion of [...shared, ...(outer.criteria ?? [])])
    unit.ownCriteria().add({ session: outer.session, ...criterion });
  if (!asksOuter || !outer.events.has('query')) return;
  const { session } = sameTenant ? outer : unit;
  unit.ownEvents().on('query', (event) => outer.events.emit('query', { ...event, session }));
}
