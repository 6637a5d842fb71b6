/**
 * What every collection can do. `Input` differs from `Member` only where a query's `with` has promised more about
 * the loaded members than about new ones.
 */
export interface Collection<Input> {
  /** Adds members. One that is already there stays where it is. */
  add(...members: Input[]): void;
  /** Removes a member, and tells whether it was there. */
  remove(member: Input): boolean;
  /** Makes these the members, and keeps this container. */
  replace(members: Iterable<Input>): void;
}

/** The default collection. It reads like an array and holds each member once. */
export interface List<Member, Input = Member> extends ReadonlyArray<Member>, Collection<Input> {
  includes(member: Member | Input, from?: number): boolean;
  indexOf(member: Member | Input, from?: number): number;
  push(...members: Input[]): number;
  unshift(...members: Input[]): number;
  pop(): Member | undefined;
  shift(): Member | undefined;
  splice(start: number, deleteCount?: number, ...members: Input[]): Member[];
  sort(compare?: (a: Member, b: Member) => number): this;
  reverse(): this;
  /** Puts a member at an index, moving it if it is already in the list. */
  insert(index: number, member: Input): void;
  clear(): void;
}

/** The collection for `collection: 'set'`. */
export interface MemberSet<Member, Input = Member> extends Iterable<Member>, Collection<Input> {
  readonly size: number;
  has(member: Input): boolean;
  delete(member: Input): boolean;
  clear(): void;
  values(): IterableIterator<Member>;
  forEach(visit: (member: Member) => void): void;
}

/** The collection for `collection: keyedMap(…)`. Like a `Map`, it iterates over `[key, member]` pairs. */
export interface KeyedMap<Key, Member, Input = Member> extends Iterable<[Key, Member]>, Collection<Input> {
  readonly size: number;
  get(key: Key): Member | undefined;
  has(key: Key): boolean;
  /** Writes the key onto the member and adds it, in place of any member that had that key. */
  set(key: Key, member: Input): void;
  delete(key: Key): boolean;
  clear(): void;
  keys(): IterableIterator<Key>;
  values(): IterableIterator<Member>;
  entries(): IterableIterator<[Key, Member]>;
  forEach(visit: (member: Member, key: Key) => void): void;
}
