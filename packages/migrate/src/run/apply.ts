import { alterationOf, CommitOutcomeUnknownError, ConnectionError, type Executor } from '@athanor/core';
import { MigrationError, MigrationFailedError, messageOf } from '../errors.js';
import { checksumOfSteps } from '../files/checksums.js';
import type { MigrationDirection, MigrationStep, NamedMigration } from '../migration.js';
import type { MigrationProgress } from '../options.js';
import type { Turns } from './exclusive.js';
import type { History, HistoryEntry } from './history.js';
import { describeStep, runStep } from './steps.js';

/** One migration to run. `entry` is its row in the history, if it has one. */
export interface Job {
  readonly migration: NamedMigration;
  readonly direction: MigrationDirection;
  readonly entry: HistoryEntry | undefined;
}

/** A migration's steps in one direction. */
export async function stepsOf(
  migration: NamedMigration,
  direction: MigrationDirection,
): Promise<readonly MigrationStep[]> {
  const steps = (await migration.load())[direction];
  if (steps) return steps;
  throw new MigrationError('MIGRATION_IRREVERSIBLE', `${migration.name} has no down steps, so it cannot be reverted.`);
}

async function checkNothingBroke(connection: Executor, before: ReadonlyMap<string, number> | undefined): Promise<void> {
  for (const [fault, count] of (await alterationOf(connection.dialect).faults?.(connection)) ?? []) {
    if (count > (before?.get(fault) ?? 0)) throw new MigrationError('MIGRATION_REFUSED', `After it, ${fault}.`);
  }
}

const reason = (error: unknown): string => messageOf(error).replace(/\nStatement: .*/s, '');

/** Runs a migration and records it, in one transaction where the database allows, and else step by step. */
export async function apply(
  job: Job,
  turns: Turns,
  history: History,
  report: (progress: MigrationProgress) => void,
): Promise<void> {
  const { migration, direction, entry } = job;
  const { name } = migration;
  const { connection } = turns;
  const steps = await stepsOf(migration, direction);
  const wantsTransaction = (await migration.load()).transaction !== false;
  if (!wantsTransaction && turns.transactional) {
    throw new MigrationError(
      'INVALID_MIGRATION',
      `${name} has transaction: false, but here the transaction is the lock. Remove the option.`,
    );
  }
  const resumed = entry && entry.state !== 'applied' ? entry : undefined;
  let done = resumed?.steps ?? 0;
  if (resumed && resumed.checksum !== checksumOfSteps(steps.slice(0, done))) {
    throw new MigrationError(
      'MIGRATION_EDITED',
      `The first ${done} steps of ${name} are done, and have been edited since. Restore them.`,
    );
  }

  const runSteps = async (afterEach?: () => Promise<void>): Promise<void> => {
    const faults = await alterationOf(connection.dialect).faults?.(connection);
    for (const step of steps.slice(done)) {
      report({ kind: 'step', name, step: done + 1, steps: steps.length, text: describeStep(step) });
      await runStep(connection, step);
      done++;
      await afterEach?.();
    }
    await checkNothingBroke(connection, faults);
    if (direction === 'down') await history.remove(connection, name);
    else await history.writeApplied(connection, migration, done);
  };
  const recordProgress = (): Promise<void> =>
    history.write(connection, {
      name,
      state: direction === 'up' ? 'applying' : 'reverting',
      checksum: checksumOfSteps(steps.slice(0, done)),
      steps: done,
    });

  const atomic = wantsTransaction && connection.dialect.capabilities.transactionalDdl;
  const started = performance.now();
  report({ kind: 'start', name, direction });
  if (!atomic) await recordProgress();
  try {
    if (!atomic) await runSteps(recordProgress);
    else await (turns.transactional ? runSteps() : connection.transaction(() => runSteps()));
  } catch (cause) {
    const failed = steps[done];
    const head = `${name} failed${failed ? ` at ${direction} step ${done + 1} of ${steps.length}` : ''}: ${reason(cause)}`;
    const lines = [head, ...(failed ? [`Failed: ${describeStep(failed)}`] : [])];
    if (cause instanceof CommitOutcomeUnknownError) throw cause;
    if (atomic) throw new MigrationFailedError([...lines, 'It was rolled back.'].join('\n'), name, [], cause);

    const applied = steps
      .slice(0, done)
      .filter((step) => typeof step !== 'object')
      .map(describeStep);
    const uncertain = typeof failed === 'function' || cause instanceof ConnectionError;
    if (applied.length === 0 && !uncertain) {
      if (direction === 'up') await history.remove(connection, name);
      else await history.writeApplied(connection, migration);
      throw new MigrationFailedError([...lines, 'Nothing was applied.'].join('\n'), name, [], cause);
    }
    lines.push(
      ...(uncertain ? ['That step may have taken effect, in whole or in part.'] : []),
      ...applied.map((text) => `Applied, and not rolled back: ${text}`),
      ...steps.slice(done + 1).map((step) => `Not run: ${describeStep(step)}`),
      `Mend the cause, then run: athanor migrate ${direction} --resume`,
    );
    throw new MigrationFailedError(lines.join('\n'), name, applied, cause);
  }
  report({ kind: 'done', name, direction, duration: Math.round(performance.now() - started) });
}
