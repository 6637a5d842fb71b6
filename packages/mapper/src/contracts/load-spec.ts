import type { CollectionOf } from '@athanor/collections';
import type { Condition, Typed } from '@athanor/core';
import type { Ordering } from '@athanor/core/internal';
import type { ClassOf, LoaderNames } from './relationships.js';
import type { Resolved } from './values.js';

/** What a `with` may say about one relationship besides what to load beneath it. The `$` keeps it apart from attributes. */
export interface LoadOptions<Target = Record<string, string>> {
  /** Loads only these columns, as `select` does for a query. */
  readonly $select?: readonly (ColumnKeys<Target> & string)[];
  /** Follows a relationship of a class to itself to all levels, or to so many, in one statement. */
  readonly $recursive?: true | number;
  /** Loads only the members that match. */
  readonly $where?: Condition;
  readonly $orderBy?: Typed | Ordering | readonly (Typed | Ordering)[];
  /** Loads at most so many members for each owner. */
  readonly $limit?: number;
  /** The loader to use. The default is `'selectIn'`. */
  readonly $strategy?: keyof LoaderNames;
  /** Loads only the members of a subclass, whose columns `$where` and `$orderBy` may then use. */
  readonly $ofType?: ClassOf;
  /** What to load besides, for those members that are of a subclass. */
  readonly $subclasses?: readonly (readonly [ClassOf, Readonly<Record<string, unknown>>])[];
}

export type Collected<Value> = Extract<Value, { readonly $members: unknown }>;
export type Awaitable<Value> = Extract<Value, { readonly $unloaded: unknown }>;
type Data = Date | Uint8Array | string | number | bigint | boolean | null | undefined;

/** The class that an attribute of this type leads to, or `never` for a column. */
export type RelatedTo<Value> = [Collected<Value>] extends [never]
  ? Exclude<
      Resolved<Value> extends infer Loaded ? (Loaded extends readonly (infer Item)[] ? Item : Loaded) : never,
      Data
    >
  : Collected<Value>['$members'];

/** What to load with an object: relationships, what is beneath them, and deferred columns. */
export type LoadSpec<Entity> = {
  readonly [Key in keyof Entity]?: Entity[Key] extends (...args: never) => unknown
    ? never
    : true | (LoadSpec<RelatedTo<Entity[Key]>> & LoadOptions<RelatedTo<Entity[Key]>>);
};

/** The spec of a relationship's targets, which names the relationship again if it goes to all levels. */
export type Beneath<Key extends PropertyKey, Spec> = Spec extends { readonly $recursive: true }
  ? Spec & Record<Key, Spec>
  : Spec;

type Narrowed<Member, Spec> = Spec extends { readonly $ofType: ClassOf<infer Subclass> } ? Subclass : Member;

type LoadedValue<Value, Spec, Nested> = Spec extends { readonly $strategy: 'raise' | 'batch' }
  ? Value
  : [Collected<Value>] extends [never]
    ? [Awaitable<Value>] extends [never]
      ? Value
      : Loaded<NonNullable<Resolved<Value>>, Nested> | Extract<Value, null>
    : Collected<Value> extends { readonly $members: infer Member; readonly $spec: infer Kind }
      ? CollectionOf<Kind, Loaded<Narrowed<Member, Spec>, Nested>, Member>
      : never;

/** An object whose relationships in the spec can be read without `await`. */
export type Loaded<Entity, Spec> = Spec extends true
  ? Entity
  : {
      -readonly [Key in keyof Spec & keyof Entity as [Awaitable<Entity[Key]>] extends [never]
        ? never
        : Key]: LoadedValue<Entity[Key], Spec[Key], Beneath<Key, Spec[Key]>>;
    } & Entity;

type JsonValue<Value> = Value extends Date | bigint | Uint8Array ? string : Value;

type ColumnKeys<Entity> = {
  [Key in keyof Entity]-?: Entity[Key] extends ((...args: never) => unknown) | { query(): unknown }
    ? never
    : [Awaitable<Entity[Key]>] extends [never]
      ? Key
      : never;
}[keyof Entity];

type SerializedValue<Value, Spec> = [Collected<Value>] extends [never]
  ? [Awaitable<Value>] extends [never]
    ? JsonValue<Value>
    : Resolved<Value> extends Iterable<infer Item>
      ? (Item extends Data | readonly unknown[] ? JsonValue<Item> : Serialized<Item, Spec>)[]
      : Serialized<NonNullable<Resolved<Value>>, Spec> | Extract<Value, null>
  : Serialized<Collected<Value>['$members'], Spec>[];

/** What `serialize` makes of an object. */
export type Serialized<Entity, Spec = true> = {
  -readonly [Key in
    | (Spec extends { readonly $select: readonly (infer Named)[] } ? Named & keyof Entity : ColumnKeys<Entity>)
    | (keyof Spec & keyof Entity)]: SerializedValue<
    Entity[Key],
    Key extends keyof Spec ? Beneath<Key, Spec[Key]> : true
  >;
};
