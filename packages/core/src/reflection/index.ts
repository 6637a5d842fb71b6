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
export {
  type ColumnText,
  type CreateTableText,
  createTableText,
  type TableClause,
  type TableGrammar,
} from './create-table-text.js';
export * from './description.js';
export { isDeclarable, type ReflectedTable, type ReflectTableOptions } from './reflect-table.js';
export { effectiveType, passThroughType, untyped } from './reflected-types.js';
export { SchemaWriter } from './schema-writer.js';
export { type Lexicon, type SqlToken, sqlText } from './sql-text.js';
