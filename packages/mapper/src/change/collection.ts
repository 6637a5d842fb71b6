import { distinctMembers } from '@athanor/collections';

import { AthanorError } from '@athanor/events';
import { NotLoadedError } from '../errors.js';
import type { Initiator } from '../events.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { MemberChange } from '../model/joins.js';
import { Flag, type InstanceState } from '../state/instance-state.js';
import { type Members, membersOf, newMembers } from '../state/members.js';
import { atomically } from '../state/notifications.js';
import { hasKeyOf } from '../state/parents.js';
import type { Tracker } from '../state/tracker.js';
import { checkAlive, checkWritable, fire, targetState } from './announce.js';
import { refilter, setColumn } from './column.js';
import { accepts } from './views.js';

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
function offer(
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
  return view.join.membership.holds(owner, view, member);
}

function needsJoining({ owner, view, member }: MemberChange): boolean {
  return view.join.membership.holds(owner, view, member) !== true;
}

export function addMember(owner: InstanceState, view: RelationshipAttribute, input: unknown): void {
  const offered = targetState(view, input);
  const initiator: Initiator = { entity: owner.entity, attribute: view.key, operation: 'append' };
  const members = membersOf(owner, view);
  const isNew = isMember(owner, view, offered) !== true;
  if (isNew) checkWritable(owner, view);
  const member = isNew ? offer(owner, view, offered, initiator) : offered;
  const change: MemberChange = { owner, view, member, present: true, initiator };
  const { membership } = view.join;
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
  view.join.membership.announce(change);
  atomically(() => {
    part(change);
    owner.collectionOf(view)?.include(member, false, 'change');
  });
  return true;
}

function part(change: MemberChange): void {
  const { owner, view, member } = change;
  // A rollback can leave a member in a new object's collection after it has gone back to its old parent.
  if (view.join.membership.holds(owner, view, member) !== false) view.join.membership.apply(change);
}

function without(members: readonly InstanceState[], others: readonly InstanceState[]): readonly InstanceState[] {
  if (members.length === 0 || others.length === 0) return members;
  const excluded = new Set(others);
  return members.filter((member) => !excluded.has(member));
}

/** Makes these the members of a loaded collection. With `'assign'` they go in a new container. */
export function replaceMembers(
  owner: InstanceState,
  view: RelationshipAttribute,
  input: Iterable<unknown>,
  operation: 'assign' | 'replace' | 'rearrange',
): void {
  const current = membersOf(owner, view);
  if (!current) {
    throw new NotLoadedError(
      `${view.label} is not loaded, so what it would lose is unknown. Await it before replacing it, or use add and remove.`,
    );
  }
  if (current.lacksPositions) {
    throw new NotLoadedError(
      `${view.label} is loaded only in part, so it cannot be put in a new order. Load it whole, or use add and remove.`,
    );
  }
  checkWritable(owner, view);
  current.adapter.reconcile?.();
  const initiator: Initiator = { entity: owner.entity, attribute: view.key, operation: 'replace' };
  const previous = current.states();
  if (input instanceof Map) current.adapter.takeKeys?.(input);
  let given = distinctMembers(input, view.label);
  if (operation !== 'rearrange' && view.events.has('replace')) {
    const offered = fire('replace', owner, view, given, current.adapter.members(), initiator);
    given = distinctMembers(offered as unknown[], view.label);
  }
  const wanted = given.map((entity) => targetState(view, entity));
  const leaving = without(previous, wanted);
  for (const member of leaving) fire('remove', owner, view, member.entity, undefined, initiator);
  const offered = wanted.map((member) => (current.has(member) ? member : offer(owner, view, member, initiator)));
  // A listener may have put one member in the place of two.
  const final = view.events.has('append') ? [...new Set(offered)] : offered;
  const arriving = without(final, previous);

  const removals = without(leaving, final).map((member) => ({ owner, view, member, present: false, initiator }));
  const additions = arriving.map((member) => ({ owner, view, member, present: true, initiator })).filter(needsJoining);
  const { membership } = view.join;
  atomically(() => {
    stamp(view, arriving, () => {
      current.adapter.checkReset?.(final.map(({ entity }) => entity));
      for (const change of removals) membership.announce(change);
      for (const change of additions) membership.announce(change);
    });
    owner.tracker?.rememberMembers(current);
    for (const change of removals) part(change);
    for (const change of additions) membership.apply(change);
    const members = operation === 'assign' ? succeed(current) : current;
    members.assigned ||= operation !== 'rearrange';
    members.reset(final, 'change');
    for (const member of arriving) admit(owner, view, member)?.cascade(member);
  });
}

/** Puts a new container in the place of one that the program may still hold. */
function succeed(old: Members): Members {
  const { state, attribute, extent, loadedAt, freshAt, withOwner, savedIn } = old;
  old.retire('unlinked');
  return Object.assign(newMembers(state, attribute), { extent, loadedAt, freshAt, withOwner, savedIn }).install();
}

/** Assigns an iterable to a collection attribute. */
export function assignCollection(owner: InstanceState, view: RelationshipAttribute, input: unknown): void {
  if (owner.flags & Flag.constructing) return;
  const current = owner.collectionOf(view);
  if (current && (input === current.adapted || input === current.adapter.container)) return;
  if (view.writeOnly && !owner.hasRow) {
    for (const member of distinctMembers(input as unknown[], view.label)) addMember(owner, view, member);
  } else replaceMembers(owner, view, input as unknown[], current ? 'assign' : 'replace');
}
