import { type CollectionAdapter, collectionAdapter } from './adapter.js';
import type { Collection } from './containers.js';

/** What the set and the map share. */
export abstract class BaseContainer<Member, Adapter extends CollectionAdapter<Member>> implements Collection<Member> {
  readonly #adapter: Adapter;

  constructor(adapter: Adapter) {
    this.#adapter = adapter;
  }

  get [collectionAdapter](): Adapter {
    return this.#adapter;
  }

  /** It keeps Vue from wrapping it in a proxy, which could not reach its private field. */
  get [Symbol.toStringTag](): string {
    return 'Collection';
  }

  add(...members: Member[]): void {
    for (const member of members) this.#adapter.add(member);
  }

  remove(member: Member): boolean {
    return this.#adapter.remove(member);
  }

  replace(members: Iterable<Member>): void {
    this.#adapter.replace(members);
  }

  clear(): void {
    this.#adapter.replace([]);
  }

  values(): IterableIterator<Member> {
    return this.#adapter.members().values();
  }

  toJSON(): Member[] {
    return this.#adapter.members();
  }
}
