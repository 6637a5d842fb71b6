import type { MembersSnapshot, StateSnapshot } from '@athanor/mapper';

// Process-wide, so that an object's mark from one session is never mistaken in another.
let lastId = 0;

/** What a transaction or savepoint must put back. Each object is recorded at its first change. */
export class UndoLevel {
  readonly id = ++lastId;
  readonly states: StateSnapshot[] = [];
  readonly collections: MembersSnapshot[] = [];
  /** The session's clock when it began. */
  readonly startedAt: number;
  /** The clock at its first write: what is loaded later may hold values that a rollback undoes. */
  firstWriteAt = Number.POSITIVE_INFINITY;
  parent: UndoLevel | undefined;

  constructor(parent: UndoLevel | undefined, clock: number) {
    this.parent = parent;
    this.startedAt = clock;
  }

  /** Hands its records to its parent. They are replayed from the last to the first, so the older record wins. */
  release(): UndoLevel {
    const parent = this.parent!;
    for (const snapshot of this.states) parent.states.push(snapshot);
    for (const snapshot of this.collections) parent.collections.push(snapshot);
    parent.firstWriteAt = Math.min(parent.firstWriteAt, this.firstWriteAt);
    return parent;
  }
}
