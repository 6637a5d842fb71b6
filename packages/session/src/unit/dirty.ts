import type { InstanceState } from '@athanor/mapper/internal';
import type { UnitOfWork } from './unit-of-work.js';

/** The stored objects that differ from their rows. One that was changed and changed back is not among them. */
export function dirtyStates(unit: UnitOfWork): InstanceState[] {
  unit.noticeEdits('all');
  return unit.changes.unflushed.dirty
    .toArray()
    .filter(
      (state) =>
        !state.doomed &&
        (state.mapper.columns.some((attribute) => state.isChanged(attribute)) ||
          state.mapper.links.some((link) => state.parentIn(link)?.hasRow === false) ||
          state.ledgers?.some((ledger) =>
            [...(ledger?.values() ?? [])].some(({ present, stored }) => present !== stored),
          ) ||
          state.allCollections().some((members) => members.extent === 'assigned')),
    );
}
