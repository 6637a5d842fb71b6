import { AthanorError } from '@athanor/events';
import { setColumn } from '../change/column.js';
import { applyStoredValues, fillMembers, relink } from '../change/loaded.js';
import { setToOne } from '../change/reference.js';
import { assignCollection } from '../change/replace.js';
import type { Resolved } from '../contracts/values.js';
import { NotLoadedError } from '../errors.js';
import type { Attribute } from '../model/attributes.js';
import { findMapper } from '../model/catalog.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';
import { atomically } from '../state/notifications.js';
import { parentOf } from '../state/parents.js';
import { stateOf } from '../state/state-of.js';
import { targetState } from '../state/target-state.js';
import { assignProxy, readProxy } from './proxy-views.js';
import { readColumn, readRelationship } from './read.js';

export function readAttribute(state: InstanceState, attribute: Attribute): unknown {
  if (attribute.kind === 'column') return readColumn(state, attribute);
  return attribute.kind === 'proxy' ? readProxy(state, attribute) : readRelationship(state, attribute);
}

/** Assigns any attribute as the program would. */
export function writeAttribute(state: InstanceState, attribute: Attribute, value: unknown): void {
  if (attribute.kind === 'column') setColumn(state, attribute, value);
  else if (attribute.kind === 'relationship') (attribute.many ? assignCollection : setToOne)(state, attribute, value);
  else if (!state.constructing) assignProxy(state, attribute, value);
}

/** What may be assigned to an attribute whose value is of this type. A collection takes any iterable. */
export type Assignable<Value> = [Extract<Value, { readonly $members: unknown }>] extends [never]
  ? Value | (Resolved<Value> extends { replace(members: infer Input extends object): void } ? Input : never)
  : Extract<Value, { readonly $members: unknown }> extends { readonly $members: infer Member }
    ? Iterable<Member> | { values(): Iterable<Member> }
    : never;

/** Reads a mapped attribute, whatever accessor its manager has installed. */
export function getAttribute<Entity extends object, Key extends keyof Entity & string>(
  entity: Entity,
  key: Key,
): Entity[Key] {
  const state = stateOf(entity, 'getAttribute()');
  return readAttribute(state, state.mapper.attribute(key)) as Entity[Key];
}

/** Assigns a mapped attribute, with its events. An iterable given to a collection goes in a new container. */
export function setAttribute<Entity extends object, Key extends keyof Entity & string>(
  entity: Entity,
  key: Key,
  value: Assignable<Entity[Key]>,
): void {
  const state = stateOf(entity, 'setAttribute()');
  writeAttribute(state, state.mapper.attribute(key), value);
}

/** Sets an attribute as if it had been loaded: no event fires, and nothing is written. */
export function setCommittedValue<Entity extends object, Key extends keyof Entity & string>(
  entity: Entity,
  key: Key,
  value: Assignable<Entity[Key]>,
): void {
  const state = stateOf(entity, 'setCommittedValue()');
  const attribute = state.mapper.attribute(key);
  if (
    attribute.kind === 'proxy' ||
    (attribute.kind === 'column' && state.tracker && state.mapper.primaryKey.includes(attribute))
  ) {
    throw new AthanorError('READ_ONLY', `setCommittedValue() cannot set ${attribute.label}. Assign it instead.`);
  }
  atomically(() => {
    if (attribute.kind === 'column') {
      const checked = attribute.type.check(value, attribute.label);
      state.unforce(attribute);
      if (state.stored) state.place(attribute, attribute.type.copy(state.storedValue(attribute)));
      applyStoredValues(state, Object.assign([], { [attribute.slot]: checked }));
      if (attribute.mutableSlot >= 0 && state.values[attribute.slot] === checked) state.hold(attribute, checked);
    } else if (attribute.role === 'reference') {
      const link = attribute.join as Link;
      const parent = value === null ? null : targetState(attribute, value);
      storeKey(state, link, parent);
    } else {
      const given = attribute.many ? [...(value as Iterable<unknown>)] : value === null ? [] : [value];
      const members = given.map((member) => targetState(attribute, member));
      if (attribute.join.kind === 'link') for (const member of members) storeKey(member, attribute.join, state);
      fillMembers(state, attribute, members, 'whole', state.tracker?.tick() ?? 0);
    }
  });
}

function storeKey(child: InstanceState, link: Link, parent: InstanceState | null): void {
  const values: unknown[] = [];
  for (const [index, { slot }] of link.childKeys.entries())
    values[slot] = parent ? parent.values[link.parentKeys[index]!.slot] : null;
  applyStoredValues(child, values);
  relink(child, link, parentOf(child, link), parent);
}

/** Has the next flush write a column, even if it looks unchanged. */
export function flagModified<Entity extends object>(entity: Entity, key: keyof Entity & string): void {
  const state = stateOf(entity, 'flagModified()');
  const attribute = state.mapper.columnAttribute(key);
  if (state.hasRow && state.values[attribute.slot] === undefined) {
    throw new NotLoadedError(`${attribute.label} is not loaded, so there is no value to write. Assign it instead.`);
  }
  state.force(attribute);
}

/** Whether a class, or an object's class, is mapped; and with a key, whether it maps that attribute. */
export function isInstrumented(subject: object, key?: string): boolean {
  const mapper = findMapper(typeof subject === 'function' ? subject : subject?.constructor);
  return mapper !== undefined && (key === undefined || key in mapper.c);
}
