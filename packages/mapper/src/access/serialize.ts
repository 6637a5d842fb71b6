import { holdsLongNumber, isPlainObject } from '@athanor/core/internal';
import type { LoadSpec, Serialized } from '../contracts/load-spec.js';
import { NotLoadedError } from '../errors.js';
import type { Attribute, ColumnAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';
import { catchUpPositionOf } from '../state/renumbering.js';
import { stateOf } from '../state/state-of.js';
import { isLoaded } from './inspect.js';
import { loadedProxy } from './proxy-views.js';
import { loadedValue, readMissing } from './read.js';

function jsonValue(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map(jsonValue);
  // A JSON value may hold a bigint.
  return isPlainObject(value) && holdsLongNumber(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, jsonValue(item)]))
    : value;
}

function noteRead({ entity, mapper }: InstanceState, { key }: Attribute): void {
  mapper.manager.attributeRead?.(entity, key);
}

function columnJson(state: InstanceState, attribute: ColumnAttribute): unknown {
  noteRead(state, attribute);
  if (attribute.isPosition) catchUpPositionOf(state);
  const value = state.values[attribute.slot];
  return value === undefined ? readMissing(state, attribute) : jsonValue(attribute.type.copy(value));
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

function attributeData(state: InstanceState, attribute: Attribute, spec: unknown): unknown {
  if (attribute.kind === 'column') return columnJson(state, attribute);
  noteRead(state, attribute.kind === 'proxy' ? attribute.via : attribute);
  if (!isLoaded(state, attribute)) {
    throw new NotLoadedError(
      `${attribute.label} is not loaded. Give the query the same spec in .with(), or call session.load().`,
    );
  }
  if (attribute.kind === 'proxy') {
    const convert = (value: unknown): unknown =>
      attribute.value.kind === 'column' ? jsonValue(value) : value && toData(value, spec);
    const view = loadedProxy(state, attribute)!;
    return 'size' in view ? [...view].map(([key, value]) => [jsonValue(key), convert(value)]) : view.map(convert);
  }
  if (attribute.many)
    return membersOf(state, attribute)!
      .adapter.members()
      .map((member) => toData(member, spec));
  const target = loadedValue(state, attribute);
  return target && toData(target, spec);
}

function toData(entity: unknown, spec: unknown): Record<string, unknown> {
  const state = stateOf(entity, 'serialize()');
  const data = columnsAsJson(state);
  for (const [key, nested] of typeof spec === 'object' && spec ? Object.entries(spec) : []) {
    if (nested && !key.startsWith('$')) data[key] = attributeData(state, state.mapper.attribute(key), nested);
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
  return many ? Array.from(input as Iterable<unknown>, (entity) => toData(entity, spec)) : toData(input, spec);
}
