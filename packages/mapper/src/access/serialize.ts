import { StatementError } from '@athanor/core';
import type { LoadOptions, LoadSpec, Serialized } from '../contracts/load-spec.js';
import { NotLoadedError } from '../errors.js';
import { toJsonForm } from '../input/json-forms.js';
import type { Attribute, ColumnAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';
import { catchUpPositionOf } from '../state/renumbering.js';
import { stateOf } from '../state/state-of.js';
import { meter, withinBounds } from './expansion.js';
import { isLoaded } from './inspect.js';
import { loadedProxy } from './proxy-views.js';
import { loadedValue, readMissing } from './read.js';

function noteRead({ entity, mapper }: InstanceState, { key }: Attribute): void {
  mapper.manager.attributeRead?.(entity, key);
}

function columnJson(state: InstanceState, attribute: ColumnAttribute): unknown {
  noteRead(state, attribute);
  if (attribute.isPosition) catchUpPositionOf(state);
  const value = state.values[attribute.slot];
  return value === undefined ? readMissing(state, attribute) : toJsonForm(attribute.type.copy(value));
}

/** The loaded, visible columns, as JSON can hold them. */
export function columnsAsJson(state: InstanceState): Record<string, unknown> {
  const data: Record<string, unknown> = {};
  for (const attribute of state.mapper.columns) {
    if (attribute.column.definition.hidden || !isLoaded(state, attribute)) continue;
    const value = columnJson(state, attribute);
    if (value !== undefined) data[attribute.key] = value;
  }
  return data;
}

/** Well within the stack, which `JSON.stringify` needs for each level too. */
const MAX_TREE_DEPTH = 500;

/** The objects that a `$recursive` spec has come through. */
type Above = Set<InstanceState> | undefined;

/** The spec of a relationship's targets, which names the relationship again while levels remain. */
function beneath(key: string, spec: unknown): unknown {
  const { $recursive: depth } = Object(spec) as LoadOptions;
  if (depth === undefined || (depth !== true && !(depth > 1))) return spec;
  return { ...(spec as object), [key]: depth === true ? spec : { ...(spec as object), $recursive: depth - 1 } };
}

function attributeData(state: InstanceState, attribute: Attribute, spec: unknown, above: Above): unknown {
  if (attribute.kind === 'column') return columnJson(state, attribute);
  noteRead(state, attribute.kind === 'proxy' ? attribute.via : attribute);
  if (!isLoaded(state, attribute)) {
    throw new NotLoadedError(
      `${attribute.label} is not loaded. Give the query the same spec in .with(), or call session.load().`,
    );
  }
  if (attribute.kind === 'proxy') {
    const convert = (value: unknown): unknown =>
      attribute.value.kind === 'column' ? toJsonForm(value) : value && toData(value, spec);
    const view = loadedProxy(state, attribute)!;
    return 'size' in view ? [...view].map(([key, value]) => [toJsonForm(key), convert(value)]) : view.map(convert);
  }
  const nested = beneath(attribute.key, spec);
  const trail = (spec as LoadOptions).$recursive ? (above ?? new Set<InstanceState>()).add(state) : undefined;
  if (trail && trail.size > MAX_TREE_DEPTH) {
    throw new StatementError(
      `serialize() nests ${attribute.label} at most ${MAX_TREE_DEPTH} levels deep. Give $recursive a number, or send a flat list.`,
      'WITH_TOO_DEEP',
    );
  }
  const convert = (target: unknown): unknown => {
    // Where a cycle comes back to an object, that is written once more, and not followed.
    const hasComeBack = trail?.has(stateOf(target));
    return toData(target, hasComeBack ? spec : nested, trail && { via: attribute.key, trail });
  };
  const target = attribute.many ? undefined : loadedValue(state, attribute);
  const data = attribute.many ? membersOf(state, attribute)!.adapter.members().map(convert) : target && convert(target);
  trail?.delete(state);
  return data;
}

/** `tree` is the recursive relationship by which the object was reached, if it was by one. */
function toData(entity: unknown, spec: unknown, tree?: { via: string; trail: Above }): Record<string, unknown> {
  const state = stateOf(entity, 'serialize()');
  meter?.note(state);
  const { $select: only } = Object(spec) as LoadOptions;
  const data = only ? {} : columnsAsJson(state);
  for (const key of only ?? []) data[key] = columnJson(state, state.mapper.columnAttribute(key));
  for (const [key, nested] of typeof spec === 'object' && spec ? Object.entries(spec) : []) {
    const trail = key === tree?.via ? tree.trail : undefined;
    // In a hierarchy, a tree may have leaves of a class without the relationship.
    if (!nested || key.startsWith('$') || (trail && !state.mapper.attributes.has(key))) continue;
    data[key] = attributeData(state, state.mapper.attribute(key), nested, trail);
  }
  return data;
}

/**
 * Plain data, ready for JSON, of objects and the relationships that the spec names, which must be loaded.
 * A hidden column is included only if the spec names it.
 */
export function serialize<Entity extends object, const Spec extends LoadSpec<Entity> = Record<never, never>>(
  objects: Iterable<Entity>,
  spec?: Spec,
): Serialized<Entity, Spec>[];
export function serialize<Entity extends object, const Spec extends LoadSpec<Entity> = Record<never, never>>(
  object: Entity,
  spec?: Spec,
): Serialized<Entity, Spec>;
export function serialize(input: object, spec?: object): unknown {
  const many = typeof input === 'object' && input !== null && Symbol.iterator in input;
  return withinBounds(spec, () =>
    many ? Array.from(input as Iterable<unknown>, (entity) => toData(entity, spec)) : toData(input, spec),
  );
}
