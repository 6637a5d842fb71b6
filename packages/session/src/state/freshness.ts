import type { InstanceState, Members } from '@athanor/mapper/internal';

/** Knows how old all that a session holds is, on a clock that advances with every read. */
export class Freshness {
  #clock = 0;
  /** When the last transaction ended. */
  #staleAt = 0;
  /** When the session moved from a replica to the primary. */
  #leftReplicaAt = 0;

  get now(): number {
    return this.#clock;
  }

  tick(): number {
    return ++this.#clock;
  }

  /** All that has been read so far is stale. */
  endTransaction(): void {
    this.#staleAt = this.#clock;
  }

  leaveReplica(): void {
    this.#leftReplicaAt = this.#clock;
  }

  isStale(state: InstanceState): boolean {
    return state.freshAt <= this.#staleAt || state.suspect;
  }

  /** Whether an object or a collection was read in this transaction, and from where the session reads now. */
  isConfirmed({ freshAt }: InstanceState | Members): boolean {
    return freshAt > this.#staleAt && freshAt > this.#leftReplicaAt;
  }
}
