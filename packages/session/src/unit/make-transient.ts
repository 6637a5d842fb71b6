import { checkOptions } from '@athanor/core';
import { atomically, dropReferences, type InstanceState, parentOf, stateOf } from '@athanor/mapper/internal';
import { detach } from './attach.js';
import { Transitions } from './status.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Unsets the parts of a key that the database generated. */
export function clearGeneratedKey(state: InstanceState): void {
  for (const attribute of state.mapper.primaryKey) {
    const { definition, default: fallback } = attribute.column;
    if (definition.generated)
      state.place(attribute, fallback && fallback.source !== 'sql' ? fallback.get() : undefined);
  }
}

/** Unloads the collections in which the object stands for its row. */
function unloadHolders(unit: UnitOfWork, state: InstanceState): void {
  const { links, junctions } = state.mapper;
  const holders = [
    ...links.flatMap((link) => link.views.map((view) => parentOf(state, link)?.collectionOf(view))),
    ...junctions.flatMap(({ other }) => other.views.flatMap((view) => unit.holdersOf(state, view))),
  ];
  for (const members of holders) {
    if (!members?.has(state) || !members.state.hasRow) continue;
    unit.rememberMembers(members);
    members.retire('invalid');
  }
}

/**
 * Takes an object out of its session and makes it new again, so that adding it inserts a row. It keeps its columns
 * and references, and its collections start empty. With `clearKey`, a generated key is unset: the row is a copy.
 */
export function makeTransient(entity: object, options: { readonly clearKey?: boolean } = {}): void {
  checkOptions('makeTransient()', options, ['clearKey']);
  const state = stateOf(entity, 'makeTransient()');
  const unit = state.tracker as UnitOfWork | undefined;
  const transitions = unit && new Transitions(unit);
  const before = state.status;
  atomically(() => {
    if (unit && state.hasRow) {
      unit.remember(state);
      for (const members of state.allCollections()) unit.rememberMembers(members);
      unloadHolders(unit, state);
      dropReferences(unit, state, new Set([state]));
      unit.identity.spaceOf(state.mapper).remove(state);
    }
    if (state.hasRow) state.forgetRow();
    state.forgetDelete();
    if (options.clearKey) clearGeneratedKey(state);
    if (unit) detach(unit, state, transitions!);
    state.setStatus('transient');
  });
  transitions?.announce();
  if (before === 'detached') state.events.emit('detachedToTransient', { entity });
}
