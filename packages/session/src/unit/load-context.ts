import type { RowLock } from '@athanor/core/internal';
import type { ColumnAttribute, RelationshipAttribute } from '@athanor/mapper';
import type { InstanceState } from '@athanor/mapper/internal';
import type { Read } from '../state/freshness.js';

/** What all the statements of one load have in common. */
export interface LoadContext {
  /** The global criteria to leave out: all, or those with these names. */
  readonly excluded?: true | readonly string[] | undefined;
  /** The program has not asked for these rows, and may not be meant to see them. */
  readonly forPlanner?: boolean | undefined;
  /** Reads relationships again although they are loaded. */
  readonly reload?: boolean | undefined;
  /** Takes a row's new version, since the program has asked for it. */
  readonly advance?: boolean | undefined;
  /** The lock that the rows were read under. The tables of subclasses are then read under it too. */
  readonly lock?: RowLock | undefined;
  /** The read that the rows are from, if it has not just begun. */
  readonly read?: Read | undefined;
  /** The clock when the query began, if the session had no unflushed change then. */
  readonly since?: number | undefined;
  /** It reads all the columns that the objects have loaded. */
  readonly whole?: boolean;
  /** Collects the objects that the load makes. */
  readonly created?: Set<InstanceState> | undefined;
  /** Collects the derived attributes that the load has computed. Any other value is old, since no row tells when it changes. */
  readonly computed?: Map<InstanceState, readonly ColumnAttribute[]> | undefined;
  /** Set in a plain read: loads, as plain objects, the targets that a discriminator asks for. */
  readonly fetchPlainly?: (
    relationship: RelationshipAttribute,
    owners: readonly (readonly unknown[])[],
  ) => Promise<Related<object>>;
}

/** The weakest lock that sees past a snapshot. On a row that the transaction has locked already, it waits for nobody. */
export const PRESENT: RowLock = { strength: 'share', wait: undefined };

export const PLAIN: LoadContext = {};

/** For the planner's reads, which must see every row. */
export const UNFILTERED: LoadContext = { excluded: true, forPlanner: true };

/** The context of the statements that load relationships for the rows of another. */
export function forRelated({ excluded, forPlanner, reload, since, created, computed }: LoadContext): LoadContext {
  return { excluded, forPlanner, reload, since, created, computed };
}

/** Whether an object was first loaded by this very query. */
export function isNewTo({ since }: LoadContext, state: InstanceState): boolean {
  return since !== undefined && state.loadedAt > since;
}

/** The stored targets of one relationship. */
export interface Related<Target = InstanceState> {
  /** Takes an owner's values. */
  targetsOf(owner: readonly unknown[]): readonly Target[];
  /** Whether global criteria may have hidden some. */
  readonly hidden: boolean;
}
