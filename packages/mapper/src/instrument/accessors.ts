import { readAttribute, writeAttribute } from '../access/attribute-access.js';
import { readMissing } from '../access/read.js';
import { setColumn } from '../change/column.js';
import type { InstrumentationManager, InstrumentedAttribute } from '../contracts/manager.js';
import { MappingError } from '../errors.js';
import type { Attribute, ColumnAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { catchUpPositionOf } from '../state/renumbering.js';
import { Stamp, stateKeptBy } from '../state/state-of.js';
import { handOut } from '../state/watch.js';

type Accessors = Pick<InstrumentedAttribute, 'get' | 'set'>;

function untracked(attribute: Attribute): never {
  throw new MappingError(
    `${attribute.label} was used on an object that its class did not construct, such as a proxy of the real one. ` +
      'Use the object itself, or give the class an instrumentation manager that finds its state, as the manual does for Vue.',
  );
}

/** The hot path: a column of a class whose state is kept the default way. */
function columnAccessors(attribute: ColumnAttribute): Accessors {
  const { slot } = attribute;
  const watched = attribute.mutableSlot >= 0;
  return {
    get(this: object): unknown {
      const state = Stamp.read(this) ?? untracked(attribute);
      if (attribute.isPosition) catchUpPositionOf(state);
      const value = state.values[slot];
      if (value === undefined) return readMissing(state, attribute);
      return watched ? handOut(state, attribute, value) : value;
    },
    set(this: object, value: unknown): void {
      setColumn(Stamp.read(this) ?? untracked(attribute), attribute, value);
    },
  };
}

function generalAccessors(
  attribute: Attribute,
  find: (entity: object) => InstanceState | undefined,
  plain: boolean,
): Accessors {
  return {
    get(this: object): unknown {
      const state = find(this);
      return state ? readAttribute(state, attribute) : plain ? undefined : untracked(attribute);
    },
    set(this: object, value: unknown): void {
      const state = find(this);
      if (state) writeAttribute(state, attribute, value);
      // Until it is tracked, an object of a plain class has ordinary properties.
      else if (plain)
        Object.defineProperty(this, attribute.key, { value, writable: true, enumerable: true, configurable: true });
      else untracked(attribute);
    },
  };
}

/** One getter and one setter for an attribute, which all objects share. */
export function instrumentAttribute(
  attribute: Attribute,
  manager: InstrumentationManager,
  plain: boolean,
): InstrumentedAttribute {
  const accessors =
    attribute.kind === 'column' && !manager.getState && !plain
      ? columnAccessors(attribute)
      : generalAccessors(attribute, manager.getState ? (entity) => stateKeptBy(manager, entity) : Stamp.read, plain);
  const enumerable = attribute.kind === 'column' && attribute.enumerable;
  return { key: attribute.key, kind: attribute.kind, enumerable, configurable: true, ...accessors };
}
