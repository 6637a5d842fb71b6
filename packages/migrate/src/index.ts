export { type Difference, type DiffOptions, diffSchema, type SchemaDiff } from './diff/diff-schema.js';
export type { Decisions, RenameQuestion } from './diff/pairing.js';
export { MigrationError, MigrationFailedError } from './errors.js';
export type { ModuleLoader } from './files/sources.js';
export type { GenerateOptions, RenameAnswer } from './generate.js';
export type { DescribedTable, Migration, MigrationTarget, Step } from './migration.js';
export {
  type CheckResult,
  createMigrator,
  type DownOptions,
  type GeneratedMigration,
  HISTORY_TABLE,
  type Migrator,
  type MigratorOptions,
  type UpOptions,
} from './migrator.js';
export type { Direction, Progress } from './run/apply.js';
export type { MigrationScript } from './run/script.js';
export type { MigrationStatus } from './run/status.js';
