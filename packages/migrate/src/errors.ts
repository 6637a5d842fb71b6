import { AthanorError } from '@athanor/events';

/** A migration cannot be written, read or run. */
export class MigrationError extends AthanorError {}

/** A step failed. Its `code` is `MIGRATION_FAILED`, and its `cause` is the step's own error. */
export class MigrationFailedError extends MigrationError {
  /** The name of the migration. */
  readonly migration: string;
  /** The steps that stay applied: none, if it ran in a transaction. */
  readonly applied: readonly string[];

  constructor(message: string, migration: string, applied: readonly string[], cause: unknown) {
    super('MIGRATION_FAILED', message, { cause });
    this.migration = migration;
    this.applied = applied;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
