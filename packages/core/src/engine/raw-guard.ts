import type { Dialect } from '../dialect/dialect.js';
import type { StatementNode } from '../tree/nodes.js';
import { TransactionError } from './database-errors.js';

const LEADING = /^(?:\s|;|--[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*/;
const CONTROL = /^(?:begin(?!\s+not\s+atomic)|start\s+transaction|commit|rollback|end|abort|savepoint|release)\b/i;

/** Refuses raw SQL that would begin or end a transaction behind the engine's back. */
export function checkRawStatement(sql: string, dialect: Dialect, inTransaction: boolean): void {
  const text = sql.replace(LEADING, '');
  if (CONTROL.test(text)) {
    throw new TransactionError(
      'RAW_TRANSACTION_CONTROL',
      'Raw SQL cannot begin or end a transaction or a savepoint. Use transaction() or begin().',
    );
  }
  if (inTransaction && dialect.syntax.commitsImplicitly?.(text)) {
    throw new TransactionError(
      'IMPLICIT_COMMIT',
      `On ${dialect.name} this statement would commit the open transaction. Run it outside of one.`,
    );
  }
}

/** Whether a statement surely neither writes nor locks. */
export function onlyReads(node: StatementNode): boolean {
  if (node.kind === 'raw') return typeof node.parts[0] === 'string' && /^\s*select\b/i.test(node.parts[0]);
  return node.kind === 'compound' || (node.kind === 'select' && !node.lock);
}
