import { MigrationError } from '../errors.js';
import { isUnchanged } from '../files/checksums.js';
import { compareNames } from '../files/sources.js';
import type { NamedMigration } from '../migration.js';
import type { HistoryEntry } from './history.js';

/** Where one migration stands. */
export interface MigrationStatus {
  /** The name of its file, without the extension. */
  readonly name: string;
  /** `edited` and `missing` are applied, but their file has changed or is gone. `applying` and `reverting` stopped part-way. */
  readonly state: 'pending' | 'applied' | 'edited' | 'missing' | 'applying' | 'reverting';
  /** When it was first recorded, unless it is pending or stopped part-way. */
  readonly appliedAt?: Date;
  /** How many steps are done, of one that stopped part-way. */
  readonly stepsDone?: number;
}

/** The recorded migrations in the order applied, and then the pending ones. */
export async function statusOf(
  migrations: readonly NamedMigration[],
  entries: readonly HistoryEntry[],
): Promise<MigrationStatus[]> {
  const statuses: MigrationStatus[] = [];
  for (const { name, state, checksum, appliedAt, steps } of entries) {
    const migration = migrations.find((other) => other.name === name);
    if (!migration) statuses.push({ name, state: 'missing', appliedAt });
    else if (state !== 'applied') statuses.push({ name, state, stepsDone: steps });
    else statuses.push({ name, state: (await isUnchanged(migration, checksum)) ? 'applied' : 'edited', appliedAt });
  }
  const pending = migrations.filter(({ name }) => !entries.some((entry) => entry.name === name));
  return [...statuses, ...pending.map(({ name }): MigrationStatus => ({ name, state: 'pending' }))];
}

/** Throws unless the history and the files agree. `resuming` is the state that the caller will carry on from. */
export function checkHistory(statuses: readonly MigrationStatus[], resuming?: MigrationStatus['state']): void {
  for (const { name, state, stepsDone } of statuses) {
    if (state === 'edited') {
      throw new MigrationError(
        'MIGRATION_EDITED',
        `${name} has been edited since it was applied. Restore it, or accept it with: athanor migrate mark ${name} applied`,
      );
    }
    if (state === 'missing') {
      throw new MigrationError(
        'MIGRATION_MISSING',
        `${name} is applied, but its file is missing. Restore it, or forget it with: athanor migrate mark ${name} pending`,
      );
    }
    if ((state === 'applying' || state === 'reverting') && state !== resuming) {
      const command = state === 'applying' ? 'up' : 'down';
      throw new MigrationError(
        'MIGRATION_INCOMPLETE',
        `${name} stopped after ${stepsDone} of its ${command} steps. Check whether the next one took effect, then run: athanor migrate ${command} --resume`,
      );
    }
  }
}

/** Throws if a pending migration comes before an applied one, as after a merge of branches. */
export function checkOrder(statuses: readonly MigrationStatus[], next: string): void {
  const later = statuses.find(({ name, state }) => state === 'applied' && compareNames(name, next) > 0);
  if (!later) return;
  throw new MigrationError(
    'MIGRATION_OUT_OF_ORDER',
    `${next} is pending, but the later ${later.name} is applied. Give it a later number, or pass --out-of-order if they are independent.`,
  );
}
