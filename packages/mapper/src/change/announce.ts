import { AthanorError } from '@athanor/events';
import type { AnyAttributeEvents, Initiator } from '../contracts/events.js';
import { ObjectStateError } from '../errors.js';
import type { Attribute, RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';

const vetoes = new WeakMap<object, Attribute>();

/** The attribute whose listener threw an error, if one did. */
export function vetoedAttribute(error: unknown): Attribute | undefined {
  return vetoes.get(Object(error));
}

/** Fires an attribute's event, and returns the value as its listeners left it. */
export function fire(
  name: keyof AnyAttributeEvents,
  state: InstanceState,
  attribute: Attribute,
  value: unknown,
  previous: unknown,
  initiator: Initiator,
): unknown {
  if (!attribute.events.has(name)) return value;
  const event = { entity: state.entity, attribute: attribute.key, value, initiator };
  try {
    attribute.events.emit(
      name,
      (name === 'set' || name === 'replace' ? Object.assign(event, { previous }) : event) as never,
    );
  } catch (error) {
    vetoes.set(Object(error), attribute);
    throw error;
  }
  if (event.value === value) return value;
  if (name !== 'remove' && initiator.entity === state.entity && initiator.attribute === attribute.key)
    return event.value;
  throw new AthanorError(
    'INVALID_LISTENER',
    `A listener changed the value of "${name}" on ${attribute.label}, which only follows another change. ` +
      'It may veto by throwing; to change the value, listen on the attribute that the initiator names.',
  );
}

/** Throws if an object is deleted, and so cannot be attached to anything. */
export function checkAlive(state: InstanceState, where: RelationshipAttribute): void {
  if (!state.doomed) return;
  const undo = state.wasDeleted ? 'makeTransient() lets it be saved anew' : 'session.add() keeps it';
  throw new ObjectStateError(
    'DELETED_OBJECT',
    `${state.label} is deleted, so it cannot take part in ${where.label}. To move an object, add it to its ` +
      `new parent, without removing it from the old one first; ${undo}.`,
  );
}

/** Throws if a relationship may not change, whichever side the change comes from. */
export function checkAccess(owner: InstanceState, view: RelationshipAttribute): void {
  if (view.access === 'readWrite') return;
  if (view.access === 'writeOnce' && membersOf(owner, view)?.adapter.members().length === 0) return;
  throw new AthanorError(
    'READ_ONLY',
    view.access === 'readOnly'
      ? `${view.label} is read-only: only a load fills it.`
      : `${view.label} is write-once: it takes its members in one change, while it is loaded and empty.`,
  );
}

/** Throws if the program may not change a relationship directly. */
export function checkWritable(owner: InstanceState, relationship: RelationshipAttribute): void {
  if (relationship.options.viewOnly) {
    throw new AthanorError('READ_ONLY', `${relationship.label} is view-only. Change the rows that it shows instead.`);
  }
  checkAccess(owner, relationship);
}

/** Fires the event of a view that follows a change made elsewhere, and runs its checks. */
export function announceToView(
  owner: InstanceState,
  view: RelationshipAttribute,
  member: InstanceState,
  present: boolean,
  initiator: Initiator,
): void {
  checkAccess(owner, view);
  const members = owner.collectionOf(view);
  if (view.many) fire(present ? 'append' : 'remove', owner, view, member.entity, undefined, initiator);
  else if (present)
    fire('set', owner, view, member.entity, members && (members.adapter.members()[0] ?? null), initiator);
  else fire('set', owner, view, null, member.entity, initiator);
  if (present) members?.adapter.checkInsert?.(member.entity);
}

/** Throws if an object outside of a session's tenant is to be tied to one of its own. */
export function checkTenant(own: InstanceState, other: InstanceState): void {
  if (!own.tracker || own.tracker === other.tracker || !other.hasRow || other.tenant === own.tracker.tenant) return;
  throw otherTenantError(other);
}

export function otherTenantError({ label }: InstanceState): ObjectStateError {
  return new ObjectStateError(
    'OTHER_TENANT',
    `${label} was loaded for another tenant, so its key means another row here.`,
  );
}
