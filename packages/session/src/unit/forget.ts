import { type InstanceState, type JunctionSide, type Link, parentOf, relink, showIn } from '@athanor/mapper/internal';
import { detach } from './attach.js';
import { Transitions } from './status.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Takes a deleted object out of the loaded collections of its parents, unless they go too. */
export function leaveParents(state: InstanceState, gone: { has(state: InstanceState): boolean }): void {
  for (const link of state.mapper.links) {
    const parent = link.views.length > 0 ? parentOf(state, link) : undefined;
    if (parent && !gone.has(parent)) showIn(parent, link, state, false, 'load');
  }
}

/** Takes deleted objects out of the many-to-many collections that hold them, where it is not known which those are. */
export function leaveJunction(
  unit: UnitOfWork,
  side: JunctionSide,
  gone: { has(state: InstanceState): boolean },
): void {
  for (const view of side.other.views) {
    for (const owner of unit.statesOf(view.owner)) {
      const members = gone.has(owner) ? undefined : owner.collectionOf(view);
      for (const member of members?.states() ?? []) if (gone.has(member)) members?.include(member, false, 'load');
    }
  }
}

/** Takes an object out of the identity map as one whose row this transaction deletes. */
export function markDeleted(unit: UnitOfWork, state: InstanceState, values?: readonly unknown[]): void {
  unit.undo.remember(state, values);
  unit.identity.spaceOf(state.mapper).remove(state);
  state.markDeleted();
  unit.undo.noteDeleted(state);
}

/** Shows that rows have gone with no flush: `deleted` by a statement of this transaction, or found `missing`. */
export function forgetRows(unit: UnitOfWork, states: readonly InstanceState[], why: 'deleted' | 'missing'): void {
  if (states.length === 0) return;
  const gone = new Set(states);
  const mappers = [...new Set(states.map(({ mapper }) => mapper))];
  const transitions = new Transitions(unit);
  for (const state of states) leaveParents(state, gone);
  for (const side of new Set(mappers.flatMap(({ junctions }) => junctions))) leaveJunction(unit, side, gone);
  for (const link of new Set(mappers.flatMap(({ incoming }) => incoming))) dropReferences(unit, link, gone);
  for (const state of states) {
    if (why === 'missing') detach(unit, state, transitions);
    else {
      markDeleted(unit, state);
      unit.changes.unflushed.forget(state);
      transitions.set(state, 'deleted');
    }
  }
  transitions.announce();
}

/** Has children that refer to these objects go by their foreign keys again. */
export function dropReferences(unit: UnitOfWork, link: Link, gone: ReadonlySet<InstanceState>): void {
  for (const child of unit.statesOf(link.child)) {
    const parent = child.parentIn(link);
    if (!parent || !gone.has(parent) || gone.has(child)) continue;
    unit.remember(child);
    relink(child, link, undefined, undefined);
  }
}
