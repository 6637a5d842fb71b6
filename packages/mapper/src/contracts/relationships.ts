import type { CollectionSpec } from '@athanor/collections';
import type { Condition, TableLike, Thunk, Typed } from '@athanor/core';
import type { Ordering } from '@athanor/core/internal';
import { markAsOurs } from '@athanor/events/internal';

/** Any class, whatever its constructor takes. */
export type ClassOf<Entity = object> = abstract new (...args: never) => Entity;

// biome-ignore lint/suspicious/noExplicitAny: a tighter constraint makes the checker resolve classes that refer to each other
type AnyClass = abstract new (...args: any) => any;

/** An operation that can be passed on to related objects. */
export type Cascade = 'save' | 'delete' | 'merge' | 'expunge' | 'refresh';

/** The built-in loaders, by name. A plugin that adds a loader augments this interface. */
export interface LoaderNames {
  batch: true;
  selectIn: true;
  joined: true;
  raise: true;
  none: true;
}

type OrderTerms = Typed | Ordering | readonly (Typed | Ordering)[];

/** The options of a relationship to `Target`. */
export interface RelationshipOptions<Target = Record<string, unknown>> {
  /** The relationship of the target that leads back. */
  readonly backref?: keyof Target;
  /** Gives the column or columns to join by, where several foreign keys fit. */
  readonly foreignKey?: Thunk;
  /** What is passed on besides `'save'` and `'merge'`, which only `'none'` and an array can leave out. */
  readonly cascade?: Cascade | 'all' | 'none' | readonly Cascade[];
  /** Deletes a member that is taken away and given no other parent. */
  readonly deleteOrphan?: boolean;
  /** Leaves members that are not loaded to the database's own ON DELETE. With `'all'` it leaves the loaded ones too. */
  readonly passiveDeletes?: boolean | 'all';
  /** Keeps the members that match. Adding a member sets the columns that this compares with `eq`. */
  readonly where?: Condition | Thunk;
  /** How it loads when a query does not say. The default is `'batch'`: when awaited, with its siblings. */
  readonly lazy?: keyof LoaderNames;
  /** It can be read but not changed, and passes nothing on. */
  readonly viewOnly?: boolean;
}

/** The options of `oneToOne`. */
export interface OneToOneOptions<Target> extends RelationshipOptions<Target> {
  /** For a class related to itself: this is the side that the foreign key points at. */
  readonly inverse?: boolean;
}

/** The options of `oneToMany`. */
export interface ToManyOptions<Target, Spec> extends RelationshipOptions<Target> {
  readonly orderBy?: OrderTerms | Thunk;
  /** The kind of container: `'list'`, `'set'`, `'writeOnly'`, or what `keyedMap` and its like return. */
  readonly collection?: Spec;
}

/** The options of `manyToMany`. Its `foreignKey` is the link table's column that points at the declaring class. */
export interface ManyToManyOptions<Target, Spec> extends ToManyOptions<Target, Spec> {
  /** The link table, or a name for the one that is made in its absence. */
  readonly through?: TableLike | string;
}

/** The four kinds of relationship. */
export type RelationshipKind = 'manyToOne' | 'oneToOne' | 'oneToMany' | 'manyToMany';

/** The options of any relationship. */
export type AnyRelationshipOptions = Partial<ManyToManyOptions<Record<string, unknown>, CollectionSpec>> &
  OneToOneOptions<Record<string, unknown>>;

/** The declaration of a relationship to one object. */
export interface ToOne<Target, Class = unknown> {
  /** For types only. */
  readonly $one: Target;
  /** For types only. */
  readonly $class: Class;
  /** It may be absent. */
  nullable(): ToOne<Target | null, Class>;
}

/** The declaration of a relationship to a collection. */
export interface ToMany<Target, Spec = 'list', Class = unknown> {
  /** For types only. */
  readonly $class: Class;
  /** For types only. */
  readonly $many: Target;
  /** For types only. */
  readonly $spec: Spec;
}

export class RelationshipDeclaration {
  static {
    markAsOurs(RelationshipDeclaration.prototype);
  }

  declare readonly $one: never;
  declare readonly $many: never;
  declare readonly $spec: never;
  declare readonly $class: never;
  readonly kind: RelationshipKind;
  readonly target: ClassOf;
  readonly options: AnyRelationshipOptions;

  constructor(kind: RelationshipKind, target: ClassOf, options: object = {}) {
    this.kind = kind;
    this.target = target;
    this.options = options;
  }

  nullable(): this {
    return this;
  }
}

/** The object that this one's foreign key refers to. */
export function manyToOne<C extends AnyClass>(
  target: C,
  options?: RelationshipOptions<InstanceType<C>>,
): ToOne<InstanceType<C>, C> {
  return new RelationshipDeclaration('manyToOne', target, options);
}

/** One object on each side. The foreign key may be in either table. */
export function oneToOne<C extends AnyClass>(
  target: C,
  options?: OneToOneOptions<InstanceType<C>>,
): ToOne<InstanceType<C>, C> {
  return new RelationshipDeclaration('oneToOne', target, options);
}

/** The objects whose foreign key refers to this one. */
export function oneToMany<C extends AnyClass, const Spec extends CollectionSpec = 'list'>(
  target: C,
  options?: ToManyOptions<InstanceType<C>, Spec>,
): ToMany<InstanceType<C>, NoInfer<Spec>, C> {
  return new RelationshipDeclaration('oneToMany', target, options);
}

/** The objects that the rows of a link table pair with this one. Without `through`, it makes its own table. */
export function manyToMany<C extends AnyClass, const Spec extends CollectionSpec = 'list'>(
  target: C,
  options?: ManyToManyOptions<InstanceType<C>, Spec>,
): ToMany<InstanceType<C>, NoInfer<Spec>, C> {
  return new RelationshipDeclaration('manyToMany', target, options);
}
