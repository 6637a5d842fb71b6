import type { Collection, CollectionOf } from '@athanor/collections';

/** The session package fills this in, so that types here can name its classes without importing them. */
// biome-ignore lint/correctness/noUnusedVariables: the augmentation uses it
export interface SessionTypes<Entity> {}

type FromSession<Key, Entity> = Key extends keyof SessionTypes<Entity> ? SessionTypes<Entity>[Key] : unknown;

/** The session that an object belongs to. */
export type OwningSession = FromSession<'session', never>;

/** A relationship that may not be loaded. Await it. */
export interface Unloaded<Value> extends PromiseLike<Value> {
  /** For types only. */
  readonly $unloaded: Value;
}

/** A collection that may not be loaded. Await it to read it; `add` and `remove` work without that. */
export interface UnloadedCollection<Member, Spec = 'list'> extends Unloaded<CollectionOf<Spec, Member>> {
  /** For types only. */
  readonly $members: Member;
  /** For types only. */
  readonly $spec: Spec;
  add(...members: Member[]): void;
  remove(member: Member): boolean;
}

/** A collection too large to load: change it one member at a time, and read it by query. */
export interface WriteOnlyCollection<Member> {
  add(...members: Member[]): void;
  remove(member: Member): boolean;
  /** A query for its members, to filter, count and slice. */
  query(): FromSession<'query', Member>;
}

/** An association proxy over a list or a set. */
export interface ProxyList<Value> extends Iterable<Value>, Collection<Value> {
  readonly length: number;
  at(index: number): Value | undefined;
  includes(value: Value): boolean;
  map<Result>(convert: (value: Value, index: number) => Result): Result[];
}

/** An association proxy over a keyed map. */
export interface ProxyMap<Key, Value> extends Iterable<[Key, Value]> {
  readonly size: number;
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  /** Changes the value of the member with that key, or adds a member. */
  set(key: Key, value: Value): void;
  delete(key: Key): boolean;
  replace(entries: Iterable<readonly [Key, Value]>): void;
  keys(): IterableIterator<Key>;
  values(): IterableIterator<Value>;
}

/** An attribute's value once it is loaded. */
export type Resolved<Value> = Exclude<Value, { readonly $unloaded: unknown }>;
