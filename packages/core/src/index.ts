export {
  ConfigurationError,
  DecodeError,
  describeValue,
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
  type WindowFunction,
  type WindowOptions,
} from './expression/aggregates.js';
export {
  Expression,
  type ListOf,
  type MatchOptions,
  Ordering,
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
  Fragment,
  type Operand,
  operandNode,
  orderingNode,
  type QueryOf,
  type Typed,
} from './expression/operand.js';
export { escapeLike } from './expression/predicates.js';
export { Sql, type SqlTag, sql } from './expression/sql.js';
export { Alias, type AliasColumns } from './schema/alias.js';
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
export { applyNaming, type NamingConvention } from './schema/names.js';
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
export { type ColumnDefault, columnOf, TableColumn } from './schema/table-column.js';
export { isTableLike, type TableLike, tableOf, tableSymbol } from './schema/table-like.js';
export type { Changes } from './statement/assignments.js';
export { type ConflictBuilder, Insert, insert, type NewRow } from './statement/insert.js';
export { Compound, cte, Query, type RowsOf, recursiveCte } from './statement/query.js';
export { type LockOptions, Select, type Source, select } from './statement/select.js';
export { type Executable, type SelectedRow, type Selection, Statement } from './statement/statement.js';
export { Delete, deleteFrom, Update, update } from './statement/update.js';
export { projectionOf, qualifierOf } from './tree/build.js';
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
