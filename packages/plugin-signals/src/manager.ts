import {
  type ClassOf,
  type CollectionInfo,
  checkOptions,
  collectionAdapter,
  definePlugin,
  type InstrumentationManager,
  type InstrumentedAttribute,
  inspect,
  instrumentationFinders,
  MappingError,
  type Plugin,
  type ProxyAttribute,
} from '@athanor/orm';
import { type Signal, untracked } from '@preact/signals-core';
import { announce, signalFor, track } from './attribute-signal.js';

type Entity = Record<string, unknown>;

/** The prototypes that the manager has put attributes on. */
const prototypes = new WeakSet<object>();

/** An association proxy has no changes of its own: they are those of its collection and of the members' values. */
function trackProxy(entity: Entity, key: string): void {
  const { via, value } = inspect(entity.constructor as ClassOf).mapper.attribute(key) as ProxyAttribute;
  track(entity, via.key);
  if (!inspect(entity).isLoaded(via.key)) return;
  const container = entity[via.key] as { [collectionAdapter]: { members(): object[] } };
  for (const member of container[collectionAdapter].members()) track(member, value.key);
}

/** Those that a variant inherits are this manager's. */
function hasOwnAccessor(prototype: object, key: string): boolean {
  for (let owner: object | null = prototype; owner; owner = Object.getPrototypeOf(owner)) {
    if (Object.getOwnPropertyDescriptor(owner, key)?.get) return owner === prototype || !prototypes.has(owner);
  }
  return false;
}

function installAttribute({ prototype }: ClassOf, { key, kind, get, set }: InstrumentedAttribute): void {
  if (hasOwnAccessor(prototype, key))
    throw new MappingError(
      `The signals manager would bypass the class's own accessor "${key}". Map the column under another name.`,
    );
  prototypes.add(prototype);
  Object.defineProperty(prototype, key, {
    configurable: true,
    get(this: Entity): unknown {
      if (kind === 'proxy') trackProxy(this, key);
      return track(this, key, () => get.call(this));
    },
    set(this: object, value: unknown): void {
      untracked(() => set.call(this, value));
    },
  });
}

/** Any use of the container subscribes, so an effect may hold it and need not read it from its owner each time. */
function adaptCollection(container: unknown, { owner, name }: CollectionInfo): unknown {
  const adapted: object = new Proxy(container as object, {
    get(target, property): unknown {
      track(owner, name);
      const value = Reflect.get(target, property);
      if (typeof value !== 'function' || property === 'constructor') return value;
      // A container's private fields cannot be reached through a proxy.
      return (...args: unknown[]): unknown => {
        const result = Reflect.apply(value, target, args);
        return result === target ? adapted : result;
      };
    },
    set: (target, property, value) => Reflect.set(target, property, value),
    has(target, property): boolean {
      track(owner, name);
      return Reflect.has(target, property);
    },
    ownKeys(target): (string | symbol)[] {
      track(owner, name);
      return Reflect.ownKeys(target);
    },
  });
  return adapted;
}

/** Makes every mapped attribute reactive. Give it as a class's `instrumentation`. */
export const signalsManager: InstrumentationManager = {
  name: 'signals',
  installAttribute,
  adaptCollection,
  attributeChanged: announce,
  attributeRead: (entity, key) => void track(entity, key),
};

/** An attribute as a writable signal. Assigning its `value` assigns the attribute, and is flushed like that. */
export function signalOf<Owner extends object, Key extends keyof Owner & string>(
  entity: Owner,
  key: Key,
): Signal<Owner[Key]> {
  // This starts the tracking of a plain object, and refuses what is not a mapped attribute.
  inspect(entity).isLoaded(key);
  for (let owner: object | null = entity; owner; owner = Object.getPrototypeOf(owner)) {
    if (prototypes.has(owner)) return signalFor(entity, key) as Signal<Owner[Key]>;
  }
  throw new MappingError(
    `${entity.constructor.name} has no signals. Map it with the option instrumentation: signalsManager.`,
  );
}

/** The options of `signals`. */
export interface SignalsOptions {
  /** Picks the classes that get signals without asking for a manager. By default none does. */
  readonly manages?: (entityClass: ClassOf) => boolean;
}

/** The plugin for `extensions.use`, which lets a class ask for `instrumentation: 'signals'`. */
export function signals(options: SignalsOptions = {}): Plugin {
  checkOptions('signals()', options, ['manages']);
  const { manages } = options;
  return definePlugin({
    name: 'signals',
    setup(registry): void {
      registry.add(instrumentationFinders, (entityClass, requested) =>
        (requested === undefined ? manages?.(entityClass) : requested === 'signals') ? signalsManager : undefined,
      );
    },
  });
}
