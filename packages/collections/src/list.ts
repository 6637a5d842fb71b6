import { type ChangeCause, CollectionAdapter } from './adapter.js';
import type { List } from './containers.js';
import { createListProxy } from './list-proxy.js';
import { Sequence } from './sequence.js';

export class ListAdapter<Member> extends CollectionAdapter<Member, List<Member>> {
  readonly sequence = new Sequence<Member>();
  #container: List<Member> | undefined;

  get container(): List<Member> {
    this.#container ??= createListProxy(this);
    return this.#container;
  }

  members(): Member[] {
    return this.sequence.toArray();
  }

  has(member: Member): boolean {
    return this.sequence.has(member);
  }

  insert(member: Member, _cause: ChangeCause): void {
    this.sequence.push(member);
  }

  delete(member: Member, _cause: ChangeCause): void {
    this.sequence.delete(member);
  }

  reset(members: Member[], _cause: ChangeCause): void {
    this.sequence.reset(members);
  }
}
