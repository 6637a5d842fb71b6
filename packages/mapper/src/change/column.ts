import type { ChangeCause } from '@athanor/collections';
import { InvalidValueError } from '@athanor/core';
import { carryDigits } from '@athanor/core/internal';
import type { Initiator } from '../contracts/events.js';
import type { ColumnAttribute } from '../model/attributes.js';
import { keyIn } from '../model/identity-key.js';
import { findIdentity } from '../model/polymorphism.js';
import type { InstanceState } from '../state/instance-state.js';
import { refile } from '../state/members.js';
import { atomically } from '../state/notifications.js';
import { findParent, parentOf } from '../state/parents.js';
import { catchUpPositionOf, isListAtWork } from '../state/renumbering.js';
import { handOut } from '../state/watch.js';
import { checkAlive, fire } from './announce.js';
import { announceMove, applyMove, expectMember, type Move, showIn } from './move.js';
import { junctionMembership } from './pair.js';
import { accepts } from './views.js';

function checked(state: InstanceState, attribute: ColumnAttribute, input: unknown): unknown {
  const value = attribute.type.check(input, attribute.label);
  const { mapper } = state;
  if (attribute.column.definition.computed) {
    throw new InvalidValueError(`${attribute.label} is computed by the database, so it cannot be assigned.`);
  }
  if (
    attribute === mapper.discriminator &&
    mapper.identities.length > 0 &&
    findIdentity(mapper.space, value) !== mapper
  ) {
    throw new InvalidValueError(
      `${attribute.label} of a ${mapper.name} must be one of its identities: ${mapper.identities.join(', ')}. ` +
        `${mapper.root.name}.create(values) builds the class that a value names.`,
    );
  }
  return value;
}

/** Assigns a column as the program does: with its checks, its event and all that follows from it. */
export function setColumn(state: InstanceState, attribute: ColumnAttribute, input: unknown): void {
  if (state.constructing) {
    state.scribble(attribute, input);
    return;
  }
  if (attribute.isPosition) catchUpPositionOf(state);
  let value = checked(state, attribute, input);
  if (attribute.events.has('set')) {
    const offered = fire('set', state, attribute, value, currentValue(state, attribute), initiatorOf(state, attribute));
    if (offered !== value) value = checked(state, attribute, offered);
  }
  if (attribute.type.family === 'json') carryDigits(state.values[attribute.slot], value);
  if (attribute.links.length > 0 || attribute.filters.length > 0 || state.extras) setEntangled(state, attribute, value);
  else state.write(attribute, value, true);
  if (state.suspect) state.force(attribute);
  if (attribute === state.mapper.version && state.hasRow) state.expectVersion();
  if (attribute.isPosition && isListAtWork()) state.markUnchosen(attribute);
}

function currentValue(state: InstanceState, attribute: ColumnAttribute): unknown {
  const value = state.values[attribute.slot];
  return attribute.mutableSlot >= 0 ? handOut(state, attribute, value) : value;
}

function initiatorOf(state: InstanceState, attribute: ColumnAttribute): Initiator {
  return { entity: state.entity, attribute: attribute.key, operation: 'set' };
}

/** Sets a column that other objects depend on: a foreign key, a filter's column, or a map's key. */
function setEntangled(state: InstanceState, attribute: ColumnAttribute, value: unknown): void {
  const previous = currentValue(state, attribute);
  const moves = movesFor(state, attribute, value);
  for (const move of moves) announceMove(move, initiatorOf(state, attribute));
  atomically(() => {
    state.write(attribute, value, true);
    try {
      refile(state, 'change');
    } catch (error) {
      state.write(attribute, previous, true);
      refile(state, 'load');
      throw error;
    }
    for (const move of moves) applyMove(move);
    if (attribute.filters.length > 0) refilter(state, attribute, 'change');
  });
  state.markChosen(attribute);
  state.forgetRepointed((attributes) => attributes.includes(attribute));
}

function movesFor(child: InstanceState, attribute: ColumnAttribute, value: unknown): Move[] {
  if (attribute.links.length === 0) return [];
  const values = child.values.slice();
  values[attribute.slot] = value;
  const unchanged = attribute.type.equals(child.values[attribute.slot], value);
  return attribute.links.flatMap((link): Move[] => {
    const from = parentOf(child, link);
    if (unchanged && (value !== null || !from)) return [];
    // The session files a parent under its stored key, which an unflushed change may have left behind.
    const key = keyIn(link.childKeys, values);
    const stays = from && key !== undefined && key === keyIn(link.parentKeys, from.values);
    const to = stays ? from : findParent(child, link, values);
    if (to && to !== from) checkAlive(to, link.references[0] ?? link.views[0]!);
    // Setting one part of an unset composite key leaves the child without a parent, but takes it from none.
    if (to === from && to !== undefined) {
      if (child.parents !== undefined) child.setParent(link, to ?? undefined);
      return [];
    }
    return [{ child, link, from, to, via: attribute }];
  });
}

/** Moves an object between the filtered collections of its parents, after a column that they read has changed. */
export function refilter(state: InstanceState, attribute: ColumnAttribute, cause: ChangeCause): void {
  for (const view of attribute.filters) {
    const { join } = view;
    if (join.kind === 'link') {
      const parent = view.role === 'members' ? parentOf(state, join) : undefined;
      if (parent) showIn(parent, join, state, true, cause);
      if (parent?.hasRow && cause === 'change' && !parent.collectionOf(view)) expectMember(parent, join, state);
      continue;
    }
    const fits = accepts(view, state);
    if (fits === undefined) continue;
    for (const owner of state.tracker?.statesOf(view.owner) ?? []) {
      const members = owner.collectionOf(view);
      if (members && (!fits || junctionMembership.holds(owner, view, state))) members.include(state, fits, cause);
    }
  }
}
