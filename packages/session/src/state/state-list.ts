import type { InstanceState } from '@athanor/mapper/internal';

/**
 * Objects in the order added. Each knows its own place, which is far cheaper than a `Set`. So an object can be in one
 * list only: adding it to a second makes the first unable to find it.
 */
export class StateList {
  #items: (InstanceState | undefined)[] = [];
  size = 0;

  has(state: InstanceState): boolean {
    return state.listedAt < this.#items.length && this.#items[state.listedAt] === state;
  }

  add(state: InstanceState): void {
    if (this.has(state)) return;
    if (this.#items.length > 2 * this.size + 16) this.#closeGaps();
    state.listAt(this.#items.push(state) - 1);
    this.size++;
  }

  delete(state: InstanceState): boolean {
    if (!this.has(state)) return false;
    this.#items[state.listedAt] = undefined;
    this.size--;
    return true;
  }

  toArray(): InstanceState[] {
    const items = this.#items;
    return (items.length === this.size ? items.slice() : items.filter(Boolean)) as InstanceState[];
  }

  forEach(visit: (state: InstanceState) => void): void {
    this.#items.forEach((state) => {
      if (state) visit(state);
    });
  }

  #closeGaps(): void {
    this.#items = this.toArray().filter((state) => this.has(state));
    this.size = this.#items.length;
    this.#items.forEach((state, index) => {
      state!.listAt(index);
    });
  }
}
