import type { ColumnType } from '@athanor/core';
import { secondDigitsOf } from '@athanor/core/internal';
import type { ColumnAttribute } from '@athanor/mapper';

/** The milliseconds between two instants that a column can tell apart, if its type says. */
function declaredTick(type: ColumnType): number | undefined {
  const digits = type.details.storage === 'epochSeconds' ? 0 : secondDigitsOf(type);
  return digits === undefined ? undefined : 10 ** Math.max(0, 3 - digits);
}

/** Two writes within one tick of the column's clock must still differ. */
function nextInstant(type: ColumnType, previous: Date | undefined): Date {
  const last = previous?.getTime();
  const tick = declaredTick(type);
  const now = tick ? Math.floor(Date.now() / tick) * tick : Date.now();
  if (last === undefined) return new Date(now);
  // An existing column may be coarser than it is declared, but no coarser than the value that it has.
  return new Date(Math.max(now, last + (tick ?? [1000, 100, 10].find((step) => last % step === 0) ?? 1)));
}

/** The version that follows another, or the first one. */
export function nextVersion(version: ColumnAttribute, previous: unknown): unknown {
  const next = following(version, previous);
  if (next instanceof Date && !(latestVersionOf(version)! >= next)) latest.set(version, new Date(next));
  return next;
}

const latest = new WeakMap<ColumnAttribute, Date>();

/** The latest time that this process has given any row as its version. */
export function latestVersionOf(version: ColumnAttribute): Date | undefined {
  return latest.get(version);
}

function following({ type }: ColumnAttribute, previous: unknown): unknown {
  switch (type.family) {
    case 'bigint':
      return ((previous as bigint | undefined) ?? 0n) + 1n;
    case 'uuid':
      return crypto.randomUUID();
    case 'timestamp':
      return nextInstant(type, (previous as Date | null | undefined) ?? undefined);
    default:
      return ((previous as number | undefined) ?? 0) + 1;
  }
}

/** Whether a column may keep only the whole seconds of the version that follows `previous`, or of a first one. */
export function mayRoundVersion({ type }: ColumnAttribute, previous: unknown): boolean {
  if (type.family !== 'timestamp' || declaredTick(type) !== undefined) return false;
  return !(previous instanceof Date) || previous.getTime() % 1000 === 0;
}
