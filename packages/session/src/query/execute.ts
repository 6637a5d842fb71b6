import {
  type ArrayResult,
  checkOptions,
  type Executable,
  type ExecuteOptions,
  prepare,
  Statement,
  type StatementNode,
} from '@athanor/core';
import { onlyReads, takesLocks } from '@athanor/core/internal';
import { autoflush } from '../flush/flush.js';
import { beginWrite } from '../transaction/connection.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { applyCriteria } from './criteria.js';

/** The options of `session.execute`. */
export interface SessionExecuteOptions extends Omit<ExecuteOptions, 'translate'> {
  /** Leaves out all global criteria, or those with these names. */
  readonly withoutCriteria?: true | readonly string[] | undefined;
}

export const EXECUTE_OPTIONS = ['values', 'resultTypes', 'signal', 'timeout'];

/** Whether a statement may write or lock, and so belongs in the transaction. */
export function needsTransaction(node: StatementNode): boolean {
  return !onlyReads(node) || takesLocks(node);
}

/** Runs a statement as part of the session's work: after a flush, and under its criteria. */
export async function runStatement(
  unit: UnitOfWork,
  statement: Executable,
  { withoutCriteria, ...options }: SessionExecuteOptions,
): Promise<ArrayResult> {
  checkOptions('session.execute()', options, EXECUTE_OPTIONS);
  const prepared = prepare(statement);
  const { node } = prepared;
  await autoflush(unit);
  const executor = needsTransaction(node) ? await beginWrite(unit) : unit.executor;
  const filtered = applyCriteria(unit, node, undefined, 'select', { excluded: withoutCriteria });
  return executor.run(filtered === node ? prepared : new Statement(filtered), { ...unit.settings.execute, ...options });
}
