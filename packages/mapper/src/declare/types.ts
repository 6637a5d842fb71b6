import type { Collection, CollectionOf } from '@athanor/collections';
import type { Table, TableColumn, Thunk } from '@athanor/core';
import type { RelationshipExpression } from '../sql/relationship-expression.js';
import type { ProxyOf } from './association-proxy.js';
import type { ToMany, ToOne } from './relationships.js';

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

type ProxyKey<Member, Spec> = CollectionOf<Spec, Member> extends Iterable<[infer Key, Member]> ? Key : never;
type ProxyView<Value, Member, Spec> = Spec extends { readonly kind: 'map' }
  ? ProxyMap<ProxyKey<Member, Spec>, Value> | Unloaded<ProxyMap<ProxyKey<Member, Spec>, Value>>
  : ProxyList<Value> | (Unloaded<ProxyList<Value>> & Pick<ProxyList<Value>, 'add'>);

/** An attribute's value once it is loaded. */
export type Resolved<Value> = Exclude<Value, { readonly $unloaded: unknown }>;

/** The declarations of a class: columns, and thunks that give relationships or association proxies. */
export type Fields = Readonly<Record<string, { readonly $type: unknown; readonly $optional: boolean } | Thunk>>;

type FieldValue<Field> = Field extends { readonly $type: infer Value }
  ? Value
  : Field extends () => ToOne<infer Target>
    ? Target | Unloaded<Target>
    : Field extends () => ToMany<infer Member, infer Spec>
      ? Spec extends 'writeOnly'
        ? WriteOnlyCollection<Member>
        : CollectionOf<Spec, Member> | UnloadedCollection<Member, Spec>
      : Field extends () => ProxyOf<infer Value, infer Member, infer Spec>
        ? ProxyView<Value, Member, Spec>
        : never;

type FieldInput<Field> = Field extends () => ToMany<infer Member, unknown>
  ? Iterable<Member> | { values(): Iterable<Member> }
  : Field extends () => ProxyOf<infer Value, infer Member, infer Spec>
    ? Iterable<Spec extends { readonly kind: 'map' } ? readonly [ProxyKey<Member, Spec>, Value] : Value>
    : FieldValue<Field>;

type RequiredKey<F> = { [K in keyof F]: F[K] extends { readonly $optional: false } ? K : never }[keyof F];

/** The mapped attributes of an object. */
export type Attributes<F> = { -readonly [K in keyof F]: FieldValue<F[K]> };

/** What the constructor takes. */
export type Init<F> = { readonly [K in RequiredKey<F>]: FieldInput<F[K]> } & {
  readonly [K in keyof F]?: FieldInput<F[K]> | undefined;
};

/** The type of `Class.c`. */
export type EntityColumns<F, Name extends string = string> = {
  readonly [K in keyof F]: F[K] extends { readonly $type: infer Value }
    ? TableColumn<Value, Name>
    : RelationshipExpression<F[K] extends () => infer Declared ? Declared : never>;
};

/** The static side of a mapped class. */
export interface Mapped<F, Name extends string = string> {
  /** Its attributes as SQL expressions. */
  readonly c: EntityColumns<F, Name>;
  /** For types only. */
  readonly $table: Table<F, Name>;
  /** For types only. */
  readonly $fields: F;
  /** For types only. A literal tells the classes in an array apart without comparing them whole. */
  readonly $name: Name;
}

/** What `entity()` and `subentity()` return: a class to extend. */
export interface EntityClass<F, Name extends string = string, Parent = unknown> extends Mapped<F, Name> {
  new (...init: [RequiredKey<F>] extends [never] ? [init?: Init<F>] : [init: Init<F>]): Attributes<F> & Parent;
  /** Builds an object of the subclass that the discriminator among the values names. */
  create<Self extends abstract new (...args: never) => unknown>(
    this: Self,
    values: Init<F> & Readonly<Record<string, unknown>>,
  ): InstanceType<Self>;
}

/** The statics that a class adds to what `entity()` gave it. */
export type OwnStatics<Class> = Omit<Class, keyof Mapped<unknown> | 'create' | 'prototype'>;
