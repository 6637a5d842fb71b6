import type { ChangeCause } from '@athanor/collections';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { JunctionSide } from '../model/joins.js';
import type { PairChange } from '../state/extras.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';
import type { Tracker } from '../state/tracker.js';
import { announceToView, checkTenant } from './announce.js';
import type { MemberChange, Membership } from './membership.js';
import { follows } from './views.js';

/** What one side's loaded collections prove about a pair. Given a session, only those count that it has confirmed. */
function seenFrom(
  owner: InstanceState,
  side: JunctionSide,
  member: InstanceState,
  session?: Tracker,
): boolean | undefined {
  for (const view of side.views) {
    const members = owner.collectionOf(view);
    if (members && session && !session.isConfirmed(members)) continue;
    if (members?.has(member)) return true;
    if (members?.extent === 'whole' && !view.filter && member.mapper.isA(view.target)) return false;
  }
  return undefined;
}

function isPaired(owner: InstanceState, side: JunctionSide, member: InstanceState): boolean | undefined {
  const change = owner.ledgerOf(side)?.get(member);
  if (change) return change.present;
  if (!owner.hasRow || !member.hasRow) return false;
  // A member from another session knows only that session's object for the owner's row.
  const mutual = member.tracker === owner.tracker;
  return seenFrom(owner, side, member) ?? (mutual ? seenFrom(member, side.other, owner, member.tracker) : undefined);
}

/** Writes a change, or its absence, in the ledgers of both objects. */
export function recordPair(owner: InstanceState, side: JunctionSide, member: InstanceState, change?: PairChange): void {
  owner.touch();
  member.touch();
  owner.record(side, member, change);
  member.record(side.other, owner, change);
}

/** Shows or hides a member in one side's loaded collections. */
export function showPair(
  owner: InstanceState,
  side: JunctionSide,
  member: InstanceState,
  present: boolean,
  cause: ChangeCause,
  except?: RelationshipAttribute,
): void {
  for (const view of side.views) {
    if (view !== except && follows(owner, view, member, present))
      membersOf(owner, view)?.include(member, present, cause);
  }
}

export const junctionMembership: Membership = {
  holds: (owner, view, member) => isPaired(owner, view.join as JunctionSide, member),

  announce({ owner, view, member, present, initiator }: MemberChange): void {
    const side = view.join as JunctionSide;
    checkTenant(member, owner);
    checkTenant(owner, member);
    for (const other of side.views) {
      if (other !== view && follows(owner, other, member, present))
        announceToView(owner, other, member, present, initiator);
    }
    for (const other of side.other.views) {
      if (follows(member, other, owner, present)) announceToView(member, other, owner, present, initiator);
    }
  },

  apply({ owner, view, member, present }: MemberChange): void {
    const side = view.join as JunctionSide;
    const earlier = owner.ledgerOf(side)?.get(member);
    const stored = earlier ? earlier.stored : isPaired(owner, side, member);
    showPair(member, side.other, owner, present, 'change');
    showPair(owner, side, member, present, 'change', view);
    // Opposites cancel only where the stored row is known: add then remove must still delete a link that was there.
    recordPair(owner, side, member, stored === present ? undefined : { present, stored });
  },
};
