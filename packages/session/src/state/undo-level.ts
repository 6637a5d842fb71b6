import { type InstanceState, type Members, MembersSnapshot, StateSnapshot } from '@athanor/mapper/internal';

// Process-wide, so that an object's mark from one session is never mistaken in another.
let lastId = 0;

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
  /** The version that each object's row had before this level first updated it. */
  #versions: Map<InstanceState, unknown> | undefined;

  constructor(parent: UndoLevel | undefined, clock: number) {
    this.parent = parent;
    this.startedAt = clock;
  }

  remember(state: InstanceState, values?: readonly unknown[]): void {
    state.markSavedIn(this.id);
    this.states.push(new StateSnapshot(state, values));
  }

  rememberMembers(members: Members): void {
    members.markSavedIn(this.id);
    this.collections.push(new MembersSnapshot(members));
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

  /** Hands its records to its parent. They are replayed from the last to the first, so the older record wins. */
  release(): UndoLevel {
    const parent = this.parent!;
    for (const snapshot of this.states) parent.states.push(snapshot);
    for (const snapshot of this.collections) parent.collections.push(snapshot);
    for (const [state, version] of this.#versions ?? []) parent.noteVersion(state, version);
    for (const states of this.flushed) parent.flushed.push(states);
    parent.firstWriteAt = Math.min(parent.firstWriteAt, this.firstWriteAt);
    return parent;
  }
}
