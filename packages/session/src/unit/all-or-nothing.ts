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
    restore(unit);
    throw error;
  } finally {
    unit.undo.release();
  }
}
