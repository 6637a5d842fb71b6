export type { UpsertOptions } from './bulk/insert.js';
export type { Synchronize } from './bulk/matches.js';
export {
  type ConnectHook,
  type ConnectOptions,
  connect,
  connectHooks,
  type Database,
  type SessionOptions,
  type SessionTransactionOptions,
  type TenantOption,
} from './database.js';
export * from './errors.js';
export type {
  DatabaseEvents,
  FlushEndEvent,
  FlushEvent,
  PlanEvent,
  QueryEvent,
  SessionEvent,
  SessionEvents,
} from './events.js';
export type { LinkEntry } from './flush/link-writes.js';
export type { DatabaseDelete, Plan } from './flush/plan.js';
export { nextVersion } from './flush/versions.js';
export { PendingKey, type PlanEntry } from './flush/write.js';
export { type Loader, type LoadRequest, loaders } from './load/loaders.js';
export type { Conflict } from './objects/probes.js';
export {
  type Persister,
  type PersisterContext,
  type PersisterFinder,
  type PersisterTransaction,
  persisters,
  type RowWrite,
} from './persist/persister.js';
export { sqlPersister } from './persist/sql-persister.js';
export type { CriterionInput, CriterionOptions } from './query/criteria.js';
export type { SessionExecuteOptions } from './query/execute.js';
export type { Page, PageOptions } from './query/page.js';
export type { BulkOptions, ColumnName, ColumnValues, Query, SubclassSpec } from './query/query.js';
export type { GetOptions, PrimaryKey, Session, ValuesFor } from './session.js';
export type { TenantResolver } from './tenants.js';
export { makeTransient } from './unit/make-transient.js';
