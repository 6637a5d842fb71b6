import type { InspectOptions } from 'node:util';
import { isLoaded } from '../access/inspect.js';
import { columnsAsJson } from '../access/serialize.js';
import type { Attribute } from '../model/attributes.js';
import { findMapper } from '../model/catalog.js';
import { catchUpPositions } from '../state/renumbering.js';
import { peekState } from '../state/state-of.js';

type Inspect = (value: unknown, options: InspectOptions) => string;

/** The object's own properties that are not mapped, such as class fields. */
function unmappedProperties(entity: object): Record<string, unknown> {
  const mapped = peekState(entity)?.mapper.attributes;
  return Object.fromEntries(
    Object.keys(entity).flatMap((key) => (mapped?.has(key) ? [] : [[key, Reflect.get(entity, key)]])),
  );
}

/** Methods that make a tracked object print and stringify as an ordinary one would. */
export const ORDINARY_METHODS = {
  toJSON(this: object): unknown {
    const state = peekState(this);
    if (state) return columnsAsJson(state);
    // Behind a proxy, a read of each column throws or finds the real object. Spreading would see none of a prototype's.
    const mapper = findMapper(this.constructor);
    const shown = mapper && !mapper.settings.plain ? mapper.columns.filter(({ enumerable }) => enumerable) : [];
    return { ...this, ...Object.fromEntries(shown.map(({ key }) => [key, Reflect.get(this, key)])) };
  },

  // To show a difference, Jest copies an object, and asks it and each of its prototypes which getters it may call.
  get [Symbol.for('@jest/serializableProperties')](): string[] {
    const state = peekState(this);
    if (!state) {
      const relationships = findMapper(this.constructor)?.relationships ?? [];
      return [...Object.keys(this), ...relationships.map(({ key }) => key).filter((key) => Object.hasOwn(this, key))];
    }
    const isReadable = (attribute: Attribute | undefined): boolean => !attribute || isLoaded(state, attribute);
    return Object.keys(this).filter((key) => !state.hasRow || isReadable(state.mapper.attributes.get(key)));
  },

  // Node would print each accessor as [Getter/Setter].
  [Symbol.for('nodejs.util.inspect.custom')](
    this: object,
    depth: number | null,
    options: InspectOptions,
    inspect: Inspect,
  ): string {
    const { name } = this.constructor;
    if (depth !== null && depth < 0) return `[${name}]`;
    const state = peekState(this);
    catchUpPositions();
    const columns = (state?.mapper.columns ?? []).flatMap(({ key, slot, enumerable }) =>
      enumerable && state?.values[slot] !== undefined ? [[key, state.values[slot]]] : [],
    );
    // Each call makes a new object, so Node could not see a cycle through class fields: the depth must be bounded.
    const limit = Math.min(depth ?? 10, 10);
    return `${name} ${inspect({ ...Object.fromEntries(columns), ...unmappedProperties(this) }, { ...options, depth: limit })}`;
  },
};
