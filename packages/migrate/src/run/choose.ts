import { ConfigurationError, checkCount } from '@athanor/core';
import { MigrationError } from '../errors.js';
import { compareNames } from '../files/sources.js';
import type { MigrationStatus } from './status.js';

export const unknown = (name: string): MigrationError =>
  new MigrationError('UNKNOWN_MIGRATION', `There is no migration named ${name}. The status lists them.`);

/** The names of the migrations to apply, in order. */
export function toApply(statuses: readonly MigrationStatus[], { to }: { readonly to?: string | undefined }): string[] {
  if (to !== undefined && !statuses.some(({ name }) => name === to)) throw unknown(to);
  return statuses
    .filter(({ name, state }) => (state === 'pending' || state === 'applying') && compareNames(name, to ?? name) <= 0)
    .map(({ name }) => name);
}

/** The names of the migrations to revert, last applied first. */
export function toRevert(
  statuses: readonly MigrationStatus[],
  { to, steps }: { readonly to?: string | undefined; readonly steps?: number | 'all' | undefined },
): string[] {
  if (to !== undefined && steps !== undefined) throw new ConfigurationError('Give either to or steps, and not both.');
  if (steps !== 'all') checkCount('steps', steps, 1);
  const names = statuses
    .filter(({ state }) => state !== 'pending')
    .map(({ name }) => name)
    .reverse();
  if (to === undefined) return steps === 'all' ? names : names.slice(0, steps ?? 1);
  if (names.includes(to)) return names.slice(0, names.indexOf(to));
  throw new MigrationError('UNKNOWN_MIGRATION', `No migration named ${to} is applied. The status lists them.`);
}
