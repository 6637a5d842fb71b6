import { type InstanceState, type Members, MembersSnapshot, StateSnapshot } from '@athanor/mapper/internal';

// Process-wide, so that an object's mark from one session is never mistaken in another.
let lastId = 0;

/** A savepoint that loads more than this keeps no list of them, which would hold a whole stream in memory. */
const MOST_LOADED = 1000;

const NOBODY: ReadonlySet<InstanceState> = new Set();

/** What a transaction or savepoint must put back. Each object is recorded at its first change. */
export class UndoLevel {
  readonly id = ++lastId;
  readonly states: StateSnapshot[] = [];
  readonly collections: MembersSnapshot[] = [];
  /** The objects whose changes each flush has written. */
  readonly flushed: (readonly InstanceState[])[] = [];
  /** The session's clock when it began. */
  readonly startedAt: number;
  /** The clock at its first write: what is loaded later may hold values that a rollback undoes. */
  firstWriteAt = Number.POSITIVE_INFINITY;
  parent: UndoLevel | undefined;
  /** In a savepoint of the session's own: tells whether the code that is running is some other branch of the program. */
  isForeignCaller: (() => boolean) | undefined;
  /** The objects that such branches have changed meanwhile. Restoring leaves them as they are. */
  foreign: ReadonlySet<InstanceState> = NOBODY;
  /** Whether their changes have got into one of its flushes, from which they cannot be told apart. */
  entangled = false;
  /** The version that each object's row had before this level first updated it. */
  #versions: Map<InstanceState, unknown> | undefined;
  /** The objects that its parent has an older snapshot of. */
  #repeated: Set<InstanceState> | undefined;
  #loaded: InstanceState[] | undefined;

  constructor(parent: UndoLevel | undefined, clock: number) {
    this.parent = parent;
    this.startedAt = clock;
    this.#loaded = parent && [];
  }

  remember(state: InstanceState, values?: readonly unknown[]): void {
    if (this.parent && state.savedIn === this.parent.id)
      this.#repeated = (this.#repeated ?? new Set<InstanceState>()).add(state);
    state.markSavedIn(this.id);
    this.states.push(new StateSnapshot(state, values));
  }

  rememberMembers(members: Members): void {
    this.collections.push(new MembersSnapshot(members));
    members.markSavedIn(this.id);
  }

  /** The objects that were loaded in it, or got a collection. It is undefined if that may be any of the session's. */
  get loaded(): readonly InstanceState[] | undefined {
    return this.parent && this.#loaded;
  }

  noteLoaded(state: InstanceState): void {
    if (!this.#loaded) return;
    if (!this.parent || this.#loaded.push(state) > MOST_LOADED) this.#loaded = undefined;
  }

  /** Its snapshots are no longer needed, so its collections stop writing down their changes. */
  closeJournals(): void {
    for (const { members } of this.collections) members.closeJournal();
  }

  noteCaller(state: InstanceState): void {
    if (this.isForeignCaller?.())
      this.foreign = ((this.foreign === NOBODY ? new Set() : this.foreign) as Set<InstanceState>).add(state);
  }

  noteWrite(time: number): void {
    this.firstWriteAt = Math.min(this.firstWriteAt, time);
  }

  noteVersion(state: InstanceState, version: unknown): void {
    this.#versions ??= new Map();
    if (!this.#versions.has(state)) this.#versions.set(state, version);
  }

  /** An object's version before the transaction updated its row, if it has. */
  versionBefore(state: InstanceState): unknown {
    return this.parent?.versionBefore(state) ?? this.#versions?.get(state);
  }

  /** Hands its parent the records that it lacks. Of two for one object, the older counts. */
  release(): UndoLevel {
    const parent = this.parent!;
    for (const snapshot of this.states) {
      const { state } = snapshot;
      if (!this.#repeated?.has(state)) parent.states.push(snapshot);
      if (state.savedIn === this.id) state.markSavedIn(parent.id);
    }
    for (const snapshot of this.collections) {
      if (snapshot.savedIn !== parent.id) parent.collections.push(snapshot);
      if (snapshot.members.savedIn === this.id) snapshot.members.markSavedIn(parent.id);
    }
    if (this.#loaded) for (const state of this.#loaded) parent.noteLoaded(state);
    else parent.#loaded = undefined;
    for (const [state, version] of this.#versions ?? []) parent.noteVersion(state, version);
    for (const states of this.flushed) parent.flushed.push(states);
    parent.firstWriteAt = Math.min(parent.firstWriteAt, this.firstWriteAt);
    return parent;
  }
}
