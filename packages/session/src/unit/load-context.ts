import type { InstanceState } from '@athanor/mapper/internal';

/** What all the statements of one load have in common. */
export interface LoadContext {
  /** The global criteria to leave out: all, or those with these names. */
  readonly excluded?: true | readonly string[] | undefined;
  /** Reads relationships again although they are loaded. */
  readonly reload?: boolean;
  /** Takes a row's new version: the row is locked, or the program has asked for it. */
  readonly advance?: boolean;
  /** The clock when the query began, if the session had no unflushed change then. */
  readonly since?: number | undefined;
  /** It reads all the columns that the objects have loaded. */
  readonly whole?: boolean;
  /** Collects the objects that the load makes. */
  readonly created?: InstanceState[];
}

export const PLAIN: LoadContext = {};

/** For reads that must see every row, such as the planner's. */
export const UNFILTERED: LoadContext = { excluded: true };

/** Whether an object was first loaded by this very query. */
export function isNewTo({ since }: LoadContext, state: InstanceState): boolean {
  return since !== undefined && state.loadedAt > since;
}

/** The stored targets of one relationship. */
export interface Related {
  /** Takes an owner's values. */
  targetsOf(owner: readonly unknown[]): readonly InstanceState[];
  /** Whether global criteria may have hidden some. */
  readonly hidden: boolean;
}
