import { alterationOf, type Executor, type RebuildStep, sql, UnsupportedFeatureError } from '@athanor/core';
import { MigrationError } from '../errors.js';
import { isRebuild, type MigrationStep } from '../migration.js';

export function rebuildStatements(connection: Executor, step: RebuildStep): Promise<string[]> {
  const { rebuild } = alterationOf(connection.dialect);
  if (rebuild) return rebuild(connection, step);
  throw new UnsupportedFeatureError(connection.dialect.name, 'rebuild steps', 'Write alter table statements.');
}

export async function runStep(connection: Executor, step: MigrationStep): Promise<void> {
  if (typeof step === 'function') await step(connection);
  else if (typeof step === 'string') await connection.run(sql.raw(step));
  else if (isRebuild(step)) {
    for (const statement of await rebuildStatements(connection, step)) await connection.run(sql.raw(statement));
  } else if ((await connection.run(sql.raw(step.refuseIf))).rows.length > 0) {
    throw new MigrationError('MIGRATION_REFUSED', step.because);
  }
}

/** A step on one line. */
export function describeStep(step: MigrationStep): string {
  if (typeof step === 'function') return `the function ${step.name}`.trim();
  const text =
    typeof step === 'string' ? step : isRebuild(step) ? `rebuild ${step.rebuild}` : `guard: ${step.refuseIf}`;
  return text.replace(/\s*\n\s*/g, ' ');
}
