import type { Initiator } from '../contracts/events.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { belongsTo, parentOf } from '../state/parents.js';
import { checkAlive, fire } from './announce.js';
import { applyMove, rejoin } from './move.js';
import { recordPair, showPair } from './pair.js';
import { follows } from './views.js';

const NONE: readonly InstanceState[] = [];

/** The objects that a relationship holds in memory, those added to it while it is unloaded included. */
export function relatedInMemory(state: InstanceState, relationship: RelationshipAttribute): readonly InstanceState[] {
  const { join } = relationship;
  if (relationship.role === 'reference') {
    const parent = join.kind === 'link' ? state.parentIn(join) : undefined;
    return parent && !parent.concealed ? [parent] : NONE;
  }
  const members = state.collectionOf(relationship);
  if (members) return members.states();
  const ledger = state.ledgerOf(join);
  if (!ledger) return NONE;
  return [...ledger].flatMap(([member, { present }]) =>
    present && member.mapper.isA(relationship.target) ? [member] : [],
  );
}

/**
 * Makes the session's objects agree with one that has just joined it. They may not: its keys were set where there
 * was no session to look them up in, or a rollback restored the others and left this one as it was.
 */
export function agreeWithSession(state: InstanceState): void {
  for (const link of state.mapper.links) {
    if (state.hasRow && !link.childKeys.some((key) => state.isChanged(key))) continue;
    const parent = parentOf(state, link);
    if (parent === undefined) state.tracker?.noteStray(state, link);
    if (!parent) continue;
    checkAlive(parent, link.references[0] ?? link.views[0]!);
    rejoin(state, link, parent);
  }
  for (const link of state.mapper.incoming) {
    for (const child of state.tracker!.straysOf(state, link)) {
      state.tracker!.remember(child);
      rejoin(child, link, state);
    }
  }
  if (state.hasRow && !state.ledgers) return;
  for (const view of state.mapper.relationships) {
    const { join } = view;
    if (view.role === 'reference' || view.options.viewOnly || (!state.collections && !state.ledgers)) continue;
    const ledger = state.ledgerOf(join);
    for (const member of relatedInMemory(state, view)) {
      if (state.hasRow && !ledger?.has(member)) continue;
      if (member.doomed) checkAlive(member, view);
      if (join.kind === 'junction') {
        recordPair(state, join, member, ledger?.get(member) ?? { present: true, stored: false });
        showPair(member, join.other, state, true, 'change');
      } else if (!belongsTo(member, join, state)) {
        applyMove({ child: member, link: join, from: parentOf(member, join), to: state, via: view, owner: state });
      }
    }
  }
}

/** Takes an object whose construction has failed out of the collections that it had entered. */
export function withdraw(state: InstanceState): void {
  for (const link of state.mapper.links) {
    const from = state.parentIn(link);
    if (from) applyMove({ child: state, link, from, to: null });
  }
  for (const side of state.mapper.junctions) {
    for (const other of [...(state.ledgerOf(side)?.keys() ?? [])]) {
      showPair(other, side.other, state, false, 'change');
      recordPair(state, side, other);
    }
  }
}

/** Fires `append` for the collections that an object is about to enter by its foreign key alone. */
export function announceArrival(state: InstanceState): void {
  for (const link of state.hasRow ? [] : state.mapper.links) {
    const parent = state.parentIn(link) === undefined && parentOf(state, link);
    if (!parent) continue;
    const initiator: Initiator = { entity: state.entity, attribute: link.childKeys[0]!.key, operation: 'set' };
    for (const view of link.views) {
      if (view.many && follows(parent, view, state, true))
        fire('append', parent, view, state.entity, undefined, initiator);
    }
  }
}
