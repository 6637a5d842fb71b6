import type { RelationshipAttribute } from '@athanor/mapper';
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
  // A deleted object's link rows go with it, and the session may never have read whose they were.
  const deleted = [...new Set(rows.deletes.map(({ state }) => state.mapper))];
  const hasLostLinks = ({ join, target }: RelationshipAttribute): boolean =>
    join.kind === 'junction' && deleted.some((mapper) => mapper.isA(target));
  for (const owner of deleted.length > 0 ? unit.db.catalog.mappers() : [])
    if (owner.relationships.some(hasLostLinks)) for (const state of unit.statesOf(owner)) affected.add(state);
  return recomputeDerived(unit, affected);
}
