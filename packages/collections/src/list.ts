import { type ChangeCause, CollectionAdapter } from './adapter.js';
import type { List } from './containers.js';
import { createListProxy } from './list-proxy.js';
import { SCAN_LIMIT, Sequence } from './sequence.js';

const NONE: readonly never[] = [];

export class ListAdapter<Member> extends CollectionAdapter<Member, List<Member>> {
  /** A bare array until the list is changed or a long one is searched, since most lists are only read. */
  #held: readonly Member[] | Sequence<Member> = NONE;
  #container: List<Member> | undefined;

  get container(): List<Member> {
    this.#container ??= createListProxy(this);
    return this.#container;
  }

  get size(): number {
    return this.#held.length;
  }

  at(index: number): Member | undefined {
    return index < 0 ? undefined : this.#held.at(index);
  }

  members(): Member[] {
    return this.#held.slice();
  }

  /** The members as they are now, in an array that stays so and that must not be changed. */
  view(): readonly Member[] {
    return this.#held instanceof Sequence ? this.#held.slice() : this.#held;
  }

  has(member: Member): boolean {
    return (this.#held.length > SCAN_LIMIT ? this.#sequence() : this.#held).includes(member);
  }

  insert(member: Member, _cause: ChangeCause): void {
    this.#sequence().push(member);
  }

  delete(member: Member, _cause: ChangeCause): void {
    this.#sequence().delete(member);
  }

  reset(members: Member[], _cause: ChangeCause): void {
    this.#held = members;
  }

  #sequence(): Sequence<Member> {
    if (!(this.#held instanceof Sequence)) this.#held = new Sequence(this.#held.slice());
    return this.#held;
  }
}
