import type { InstanceState, Tracker } from '@athanor/mapper/internal';

/** The objects with a value that the program may edit unseen. */
export class WatchList {
  readonly #session: Tracker;
  #all: InstanceState[] = [];
  /** How many of them were there at the last flush, and those of these that have handed out a value since. */
  #settled = 0;
  #again: InstanceState[] = [];
  /** Whether any has handed out a value since they were last compared. */
  #readSinceVisit = false;
  #hasDropped = false;
  /** How many have left the session and are still listed. */
  #departed = 0;

  constructor(session: Tracker) {
    this.#session = session;
  }

  get readSinceVisit(): boolean {
    return this.#readSinceVisit;
  }

  /** Whether streamed objects have been taken off the list. */
  get hasDropped(): boolean {
    return this.#hasDropped;
  }

  /** Whether any has handed out a value since the last flush. */
  get hasHandedOut(): boolean {
    return this.#all.length > this.#settled || this.#again.length > 0;
  }

  add(state: InstanceState): void {
    this.#readSinceVisit = true;
    const { watching } = state;
    if (watching === 'handedOut') return;
    (watching === 'settled' ? this.#again : this.#all).push(state);
    state.setWatching('handedOut');
  }

  forEach(among: 'all' | 'handedOut', visit: (state: InstanceState) => void): void {
    this.#readSinceVisit = false;
    if (among === 'all' && this.#departed > 0) this.#sweep();
    const visitOwn = (state: InstanceState): void => {
      if (state.tracker === this.#session) visit(state);
    };
    if (among === 'handedOut') this.#again.forEach(visitOwn);
    (among === 'all' || this.#settled === 0 ? this.#all : this.#all.slice(this.#settled)).forEach(visitOwn);
  }

  forgetHandedOut(): void {
    this.forEach('handedOut', (state) => {
      if (state.watching === 'handedOut') state.setWatching('settled');
    });
    this.#settled = this.#all.length;
    this.#again = [];
  }

  clear(): void {
    this.#all = [];
    this.#again = [];
    this.#settled = this.#departed = 0;
  }

  /** Call when one that was watched has left the session. */
  noteDeparture(): void {
    if (this.#all.length > 0 && ++this.#departed * 2 > this.#all.length) this.#sweep();
  }

  /** Stops watching streamed objects, which stay in the session. */
  remove(states: ReadonlySet<InstanceState>): void {
    this.#hasDropped = true;
    for (const state of states) state.setWatching('no');
    this.#sweep();
  }

  #sweep(): void {
    const stays = (state: InstanceState): boolean => state.tracker === this.#session && state.watching !== 'no';
    // One that has left and come back is listed twice.
    const staying = (states: InstanceState[]): InstanceState[] => [...new Set(states.filter(stays))];
    const settled = staying(this.#all.slice(0, this.#settled));
    this.#all = settled.concat(staying(this.#all.slice(this.#settled)));
    this.#settled = settled.length;
    this.#again = staying(this.#again);
    this.#departed = 0;
  }
}
