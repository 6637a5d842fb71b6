export * from './base/errors.js';
export type { TenantResolver } from './base/tenants.js';
export type { CriterionInput, CriterionOptions } from './contracts/criteria.js';
export type {
  BeforeWriteEvent,
  ConnectionEvent,
  DatabaseEvents,
  FlushEndEvent,
  FlushEvent,
  PlanEvent,
  QueryEvent,
  SavepointEndEvent,
  SessionEvent,
  SessionEvents,
  WrittenRow,
} from './contracts/events.js';
export { type Loader, type LoadRequest, loaders } from './contracts/loader.js';
export type {
  Persister,
  PersisterContext,
  PersisterFinder,
  PersisterTransaction,
  RowWrite,
} from './contracts/persister.js';
export type { DatabaseDelete, LinkEntry, Plan, PlanEntry } from './contracts/plan.js';
export {
  type BulkOptions,
  type ColumnName,
  type ColumnValues,
  type Page,
  type PageOptions,
  Query,
  QuerySteps,
  type ShapedQuery,
  type SubclassSpec,
  type Synchronize,
} from './contracts/query.js';
export {
  type Conflict,
  type GetOptions,
  type PrimaryKey,
  Session,
  type SessionExecuteOptions,
  type UpsertOptions,
  type ValuesFor,
} from './contracts/session.js';
export {
  type ConnectHook,
  type ConnectOptions,
  connect,
  connectHooks,
  Database,
  type SessionOptions,
  type SessionTransactionOptions,
  type TenantOption,
} from './database.js';
export { persisters } from './persist/persisters.js';
export { sqlPersister } from './persist/sql-persister.js';
export { nextVersion } from './persist/versions.js';
export { PendingKey } from './plan/draft/write.js';
export { makeTransient } from './unit/make-transient.js';
