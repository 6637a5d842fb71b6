import { dirtyStates } from '../unit/dirty.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** On the global object, so that the copies which a bundler or a hot reload makes warn once between them. */
const WARNED = Symbol.for('athanor.warnedOfLostChanges');

function hasUncommittedWork(unit: UnitOfWork): boolean {
  if (unit.undo.hasWritten) return true;
  try {
    unit.noticeEdits('all');
  } catch {
    // An edit in place that could not be stored is an edit all the same.
    return true;
  }
  if (unit.changes.isClean) return false;
  const { pending, doomed } = unit.changes.unflushed;
  return pending.size > 0 || [...doomed].some(({ hasRow }) => hasRow) || dirtyStates(unit).length > 0;
}

/** Says, once in a process, that a session is being closed with work that was neither committed nor rolled back. */
export function warnOfLostChanges(unit: UnitOfWork): void {
  const { gate, settings } = unit;
  if (WARNED in globalThis || gate.closed || gate.failure || !hasUncommittedWork(unit)) return;
  Reflect.defineProperty(globalThis, WARNED, { value: true, configurable: true });
  process.emitWarning(
    `A session${settings.name ? ` (${settings.name})` : ''} was closed with changes that were never committed, so they are not stored. ` +
      'Call commit() to keep them, or rollback() to drop them. This is said once in a process.',
    { code: 'ATHANOR_UNCOMMITTED_CHANGES' },
  );
}
