import { InvalidValueError } from '@athanor/core';
import { describeValue } from '@athanor/core/internal';
import { writeAttribute } from '../access/attribute-access.js';
import { setColumn } from '../change/column.js';
import { withdraw } from '../change/rejoin.js';
import { undoable } from '../change/undoable.js';
import { MappingError } from '../errors.js';
import type { Attribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import type { InstanceState } from '../state/instance-state.js';

export function checkConstructible(mapper: Mapper): void {
  const nameless =
    mapper.children.length > 0 && mapper.discriminator && !mapper.options.fallback && mapper.identities.length === 0;
  if (mapper.options.abstract || nameless) {
    throw new MappingError(`${mapper.name} is abstract: it has no identity. Construct one of its subclasses.`);
  }
}

/** The values of a new object before the program has given any: its discriminator, and the rest unset. */
export function initialValues(mapper: Mapper): unknown[] {
  const values = mapper.columns.map((): unknown => undefined);
  if (mapper.discriminator) values[mapper.discriminator.slot] = mapper.identities[0];
  return values;
}

/** Gives the columns that are still unset the defaults that the program can compute. */
export function applyDefaults(state: InstanceState): void {
  for (const attribute of state.mapper.columns) {
    const fallback = attribute.column.default;
    if (!fallback || fallback.source === 'sql' || state.values[attribute.slot] !== undefined) continue;
    state.takeDefault(attribute, fallback.get());
  }
}

function hasSetter(entity: object, key: string): boolean {
  for (
    let owner = Object.getPrototypeOf(entity);
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    if (Object.getOwnPropertyDescriptor(owner, key)?.set) return true;
  }
  return false;
}

/** Columns come first, whatever the order given, so that a keyed map or a filter finds them set. */
export function assignInitialValues(state: InstanceState, init: unknown): void {
  const { mapper, entity } = state;
  if (init !== undefined && (typeof init !== 'object' || init === null || Array.isArray(init))) {
    throw new InvalidValueError(
      `new ${mapper.name}() takes an object of attribute values, not ${describeValue(init)}.`,
    );
  }
  const given = (init ?? {}) as Record<string, unknown>;
  let later: Assignment[] | undefined;
  for (const key in given) {
    const value = given[key];
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in this loop V8 makes it free, unlike Object.hasOwn
    if (value === undefined || !Object.prototype.hasOwnProperty.call(given, key)) continue;
    const attribute = mapper.attributes.get(key) ?? (hasSetter(entity, key) ? key : mapper.attribute(key));
    if (typeof attribute !== 'string' && attribute.kind === 'column') setColumn(state, attribute, value);
    else if (later) later.push([attribute, value]);
    else later = [[attribute, value]];
  }
  applyDefaults(state);
  if (later || mapper.events.has('init')) finish(state, later ?? []);
}

type Assignment = readonly [Attribute | string, unknown];

/** Whether an assignment may take an object away from another, which `withdraw` could not make good. */
function mayTakeAway([attribute]: Assignment): boolean {
  if (typeof attribute === 'string') return false;
  if (attribute.kind !== 'relationship') return true;
  const { role, join } = attribute;
  return join.kind === 'link' && (role === 'members' || join.views.some(({ many }) => !many));
}

function assign(state: InstanceState, [attribute, value]: Assignment): void {
  if (typeof attribute === 'string') Reflect.set(state.entity, attribute, value);
  else writeAttribute(state, attribute, value);
}

/** Assigns the relationships and fires `init`. If any of that throws, no other object is left changed. */
function finish(state: InstanceState, assignments: readonly Assignment[]): void {
  const { mapper, entity } = state;
  const isHeard = mapper.events.has('init');
  try {
    let taking: Assignment[] | undefined;
    for (const assignment of assignments) {
      if (!mayTakeAway(assignment)) assign(state, assignment);
      else if (taking) taking.push(assignment);
      else taking = [assignment];
    }
    // One assignment is all or nothing by itself.
    if (taking?.length === 1 && !isHeard) assign(state, taking[0]!);
    else if (taking) {
      undoable(() => {
        for (const assignment of taking) assign(state, assignment);
        if (isHeard) mapper.events.emit('init', { entity });
      });
    } else if (isHeard) mapper.events.emit('init', { entity });
  } catch (error) {
    withdraw(state);
    throw error;
  }
}
