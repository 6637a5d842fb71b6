import { restore } from './restore.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Makes changes to objects, and if that throws, puts them back. It is a savepoint in memory alone, and needs no flush. */
export function allOrNothing<Result>(unit: UnitOfWork, change: () => Result): Result {
  // An edit in place that came before must not be taken for one of these changes.
  unit.noticeEdits('all');
  unit.undo.begin();
  try {
    return change();
  } catch (error) {
    restoreKeepingEarlierChanges(unit);
    throw error;
  } finally {
    unit.undo.release();
  }
}

/** `restore` expects a level that began with a flush, and so forgets what else was waiting for one. */
function restoreKeepingEarlierChanges(unit: UnitOfWork): void {
  const { pending, doomed, strays, hasOrphans } = unit.changes.unflushed;
  const added = pending.toArray();
  restore(unit);
  const { unflushed } = unit.changes;
  for (const state of added) {
    if (state.tracker !== unit) continue;
    const { placed } = state;
    unflushed.addPending(state);
    if (placed) unflushed.keepPlace(state);
  }
  for (const state of doomed) unflushed.doomed.add(state);
  for (const link of strays.links()) for (const child of strays.along(link)) unflushed.strays.add(child, link);
  unflushed.hasOrphans = hasOrphans;
  unit.changes.note();
}
