import { distinctMembers } from '@athanor/collections';
import type { Initiator } from '../contracts/events.js';
import { NotLoadedError } from '../errors.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import { keyIn } from '../model/identity-key.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';
import { type Members, membersOf, newMembers } from '../state/members.js';
import { atomically } from '../state/notifications.js';
import { targetState } from '../state/target-state.js';
import { checkWritable, fire } from './announce.js';
import { addMember, admit, membershipOf, needsJoining, offer, part, stamp } from './collection.js';
import { applyMove } from './move.js';

type Replacement = 'assign' | 'replace' | 'rearrange';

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
  operation: Replacement,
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
  if (previous.length === 0 && isQuiet(current) && wanted.every((member) => isLoose(member, view.join as Link))) {
    fillQuietly(current, wanted, operation);
  } else exchange(current, previous, wanted, operation, initiator);
}

/** Whether a collection of a new object can take members with nobody to tell and nothing to check. */
function isQuiet({ state: owner, attribute: view, adapter }: Members): boolean {
  const { join } = view;
  if (join.kind !== 'link' || join.views.length > 1 || view.filter || adapter.checkReset) return false;
  if (owner.tracker || owner.hasRow || owner.doomed) return false;
  return !view.events.has('append') && !join.references.some(({ events }) => events.has('set'));
}

/** Whether an object is in no session and has no parent to leave. */
function isLoose(member: InstanceState, link: Link): boolean {
  return (
    !member.tracker && !member.doomed && !member.parentIn(link) && keyIn(link.childKeys, member.values) === undefined
  );
}

/** What `exchange` comes to for loose members and a quiet collection, which is how most new graphs are built. */
function fillQuietly(current: Members, wanted: readonly InstanceState[], operation: Replacement): void {
  const { state: owner, attribute: view } = current;
  const link = view.join as Link;
  atomically(() => {
    const move = { child: owner, link, from: null, to: owner, via: view, owner };
    for (const child of wanted) {
      move.child = child;
      applyMove(move);
    }
    refill(current, wanted, operation);
  });
}

function refill(current: Members, final: readonly InstanceState[], operation: Replacement): void {
  const members = operation === 'assign' ? succeed(current) : current;
  members.assigned ||= operation !== 'rearrange';
  members.reset(final, 'change');
}

function exchange(
  current: Members,
  previous: readonly InstanceState[],
  wanted: readonly InstanceState[],
  operation: Replacement,
  initiator: Initiator,
): void {
  const { state: owner, attribute: view } = current;
  const leaving = without(previous, wanted);
  for (const member of leaving) fire('remove', owner, view, member.entity, undefined, initiator);
  const offered = wanted.map((member) => (current.has(member) ? member : offer(owner, view, member, initiator)));
  // A listener may have put one member in the place of two.
  const final = view.events.has('append') ? [...new Set(offered)] : offered;
  const arriving = without(final, previous);

  const removals = without(leaving, final).map((member) => ({ owner, view, member, present: false, initiator }));
  const additions = arriving.map((member) => ({ owner, view, member, present: true, initiator })).filter(needsJoining);
  const membership = membershipOf(view);
  atomically(() => {
    stamp(view, arriving, () => {
      current.adapter.checkReset?.(final.map(({ entity }) => entity));
      for (const change of removals) membership.announce(change);
      for (const change of additions) membership.announce(change);
    });
    current.willChange();
    for (const change of removals) part(change);
    for (const change of additions) membership.apply(change);
    refill(current, final, operation);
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
  if (owner.constructing) return;
  const current = owner.collectionOf(view);
  if (current && (input === current.adapted || input === current.adapter.container)) return;
  if (view.writeOnly && !owner.hasRow) {
    for (const member of distinctMembers(input as unknown[], view.label)) addMember(owner, view, member);
  } else replaceMembers(owner, view, input as unknown[], current ? 'assign' : 'replace');
}
