import { AthanorError } from '@athanor/events';
import { refuseUnknownOptions } from '@athanor/events/internal';
import type { RelationshipInfo } from './adapter.js';
import type { Collection, KeyedMap, List, MemberSet } from './containers.js';

/** Who may change a collection besides the loader. */
export type CollectionAccess = 'readWrite' | 'readOnly' | 'writeOnce';

/** A relationship's `collection` option: the name of a kind, or an object with that name and its settings. */
export type CollectionSpec = string | { readonly kind: string; readonly access?: CollectionAccess };

/** What `keyedMap` returns. */
export interface KeyedMapSpec<By = unknown> {
  readonly kind: 'map';
  readonly by: By;
  readonly assign: boolean | ((member: never, key: never) => void) | undefined;
}

/** What `orderedList` returns. */
export interface OrderedListSpec {
  readonly kind: 'orderedList';
  readonly position: unknown;
  readonly start: number;
}

/** The methods through which Athanor uses a custom container. */
export interface CustomCollectionOptions<Container> {
  /** Takes a member as its first argument and puts it in. The default is `add`. */
  readonly appender?: keyof Container;
  /** Takes a member as its first argument and takes it out. The default is `delete`, or else `remove`. */
  readonly remover?: keyof Container;
  /** Returns an iterable of the members. The default is `Symbol.iterator`. */
  readonly iterator?: keyof Container;
  /** Called when the mapping is configured. It throws to reject the relationship. */
  readonly configure?: (relationship: RelationshipInfo) => void;
}

/** What `customCollection` returns. */
export interface CustomCollectionSpec<Container = Record<PropertyKey, unknown>>
  extends CustomCollectionOptions<Container> {
  readonly kind: 'custom';
  readonly create: () => Container;
}

type KeyPart<By, Member> = By extends keyof Member ? NonNullable<Member[By]> : ColumnValue<By>;
type ColumnValue<By> = By extends { between(low: infer Operand, high: never): unknown }
  ? Extract<Operand, string | number | bigint | boolean | Date>
  : unknown;
type MapKey<By, Member> = By extends (member: never) => infer Key
  ? Key
  : By extends readonly unknown[]
    ? { readonly [Index in keyof By]: KeyPart<By[Index], Member> }
    : KeyPart<By, Member>;

/** The container type of each kind, by its name. A plugin that adds a kind augments this interface. */
export interface CollectionTypes<Spec, Member, Input> {
  list: List<Member, Input>;
  set: MemberSet<Member, Input>;
  orderedList: List<Member, Input>;
  map: KeyedMap<Spec extends { readonly by: infer By } ? MapKey<By, Input> : unknown, Member, Input>;
  custom: Spec extends { readonly create: () => infer Container }
    ? Container & Omit<Collection<Input>, keyof Container>
    : never;
}

type Mutator = keyof Collection<never> | 'set' | 'delete' | 'clear';
type Lookup<Name, Spec, Member, Input> = Name extends keyof CollectionTypes<Spec, Member, Input>
  ? CollectionTypes<Spec, Member, Input>[Name]
  : Iterable<Member> & Collection<Input>;

/** The container type for a `collection` option. */
export type CollectionOf<Spec, Member, Input = Member> = Spec extends { readonly kind: infer Name }
  ? Spec extends { readonly access: 'readOnly' }
    ? Name extends 'list' | 'orderedList'
      ? readonly Member[]
      : Omit<Lookup<Name, Spec, Member, Input>, Mutator>
    : Lookup<Name, Spec, Member, Input>
  : Lookup<Spec, Spec, Member, Input>;

/**
 * A map keyed by an attribute's name, a column, an array of those, or a function of the member.
 * `map.set(key, member)` writes the key onto the member: a function key needs `assign` for that.
 * With `assign: false`, a member whose key differs is refused.
 */
export function keyedMap<const By extends string | object>(
  by: By,
  options: { readonly assign?: KeyedMapSpec['assign'] } = {},
): KeyedMapSpec<By> {
  refuseUnknownOptions('keyedMap()', options, ['assign']);
  return { kind: 'map', by, assign: options.assign };
}

/** A list that loads in the order of an integer attribute of its members, and keeps it counting up from `start`. */
export function orderedList(position: string | object, options: { readonly start?: number } = {}): OrderedListSpec {
  refuseUnknownOptions('orderedList()', options, ['start']);
  return { kind: 'orderedList', position, start: options.start ?? 0 };
}

/** Your own container, from a class or a factory. It keeps its methods. */
export function customCollection<Container extends object>(
  factory: (new () => Container) | (() => Container),
  options: CustomCollectionOptions<Container> = {},
): CustomCollectionSpec<Container> {
  refuseUnknownOptions('customCollection()', options, ['appender', 'remover', 'iterator', 'configure']);
  if (typeof factory !== 'function') throw instanceGiven('customCollection()', factory);
  // `new` also serves a factory written with `function`, since it yields the object that the function returns.
  const create = factory.prototype
    ? (): Container => new (factory as new () => Container)()
    : (factory as () => Container);
  return { ...options, kind: 'custom', create };
}

export function instanceGiven(where: string, instance: unknown): AthanorError {
  const name = (instance as object | undefined)?.constructor?.name ?? 'Container';
  return new AthanorError(
    'INVALID_MAPPING',
    `${where} was given an instance of ${name} where a class or factory belongs: every owner needs its own ` +
      `container. Write customCollection(${name}) or customCollection(() => new ${name}()).`,
  );
}

type Restricted<Spec, Access> = (Spec extends string ? { readonly kind: Spec } : Spec) & { readonly access: Access };

function restrict<Spec extends CollectionSpec, Access>(spec: Spec, access: Access): Restricted<Spec, Access> {
  return { ...(typeof spec === 'string' ? { kind: spec } : (spec as object)), access } as Restricted<Spec, Access>;
}

/** A collection that only the loader fills. Any change throws, through the backref too. */
export function readOnly<const Spec extends CollectionSpec = 'list'>(
  spec: Spec = 'list' as Spec,
): Restricted<NoInfer<Spec>, 'readOnly'> {
  return restrict(spec, 'readOnly' as const);
}

/** A collection that takes one change while it is loaded and empty, and is read-only once it has members. */
export function writeOnce<const Spec extends CollectionSpec = 'list'>(
  spec: Spec = 'list' as Spec,
): Restricted<NoInfer<Spec>, 'writeOnce'> {
  return restrict(spec, 'writeOnce' as const);
}
