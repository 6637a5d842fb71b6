import type { RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { belongsTo, parentOf } from '../state/parents.js';
import { checkAlive } from './announce.js';
import { applyMove, rejoin } from './move.js';
import { recordPair, showPair } from './pair.js';

const NONE: readonly InstanceState[] = [];

/** The objects that a relationship holds in memory, those added to it while it is unloaded included. */
export function relatedInMemory(state: InstanceState, relationship: RelationshipAttribute): readonly InstanceState[] {
  const { join } = relationship;
  if (relationship.role === 'reference') {
    const parent = join.kind === 'link' ? state.parents?.[join.parentSlot] : undefined;
    return parent ? [parent] : NONE;
  }
  const members = state.collections?.[relationship.slot];
  if (members) return members.states();
  const ledger = state.ledgers?.[join.ledgerSlot];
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
    const parent = parentOf(state, link);
    if (!parent || (state.hasRow && !link.childKeys.some((key) => state.isChanged(key)))) continue;
    checkAlive(parent, link.references[0] ?? link.views[0]!);
    rejoin(state, link, parent);
  }
  if (state.hasRow && !state.ledgers) return;
  for (const view of state.mapper.relationships) {
    const { join } = view;
    if (view.role === 'reference' || view.options.viewOnly || (!state.collections && !state.ledgers)) continue;
    const ledger = state.ledgers?.[join.ledgerSlot];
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
