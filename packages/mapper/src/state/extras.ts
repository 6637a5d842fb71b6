import type { Dispatcher } from '@athanor/events';
import type { EntityEvents } from '../contracts/events.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from './instance-state.js';
import type { Members } from './members.js';
import type { Tracker } from './tracker.js';

/** A member added to or removed from a relationship since the last flush. */
export interface PairChange {
  readonly present: boolean;
  /** Whether the database has the pair. For a link row, it may be unknown until a flush looks. */
  readonly stored: boolean | undefined;
  /** It joined an ordered list that was not loaded whole, and has yet to get its position. */
  readonly queued?: boolean;
  /** It was taken out through the owner's attribute, and not by an assignment to its own. */
  readonly byOwner?: boolean;
}

/** The changes to one side of a join, by the other object. */
export type Ledger = Map<InstanceState, PairChange>;

/** A foreign key, one of whose columns a reference over another key has changed. */
export interface Repointed {
  readonly attributes: readonly ColumnAttribute[];
  readonly shared: ColumnAttribute;
  readonly was: unknown;
  readonly by: Link;
}

/** The row that a new object was cut off from, and the columns of it that the object lacked. */
export interface CopyOf {
  readonly key: readonly unknown[];
  readonly unloaded: readonly ColumnAttribute[];
  /** The session in which that key means that row. */
  readonly session: WeakRef<Tracker> | undefined;
}

/** What few objects need, kept apart so that the others do not pay for it. */
export interface Extras {
  /** Attributes to write even if they look unchanged. */
  forced?: ReadonlySet<ColumnAttribute> | undefined;
  /** Attributes whose value the program never chose: a default, a first identity, or a position that a list gave. */
  defaulted?: readonly ColumnAttribute[] | undefined;
  /** The `deleteOrphan` relationships that it was taken out of. */
  orphanOf?: readonly RelationshipAttribute[] | undefined;
  /** Foreign keys that name another row since a reference was assigned with which they share a column. */
  repointed?: readonly Repointed[] | undefined;
  /** What it had not loaded of the row that it has been cut off from. */
  copyOf?: CopyOf | undefined;
  /** Only a flush has read it, past the criteria. It is `hidden` once a load under them has failed to find it. */
  concealed?: 'unasked' | 'hidden' | undefined;
  /** When the program assigned its version, on its session's clock. Zero if it was in no session. */
  versionGivenAt?: number;
  /** Collections that file it by its attributes. */
  observers?: Set<Members>;
  /** Loaders that a query chose for when its relationships are awaited. */
  loaders?: Map<RelationshipAttribute, string>;
  events?: Dispatcher<EntityEvents<object>>;
  /** The session that last took it up when it was detached. */
  takenBy?: WeakRef<Tracker>;
  /** The tenant whose row it is, once it has left its session. */
  tenant?: string | undefined;
}
