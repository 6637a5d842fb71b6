import type {
  Condition,
  ConditionArgument,
  Executable,
  JoinPath,
  LockOptions,
  Operand,
  Ordering,
  SelectedRow,
  Selection,
  Source,
  Typed,
} from '@athanor/core';
import type { ClassOf, FieldsOf, Loaded, LoadOptions, LoadSpec, Plain, RelationshipExpression } from '@athanor/mapper';

/** The names of an object's attributes that are not methods or relationships. */
export type ColumnName<Entity> = {
  [Key in keyof Entity]-?: Entity[Key] extends (...args: never) => unknown
    ? never
    : [Extract<Entity[Key], { readonly $unloaded: unknown }>] extends [never]
      ? Key
      : never;
}[keyof Entity] &
  string;

/** Values or SQL for some columns, by attribute name. */
export type ColumnValues<Entity> = { readonly [Key in ColumnName<Entity>]?: Operand<Entity[Key]> | undefined };

/** The part of a `with` that is for objects of subclasses only. */
export type SubclassSpec = Pick<LoadOptions, '$subclasses'>;

/**
 * How a bulk statement finds the session's objects that it affects. `'fetch'` asks the database, `'evaluate'` judges
 * them in memory and refuses what it cannot judge exactly, and `false` leaves them as they are.
 */
export type Synchronize = 'auto' | 'fetch' | 'evaluate' | false;

/** The options of a bulk update or delete. */
export interface BulkOptions {
  /** How the session's objects are brought into line. The default, `'auto'`, is never wrong. */
  readonly synchronize?: Synchronize;
}

/** The options of `page`. */
export interface PageOptions {
  readonly size: number;
  /** The `next` of the page before. */
  readonly after?: string | null | undefined;
  /** The `previous` of the page after. The items still come in the query's order. */
  readonly before?: string | null | undefined;
  /** Counts all that the query matches too. */
  readonly total?: boolean | undefined;
}

/** One page of a query. */
export interface Page<Entity> {
  readonly items: Entity[];
  /** The cursor of the next page, or null on the last. It holds the values that the query sorts by, unencrypted. */
  readonly next: string | null;
  /** The cursor of the page before, or null on the first. */
  readonly previous?: string | null;
  /** The number of objects on all pages together, if it was asked for. */
  readonly total?: number;
}

/** What every query for objects of the class `Base` can do, whatever form its results take. */
export abstract class QuerySteps<Result, Base> {
  /** Keeps the objects that meet the condition. Several calls are ANDed. */
  abstract where<Node = never>(condition: ConditionArgument<Node>): this;

  /** Joins along a relationship, so that conditions and order can use its target's columns. Each object still comes once. */
  abstract join(relationship: RelationshipExpression, alias?: Source): this;

  /** Joins a class, table or subquery on a condition. */
  abstract join(source: Source, on: Condition): this;

  /** Adds terms to sort by. A bare expression is ascending. */
  abstract orderBy(...terms: (Typed | Ordering)[]): this;

  /** Returns at most so many objects, however many rows a join gives each. */
  abstract limit(count: number): this;

  /** Skips so many objects. */
  abstract offset(count: number): this;

  /** Outer-joins the tables of subclasses, so that conditions can use their columns and one statement reads them. */
  abstract withPolymorphic(subclasses: readonly ClassOf<Base>[]): this;

  /** Locks the rows until the session commits or rolls back. On SQLite it takes the write lock. */
  abstract forUpdate(options?: LockOptions): this;

  /** Leaves out the global criteria with these names, or with no names all of them, for this query and its `with`. */
  abstract withoutCriteria(...names: string[]): this;

  /** Resolves to all the objects. */
  abstract all(): Promise<Result[]>;

  /** Resolves to the first object, or null. */
  abstract first(): Promise<Result | null>;

  /** Resolves to the only object. It throws if there is none, or more than one. */
  abstract one(): Promise<Result>;

  /** Resolves to the only object, or null. It throws if there is more than one. */
  abstract oneOrNull(): Promise<Result | null>;

  /** Resolves to the number of objects that `all` would give. */
  abstract count(): Promise<number>;

  /** Resolves to whether `all` would give any. */
  abstract exists(): Promise<boolean>;

  /** Resolves to one page, found by the values that the query sorts by and not by an offset. */
  abstract page(options: PageOptions & { readonly total: true }): Promise<Required<Page<Result>>>;
  abstract page(options: PageOptions): Promise<Page<Result> & { readonly previous: string | null }>;

  /** Yields the objects in flat memory: the session keeps only those that the program holds or has changed. */
  abstract stream(options?: { readonly batchSize?: number }): AsyncGenerator<Result, void, undefined>;
}

// A query's `Shape` gathers, for the types alone, all that decides what `plain` and `annotate` give.
type Part<Shape, Name extends string> = Shape extends Readonly<Record<Name, infer Value>> ? Value : unknown;
type NameOf<Joined> =
  Joined extends JoinPath<infer Name>
    ? Name
    : Joined extends { readonly $name: infer Name extends string }
      ? Name
      : Joined extends { readonly name: infer Name extends string }
        ? Name
        : string;
type Annotations = Exclude<Selection, readonly unknown[]>;
type AnnotationsOf<Shape> = SelectedRow<Part<Shape, 'annotations'>, keyof Part<Shape, 'outer'> & string>;
type SpecOf<Shape> = Part<Shape, 'spec'> &
  (Shape extends { readonly selected: infer Keys } ? { readonly $select: readonly (keyof Keys)[] } : unknown);
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type ResultOf<Entity, Base, Shape> = Shape extends { readonly plain: true }
  ? Plain<FieldsOf<unknown extends Part<Shape, '$fields'> ? unknown : Shape, Base>, SpecOf<Shape>, AnnotationsOf<Shape>>
  : Flat<{ entity: Entity } & AnnotationsOf<Shape>>;

/** An immutable query for objects of one class. `Base` is that class, and `Entity` adds what `with` has promised. */
export abstract class Query<Entity, Base = Entity, Shape = unknown> extends QuerySteps<Entity, Base> {
  /** For types only. As the parameter of a method, a shape keeps no query from being assigned to another. */
  declare readonly $shape: { carry(shape: Shape): void };

  /** Like `join`, but keeps the objects that have no match. */
  abstract leftJoin<Path extends RelationshipExpression, Named extends Source | Path = Path>(
    relationship: Path,
    alias?: Named,
  ): Query<Entity, Base, Shape & { readonly outer: Record<NameOf<Named>, true> }>;
  abstract leftJoin<Joined extends Source>(
    source: Joined,
    on: Condition,
  ): Query<Entity, Base, Shape & { readonly outer: Record<NameOf<Joined>, true> }>;

  /** Loads relationships, deferred columns and derived attributes too, so that they can be read without `await`. */
  abstract with<const Spec extends LoadSpec<Base> & SubclassSpec>(
    spec: Spec,
  ): Query<Loaded<Entity, Spec>, Base, Shape & { readonly spec: Spec }>;

  /** Loads only these columns, with the keys. Reading another throws, until `session.load` fetches it. */
  abstract select<Key extends ColumnName<Base>>(
    ...columns: Key[]
  ): Query<Entity, Base, Shape & { readonly selected: Record<Key, true> }>;

  /** Computes values with each object. Each result becomes `{ entity, …values }`, and the object itself is not changed. */
  abstract annotate<E, B, S, const Values extends Annotations>(
    this: Query<E, B, S>,
    values: Values,
  ): ShapedQuery<E, B, S & { readonly annotations: Values }>;

  /** Gives plain objects, of which the session knows nothing. Hidden, deferred and derived attributes come only when named. */
  abstract plain<E, B, S>(this: Query<E, B, S>): ShapedQuery<E, B, S & { readonly plain: true }>;

  /** Lets `update` or `delete` run without a `where`. */
  abstract allRows(): this;

  /** Resolves to the objects whose rows a select or raw SQL returns, in its order. It must return their keys. */
  abstract fromStatement(statement: Executable): Promise<Entity[]>;

  /** Updates the matching rows at once, and resolves to their number. */
  abstract update(values: ColumnValues<Base>, options?: BulkOptions): Promise<number>;

  /** Deletes the matching rows at once, and resolves to their number. Only the database's own cascades apply. */
  abstract delete(options?: BulkOptions): Promise<number>;
}

/** A query after `annotate` or `plain`, whose results are no longer just its objects. Its methods are those of `Query`. */
export interface ShapedQuery<Entity, Base, Shape> extends QuerySteps<ResultOf<Entity, Base, Shape>, Base> {
  leftJoin<Path extends RelationshipExpression, Named extends Source | Path = Path>(
    relationship: Path,
    alias?: Named,
  ): ShapedQuery<Entity, Base, Shape & { readonly outer: Record<NameOf<Named>, true> }>;
  leftJoin<Joined extends Source>(
    source: Joined,
    on: Condition,
  ): ShapedQuery<Entity, Base, Shape & { readonly outer: Record<NameOf<Joined>, true> }>;
  with<const Spec extends LoadSpec<Base> & SubclassSpec>(
    spec: Spec,
  ): ShapedQuery<Loaded<Entity, Spec>, Base, Shape & { readonly spec: Spec }>;
  select<Key extends ColumnName<Base>>(
    ...columns: Key[]
  ): ShapedQuery<Entity, Base, Shape & { readonly selected: Record<Key, true> }>;
  annotate<const Values extends Annotations>(
    values: Values,
  ): ShapedQuery<Entity, Base, Shape & { readonly annotations: Values }>;
  plain(): ShapedQuery<Entity, Base, Shape & { readonly plain: true }>;
}
