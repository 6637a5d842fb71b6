import { AthanorError } from '@athanor/events';
import type { Initiator } from '../contracts/events.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';
import { atomically } from '../state/notifications.js';
import { hasKeyOf } from '../state/parents.js';
import { targetState } from '../state/target-state.js';
import type { Tracker } from '../state/tracker.js';
import { checkAlive, checkWritable, fire } from './announce.js';
import { refilter, setColumn } from './column.js';
import type { MemberChange, Membership } from './membership.js';
import { linkMembership } from './move.js';
import { junctionMembership } from './pair.js';
import { accepts } from './views.js';

export function membershipOf({ join }: RelationshipAttribute): Membership {
  return join.kind === 'link' ? linkMembership : junctionMembership;
}

/** The session that an attached object will be saved by, having checked that it can join. */
export function admit(
  owner: InstanceState,
  relationship: RelationshipAttribute,
  target: InstanceState,
): Tracker | undefined {
  const { tracker } = owner;
  if (!tracker || target.tracker === tracker || !relationship.cascades.has('save')) return undefined;
  tracker.checkAdmits(target);
  return tracker;
}

/** Gives new members the values that the relationship's `where` demands, and takes them back if `check` throws. */
export function stamp(view: RelationshipAttribute, members: readonly InstanceState[], check: () => void): void {
  const stamps = view.filter?.stamps ?? [];
  const before = view.filter ? members.map(({ values }) => stamps.map(([{ slot }]) => values[slot])) : [];
  try {
    for (const member of view.filter ? members : []) {
      for (const [attribute, value] of stamps) setColumn(member, attribute, value);
      if (accepts(view, member) !== false) continue;
      throw new AthanorError(
        'INVALID_MEMBER',
        `${member.label} does not meet the where of ${view.label}, so it would not load there again. Set its columns first.`,
      );
    }
    check();
  } catch (error) {
    for (const [index, values] of before.entries()) {
      for (const [at, [attribute]] of stamps.entries()) {
        members[index]!.write(attribute, values[at]);
        refilter(members[index]!, attribute, 'change');
      }
    }
    throw error;
  }
}

/** Fires `append`, and returns the member that is to go in. */
export function offer(
  owner: InstanceState,
  view: RelationshipAttribute,
  member: InstanceState,
  initiator: Initiator,
): InstanceState {
  const value = fire('append', owner, view, member.entity, undefined, initiator);
  const chosen = value === member.entity ? member : targetState(view, value);
  checkAlive(chosen, view);
  checkAlive(owner, view);
  admit(owner, view, chosen);
  return chosen;
}

function isMember(owner: InstanceState, view: RelationshipAttribute, member: InstanceState): boolean | undefined {
  const members = owner.collectionOf(view);
  if (members?.has(member)) return true;
  if (members?.extent === 'whole' || accepts(view, member) === false) return false;
  return membershipOf(view).holds(owner, view, member);
}

export function needsJoining({ owner, view, member }: MemberChange): boolean {
  return membershipOf(view).holds(owner, view, member) !== true;
}

export function addMember(owner: InstanceState, view: RelationshipAttribute, input: unknown): void {
  const offered = targetState(view, input);
  const initiator: Initiator = { entity: owner.entity, attribute: view.key, operation: 'append' };
  const members = membersOf(owner, view);
  const isNew = isMember(owner, view, offered) !== true;
  if (isNew) checkWritable(owner, view);
  const member = isNew ? offer(owner, view, offered, initiator) : offered;
  const change: MemberChange = { owner, view, member, present: true, initiator };
  const membership = membershipOf(view);
  atomically(() => {
    const joining = needsJoining(change);
    stamp(view, [member], () => {
      members?.adapter.checkInsert?.(member.entity);
      if (joining) membership.announce(change);
    });
    // A junction reads the collection to learn what is stored, and a link lets the container refuse first.
    if (joining && view.join.kind === 'junction') membership.apply(change);
    try {
      members?.include(member, true, 'change');
    } catch (error) {
      if (joining && view.join.kind === 'junction') membership.apply({ ...change, present: false });
      throw error;
    }
    if (view.join.kind === 'link') {
      if (joining) membership.apply(change);
      else member.setParent(view.join, owner);
      // Its key names the owner, but the owner's rows were read without it: someone else has moved it.
      if (!joining && isNew && !view.filter) for (const key of view.join.childKeys) member.force(key);
    }
    if (!member.doomed) admit(owner, view, member)?.cascade(member);
  });
}

/** What stands for a stored object from outside in the owner's session. A child is taken in, since its row must be written. */
function localMember(owner: InstanceState, view: RelationshipAttribute, member: InstanceState): InstanceState {
  const { tracker } = owner;
  if (!tracker || member.tracker === tracker || !member.hasRow || member.doomed) return member;
  const twin = tracker.twinOf(member);
  if (twin) return owner.collectionOf(view)?.has(member) ? member : twin;
  if (view.join.kind === 'link' && hasKeyOf(member, view.join, owner)) {
    tracker.checkAdmits(member);
    member.setParent(view.join, owner);
    tracker.cascade(member);
  }
  return member;
}

/** Returns false if the object is known not to be a member. */
export function removeMember(owner: InstanceState, view: RelationshipAttribute, input: unknown): boolean {
  const member = localMember(owner, view, targetState(view, input));
  if (isMember(owner, view, member) === false) return false;
  checkWritable(owner, view);
  const initiator: Initiator = { entity: owner.entity, attribute: view.key, operation: 'remove' };
  const change: MemberChange = { owner, view, member, present: false, initiator };
  fire('remove', owner, view, member.entity, undefined, initiator);
  membershipOf(view).announce(change);
  atomically(() => {
    part(change);
    owner.collectionOf(view)?.include(member, false, 'change');
  });
  return true;
}

export function part(change: MemberChange): void {
  const { owner, view, member } = change;
  // A rollback can leave a member in a new object's collection after it has gone back to its old parent.
  if (membershipOf(view).holds(owner, view, member) !== false) membershipOf(view).apply(change);
}
