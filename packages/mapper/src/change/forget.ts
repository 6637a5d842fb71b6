import type { JunctionSide, Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';
import { findParent, parentOf } from '../state/parents.js';
import type { Tracker } from '../state/tracker.js';
import { noticeEdits } from '../state/watch.js';
import { applyWrittenValue, relink } from './loaded.js';
import { clearedKeys, showIn } from './move.js';

/** Objects whose rows have gone, or are going. */
interface Gone {
  has(state: InstanceState): boolean;
}

/** Takes a deleted object out of the loaded collections of its parents, unless they go too. */
export function leaveParents(state: InstanceState, gone: Gone): void {
  for (const link of state.mapper.links) {
    const parent = link.views.length > 0 ? parentOf(state, link) : undefined;
    if (parent && !gone.has(parent)) showIn(parent, link, state, false, 'load');
  }
}

/** Takes a deleted object out of the many-to-many collections that hold it, where no link row tells which those are. */
export function leaveJunctions(
  session: Tracker,
  state: InstanceState,
  sides: ReadonlySet<JunctionSide> | 'all',
  gone: Gone,
): void {
  for (const side of state.mapper.junctions) {
    for (const view of sides === 'all' || sides.has(side) ? side.other.views : []) {
      for (const members of session.holdersOf(state, view))
        if (!gone.has(members.state)) members.include(state, false, 'load');
    }
  }
}

/** Has the children that refer to an object go by their foreign keys again. */
export function dropReferences(session: Tracker, parent: InstanceState, gone: Gone): void {
  for (const link of parent.mapper.incoming) {
    for (const child of session.childrenOf(parent, link)) {
      if (child.parentIn(link) !== parent || gone.has(child)) continue;
      session.remember(child);
      relink(child, link, undefined, undefined);
    }
  }
}

/** Takes back the removal of a child from an owner whose member it has turned out not to be. */
export function cancelRemoval(child: InstanceState, link: Link, owner: InstanceState): void {
  child.touch();
  owner.record(link, child, undefined);
  child.forgetOrphaning(link);
  for (const key of link.childKeys) child.write(key, key.type.copy(child.storedValue(key)));
  relink(child, link, null, findParent(child, link, child.values));
}

/** Shows that a child has lost a parent that is being deleted. It records nothing to flush. */
export function loseParent(child: InstanceState, link: Link): void {
  relink(child, link, parentOf(child, link), null);
  for (const key of clearedKeys(link)) child.place(key, null);
}

/** Takes back the changes to an object's columns and references. */
export function discardChanges(state: InstanceState): void {
  noticeEdits(state);
  const { stored, mapper } = state;
  if (!stored) return;
  state.touch();
  for (const link of mapper.links) {
    const [now, before] = [parentOf(state, link), findParent(state, link, stored)];
    if (now === before) continue;
    for (const parent of [now, before]) parent?.record(link, state, undefined);
    relink(state, link, now, before);
  }
  const changed = mapper.columns.filter((attribute) => state.isChanged(attribute));
  state.forgetColumnChanges();
  state.forgetOrphaning();
  for (const attribute of changed) applyWrittenValue(state, attribute, attribute.type.copy(stored[attribute.slot]));
}
