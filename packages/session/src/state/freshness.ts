import type { Mapper } from '@athanor/mapper';
import type { IdentityKey, InstanceState, Members } from '@athanor/mapper/internal';

/**
 * Where a read got its rows: a `replica`, which may lag; the `primary` as it was when the statement began; a
 * transaction's `snapshot`, which may be far older than that; or the rows as they are now, `locked`.
 */
export type Source = 'replica' | 'primary' | 'snapshot' | 'locked';

export interface Read {
  readonly source: Source;
  /** When its statement was sent, on the session's clock. A stream's rows arrive long after. */
  readonly startedAt: number;
}

/** What becomes of a row that arrives for an object which the session holds. */
export type Verdict =
  /** The row overwrites the object. */
  | 'take'
  /** The row is older than the object, which stays as it is. */
  | 'older'
  /** The row is a snapshot's, and the object's is locked. Only a locking read can tell what is true. */
  | 'doubtful'
  /** Someone else has changed the row. Taking its version would let this session overwrite that unnoticed. */
  | 'conflict';

/** The one judge of whether a row is newer than an object. Its clock advances with every read. */
export class Freshness {
  #clock = 0;
  /** When the last transaction ended. */
  #staleAt = 0;
  /** When the session moved from a replica to the primary. */
  #leftReplicaAt = 0;
  #hasLockingRead = false;
  #lockedRows: Map<Mapper, Set<IdentityKey>> | undefined;
  /** The objects that have kept their values against a row of another version. */
  #conflicting: WeakSet<InstanceState> | undefined;

  get now(): number {
    return this.#clock;
  }

  /** Whether any object has come from a replica that the session has left since. */
  get hasLeftReplica(): boolean {
    return this.#leftReplicaAt > 0;
  }

  /** Whether `isAnchored` can be true of any object. */
  get hasAnchored(): boolean {
    return this.#hasLockingRead || this.#conflicting !== undefined;
  }

  tick(): number {
    return ++this.#clock;
  }

  /** A read that begins now. */
  begin(source: Source): Read {
    if (source === 'locked') this.#hasLockingRead = true;
    return { source, startedAt: this.tick() };
  }

  /** All that has been read so far is stale, and no row is locked any more. */
  endTransaction(): void {
    this.#staleAt = this.#clock;
    this.#hasLockingRead = false;
    this.#lockedRows = this.#conflicting = undefined;
  }

  leaveReplica(): void {
    this.#leftReplicaAt = this.#clock;
  }

  isStale(state: InstanceState): boolean {
    return state.freshAt <= this.#staleAt || state.suspect || state.expired;
  }

  /** Whether an object or a collection was read in this transaction, and from where the session reads now. */
  isConfirmed(held: InstanceState | Members): boolean {
    return held.freshAt > this.#staleAt && held.freshAt > this.#leftReplicaAt && !('expired' in held && held.expired);
  }

  /**
   * Whether a flush may go by what is held of a parent's children. A program that locks the parent counts on them as
   * they are from then on, which a snapshot does not show.
   */
  vouchesFor(held: InstanceState | Members, parent: InstanceState, source: Source): boolean {
    if (!this.isConfirmed(held)) return false;
    return !this.isLocked(parent) || (source !== 'snapshot' && held.freshAt > parent.lockedAt);
  }

  /** Whether a read has locked a row that the snapshot may show otherwise, whatever has become of its object. */
  hasLockedRow({ space }: Mapper, key: IdentityKey): boolean {
    return this.#lockedRows?.get(space)?.has(key) === true;
  }

  noteLockedRow({ space }: Mapper, key: IdentityKey): void {
    this.#lockedRows ??= new Map();
    this.#lockedRows.set(space, (this.#lockedRows.get(space) ?? new Set<IdentityKey>()).add(key));
  }

  /** Whether this transaction has locked the object's row, by reading it or by updating it. */
  isLocked({ lockedAt }: InstanceState): boolean {
    return lockedAt > this.#staleAt;
  }

  /** Whether an object stays with the parent that it names, whatever the rows that come from `source` say. */
  isAnchored(state: InstanceState, source: Source): boolean {
    return (source === 'snapshot' && this.isLocked(state)) || this.#conflicting?.has(state) === true;
  }

  /** `values` are the row's, by slot. With `advance`, the program has asked for the row's present version. */
  judge(state: InstanceState, values: readonly unknown[], read: Read, advance: boolean): Verdict {
    if (this.#holdsNewer(state, values, read)) return 'older';
    if (read.source === 'snapshot' && this.isLocked(state)) return 'doubtful';
    const { version, columns } = state.mapper;
    if (!version || version.type.equals(values[version.slot], state.storedValue(version))) return 'take';
    const isExpected = (state.extras?.versionGivenAt ?? 0) > this.#staleAt;
    const mayAdvance = advance || (!isExpected && (read.source === 'locked' || this.isStale(state)));
    const hasUnflushedWork = state.doomed || columns.some((attribute) => state.isChanged(attribute));
    return mayAdvance && !hasUnflushedWork ? 'take' : 'conflict';
  }

  /** The object now holds the values of a read. */
  noteTaken(state: InstanceState, { source, startedAt }: Read): void {
    state.markRead(startedAt, source === 'replica');
    if (source === 'locked') state.markLocked(startedAt);
    this.#conflicting?.delete(state);
  }

  noteConflict(state: InstanceState): void {
    this.#conflicting ??= new WeakSet();
    this.#conflicting.add(state);
  }

  #holdsNewer(state: InstanceState, values: readonly unknown[], { source, startedAt }: Read): boolean {
    if (source === 'replica') return !state.fromReplica || state.freshAt > startedAt || hasLaterVersion(state, values);
    if (state.fromReplica) return false;
    // Nobody can have changed a locked row since, so a plain read that began later knows no more.
    if (source === 'locked' && !this.isLocked(state)) return false;
    return state.freshAt > startedAt;
  }
}

/** A session moves to another replica when its own fails, and that one may lag further. */
function hasLaterVersion(state: InstanceState, values: readonly unknown[]): boolean {
  const { version } = state.mapper;
  if (!version || version.type.family === 'uuid') return false;
  return (state.storedValue(version) as number) > (values[version.slot] as number);
}
