import { AthanorError } from '@athanor/events';

/** A driver's error, as a dialect sorts it. */
export interface ErrorDescription {
  readonly kind:
    | 'unique'
    | 'foreignKey'
    | 'notNull'
    | 'check'
    | 'deadlock'
    | 'serialization'
    | 'lockTimeout'
    | 'timeout'
    | 'connection'
    | 'other';
  /** The database's message, without any value of a row or a parameter. */
  readonly message: string;
  readonly driverCode?: string | undefined;
  readonly constraint?: string | undefined;
}

/** What is known of a failed statement. */
export interface DatabaseErrorDetails {
  readonly sql?: string | undefined;
  readonly cause?: unknown;
  readonly driverCode?: string | undefined;
  readonly constraint?: string | undefined;
}

/** The database or its driver reported an error. Its `cause` is the driver's. */
export class DatabaseError extends AthanorError {
  protected static readonly code: string = 'DATABASE_ERROR';
  /** The statement, without its parameters. */
  readonly sql: string | undefined;
  /** The database's own code, such as `23505`. */
  readonly driverCode: string | undefined;
  /** The constraint that was broken, where the database names it. */
  readonly constraint: string | undefined;

  constructor(message: string, { sql, cause, driverCode, constraint }: DatabaseErrorDetails = {}) {
    const statement = sql === undefined ? '' : `\nStatement: ${sql.length > 500 ? `${sql.slice(0, 500)}…` : sql}`;
    super(new.target.code, message + statement, cause === undefined ? undefined : { cause });
    this.sql = sql;
    this.driverCode = driverCode;
    this.constraint = constraint;
  }
}

/** A row would repeat a primary key or a unique value. */
export class UniqueViolationError extends DatabaseError {
  protected static override readonly code = 'UNIQUE_VIOLATION';
}

/** A row would refer to one that does not exist. */
export class ForeignKeyViolationError extends DatabaseError {
  protected static override readonly code = 'FOREIGN_KEY_VIOLATION';
}

/** A NOT NULL column would be null. */
export class NotNullViolationError extends DatabaseError {
  protected static override readonly code = 'NOT_NULL_VIOLATION';
}

/** A row would break a check. */
export class CheckViolationError extends DatabaseError {
  protected static override readonly code = 'CHECK_VIOLATION';
}

/** The database ended this transaction to break a deadlock. It is safe to run again. */
export class DeadlockError extends DatabaseError {
  protected static override readonly code = 'DEADLOCK';
}

/** The transaction clashed with a concurrent one. It is safe to run again. */
export class SerializationError extends DatabaseError {
  protected static override readonly code = 'SERIALIZATION_FAILURE';
}

/** A lock was not granted in time, or at once under `nowait`. */
export class LockTimeoutError extends DatabaseError {
  protected static override readonly code = 'LOCK_TIMEOUT';
}

/** A statement ran past its time limit, and was stopped. */
export class StatementTimeoutError extends DatabaseError {
  protected static override readonly code = 'STATEMENT_TIMEOUT';
}

/** A statement was stopped, or never sent, because of its signal. Its `cause` is the signal's reason. */
export class StatementCancelledError extends DatabaseError {
  protected static override readonly code = 'STATEMENT_CANCELLED';
}

/** A connection could not be made, or was lost. */
export class ConnectionError extends DatabaseError {
  protected static override readonly code: string = 'CONNECTION_FAILED';
}

/** No connection came free in time. The message names those who hold them. */
export class AcquireTimeoutError extends ConnectionError {
  protected static override readonly code = 'ACQUIRE_TIMEOUT';
}

/** The connection was lost during COMMIT, so the transaction may or may not be stored. It is never retried. */
export class CommitOutcomeUnknownError extends DatabaseError {
  protected static override readonly code = 'COMMIT_OUTCOME_UNKNOWN';
}

/** A transaction or an engine was used in a state that does not allow it. */
export class TransactionError extends AthanorError {}

const CLASSES: Record<ErrorDescription['kind'], readonly [typeof DatabaseError, string]> = {
  unique: [UniqueViolationError, ' Use another value, or an upsert.'],
  foreignKey: [ForeignKeyViolationError, ' Write the row that is referred to first, and delete it last.'],
  notNull: [NotNullViolationError, ' Give the column a value, or make it nullable.'],
  check: [CheckViolationError, ' Give the row values that pass the check.'],
  deadlock: [DeadlockError, ' Run the transaction again, as its retries option does.'],
  serialization: [SerializationError, ' Run the transaction again, as its retries option does.'],
  lockTimeout: [LockTimeoutError, ' Try again once the other transaction has ended.'],
  timeout: [StatementTimeoutError, ''],
  connection: [ConnectionError, ' Check the URL, and that the server is running.'],
  other: [DatabaseError, ''],
};

export function databaseError(
  { kind, message, ...details }: ErrorDescription,
  cause: unknown,
  sql: string | undefined,
): DatabaseError {
  const [ErrorClass, mend] = CLASSES[kind];
  return new ErrorClass(`${message.replace(/\.$/, '')}.${mend}`, { ...details, cause, sql });
}

/** Replaces the message of a driver's error, in its stack too, so that logging the error shows no value. */
export function redactError(error: Error, message: string): void {
  if (error.message === message) return;
  if (error.stack) error.stack = error.stack.replace(error.message, () => message);
  error.message = message;
}
