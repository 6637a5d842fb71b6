import { AthanorError } from '@athanor/events';
import { type ChangeCause, CollectionAdapter, type CollectionLink, collectionAdapter } from './adapter.js';
import { BaseContainer } from './base-container.js';
import type { KeyedMap } from './containers.js';
import { fingerprint, type KeyAccess } from './map-keys.js';

type Member = Record<string, unknown>;

export class KeyedMapAdapter extends CollectionAdapter<Member, KeyedMap<unknown, Member>> {
  readonly container: KeyedMap<unknown, Member> = new TrackedMap(this);
  readonly keys: KeyAccess;
  /** Each member with the fingerprint that it is filed under. A member with no key yet is held, but not filed. */
  #held = new Map<Member, string | undefined>();
  /** Dropped while a load or rollback changes keys one at a time, since two may coincide on the way. */
  #index: Map<string, Member> | undefined;
  /** Members whose keys a load may have changed. Most have not, and the index then stays. */
  readonly #suspects = new Set<Member>();

  constructor(link: CollectionLink<Member>, keys: KeyAccess) {
    super(link);
    this.keys = keys;
  }

  get size(): number {
    return this.#held.size;
  }

  members(): Member[] {
    return [...this.#held.keys()];
  }

  has(member: Member): boolean {
    return this.#held.has(member);
  }

  get(key: unknown): Member | undefined {
    const print = fingerprint(key);
    return print === undefined ? undefined : this.#indexed().get(print);
  }

  insert(member: Member, cause: ChangeCause): void {
    if (cause === 'load') this.#index = undefined;
    this.#held.set(member, undefined);
    this.memberChanged(member, cause);
  }

  delete(member: Member): void {
    this.#unfile(member);
    this.#held.delete(member);
    this.#suspects.delete(member);
  }

  reset(members: Member[]): void {
    this.#held = new Map(members.map((member) => [member, undefined]));
    this.#index = undefined;
  }

  override checkInsert(member: Member): void {
    const key = this.keys.read(member);
    if ((this.get(key) ?? member) !== member) throw this.#duplicate(key);
  }

  override checkReset(members: readonly Member[]): void {
    this.#buildIndex(members);
  }

  override memberChanged(member: Member, cause: ChangeCause): void {
    if (cause === 'load') {
      if (this.#index) this.#suspects.add(member);
      return;
    }
    this.checkInsert(member);
    this.#unfile(member);
    const print = fingerprint(this.keys.read(member));
    this.#held.set(member, print);
    if (print !== undefined) this.#indexed().set(print, member);
  }

  set(key: unknown, member: Member): void {
    const previous = this.get(key);
    if (previous === member) return;
    this.#checkMember(member);
    const ownKey = this.keys.read(member);
    const mustWrite = fingerprint(ownKey) !== fingerprint(key);
    // The previous member gives up the key first, so that a member of this map can be moved onto it.
    if (previous) this.#unfile(previous);
    try {
      this.#writeKey(member, key);
      if (!previous) this.add(member);
      else this.replace(this.members().with(this.members().indexOf(previous), member), 'rearrange');
    } catch (error) {
      if (mustWrite && fingerprint(this.keys.read(member)) === fingerprint(key)) this.keys.write?.(member, ownKey);
      this.#index = undefined;
      throw error;
    }
  }

  override takeKeys(entries: ReadonlyMap<unknown, Member>): void {
    for (const [key, member] of entries) {
      this.#checkMember(member);
      this.#writeKey(member, key);
    }
  }

  #checkMember(member: unknown): void {
    if (Object(member) === member) return;
    throw new AthanorError('INVALID_MEMBER', `${this.link.relationship.label} holds objects, not ${typeof member}.`);
  }

  #writeKey(member: Member, key: unknown): void {
    const [ownKey, print] = [this.keys.read(member), fingerprint(key)];
    const write = (): void => this.keys.write?.(member, key);
    if (fingerprint(ownKey) !== print) {
      if (this.link.rekey) this.link.rekey(write);
      else write();
    }
    if (print !== undefined && fingerprint(this.keys.read(member)) === print) return;
    throw new AthanorError(
      'KEY_MISMATCH',
      `${this.link.relationship.label} cannot file a member whose key is ${String(ownKey)} under ${String(key)}. ` +
        'Set the key on the member first, or give keyedMap an assign function.',
    );
  }

  #unfile(member: Member): void {
    const print = this.#held.get(member);
    if (print !== undefined && this.#index?.get(print) === member) this.#index.delete(print);
  }

  #indexed(): Map<string, Member> {
    for (const member of this.#suspects) {
      if (this.#index && fingerprint(this.keys.read(member)) !== this.#held.get(member)) this.#index = undefined;
    }
    this.#suspects.clear();
    if (!this.#index) {
      this.#index = this.#buildIndex(this.#held.keys());
      for (const [print, member] of this.#index) this.#held.set(member, print);
    }
    return this.#index;
  }

  #buildIndex(members: Iterable<Member>): Map<string, Member> {
    const index = new Map<string, Member>();
    for (const member of members) {
      const key = this.keys.read(member);
      const print = fingerprint(key);
      if (print === undefined) continue;
      if (index.has(print)) throw this.#duplicate(key);
      index.set(print, member);
    }
    return index;
  }

  #duplicate(key: unknown): AthanorError {
    return new AthanorError(
      'DUPLICATE_KEY',
      `${this.link.relationship.label} would hold two members with the key ${String(key)}. ` +
        'Give one another key, or use set(key, member) to put one in place of the other.',
    );
  }
}

class TrackedMap extends BaseContainer<Member, KeyedMapAdapter> implements KeyedMap<unknown, Member> {
  get size(): number {
    return this[collectionAdapter].size;
  }

  get(key: unknown): Member | undefined {
    return this[collectionAdapter].get(key);
  }

  has(key: unknown): boolean {
    return this.get(key) !== undefined;
  }

  set(key: unknown, member: Member): void {
    this[collectionAdapter].set(key, member);
  }

  delete(key: unknown): boolean {
    const member = this.get(key);
    return member !== undefined && this.remove(member);
  }

  *keys(): IterableIterator<unknown> {
    for (const [key] of this) yield key;
  }

  *entries(): IterableIterator<[unknown, Member]> {
    for (const member of this.values()) yield [this[collectionAdapter].keys.read(member), member];
  }

  forEach(visit: (member: Member, key: unknown) => void): void {
    for (const [key, member] of this) visit(member, key);
  }

  [Symbol.iterator](): IterableIterator<[unknown, Member]> {
    return this.entries();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Map<unknown, Member> {
    return new Map(this);
  }
}
