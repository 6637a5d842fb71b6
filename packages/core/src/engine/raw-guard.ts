import type { Dialect } from '../dialect/dialect.js';
import { TransactionError } from '../driver/database-errors.js';
import type { StatementNode } from '../model/nodes.js';
import { walk } from '../model/traverse.js';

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

const LOCKS = /\bfor\s+(no\s+key\s+update|key\s+share|update|share)\b|\block\s+in\s+share\s+mode\b/i;

/** Whether a statement locks rows: itself, in a subquery, or in its raw SQL. */
export function takesLocks(root: StatementNode): boolean {
  let locks = false;
  walk(root, (node) => {
    if (node.kind === 'select') locks ||= node.lock !== undefined;
    if (node.kind === 'raw') locks ||= node.parts.some((part) => typeof part === 'string' && LOCKS.test(part));
    return !locks;
  });
  return locks;
}

/** Whether a statement is a built query. A raw one may call a function that writes, so it is never moved or repeated. */
export function isPlainQuery(node: StatementNode): boolean {
  return node.kind !== 'raw' && onlyReads(node);
}

export function suitsReplica(node: StatementNode): boolean {
  return isPlainQuery(node) && !takesLocks(node);
}
