import type { InstanceState } from '@athanor/mapper/internal';
import { FlushError } from '../../base/errors.js';
import type { UnitOfWork } from '../../unit/unit-of-work.js';

export function unsavedError(holder: InstanceState, where: string, unsaved: InstanceState): FlushError {
  return new FlushError(
    'UNSAVED_OBJECT',
    `${where} of ${holder.label} involves ${unsaved.label}, which is not in the session, so the change would be lost. ` +
      'Pass it to session.add(), or take it out. Saving cascades along the attribute that was changed, and not its backref.',
  );
}

/** Throws if a saved object is tied to one that is not. After a flush, only such objects are still among the changed. */
export function checkNothingUnsaved(unit: UnitOfWork): void {
  if (unit.changes.count === 0) return;
  for (const state of unit.changes.unflushed.dirty.toArray()) {
    const { links, incoming, junctions } = state.mapper;
    for (const link of links) {
      const parent = state.parentIn(link);
      if (parent && !parent.hasRow) throw unsavedError(state, (link.references[0] ?? link.views[0])!.label, parent);
    }
    for (const join of [...incoming, ...junctions]) {
      const view = join.views[0] ?? (join.kind === 'junction' ? join.other.views[0] : undefined);
      for (const member of state.ledgerOf(join)?.keys() ?? []) throw unsavedError(state, view!.label, member);
    }
  }
}
