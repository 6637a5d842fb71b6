import { createHash } from 'node:crypto';
import type { MigrationStep, NamedMigration } from '../migration.js';

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

/** A checksum of a file's text. What a checkout or an editor does to its mark, its line endings and its end is no edit. */
export function checksumOfText(text: string): string {
  return sha256(
    `${text
      .replace(/^\uFEFF/, '')
      .replace(/\r\n?/g, '\n')
      .trimEnd()}\n`,
  );
}

/** A checksum of steps. The text of a function depends on what compiled it, so only its place counts. */
export function checksumOfSteps(steps: readonly MigrationStep[]): string {
  return sha256(JSON.stringify(steps.map((step) => (typeof step === 'function' ? null : step))));
}

/** Whether a migration is as it was when applied. A file's text says nothing about steps that were given as objects. */
export async function isUnchanged(migration: NamedMigration, recorded: string): Promise<boolean> {
  const [steps, text] = recorded.split(' ');
  if (text !== undefined && migration.checksum !== undefined) return text === migration.checksum;
  return steps === checksumOfSteps((await migration.load()).up);
}

/** What the history records: a checksum of the steps, and one of the file if there is one. */
export async function recordedChecksum(migration: NamedMigration): Promise<string> {
  const steps = checksumOfSteps((await migration.load()).up);
  return migration.checksum === undefined ? steps : `${steps} ${migration.checksum}`;
}
