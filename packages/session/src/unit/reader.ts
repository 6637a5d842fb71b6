import type { Executor } from '@athanor/core';
import { engineClosedError } from '@athanor/core/internal';
import type { UnitOfWork } from './unit-of-work.js';

/** A session keeps to one replica, so that it does not see a parent on one and miss its children on another. */
export function chooseReader(unit: UnitOfWork): Executor {
  const { settings, db } = unit;
  if (settings.late) throw engineClosedError();
  unit.reader = settings.primary ? db.engine : db.engine.replica();
  return unit.reader;
}

/** From now on the session reads from the primary. Whatever reads in order to write calls this first. */
export function stayOnPrimary(unit: UnitOfWork): void {
  const { reader, settings, db } = unit;
  if (reader === db.engine || settings.late) return;
  unit.reader = db.engine;
  if (!reader) return;
  // The planner would trust a loaded collection, and miss the members that the replica did not have yet.
  for (const state of unit.identity.states()) for (const members of state.allCollections()) members.markRead(0);
}
