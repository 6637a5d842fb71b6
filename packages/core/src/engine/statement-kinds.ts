import type { StatementNode } from '../model/nodes.js';
import { contains } from '../model/traverse.js';
import { ownTextOf, rawTextOf } from './raw-text.js';

const WRITES_WITHIN = /\b(?:insert|(?<!for\s+(?:no\s+key\s+)?)update|delete|merge|replace\s+into)\b/i;

/** Whether a statement is a select, built or raw. */
export function isSelect(node: StatementNode): boolean {
  if (node.kind !== 'raw') return node.kind === 'select' || node.kind === 'compound';
  const text = ownTextOf(node);
  return /^[\s(]*select\b/i.test(text) || (/^[\s(]*with\b/i.test(text) && !WRITES_WITHIN.test(text));
}

/** Whether a statement inserts, updates or deletes rows, and so can run in a transaction. */
export function changesRows(node: StatementNode): boolean {
  const isOther = node.kind === 'raw' && !/^\s*(?:insert|update|delete|replace|merge|with)\b/i.test(ownTextOf(node));
  return !isOther && !isSelect(node);
}

/** Whether a statement is a select with no lock of its own. Its raw SQL may yet have effects. */
export function onlyReads(node: StatementNode): boolean {
  return isSelect(node) && !(node.kind === 'select' && node.lock);
}

const LOCKS = /\bfor\s+(no\s+key\s+update|key\s+share|update|share)\b|\block\s+in\s+share\s+mode\b/i;

/** Whether a statement locks rows: itself, in a subquery, or in its raw SQL. */
export function takesLocks(root: StatementNode): boolean {
  return contains(root, (node) => node.kind === 'select' && node.lock !== undefined) || LOCKS.test(rawTextOf(root));
}

/** Whether a statement is a built query. A raw one may call a function that writes, so it is never moved or repeated. */
export function isPlainQuery(node: StatementNode): boolean {
  return node.kind !== 'raw' && onlyReads(node);
}

export function suitsReplica(node: StatementNode): boolean {
  return isPlainQuery(node) && !takesLocks(node);
}
