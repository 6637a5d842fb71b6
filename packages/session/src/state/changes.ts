import type { Mapper } from '@athanor/mapper';
import type { IdentityKey, InstanceState } from '@athanor/mapper/internal';
import { ChangeSet } from './change-set.js';

const NONE: readonly InstanceState[] = [];

/** Knows what the next flush must look at, and whether one is needed or under way. */
export class Changes {
  #unflushed: ChangeSet | undefined;
  #count = 0;
  #flushedCount = 0;
  #flushing = false;
  #beingWritten: readonly InstanceState[] = NONE;

  /** The objects that have changed since the last flush. */
  get unflushed(): ChangeSet {
    this.#unflushed ??= new ChangeSet();
    return this.#unflushed;
  }

  /** Advances with every change, so that a plan can tell that it is outdated. */
  get count(): number {
    return this.#count;
  }

  get isClean(): boolean {
    return this.#count === this.#flushedCount;
  }

  get flushing(): boolean {
    return this.#flushing;
  }

  /** The objects whose changes the flush under way has taken. */
  get beingWritten(): readonly InstanceState[] {
    return this.#beingWritten;
  }

  note(): void {
    this.#count++;
  }

  findPending(mapper: Mapper, key: IdentityKey): InstanceState | undefined {
    return this.#unflushed?.findPending(mapper, key);
  }

  /** Hands over what has changed so far, and begins a new record. */
  take(): ChangeSet | undefined {
    const taken = this.#unflushed;
    this.#unflushed = undefined;
    this.#flushedCount = this.#count;
    return taken;
  }

  beginFlush(): void {
    this.#flushing = true;
  }

  /** The flush takes the changes, which are those of these objects. */
  beginWriting(states: readonly InstanceState[]): void {
    this.take();
    this.#beingWritten = states;
  }

  endFlush(): void {
    this.#flushing = false;
    this.#beingWritten = NONE;
  }
}
