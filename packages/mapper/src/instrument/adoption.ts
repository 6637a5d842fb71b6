import { distinctMembers } from '@athanor/collections';
import { writeAttribute } from '../access/attribute-access.js';
import { MappingError } from '../errors.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import { findMapper } from '../model/catalog.js';
import type { Mapper } from '../model/mapper.js';
import type { InstanceState } from '../state/instance-state.js';
import { type Field, instrumentationOf } from '../state/instrumentation.js';
import { peekState } from '../state/state-of.js';
import { applyDefaults } from './initial-values.js';

interface Candidate {
  readonly entity: object;
  readonly mapper: Mapper;
  readonly fields: readonly Field[];
  /** The fields that say something. */
  readonly given: readonly Field[];
  state: InstanceState | undefined;
}

/** Whether a field is only an initialiser, which must not wipe a foreign key, a backref or a constructor's argument. */
function isBlank([attribute, value]: Field): boolean {
  if (value === undefined) return true;
  if (attribute.kind === 'column') return value === null && !attribute.nullable;
  if (value instanceof Set || value instanceof Map) return value.size === 0;
  return value === null || (Array.isArray(value) && value.length === 0);
}

/** What an untracked object keeps behind its class's own accessors, such as in private fields. */
function behindAccessors(entity: object, mapper: Mapper, found: readonly Field[]): Field[] {
  return [...(mapper.settings.accessors ?? [])].flatMap(([key, { get }]): Field[] =>
    get && !found.some(([attribute]) => attribute.key === key) ? [[mapper.attribute(key), get.call(entity)]] : [],
  );
}

function examine(entity: object, mapper: Mapper, state: InstanceState | undefined): Candidate {
  const own = instrumentationOf(mapper).fieldsOf(entity);
  const fields = state ? own : [...own, ...behindAccessors(entity, mapper, own)];
  if (!state && !Object.isExtensible(entity)) {
    throw new MappingError(`A frozen or sealed ${mapper.name} cannot be tracked. Leave the object extensible.`);
  }
  const given = fields.filter((field) => !isBlank(field));
  for (const [attribute, value] of given) if (attribute.kind === 'column') attribute.type.check(value, attribute.label);
  return { entity, mapper, fields, given, state };
}

/** The object and the plain ones that its fields lead to. It changes nothing, and takes no stack for a long chain. */
function gather(root: Candidate): Candidate[] {
  const found = new Map([[root.entity, root]]);
  for (const { given } of found.values()) {
    for (const [attribute, value] of given) {
      if (attribute.kind !== 'relationship') continue;
      for (const other of (attribute.many
        ? distinctMembers(value as object[], attribute.label)
        : [value]) as object[]) {
        const mapper = attribute.target.settings.plain && !found.has(other) && findMapper(other?.constructor);
        if (mapper !== attribute.target) continue;
        const state = peekState(other);
        if (!state?.adopted) found.set(other, examine(other, attribute.target, state));
      }
    }
  }
  return [...found.values()];
}

const held = (state: InstanceState | undefined, view: RelationshipAttribute): object[] =>
  state?.collectionOf(view)?.adapter.members() ?? [];

function relate(candidates: readonly Candidate[]): void {
  const assignments = candidates.flatMap(({ state, given }) =>
    given.flatMap(([attribute, value]) => {
      if (attribute.kind === 'column') return [];
      const before = new Set(attribute.kind === 'relationship' ? held(state, attribute) : []);
      return [{ state: state!, attribute, value, before }];
    }),
  );
  for (const { state, attribute, value, before } of assignments) {
    // Plain objects need not agree on both sides, so a member that named this owner stays though it is not listed.
    const arrived =
      attribute.kind === 'relationship' && attribute.many
        ? held(state, attribute).filter((member) => !before.has(member))
        : [];
    const all = arrived.length > 0 ? [...distinctMembers(value as object[], attribute.label), ...arrived] : value;
    writeAttribute(state, attribute, all);
  }
}

/**
 * Takes in the properties that stand in front of an object's attributes: class fields, or a plain object's own.
 * If one is refused, every object gets its properties back, to be mended and adopted again.
 */
export function adopt(entity: object, mapper: Mapper, existing: InstanceState | undefined): InstanceState {
  if (existing && instrumentationOf(mapper).fieldsOf(entity).length === 0) {
    existing.setAdopted(true);
    return existing;
  }
  const root = examine(entity, mapper, existing);
  const candidates = gather(root);
  try {
    for (const candidate of candidates) {
      const instrumentation = instrumentationOf(candidate.mapper);
      const isNew = !candidate.state;
      candidate.state ??= instrumentation.track(candidate.entity);
      const { state } = candidate;
      instrumentation.unshadow(candidate.entity, candidate.fields);
      state.setAdopted(true);
      for (const [attribute, value] of candidate.given) {
        if (attribute.kind === 'column') writeAttribute(state, attribute, value);
      }
      if (isNew) applyDefaults(state);
    }
    relate(candidates);
  } catch (error) {
    for (const { entity: owner, fields, state } of candidates) {
      if (state) state.setAdopted(false);
      for (const [{ key }, value] of fields) {
        Reflect.defineProperty(owner, key, { value, writable: true, enumerable: true, configurable: true });
      }
    }
    throw error;
  }
  return root.state!;
}
