import { AthanorError } from '@athanor/events';
import { SCAN_LIMIT } from './sequence.js';

/** What a collection is told about the relationship that it holds. */
export interface RelationshipInfo {
  /** The attribute's name, such as `albums`. */
  readonly name: string;
  /** The class and the attribute, such as `Artist.albums`. */
  readonly label: string;
  /** The options that the relationship was declared with. */
  readonly options: object;
  /** Resolves a member's attribute, given by name or as a column, to its name. Throws if there is none. */
  memberKey(attribute: unknown): string;
}

/** The owner's side of a collection. Its methods fire the events, keep the backref, and then call the adapter. */
export interface CollectionLink<Member> {
  readonly owner: object;
  readonly relationship: RelationshipInfo;
  add(member: Member): void;
  /** Tells whether it was a member. */
  remove(member: Member): boolean;
  /** Makes these the members, in this order. Only a `'replace'` fires the event of that name. */
  assign(members: readonly Member[], operation: 'replace' | 'rearrange'): void;
  /** The member itself, given that or a proxy that its manager sees through. @hidden */
  unwrapped?(member: Member): Member;
  /** Calls `renumber` before anything can see a member's position, which may be at once. @hidden */
  renumberSoon?(renumber: () => void): void;
  /** Runs a change to the keys of members that this map is about to take, and will check then. @hidden */
  rekey?(change: () => void): void;
}

/** Why a container is changed: by the program (through a backref too), or to show what the database holds. */
export type ChangeCause = 'change' | 'load';

/**
 * A `linked` collection is its owner's. An `unlinked` one had another assigned in its place and is now a plain
 * container. An `invalid` one was expired or rolled back, and refuses changes.
 */
export type CollectionState = 'linked' | 'unlinked' | 'invalid';

/** The key under which a container leads to its adapter. */
export const collectionAdapter: unique symbol = Symbol('athanor.collectionAdapter');

/**
 * Gives a container bag semantics. A subclass supplies the primitives, which change the container and nothing else,
 * and its container's public methods call `add`, `remove` and `replace`.
 */
export abstract class CollectionAdapter<Member = unknown, Container = unknown> {
  readonly link: CollectionLink<Member>;
  state: CollectionState = 'linked';

  constructor(link: CollectionLink<Member>) {
    this.link = link;
  }

  /** A library that wraps plain objects in proxies, as Vue does, leaves one with a tag of its own alone. */
  get [Symbol.toStringTag](): string {
    return 'CollectionAdapter';
  }

  /** What the attribute reads as. */
  abstract get container(): Container;
  /** The members in order, as a new array. */
  abstract members(): Member[];
  abstract has(member: Member): boolean;
  /** Puts in a member that is not there. */
  abstract insert(member: Member, cause: ChangeCause): void;
  /** Takes out a member that is there. */
  abstract delete(member: Member, cause: ChangeCause): void;
  /** Makes these the members. The adapter may keep the array. */
  abstract reset(members: Member[], cause: ChangeCause): void;

  /** Throws if a member cannot be inserted. Called before anything changes. */
  checkInsert?(member: Member): void;
  /** Throws if these cannot be the members. Called before anything changes. */
  checkReset?(members: readonly Member[]): void;
  /** Called after an attribute of a member has changed. For a `'change'`, a throw undoes it. */
  memberChanged?(member: Member, cause: ChangeCause): void;
  /** Called with a `Map` that is about to replace the members, whose keys would otherwise be dropped. */
  takeKeys?(entries: ReadonlyMap<unknown, Member>): void;
  /** Reports changes that the adapter cannot see as they happen. Called before a flush. */
  reconcile?(): void;

  /** Whether the container is being filled from the database at this moment. */
  get loading(): boolean {
    return false;
  }

  /** Like `has`, for what the program gives. @hidden */
  includes(given: Member): boolean {
    return this.has(this.link.unwrapped?.(given) ?? given);
  }

  add(member: Member): void {
    if (this.#isLinked()) this.link.add(member);
    else if (!this.has(member)) {
      this.checkInsert?.(member);
      this.insert(member, 'change');
    }
  }

  remove(member: Member): boolean {
    if (this.#isLinked()) return this.link.remove(member);
    const held = this.has(member);
    if (held) this.delete(member, 'change');
    return held;
  }

  replace(members: Iterable<Member>, operation: 'replace' | 'rearrange' = 'replace'): void {
    if (members instanceof Map) this.takeKeys?.(members);
    const distinct = distinctMembers(members, this.link.relationship.label);
    if (this.#isLinked()) this.link.assign(distinct, operation);
    else {
      this.checkReset?.(distinct);
      this.reset(distinct, 'change');
    }
  }

  #isLinked(): boolean {
    if (this.state !== 'invalid') return this.state === 'linked';
    const { label, name } = this.link.relationship;
    throw new AthanorError(
      'INVALID_COLLECTION',
      `This ${label} collection was expired or rolled back, so a change to it would not be saved. ` +
        `Read the attribute again: await owner.${name}.`,
    );
  }
}

/** The members of an iterable, each once. A map gives its values. */
export function distinctMembers<Member>(members: Iterable<Member>, label: string): Member[] {
  if (typeof members !== 'object' || typeof members?.[Symbol.iterator] !== 'function') {
    throw new AthanorError('INVALID_MEMBER', `${label} takes an iterable of members. To empty it, pass [].`);
  }
  const adapter = (members as { [collectionAdapter]?: CollectionAdapter<Member> })[collectionAdapter];
  if (adapter) return adapter.members();
  const all: Member[] = Array.from(members instanceof Map ? members.values() : members);
  const distinct = all.length <= SCAN_LIMIT && all.every((member, index) => all.indexOf(member) === index);
  return distinct ? all : [...new Set(all)];
}

/** What `inspectCollection` tells. */
export interface CollectionInfo extends Omit<RelationshipInfo, 'memberKey'> {
  readonly owner: object;
  readonly state: CollectionState;
  /** True while a custom container's appender or remover is called for a load, and false for the program's change. */
  readonly loading: boolean;
}

/** Tells whose collection a container is, and in what state. */
export function inspectCollection(container: object): CollectionInfo {
  const adapter = (container as { [collectionAdapter]?: CollectionAdapter } | undefined)?.[collectionAdapter];
  if (!adapter) {
    throw new AthanorError(
      'NOT_A_COLLECTION',
      "This is not a relationship's collection. A custom container becomes one after its constructor has returned.",
    );
  }
  const { name, label, options } = adapter.link.relationship;
  return { owner: adapter.link.owner, name, label, options, state: adapter.state, loading: adapter.loading };
}
