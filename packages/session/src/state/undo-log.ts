import type { InstanceState, Members, Tracker } from '@athanor/mapper/internal';
import { keep } from '../base/grouping.js';
import type { Freshness } from './freshness.js';
import { UndoLevel } from './undo-level.js';

/** What a rollback must put back: one level for the transaction, and one for each open savepoint. */
export class UndoLog {
  readonly #freshness: Freshness;
  /** Made when it is first needed, which in a session that only reads is never. */
  #innermost: UndoLevel | undefined;
  /** Objects whose rows this transaction has deleted. Some may have been restored or let go of since. */
  #deleted: InstanceState[] | undefined;

  constructor(freshness: Freshness) {
    this.#freshness = freshness;
  }

  get #level(): UndoLevel {
    this.#innermost ??= new UndoLevel(undefined, 0);
    return this.#innermost;
  }

  /** Whether there is a level above the transaction's. */
  get nested(): boolean {
    return this.#innermost?.parent !== undefined;
  }

  get depth(): number {
    let depth = 0;
    for (let level = this.#level.parent; level; level = level.parent) depth++;
    return depth;
  }

  /** Whether the transaction has sent a write. */
  get hasWritten(): boolean {
    let level = this.#innermost;
    while (level?.firstWriteAt === Number.POSITIVE_INFINITY) level = level.parent;
    return level !== undefined;
  }

  get hasDeleted(): boolean {
    return this.#deleted !== undefined;
  }

  /** The objects that the innermost level would restore. */
  get remembered(): InstanceState[] {
    return this.#level.states.map(({ state }) => state);
  }

  /** Call before an object changes. `values` are its frozen values, if the caller has them. */
  remember(state: InstanceState, values?: readonly unknown[]): void {
    const level = this.#level;
    if (level.isForeignCaller) level.noteCaller(state);
    if (state.savedIn !== level.id) level.remember(state, values);
  }

  rememberMembers(members: Members): void {
    if (this.#level.isForeignCaller) this.#level.noteCaller(members.state);
    if (members.savedIn !== this.#level.id) this.#level.rememberMembers(members);
  }

  noteLoaded(state: InstanceState): void {
    this.#innermost?.noteLoaded(state);
  }

  noteWrite(): void {
    this.#level.noteWrite(this.#freshness.now);
  }

  noteFlushed(states: readonly InstanceState[]): void {
    this.#level.flushed.push(states);
    if (this.#level.foreign.size > 0) this.#level.entangled = true;
  }

  noteVersion(state: InstanceState, version: unknown): void {
    this.#level.noteVersion(state, version);
  }

  /** An object's version before the transaction updated its row, if it has. */
  versionBefore(state: InstanceState): unknown {
    return this.#level.versionBefore(state);
  }

  noteDeleted(state: InstanceState): void {
    this.#deleted ??= [];
    this.#deleted.push(state);
  }

  /** Hands over the objects that are still deleted, and still in that session. */
  takeDeleted(session: Tracker): readonly InstanceState[] {
    const states = keep(this.#deleted ?? [], ({ tracker, wasDeleted }) => tracker === session && wasDeleted);
    this.#deleted = undefined;
    return states;
  }

  /** With `isForeignCaller`, the level spares what other branches of the program change while it lasts. */
  begin(isForeignCaller?: () => boolean): void {
    this.#innermost = new UndoLevel(this.#level, this.#freshness.now);
    this.#level.isForeignCaller = isForeignCaller;
  }

  /** Whether restoring the innermost level would undo the work of another branch, or keep some of its own. */
  get isEntangled(): boolean {
    const { entangled, foreign, startedAt, flushed } = this.#level;
    const wasWritten = (state: InstanceState): boolean =>
      state.lockedAt > startedAt ||
      state.wasDeleted ||
      (state.freshAt > startedAt && flushed.some((states) => states.includes(state)));
    return entangled || [...foreign].some(wasWritten);
  }

  /** Takes over a restored level's snapshots of what it has spared, which a later rollback must still put back. */
  keepForeign({ foreign, states, collections }: UndoLevel): void {
    if (foreign.size === 0) return;
    this.#level.states.push(...states.filter(({ state }) => foreign.has(state)));
    this.#level.collections.push(...collections.filter(({ members }) => foreign.has(members.state)));
  }

  /** Ends the innermost level. The one around it takes over its records. */
  release(): void {
    this.#innermost = this.#level.release();
  }

  /** Drops all but the innermost level, which becomes that of the next transaction. */
  commitOuter(): void {
    this.#level.parent?.closeJournals();
    this.#level.parent = undefined;
  }

  /** Hands over the innermost level to be restored, and begins it again. */
  restart(): UndoLevel {
    const level = this.#level;
    this.#innermost = new UndoLevel(level.parent, this.#freshness.now);
    return level;
  }
}
