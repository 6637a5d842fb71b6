import type { ColumnChanges } from '@athanor/mapper';

/** One object's entry in a plan. */
export interface PlanEntry {
  readonly kind: 'insert' | 'update' | 'delete';
  readonly entity: object;
  /** Its class and key, as in `Album 1`. */
  readonly label: string;
  /** By attribute: all values for an insert or a delete, and the changed ones for an update. */
  readonly changes: ColumnChanges;
  /** Why, as in `orphaned from Artist.albums`. */
  readonly reason: string;
  /** The entry that brought this one about, such as the delete that it cascades from. */
  readonly cause: PlanEntry | undefined;
  /** The whole chain: its own reason, then that of its cause, and so on. */
  readonly reasons: readonly string[];
}

/** A row of a link table that a plan inserts or deletes. */
export interface LinkEntry {
  readonly kind: 'insert' | 'delete';
  /** The name of the link table. */
  readonly table: string;
  readonly entity: object;
  /** The object at the other end, if the session holds it. */
  readonly related: object | undefined;
  /** The row, by column key. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly reason: string;
  /** The entry that brought this one about, such as the delete of one end. */
  readonly cause: PlanEntry | undefined;
}

/** Rows that the database's own ON DELETE CASCADE will take from one table. */
export interface DatabaseDelete {
  readonly table: string;
  readonly count: number;
}

/** What a flush will do. `String(plan)` is a readable tree, and `JSON.stringify(plan)` works. */
export interface Plan {
  readonly inserts: readonly PlanEntry[];
  readonly updates: readonly PlanEntry[];
  readonly deletes: readonly PlanEntry[];
  readonly links: readonly LinkEntry[];
  /** Filled only by `plan()` and `planDelete()`, since it takes queries. */
  readonly databaseDeletes: readonly DatabaseDelete[];
  toString(): string;
  /** Plain data, without the values of hidden columns. */
  toJSON(): unknown;
  /** A Mermaid flowchart, with an arrow from each cause to its effects. */
  toMermaid(): string;
}
