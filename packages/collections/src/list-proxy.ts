import { AthanorError } from '@athanor/events';
import { type CollectionAdapter, collectionAdapter } from './adapter.js';
import type { List } from './containers.js';

type Backing = CollectionAdapter & { readonly size: number; at(index: number): unknown; view(): readonly unknown[] };
type Receiver = { readonly [collectionAdapter]: Backing };
type Method = (this: Receiver, ...args: never[]) => unknown;

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

const unwrapped = ({ link }: Backing, member: unknown): unknown => link.unwrapped?.(member) ?? member;

/** Edits a copy as an array, then makes the list match it in one step, so that a veto leaves the list whole. */
function rearrange<Result>(adapter: Backing, edit: (members: unknown[]) => Result): Result {
  const members = adapter.members();
  const result = edit(members);
  if (new Set(members.map((member) => unwrapped(adapter, member))).size !== members.length) {
    throw refusal(adapter, 'would hold one member twice. Use insert(index, member) to move a member');
  }
  adapter.replace(members, 'rearrange');
  return result;
}

function refusal(adapter: Backing, problem: string): AthanorError {
  return new AthanorError('INVALID_LIST_CHANGE', `${adapter.link.relationship.label} ${problem}.`);
}

function takeOut(adapter: Backing, index: number): unknown {
  const member = adapter.at(index);
  if (member !== undefined) adapter.remove(member);
  return member;
}

function addAll(adapter: Backing, members: readonly unknown[]): number {
  for (const member of members) adapter.add(member);
  return adapter.size;
}

const own: Record<string, (adapter: Backing, ...args: never[]) => unknown> = {
  add: (adapter, ...members: unknown[]) => void addAll(adapter, members),
  push: (adapter, ...members: unknown[]) => addAll(adapter, members),
  remove: (adapter, member: unknown) => adapter.remove(member),
  replace: (adapter, members: Iterable<unknown>) => adapter.replace(members),
  clear: (adapter) => adapter.replace([]),
  pop: (adapter) => takeOut(adapter, adapter.size - 1),
  shift: (adapter) => takeOut(adapter, 0),
  includes: (adapter, member: unknown, from?: number) =>
    from ? adapter.members().includes(member, from) : adapter.includes(member),
  at: (adapter, index: number) => adapter.at((Math.trunc(index) || 0) + (index <= -1 ? adapter.size : 0)),
  insert: (adapter, index: number, member: unknown) =>
    rearrange(adapter, (members) => {
      if (adapter.includes(member)) members.splice(members.indexOf(unwrapped(adapter, member)), 1);
      members.splice(index, 0, member);
    }),
};

const EDITORS: readonly PropertyKey[] = ['splice', 'unshift', 'sort', 'reverse', 'fill', 'copyWithin'];

function adapt(name: string | symbol, native: (...args: unknown[]) => unknown): Method {
  if (EDITORS.includes(name)) {
    return function (...args) {
      return rearrange(this[collectionAdapter], (members) => {
        const result = native.apply(members, args);
        return result === members ? this : result;
      });
    };
  }
  // Readers work on a copy: it is faster than going through the traps, and a loop may remove as it goes.
  return function (...args) {
    return native.apply(this[collectionAdapter].members(), args);
  };
}

/** Apart from the other readers, so that V8 can inline it into a loop, which then makes no garbage. */
function iterate(this: Receiver): unknown {
  return this[collectionAdapter].view().values();
}

let methods: Map<PropertyKey, Method> | undefined;

function buildMethods(): Map<PropertyKey, Method> {
  const built = new Map<PropertyKey, Method>();
  for (const name of Reflect.ownKeys(Array.prototype)) {
    const native = Reflect.get(Array.prototype, name);
    if (typeof native === 'function' && name !== 'constructor') built.set(name, adapt(name, native));
  }
  for (const [name, operation] of Object.entries(own)) {
    built.set(name, function (...args) {
      return operation(this[collectionAdapter], ...args);
    });
  }
  built.set(Symbol.iterator, iterate);
  return built;
}

function indexOf(key: string | symbol): number {
  const index = typeof key === 'string' && key !== '' ? Number(key) : -1;
  return Number.isInteger(index) ? index : -1;
}

class Traps implements ProxyHandler<unknown[]> {
  readonly #adapter: Backing;

  constructor(adapter: Backing) {
    this.#adapter = adapter;
  }

  get(shell: unknown[], key: string | symbol): unknown {
    if (key === collectionAdapter) return this.#adapter;
    if (key === Symbol.iterator) return iterate;
    if (key === 'length') return this.#adapter.size;
    const method = methods!.get(key);
    if (method) return method;
    const index = indexOf(key);
    return index >= 0 ? this.#adapter.at(index) : Reflect.get(shell, key);
  }

  set(_shell: unknown[], key: string | symbol, value: unknown): boolean {
    const { size } = this.#adapter;
    const index = indexOf(key);
    const fits = key === 'length' ? (value as number) <= size : index >= 0 && index <= size;
    if (!fits) throw refusal(this.#adapter, `has ${size} members, so "${String(key)}" cannot be set. Use add()`);
    return rearrange(this.#adapter, (members) => Reflect.set(members, key, value));
  }

  has(shell: unknown[], key: string | symbol): boolean {
    const index = indexOf(key);
    return index >= 0 ? index < this.#adapter.size : methods!.has(key) || key in shell;
  }

  ownKeys(): string[] {
    return [...Object.keys(this.#adapter.members()), 'length'];
  }

  getOwnPropertyDescriptor(_shell: unknown[], key: string | symbol): PropertyDescriptor | undefined {
    const adapter = this.#adapter;
    if (key === 'length') return { value: adapter.size, writable: true, enumerable: false, configurable: false };
    const value = adapter.at(indexOf(key));
    return value === undefined ? undefined : { value, writable: true, enumerable: true, configurable: true };
  }

  deleteProperty(): never {
    throw refusal(this.#adapter, 'cannot have holes. Use remove(member)');
  }

  defineProperty(): never {
    throw refusal(this.#adapter, 'cannot be given properties');
  }

  preventExtensions(): never {
    throw refusal(this.#adapter, "cannot be frozen. Declare it with collection: readOnly('list')");
  }

  setPrototypeOf(): never {
    throw refusal(this.#adapter, 'cannot be given a prototype');
  }
}

// Every list stands on this one empty array: it makes Array.isArray true, and console.log looks at it directly.
const SHELL: unknown[] = Object.defineProperty([], INSPECT, {
  configurable: true,
  value(this: Partial<Receiver>): unknown[] {
    return this[collectionAdapter]?.members() ?? [];
  },
});

/** A proxy is the only way to see `list[0] = x` and `list.length = 0`. */
export function createListProxy<Member>(adapter: Backing): List<Member> {
  methods ??= buildMethods();
  return new Proxy(SHELL, new Traps(adapter)) as unknown as List<Member>;
}
