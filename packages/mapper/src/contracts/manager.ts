import type { CollectionInfo } from '@athanor/collections';
import { defineExtensionPoint, type ExtensionPoint } from '@athanor/registry';
import type { ClassOf } from './relationships.js';

/** All that Athanor knows about one object. A manager only keeps it and hands it back. */
export interface StateHandle {
  /** @hidden */
  readonly entity: object;
}

/** A mapped attribute, with the accessors that track it. It can be used as a property descriptor. */
export interface InstrumentedAttribute {
  readonly key: string;
  readonly kind: 'column' | 'relationship' | 'proxy';
  /** False for relationships, and for hidden and deferred columns. */
  readonly enumerable: boolean;
  readonly configurable: true;
  get(this: object): unknown;
  set(this: object, value: unknown): void;
}

/** Decides how the objects of a class hold their attributes. Whatever it leaves out is done the default way. */
export interface InstrumentationManager {
  /** What the `instrumentation` option calls it. */
  readonly name: string;
  /** Makes an attribute work on a class. The default defines its accessors on the prototype. */
  installAttribute?(entityClass: ClassOf, attribute: InstrumentedAttribute): void;
  /** Undoes `installAttribute`, for `unmap`. */
  removeAttribute?(entityClass: ClassOf, key: string): void;
  /** Prepares one object, given its enumerable attributes as installed. The default defines them as own properties. */
  instrumentInstance?(entity: object, attributes: readonly InstrumentedAttribute[]): void;
  /** Makes the empty object for a row. `create` is the mapping's own way. */
  createInstance?(entityClass: ClassOf, create: () => object): object;
  /** Keeps an object's state, which the default hides on the object. It goes with `getState`. */
  attachState?(entity: object, state: StateHandle): void;
  getState?(entity: object): StateHandle | undefined;
  /** Where column values live, in place of the state. `undefined` is a value that is unset or not loaded. */
  readonly storage?: {
    read(entity: object, key: string): unknown;
    write(entity: object, key: string, value: unknown): void;
  };
  /** What a collection attribute reads as. Called once for each container. */
  adaptCollection?(container: unknown, info: CollectionInfo): unknown;
  /** Called after an attribute has changed for any reason, a load, a flush or a rollback included, once all is consistent. */
  attributeChanged?(entity: object, key: string): void;
  /** Called when `serialize` or `JSON.stringify` reads an attribute, which they do past its getter. */
  attributeRead?(entity: object, key: string): void;
}

/** Offers a manager for a class. `requested` is the name that the class asked for, if it did. */
export type InstrumentationFinder = (
  entityClass: ClassOf,
  requested: string | undefined,
) => InstrumentationManager | undefined;

/** Gives each object own, enumerable accessors, so that spread, `Object.keys` and deep equality work. */
export const defaultManager: InstrumentationManager = { name: 'default' };

/** Leaves the accessors on the prototype. Objects are built faster, and spread does not see their columns. */
export const prototypeManager: InstrumentationManager = { name: 'prototype', instrumentInstance() {} };

/** The finders of managers, process-wide. They are asked in order, once for each class. */
export const instrumentationFinders: ExtensionPoint<InstrumentationFinder> = defineExtensionPoint(
  'instrumentationFinders',
  {
    scope: 'process',
    builtins: () => [
      (_, requested = 'default') => [defaultManager, prototypeManager].find(({ name }) => name === requested),
    ],
  },
);
