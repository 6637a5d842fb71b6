export { listen } from '@athanor/events';
export { checkSoleConflictKey } from './batch/split-insert.js';
export type { CompileRule, CompileRules, Compiler, ListExpansion } from './compiler/compiler.js';
export { type Prepared, prepare } from './compiler/prepared.js';
export { selectFrom } from './compiler/query-rules.js';
export type { ScopeEntry } from './compiler/scope.js';
export type { PlaceholderValues } from './compiler/slots.js';
export type { CompiledSql, SqlTarget, ToSqlOptions } from './compiler/to-sql.js';
export { physicalName, type TableName, type TableTranslation } from './compiler/translation.js';
export { assignmentsSql } from './compiler/write-rules.js';
export { sortTables } from './ddl/create-and-drop.js';
export { DdlCompiler } from './ddl/ddl-compiler.js';
export { BoundedMap } from './dialect/bounded-map.js';
export { decoderOf, encoderOf } from './dialect/codecs.js';
export { checkCount, checkOptions, loadDriver, parseServerUrl, type ServerUrl } from './dialect/configuration.js';
export { decoders } from './dialect/decoding.js';
export type * from './dialect/dialect.js';
export type * from './dialect/driver.js';
export { type CompileRuleSet, compileRules, type DialectFinder, dialects } from './dialect/extension-points.js';
export type { CancelOptions } from './engine/cancellation.js';
export {
  AcquireTimeoutError,
  CheckViolationError,
  CommitOutcomeUnknownError,
  ConnectionError,
  DatabaseError,
  type DatabaseErrorDetails,
  DeadlockError,
  type ErrorDescription,
  ForeignKeyViolationError,
  LockTimeoutError,
  NotNullViolationError,
  redactError,
  SerializationError,
  StatementCancelledError,
  StatementTimeoutError,
  TransactionError,
  UniqueViolationError,
} from './engine/database-errors.js';
export {
  type BeginOptions,
  createEngine,
  type Engine,
  type EngineOptions,
  type TransactionOptions,
} from './engine/engine.js';
export type {
  EngineEvents,
  ReplicaStatusEvent,
  StatementEndEvent,
  StatementEvent,
  TransactionEndEvent,
  TransactionEvent,
} from './engine/events.js';
export type { ExecuteOptions, Executor, StreamOptions } from './engine/executor.js';
export { Mutex } from './engine/mutex.js';
export type { ReservedConnection } from './engine/reserved-connection.js';
export type { ArrayResult, ResultTypes, Rows } from './engine/results.js';
export type { LogEntry, LogOptions } from './engine/statement-log.js';
export type { Transaction } from './engine/transaction.js';
export {
  ConfigurationError,
  DecodeError,
  InvalidValueError,
  SchemaError,
  StatementError,
  UnsupportedFeatureError,
} from './errors.js';
export {
  type Aggregate,
  avg,
  count,
  denseRank,
  firstValue,
  lag,
  lastValue,
  lead,
  max,
  min,
  ntile,
  rank,
  rowNumber,
  sum,
  type WindowFunction,
  type WindowOptions,
} from './expression/aggregates.js';
export {
  Expression,
  type ListOf,
  type MatchOptions,
  type Ordering,
  type Predicate,
  type SourceOf,
  type ValueOf,
} from './expression/expression.js';
export {
  abs,
  type CaseBuilder,
  cast,
  coalesce,
  concat,
  length,
  lower,
  now,
  param,
  placeholder,
  type TypeOf,
  upper,
  when,
} from './expression/functions.js';
export { and, exists, not, or, type Tuple, tuple } from './expression/logic.js';
export {
  type Condition,
  conditionNode,
  expressionNode,
  type Fragment,
  type Operand,
  operandNode,
  type QueryOf,
  type Typed,
} from './expression/operand.js';
export { type Sql, type SqlTag, sql } from './expression/sql.js';
export * from './reflection/index.js';
export type { Alias, AliasColumns } from './schema/alias.js';
export {
  Column,
  type ColumnDefinition,
  type ComputedInput,
  type DefaultInput,
  type ReferenceOptions,
  type ReferentialAction,
  type Thunk,
} from './schema/column.js';
export {
  array,
  bigint,
  blob,
  boolean,
  customType,
  date,
  decimal,
  double,
  enumOf,
  integer,
  json,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from './schema/column-types.js';
export type {
  Check,
  ConstraintOptions,
  ForeignKey,
  ForeignKeyOptions,
  Index,
  IndexOptions,
  UniqueConstraint,
} from './schema/constraints.js';
export type { NamingConvention } from './schema/names.js';
export {
  alias,
  type ColumnKey,
  type ColumnMap,
  type DeclarationsOf,
  type RowOf,
  Table,
  type TableColumns,
  type TableOptions,
  table,
} from './schema/table.js';
export { type ColumnDefault, TableColumn } from './schema/table-column.js';
export { isTableLike, type TableLike, tableOf } from './schema/table-like.js';
export type { UpdateValues } from './statement/assignments.js';
export { cte, recursiveCte } from './statement/cte.js';
export { type ConflictBuilder, type Insert, insert, type NewRow } from './statement/insert.js';
export type { Compound, RowQuery, RowsOf } from './statement/query.js';
export { type LockOptions, type Select, type Source, select } from './statement/select.js';
export { type Executable, type SelectedRow, type Selection, Statement } from './statement/statement.js';
export { type Delete, deleteFrom, type Update, update } from './statement/update.js';
export { projectionOf } from './tree/build.js';
export type * from './tree/nodes.js';
export { transform, walk } from './tree/traverse.js';
export {
  ColumnType,
  type CustomStorage,
  type TimestampStorage,
  type TypeDetails,
  type TypeFamily,
} from './types/column-type.js';
export { type CustomTypeOptions, storedType } from './types/composite.js';
export { jsonNull, type StandardSchema } from './types/json.js';
export { type DecimalParts, formatDecimal, isNumeric, parseDecimal } from './types/numbers.js';
export { formatInstant, parseInstant } from './types/temporal.js';
