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
} from './contract.js';
export type { ColumnText, CreateTableText, TableClause, TableGrammar } from './create-table-text.js';
/** Reads `create table` statements, for dialects whose database describes a table by one. */
export * as createTableText from './create-table-text.js';
export * from './description.js';
export { isDeclarable, type ReflectedTable, type ReflectTableOptions } from './reflect-table.js';
export { effectiveType, passThroughType, untyped } from './reflected-types.js';
export { SchemaWriter } from './schema-writer.js';
export type { Lexicon, SqlToken } from './sql-text.js';
/** Reads and compares the SQL text that reflection meets. */
export * as sqlText from './sql-text.js';
