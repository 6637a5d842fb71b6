import { NotLoadedError } from '../errors.js';
import type { ProxyAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from './instance-state.js';

/** What a placeholder stands for, and what it can do without loading. */
export interface PlaceholderSource {
  readonly state: InstanceState;
  readonly attribute: RelationshipAttribute | ProxyAttribute;
  load(): Promise<unknown>;
  readonly add?: (...members: unknown[]) => void;
  readonly remove?: (member: unknown) => boolean;
}

const SOURCE = Symbol('athanor.placeholder');

const PROBES: ReadonlySet<PropertyKey> = new Set(['constructor', 'asymmetricMatch', '$$typeof', 'nodeType', 'tagName']);

/** Printers, test runners and Vue probe every object for some keys, and must not be answered with an error. */
const isProbe = (key: string): boolean => PROBES.has(key) || key.startsWith('__v_');

class Unloaded {
  readonly [SOURCE]: PlaceholderSource;

  constructor(source: PlaceholderSource) {
    this[SOURCE] = source;
  }

  get [Symbol.toStringTag](): string {
    return 'Unloaded';
  }

  // Jest would otherwise ask for its keys.
  get [Symbol.for('@jest/serializableProperties')](): string[] {
    return [];
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `[${this[SOURCE].attribute.label}: not loaded]`;
  }
}

function notLoaded({ [SOURCE]: { attribute } }: Unloaded): never {
  throw new NotLoadedError(
    `${attribute.label} is not loaded. Await it, or add .with({ ${attribute.key}: true }) to the query.`,
  );
}

const traps: ProxyHandler<Unloaded> = {
  get(target, key) {
    const source = target[SOURCE];
    if (key === 'then') return (...callbacks: Parameters<Promise<unknown>['then']>) => source.load().then(...callbacks);
    if ((key === 'add' || key === 'remove') && source[key]) return source[key];
    const passive = typeof key === 'symbol' ? key !== Symbol.iterator && key !== Symbol.toPrimitive : isProbe(key);
    return passive ? Reflect.get(target, key) : notLoaded(target);
  },
  has: (target, key) => key === 'then' || (typeof key === 'symbol' ? key in target : notLoaded(target)),
  ownKeys: notLoaded,
  set: notLoaded,
  defineProperty: notLoaded,
  deleteProperty: notLoaded,
};

/** Stands for a relationship that is not loaded. It can be awaited, and no other read lets it pass for empty. */
export function createPlaceholder(source: PlaceholderSource): unknown {
  return new Proxy(new Unloaded(source), traps);
}

export function placeholderSource(value: unknown): PlaceholderSource | undefined {
  return value instanceof Unloaded ? value[SOURCE] : undefined;
}
