import type { Mapper } from '@athanor/mapper';
import type { InstanceState } from '@athanor/mapper/internal';
import { KeyMap } from '../../base/key-map.js';
import type { Cause } from './write.js';

/** The objects to delete, in order and with their causes. It finds them by key, which is far cheaper than a `Map` of objects. */
export class Doomed {
  readonly #states: InstanceState[] = [];
  readonly #causes: Cause[] = [];
  readonly #byKey = new Map<Mapper, KeyMap<InstanceState>>();
  /** Those that have no key, or that of another. */
  readonly #others = new Set<InstanceState>();

  get size(): number {
    return this.#states.length;
  }

  has(state: InstanceState): boolean {
    if (this.#states.length === 0) return false;
    const { key } = state;
    if (key !== undefined && this.#byKey.get(state.mapper)?.get(key) === state) return true;
    return this.#others.size > 0 && this.#others.has(state);
  }

  /** Takes one that it does not have. */
  add(state: InstanceState, cause: Cause): void {
    this.#states.push(state);
    this.#causes.push(cause);
    const { key, mapper } = state;
    let keys = this.#byKey.get(mapper);
    if (!keys) {
      keys = new KeyMap();
      this.#byKey.set(mapper, keys);
    }
    if (key === undefined || keys.get(key)) this.#others.add(state);
    else keys.set(key, state);
  }

  /** Those from a place in the order on. */
  from(start: number): InstanceState[] {
    return this.#states.slice(start);
  }

  forEach(visit: (state: InstanceState, cause: Cause) => void): void {
    this.#states.forEach((state, index) => void visit(state, this.#causes[index]!));
  }
}
