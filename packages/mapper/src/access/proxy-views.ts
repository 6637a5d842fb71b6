import type { Collection, KeyedMap } from '@athanor/collections';
import { InvalidValueError } from '@athanor/core';
import { addMember } from '../change/collection.js';
import type { ProxyList, ProxyMap } from '../contracts/values.js';
import { NotLoadedError } from '../errors.js';
import type { ProxyAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';
import { createPlaceholder } from '../state/placeholder.js';
import { loadedValue, loadValue } from './read.js';

type Member = Record<string, unknown>;

class ListView implements ProxyList<unknown> {
  readonly #members: Collection<Member>;
  readonly #proxy: ProxyAttribute;
  readonly #list: () => Member[];

  constructor(members: Collection<Member>, list: () => Member[], proxy: ProxyAttribute) {
    this.#members = members;
    this.#list = list;
    this.#proxy = proxy;
  }

  // It keeps Vue from wrapping it in a proxy.
  get [Symbol.toStringTag](): string {
    return 'ProxyList';
  }

  get length(): number {
    return this.#list().length;
  }

  at(index: number): unknown {
    return this.#list().at(index)?.[this.#proxy.value.key];
  }

  includes(value: unknown): boolean {
    return this.#list().some(this.#holding(value));
  }

  map<Result>(convert: (value: unknown, index: number) => Result): Result[] {
    return this.toJSON().map(convert);
  }

  add(...values: unknown[]): void {
    for (const value of values) if (!this.includes(value)) this.#members.add(this.#proxy.create(value) as Member);
  }

  remove(value: unknown): boolean {
    const member = this.#list().find(this.#holding(value));
    return member !== undefined && this.#members.remove(member);
  }

  /** A value that stays keeps its member, and so its row. */
  replace(values: Iterable<unknown>): void {
    const members = this.#list();
    const memberFor = (value: unknown): Member =>
      members.find(this.#holding(value)) ?? (this.#proxy.create(value) as Member);
    this.#members.replace([...new Set(values)].map(memberFor));
  }

  toJSON(): unknown[] {
    return this.#list().map((member) => member[this.#proxy.value.key]);
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.toJSON().values();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown[] {
    return this.toJSON();
  }

  #holding(value: unknown): (member: Member) => boolean {
    const attribute = this.#proxy.value;
    if (attribute.kind !== 'column') return (member) => member[attribute.key] === value;
    const checked = attribute.type.check(value, this.#proxy.label);
    return (member) => attribute.type.equals(member[attribute.key], checked);
  }
}

class MapView implements ProxyMap<unknown, unknown> {
  readonly #members: KeyedMap<unknown, Member>;
  readonly #proxy: ProxyAttribute;

  constructor(members: KeyedMap<unknown, Member>, proxy: ProxyAttribute) {
    this.#members = members;
    this.#proxy = proxy;
  }

  // It keeps Vue from wrapping it in a proxy.
  get [Symbol.toStringTag](): string {
    return 'ProxyMap';
  }

  get size(): number {
    return this.#members.size;
  }

  get(key: unknown): unknown {
    return this.#members.get(key)?.[this.#proxy.value.key];
  }

  has(key: unknown): boolean {
    return this.#members.has(key);
  }

  set(key: unknown, value: unknown): void {
    const member = this.#members.get(key);
    if (member) member[this.#proxy.value.key] = value;
    else this.#members.set(key, this.#proxy.create(value) as Member);
  }

  delete(key: unknown): boolean {
    return this.#members.delete(key);
  }

  replace(entries: Iterable<readonly [unknown, unknown]>): void {
    const wanted = [...entries];
    for (const [key, value] of wanted) this.set(key, value);
    this.#members.replace(wanted.map(([key]) => this.#members.get(key)!));
  }

  keys(): IterableIterator<unknown> {
    return this.#members.keys();
  }

  *values(): IterableIterator<unknown> {
    for (const [, value] of this) yield value;
  }

  toJSON(): unknown[] {
    return [...this];
  }

  *[Symbol.iterator](): Iterator<[unknown, unknown]> {
    for (const [key, member] of this.#members) yield [key, member[this.#proxy.value.key]];
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Map<unknown, unknown> {
    return new Map(this);
  }
}

function isMap({ via }: ProxyAttribute): boolean {
  return (via.options.collection as { kind?: string } | undefined)?.kind === 'map';
}

/** A proxy's view, or undefined unless the collection and each member's value are loaded. */
export function loadedProxy(state: InstanceState, proxy: ProxyAttribute): ListView | MapView | undefined {
  const { via, value } = proxy;
  const members = membersOf(state, via);
  if (!members) return undefined;
  if (value.kind === 'relationship' && members.states().some((member) => loadedValue(member, value) === undefined))
    return undefined;
  const { adapter } = members;
  if (isMap(proxy)) return new MapView(adapter.container as KeyedMap<unknown, Member>, proxy);
  return new ListView(adapter, () => adapter.members() as Member[], proxy);
}

export function readProxy(state: InstanceState, proxy: ProxyAttribute): unknown {
  const { via, value } = proxy;
  const load = async (): Promise<unknown> => {
    await loadValue(state, via);
    if (value.kind === 'relationship') {
      for (const member of membersOf(state, via)?.states() ?? []) await loadValue(member, value);
    }
    return loadedProxy(state, proxy) ?? load();
  };
  const add = (...values: unknown[]): void => {
    for (const added of values) addMember(state, via, proxy.create(added));
  };
  return (
    loadedProxy(state, proxy) ?? createPlaceholder({ state, attribute: proxy, load, ...(!isMap(proxy) && { add }) })
  );
}

export function assignProxy(state: InstanceState, proxy: ProxyAttribute, values: unknown): void {
  if (typeof values !== 'object' || values === null || !(Symbol.iterator in values)) {
    throw new InvalidValueError(
      `${proxy.label} takes an iterable of ${isMap(proxy) ? '[key, value] pairs' : 'values'}.`,
    );
  }
  const view = loadedProxy(state, proxy);
  if (!view) throw new NotLoadedError(`${proxy.label} is not loaded. Await it before replacing it.`);
  view.replace(values as Iterable<[unknown, unknown]>);
}
