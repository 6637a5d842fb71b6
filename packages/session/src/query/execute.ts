import { type ArrayResult, checkOptions, type Executable, prepare, Statement, type StatementNode } from '@athanor/core';
import { hasSideEffects, onlyReads, takesLocks } from '@athanor/core/internal';
import { versionUpdateFor, withAutomaticColumns } from '../bulk/built-updates.js';
import type { SessionExecuteOptions } from '../contracts/session.js';
import { autoflush } from '../flush/flush.js';
import { applyCriteria, checkExcluded } from '../sql/criteria.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { beginWrite } from '../unit/writing.js';
import { writesOfStatement } from '../writes/of-statements.js';
import { withValuesSeen } from '../writes/values-seen.js';

export const EXECUTE_OPTIONS = ['values', 'resultTypes', 'signal', 'timeout'];

/** Whether a statement plainly writes or locks, and so belongs in the transaction. */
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
  const excluded = checkExcluded(withoutCriteria);
  const prepared = prepare(statement);
  const { node } = prepared;
  await autoflush(unit);
  const limits = { ...unit.settings.execute, ...options };
  const hasEffects = needsTransaction(node) || (await hasSideEffects(unit.lease.executor, node, limits));
  const executor = hasEffects ? await beginWrite(unit) : unit.lease.executor;
  const filtered = applyCriteria(unit, withAutomaticColumns(node), undefined, 'select', { excluded });
  return withValuesSeen(
    unit,
    () => writesOfStatement(unit, filtered, limits, { excluded }),
    async () => {
      // First, while the condition still finds the rows.
      const versions = versionUpdateFor(filtered);
      if (versions) await executor.run(new Statement(versions), limits);
      return executor.run(filtered === node ? prepared : new Statement(filtered), limits);
    },
  );
}
