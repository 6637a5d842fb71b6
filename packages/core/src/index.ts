export { listen } from '@athanor/events';
export { checkSoleConflictKey } from './batch/split-insert.js';
export { checkOptions } from './check-options.js';
export { Prepared, prepare } from './compiler/prepared.js';
export { selectFrom } from './compiler/query-rules.js';
export type { CompiledSql, SqlTarget, ToSqlOptions } from './compiler/to-sql.js';
export { assignmentsSql, updateSql } from './compiler/write-rules.js';
export { sortTables } from './ddl/create-and-drop.js';
export { isDeclarable, type ReflectedTable, type ReflectTableOptions } from './ddl/reflect-table.js';
export { SchemaWriter } from './ddl/schema-writer.js';
export { decoderOf, encoderOf } from './dialect/codecs.js';
export { type CompileRule, type CompileRules, Compiler, type ListExpansion } from './dialect/compiler.js';
export type { SchemaFeature } from './dialect/ddl-clauses.js';
export { DdlCompiler } from './dialect/ddl-compiler.js';
export type * from './dialect/dialect.js';
export type {
  ArrayResult,
  CancelOptions,
  Executable,
  ExecuteOptions,
  Executor,
  ResultTypes,
  Rows,
  StreamOptions,
} from './dialect/executor.js';
export { type CompileRuleSet, compileRules, type DialectFinder, dialects } from './dialect/extension-points.js';
export {
  type Alteration,
  alterationOf,
  type EnumUse,
  type GuardStep,
  type RebuildStep,
  type Reflection,
  type ReflectOptions,
  reflectionOf,
  type SchemaChange,
  type SchemaStep,
  type TableEdit,
} from './dialect/schema-contract.js';
export type { ScopeEntry } from './dialect/scope.js';
export type { PlaceholderValues } from './dialect/slots.js';
export { BoundedMap } from './driver/bounded-map.js';
export { checkCount, parseServerUrl, type ServerUrl } from './driver/configuration.js';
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
} from './driver/database-errors.js';
export { decoders } from './driver/decoding.js';
export type * from './driver/driver.js';
export { checkHandle } from './driver/handles.js';
export { loadDriver } from './driver/load-driver.js';
export {
  type BeginOptions,
  createEngine,
  Engine,
  type EngineOptions,
  type TransactionOptions,
} from './engine/engine.js';
export type {
  EngineEvents,
  LoanEndEvent,
  LoanEvent,
  ReplicaStatusEvent,
  StatementEndEvent,
  StatementEvent,
  StatementTextEvent,
  TransactionEndEvent,
  TransactionEvent,
} from './engine/events.js';
export { Mutex } from './engine/mutex.js';
export { ReservedConnection } from './engine/reserved-connection.js';
export type { LogEntry, LogOptions } from './engine/statement-log.js';
export { Transaction } from './engine/transaction.js';
export {
  ConfigurationError,
  DecodeError,
  InvalidValueError,
  SchemaError,
  StatementError,
  UnsupportedFeatureError,
} from './errors.js';
export {
  Aggregate,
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
  WindowFunction,
  type WindowOptions,
} from './expression/aggregates.js';
export type { UpdateValues } from './expression/assignments.js';
export { type DateInterval, dateAdd, datePart, dateTrunc } from './expression/dates.js';
export {
  abs,
  CaseBuilder,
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
export { and, exists, ifGiven, not, or, Tuple, tuple } from './expression/logic.js';
export { Alias, type AliasColumns } from './model/alias.js';
export { projectionOf } from './model/build.js';
export {
  type ByDialect,
  Column,
  type ColumnDefinition,
  type ComputedInput,
  type DefaultInput,
  type Deferrable,
  Derived,
  type NumberingOptions,
  type ReferenceOptions,
  type ReferentialAction,
  type Thunk,
} from './model/column.js';
export type {
  Check,
  ConstraintOptions,
  ForeignKey,
  ForeignKeyOptions,
  KeyOptions,
  KeyTermOptions,
  UniqueConstraint,
} from './model/constraints.js';
export {
  Expression,
  type ListOf,
  type MatchOptions,
  Ordering,
  type Predicate,
  type SourceOf,
  type ValueOf,
} from './model/expression.js';
export type { Index, IndexOptions, IndexSettings, IndexTermOptions } from './model/indexes.js';
export type { JoinPath } from './model/join-path.js';
export type { NamingConvention } from './model/names.js';
export type * from './model/nodes.js';
export {
  type Condition,
  type ConditionArgument,
  conditionNode,
  expressionNode,
  Fragment,
  type MayHaveNoRow,
  type Operand,
  operandNode,
  type QueryOf,
  type Typed,
} from './model/operand.js';
export { SqlObject, type SqlObjectOptions, sqlObject } from './model/sql-object.js';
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
} from './model/table.js';
export { type ColumnDefault, TableColumn } from './model/table-column.js';
export { isTableLike, type TableLike, tableOf } from './model/table-like.js';
export { physicalName, type TableName, type TableTranslation } from './model/translation.js';
export { transform, walk } from './model/traverse.js';
export {
  type ColumnText,
  type CreateTableText,
  createTableText,
  type TableClause,
  type TableGrammar,
} from './reflection/create-table-text.js';
export * from './reflection/description.js';
export type { ObjectHead } from './reflection/object-text.js';
export { effectiveType, passThroughType, untyped } from './reflection/reflected-types.js';
export { type Lexicon, type SqlToken, sqlText } from './reflection/sql-text.js';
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
  nativeType,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from './schema/column-types.js';
export { cte, recursiveCte } from './statement/cte.js';
export { type ConflictBuilder, Insert, insert, type NewRow } from './statement/insert.js';
export { Compound, RowQuery, type RowsOf } from './statement/query.js';
export { type LockOptions, Select, type Source, select } from './statement/select.js';
export { Sql, type SqlTag, sql } from './statement/sql.js';
export { type SelectedRow, type Selection, Statement } from './statement/statement.js';
export { Delete, deleteFrom, Update, update } from './statement/update.js';
export {
  ColumnType,
  type CustomStorage,
  type NativeType,
  type TimestampStorage,
  type TypeDetails,
  type TypeFamily,
} from './types/column-type.js';
export { type CustomTypeOptions, storedType } from './types/composite.js';
export { formatInstant, parseInstant } from './types/instants.js';
export { jsonNull, type StandardSchema } from './types/json.js';
export { formatJson, parseJson } from './types/json-text.js';
export { type DecimalParts, formatDecimal, isNumeric, parseDecimal } from './types/numbers.js';
