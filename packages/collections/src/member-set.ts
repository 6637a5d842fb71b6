import { CollectionAdapter, collectionAdapter } from './adapter.js';
import { BaseContainer } from './base-container.js';
import type { MemberSet } from './containers.js';

export class SetAdapter<Member> extends CollectionAdapter<Member, MemberSet<Member>> {
  readonly container: MemberSet<Member> = new TrackedSet(this);
  held = new Set<Member>();

  members(): Member[] {
    return [...this.held];
  }

  has(member: Member): boolean {
    return this.held.has(member);
  }

  insert(member: Member): void {
    this.held.add(member);
  }

  delete(member: Member): void {
    this.held.delete(member);
  }

  reset(members: Member[]): void {
    this.held = new Set(members);
  }
}

// Not a subclass of Set, whose own methods could change it unseen.
class TrackedSet<Member> extends BaseContainer<Member, SetAdapter<Member>> implements MemberSet<Member> {
  get size(): number {
    return this[collectionAdapter].held.size;
  }

  has(member: Member): boolean {
    return this[collectionAdapter].includes(member);
  }

  delete(member: Member): boolean {
    return this.remove(member);
  }

  forEach(visit: (member: Member) => void): void {
    for (const member of this) visit(member);
  }

  [Symbol.iterator](): IterableIterator<Member> {
    return this.values();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Set<Member> {
    return new Set(this);
  }
}
