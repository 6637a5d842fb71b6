import { AthanorError } from '@athanor/events';
import type { InputIssue } from '@athanor/mapper';

/** A row was changed or deleted by someone else since it was read. */
export class StaleDataError extends AthanorError {
  constructor(message: string) {
    super('STALE_DATA', `${message} Roll back, load it again, and repeat the change.`);
  }
}

/** The session's changes cannot be written as they stand. Nothing of this flush was sent. */
export class FlushError extends AthanorError {}

/** A session was used in a state that does not allow it: closed, or after a failed flush, say. */
export class SessionError extends AthanorError {}

/** `one()` found no row. */
export class NoResultError extends AthanorError {
  constructor(name: string) {
    super('NO_RESULT', `The query found no ${name}. Use oneOrNull() where there may be none.`);
  }
}

/** `one()` or `oneOrNull()` found more than one row. */
export class MultipleResultsError extends AthanorError {
  constructor(name: string) {
    super('MULTIPLE_RESULTS', `The query found more than one ${name}. Narrow it, or use first() or all().`);
  }
}

/** The database has committed, and then a persister failed to. */
export class PersisterCommitError extends AthanorError {
  /** The names of those that failed. */
  readonly persisters: readonly string[];

  constructor(persisters: readonly string[], cause: unknown) {
    super(
      'PERSISTER_COMMIT_FAILED',
      `The database has committed, but then the persister ${persisters.join(', ')} failed to. The objects show the ` +
        'committed values, which that store may lack. Do not repeat the transaction: repair the store.',
      { cause },
    );
    this.persisters = persisters;
  }
}

/** The input of `session.create` or `session.assign` was refused, and nothing has changed. */
export class InvalidInputError extends AthanorError {
  readonly issues: readonly InputIssue[];

  constructor(issues: readonly InputIssue[], options?: { cause: unknown }) {
    const { path, message } = issues[0]!;
    const place = path.length > 0 ? ` at ${JSON.stringify(path.join('.'))}` : '';
    const more = issues.length > 1 ? ` Its issues list ${issues.length - 1} more.` : '';
    super('INVALID_INPUT', `The input is refused${place}: ${message}${more}`, options);
    this.issues = issues;
  }
}
