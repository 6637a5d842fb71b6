import { AthanorError } from '@athanor/events';

/** A migration cannot be written, read or run. */
export class MigrationError extends AthanorError {}

/** A step failed. `applied` holds what stays applied, which is nothing where the database has transactional DDL. */
export class MigrationFailedError extends MigrationError {
  readonly migration: string;
  readonly applied: readonly string[];

  constructor(message: string, migration: string, applied: readonly string[], cause: unknown) {
    super('MIGRATION_FAILED', message, { cause });
    this.migration = migration;
    this.applied = applied;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
