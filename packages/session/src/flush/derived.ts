import { findParent, type InstanceState } from '@athanor/mapper/internal';
import { recomputeDerived } from '../load/derived.js';
import type { Schedule } from '../plan/schedule.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/**
 * Brings up to date the derived attributes of the objects that a flush has changed, and of their old and new parents.
 * Any write might change any other, but to read them all again would cost each flush as much as the session holds.
 */
export function followDerived(unit: UnitOfWork, { rows }: Schedule): Promise<void> {
  const affected = new Set<InstanceState>(unit.changes.beingWritten);
  for (const { state, before, kind } of rows.writes) {
    affected.add(state);
    for (const link of state.mapper.links) {
      for (const values of kind === 'insert' ? [state.values] : [state.values, before]) {
        const parent = findParent(state, link, values);
        if (parent) affected.add(parent);
      }
    }
  }
  return recomputeDerived(unit, affected);
}
