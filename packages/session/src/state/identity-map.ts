import type { Mapper } from '@athanor/mapper';
import type { IdentityKey, InstanceState } from '@athanor/mapper/internal';
import { KeyMap } from '../base/key-map.js';

/** The persistent objects of the classes that share one set of keys. */
export class KeySpace {
  readonly #held = new KeyMap<InstanceState>();
  /** Streamed objects, which stay only as long as the program keeps them. */
  #weak: Map<IdentityKey, WeakRef<InstanceState>> | undefined;
  #sweepAt = 4096;

  get(key: IdentityKey): InstanceState | undefined {
    return this.#held.get(key) ?? this.#weak?.get(key)?.deref();
  }

  add(state: InstanceState, key: IdentityKey): void {
    state.fileUnder(key);
    this.#held.set(key, state);
    this.#weak?.delete(key);
  }

  remove(state: InstanceState): void {
    const { key } = state;
    if (key === undefined || this.get(key) !== state) return;
    this.#held.delete(key);
    this.#weak?.delete(key);
  }

  weaken(state: InstanceState): void {
    const { key } = state;
    if (key === undefined || this.#held.get(key) !== state) return;
    this.#held.delete(key);
    this.#weak ??= new Map();
    this.#weak.set(key, new WeakRef(state));
    if (this.#weak.size < this.#sweepAt) return;
    for (const [other, reference] of this.#weak) if (!reference.deref()) this.#weak.delete(other);
    this.#sweepAt = 4096 + 2 * this.#weak.size;
  }

  forEach(visit: (state: InstanceState) => void): void {
    this.#held.forEach(visit);
    for (const reference of this.#weak?.values() ?? []) {
      const state = reference.deref();
      if (state) visit(state);
    }
  }
}

/** One object for each row. */
export class IdentityMap {
  #spaces: Map<Mapper, KeySpace> | undefined;

  spaceOf({ space }: Mapper): KeySpace {
    this.#spaces ??= new Map();
    let keys = this.#spaces.get(space);
    if (!keys) {
      keys = new KeySpace();
      this.#spaces.set(space, keys);
    }
    return keys;
  }

  get(mapper: Mapper, key: IdentityKey): InstanceState | undefined {
    return this.#spaces?.get(mapper.space)?.get(key);
  }

  /** The objects of a class and its subclasses, or all of them. */
  states(mapper?: Mapper): InstanceState[] {
    const found: InstanceState[] = [];
    for (const [space, keys] of this.#spaces ?? []) {
      if (mapper && !space.isA(mapper) && space !== mapper.space) continue;
      keys.forEach((state) => {
        if (!mapper || state.mapper.isA(mapper)) found.push(state);
      });
    }
    return found;
  }

  forEach(visit: (state: InstanceState) => void): void {
    this.#spaces?.forEach((keys) => void keys.forEach(visit));
  }

  clear(): void {
    this.#spaces = undefined;
  }
}
