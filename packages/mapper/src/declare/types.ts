import type { CollectionOf } from '@athanor/collections';
import type { Expression, Table, TableColumn, Thunk } from '@athanor/core';
import type { ToMany, ToOne } from '../contracts/relationships.js';
import type { ProxyList, ProxyMap, Unloaded, UnloadedCollection, WriteOnlyCollection } from '../contracts/values.js';
import type { ProxyOf } from '../model/association-proxy.js';
import type { RelationshipExpression } from '../model/relationship-expression.js';

type ProxyKey<Member, Spec> = CollectionOf<Spec, Member> extends Iterable<[infer Key, Member]> ? Key : never;
type ProxyView<Value, Member, Spec> = Spec extends { readonly kind: 'map' }
  ? ProxyMap<ProxyKey<Member, Spec>, Value> | Unloaded<ProxyMap<ProxyKey<Member, Spec>, Value>>
  : ProxyList<Value> | (Unloaded<ProxyList<Value>> & Pick<ProxyList<Value>, 'add'>);

type IsDerived = { readonly $type: unknown; readonly expression: unknown };

/** The declarations of a class: columns, derived attributes, and thunks that give relationships or association proxies. */
export type Fields = Readonly<
  Record<string, { readonly $type: unknown; readonly $optional: boolean } | IsDerived | Thunk>
>;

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

/** Of the types that a collection takes, the compiler explains a wrong array by this one. */
type NotAMember =
  'A collection takes objects of its class: write new Comment({ … }), or use session.create() for the body of a request.';

type FieldInput<Field> = Field extends () => ToMany<infer Member, unknown>
  ? Iterable<Member> | { values(): Iterable<Member> } | readonly NotAMember[]
  : Field extends () => ProxyOf<infer Value, infer Member, infer Spec>
    ? Iterable<Spec extends { readonly kind: 'map' } ? readonly [ProxyKey<Member, Spec>, Value] : Value>
    : FieldValue<Field>;

type RequiredKey<F> = { [K in keyof F]: F[K] extends { readonly $optional: false } ? K : never }[keyof F];

/** The mapped attributes of an object. */
export type Attributes<F> = { -readonly [K in keyof F as F[K] extends IsDerived ? never : K]: FieldValue<F[K]> } & {
  readonly [K in keyof F as F[K] extends IsDerived ? K : never]: FieldValue<F[K]>;
};

/** What the constructor takes. */
export type Init<F> = { readonly [K in RequiredKey<F>]: FieldInput<F[K]> } & {
  readonly [K in keyof F]?: (F[K] extends IsDerived ? never : FieldInput<F[K]>) | undefined;
};

/** The type of `Class.c`. */
export type EntityColumns<F, Name extends string = string> = {
  readonly [K in keyof F]: F[K] extends { readonly $type: infer Value }
    ? F[K] extends IsDerived
      ? Expression<Value, Name>
      : TableColumn<Value, Name>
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

/** Tells the type of an object from that of a literal, also where no class extends what `entity()` gave. */
export interface MappedObject {}

/** What `entity()` and `subentity()` return: a class to extend. */
export interface EntityClass<F, Name extends string = string, Parent = unknown> extends Mapped<F, Name> {
  new (
    ...init: [RequiredKey<F>] extends [never] ? [init?: Init<F>] : [init: Init<F>]
  ): Attributes<F> & Parent & MappedObject;
  /** Builds an object of the subclass that the discriminator among the values names. */
  create<Self extends abstract new (...args: never) => unknown>(
    this: Self,
    values: Init<F> & Readonly<Record<string, unknown>>,
  ): InstanceType<Self>;
}

/** The statics that a class adds to what `entity()` gave it. */
export type OwnStatics<Class> = Omit<Class, keyof Mapped<unknown> | 'create' | 'prototype'>;
