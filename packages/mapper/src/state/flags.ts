/** The bits of `InstanceState.flags`. Code outside this folder uses its getters and transitions instead. */
export const Flag = {
  /** Its row exists, or is being inserted. */
  hasRow: 1,
  /** It has changed since the last flush. */
  modified: 2,
  /** `session.delete` was called on it, or a flush is deleting it. */
  doomed: 4,
  wasDeleted: 8,
  /** It was first loaded after a write that has been undone, so its values may never have been committed. */
  suspect: 16,
  /** Its class's constructor is running for a load, and what that assigns is thrown away. */
  constructing: 32,
  /** It is among its session's watched objects. */
  watched: 64,
  /** A value that can be edited in place was handed out since the last flush. */
  handedOut: 128,
  /** Class fields that shadow its attributes have been taken in. */
  adopted: 256,
  /** Something else holds its array of values, which is therefore copied before it is changed. */
  sharesArray: 512,
  /** Something else may hold those of its values that have no baseline, so the program is handed a copy of each. */
  sharesValues: 1024,
  /** The program itself has added it since it last became pending, and not only a cascade. */
  placed: 2048,
  /** It is new, and its base constructor is running. */
  initializing: 4096,
  /** Its values are those that a replica gave. */
  fromReplica: 8192,
  /** The program has called it stale since it was last read. */
  expired: 16384,
} as const;

/** The bits above those hold the low bits of its place among its siblings, which spares every object a field. */
export const PLACE_SHIFT = 15;
export const PLACE_RANGE = 1 << 15;
