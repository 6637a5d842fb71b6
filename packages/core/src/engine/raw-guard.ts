import type { Dialect } from '../dialect/dialect.js';
import { TransactionError } from '../driver/database-errors.js';

// MySQL runs what stands in /*! … */, so only the opening of such a comment is passed over.
const LEADING = /^(?:\s|;|(?:--|#)[^\n]*\n|\/\*M?!\d*|\/\*(?:[^*]|\*(?!\/))*\*\/)*/;
const CONTROL =
  /^(?:begin(?!\s+not\s+atomic)|(?:start|prepare)\s+transaction|commit|rollback|end|abort|savepoint|release|xa\s+(?!recover)\w+)\b/i;

/** The error for raw SQL that would begin a transaction or a savepoint, or has. */
export function rawControlError(): TransactionError {
  return new TransactionError(
    'RAW_TRANSACTION_CONTROL',
    'Raw SQL cannot begin or end a transaction or a savepoint. Use transaction() or begin().',
  );
}

/** The error for raw SQL after which the server says that the transaction is over. */
export function endedByStatementError(cause: unknown): TransactionError {
  return new TransactionError(
    'IMPLICIT_COMMIT',
    'The statement ended the open transaction on the server, so the work before it may be stored. Run it outside of one.',
    cause === undefined ? undefined : { cause },
  );
}

/**
 * Refuses raw SQL whose text shows that it would begin or end a transaction, while that still saves the work before it.
 * What the text does not show is found afterwards, from the server's status.
 */
export function checkRawStatement(sql: string, dialect: Dialect, inTransaction: boolean): void {
  const text = sql.replace(LEADING, '');
  if (CONTROL.test(text)) throw rawControlError();
  if (inTransaction && dialect.syntax.commitsImplicitly?.(text)) {
    throw new TransactionError(
      'IMPLICIT_COMMIT',
      `On ${dialect.name} this statement would commit the open transaction. Run it outside of one.`,
    );
  }
}
