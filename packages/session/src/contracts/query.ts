import type { Condition, Executable, LockOptions, Operand, Ordering, Source, Typed } from '@athanor/core';
import type { ClassOf, Loaded, LoadOptions, LoadSpec, RelationshipExpression } from '@athanor/mapper';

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
}

/** One page of a query. */
export interface Page<Entity> {
  readonly items: Entity[];
  /** The cursor of the next page, or null on the last. It holds the values that the query sorts by, unencrypted. */
  readonly next: string | null;
}

/** An immutable query for objects of one class. `Base` is that class, and `Entity` adds what `with` has promised. */
export abstract class Query<Entity, Base = Entity> {
  /** Keeps the objects that meet the condition. Several calls are ANDed. */
  abstract where(condition: Condition): Query<Entity, Base>;

  /** Joins along a relationship, so that conditions and order can use its target's columns. Each object still comes once. */
  abstract join(relationship: RelationshipExpression, alias?: Source): Query<Entity, Base>;

  /** Joins a class, table or subquery on a condition. */
  abstract join(source: Source, on: Condition): Query<Entity, Base>;

  /** Like `join`, but keeps the objects that have no match. */
  abstract leftJoin(relationship: RelationshipExpression, alias?: Source): Query<Entity, Base>;
  abstract leftJoin(source: Source, on: Condition): Query<Entity, Base>;

  /** Adds terms to sort by. A bare expression is ascending. */
  abstract orderBy(...terms: (Typed | Ordering)[]): Query<Entity, Base>;

  /** Returns at most so many objects, however many rows a join gives each. */
  abstract limit(count: number): Query<Entity, Base>;

  /** Skips so many objects. */
  abstract offset(count: number): Query<Entity, Base>;

  /** Loads relationships and deferred columns too, so that they can be read without `await`. */
  abstract with<const Spec extends LoadSpec<Base> & SubclassSpec>(spec: Spec): Query<Loaded<Entity, Spec>, Base>;

  /** Loads only these columns, with the keys. Reading another throws, until `session.load` fetches it. */
  abstract select(...columns: ColumnName<Base>[]): Query<Entity, Base>;

  /** Outer-joins the tables of subclasses, so that conditions can use their columns and one statement reads them. */
  abstract withPolymorphic(subclasses: readonly ClassOf<Base>[]): Query<Entity, Base>;

  /** Locks the rows until the session commits or rolls back. On SQLite it takes the write lock. */
  abstract forUpdate(options?: LockOptions): Query<Entity, Base>;

  /** Leaves out the global criteria with these names, or with no names all of them, for this query and its `with`. */
  abstract withoutCriteria(...names: string[]): Query<Entity, Base>;

  /** Lets `update` or `delete` run without a `where`. */
  abstract allRows(): Query<Entity, Base>;

  /** Resolves to all the objects. */
  abstract all(): Promise<Entity[]>;

  /** Resolves to the first object, or null. */
  abstract first(): Promise<Entity | null>;

  /** Resolves to the only object. It throws if there is none, or more than one. */
  abstract one(): Promise<Entity>;

  /** Resolves to the only object, or null. It throws if there is more than one. */
  abstract oneOrNull(): Promise<Entity | null>;

  /** Resolves to the number of objects that `all` would give. */
  abstract count(): Promise<number>;

  /** Resolves to whether `all` would give any. */
  abstract exists(): Promise<boolean>;

  /** Resolves to one page, found by the values that the query sorts by and not by an offset. */
  abstract page(options: PageOptions): Promise<Page<Entity>>;

  /** Yields the objects in flat memory: the session keeps only those that the program holds or has changed. */
  abstract stream(options?: { readonly batchSize?: number }): AsyncGenerator<Entity, void, undefined>;

  /** Resolves to the objects whose rows a select or raw SQL returns, in its order. It must return their keys. */
  abstract fromStatement(statement: Executable): Promise<Entity[]>;

  /** Updates the matching rows at once, and resolves to their number. */
  abstract update(values: ColumnValues<Base>, options?: BulkOptions): Promise<number>;

  /** Deletes the matching rows at once, and resolves to their number. Only the database's own cascades apply. */
  abstract delete(options?: BulkOptions): Promise<number>;
}
