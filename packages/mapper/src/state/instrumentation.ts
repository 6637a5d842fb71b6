import type { Attribute, RelationshipAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import type { InstanceState } from './instance-state.js';
import type { Members } from './members.js';

/** An ordinary property that stands in front of an attribute, with its value. */
export type Field = readonly [Attribute, unknown];

/** What makes, adopts and equips the objects of one class. `instrument/` implements it, on top of all that uses it. */
export interface Instrumentation {
  install(): void;
  uninstall(): void;
  /** Starts to track an object that the program is constructing. */
  construct(entity: object, init: unknown): void;
  /** Makes the object for a row. `values` becomes its own. */
  materialize(values: unknown[]): InstanceState;
  /** Makes a new object with nothing set, the way that a load would. */
  blank(): InstanceState;
  /** Takes in the properties that stand in front of an object's attributes: class fields, or a plain object's own. */
  adopt(entity: object, existing: InstanceState | undefined): InstanceState;
  /** Gives an object a new state, with nothing set. */
  track(entity: object): InstanceState;
  attach(entity: object, state: InstanceState): void;
  fieldsOf(entity: object): readonly Field[];
  /** Puts the accessors back in the place of these fields. */
  unshadow(entity: object, fields: readonly Field[]): void;
  createCollection(state: InstanceState, view: RelationshipAttribute): Members;
  adaptCollection(members: Members): unknown;
}

const byMapper = new WeakMap<Mapper, Instrumentation>();

export function setInstrumentation(mapper: Mapper, instrumentation: Instrumentation): void {
  byMapper.set(mapper, instrumentation);
}

/** That of a class which has been configured. */
export function instrumentationOf(mapper: Mapper): Instrumentation {
  return byMapper.get(mapper)!;
}
