import type { InstanceState } from '@athanor/mapper/internal';

/** The objects with a value that the program may edit unseen. */
export class WatchList {
  #all: InstanceState[] = [];
  /** How many of them were there at the last flush, and those of these that have handed out a value since. */
  #settled = 0;
  #again: InstanceState[] = [];
  /** Whether any has handed out a value since they were last compared. */
  #readSinceVisit = false;
  #hasDropped = false;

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
    if (among === 'handedOut') this.#again.forEach(visit);
    (among === 'all' || this.#settled === 0 ? this.#all : this.#all.slice(this.#settled)).forEach(visit);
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
    this.#settled = 0;
  }

  remove(states: ReadonlySet<InstanceState>): void {
    this.#hasDropped = true;
    for (const state of states) state.setWatching('no');
    const stays = (state: InstanceState): boolean => !states.has(state);
    const settled = this.#all.slice(0, this.#settled).filter(stays);
    this.#all = settled.concat(this.#all.slice(this.#settled).filter(stays));
    this.#settled = settled.length;
    this.#again = this.#again.filter(stays);
  }
}
