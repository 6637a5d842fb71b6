import type { Mapper } from '@athanor/mapper';
import { belongsTo, foldedKeyIn, type IdentityKey, type InstanceState, type Link } from '@athanor/mapper/internal';
import { KeyMap } from '../base/key-map.js';
import { ChildIndex } from './child-index.js';

const SPARE_ENTRIES = 1024;

/** The persistent objects of the classes that share one set of keys. */
export class KeySpace {
  readonly #held = new KeyMap<InstanceState>();
  /** Streamed objects, which stay only as long as the program keeps them. */
  #weak: Map<IdentityKey, WeakRef<InstanceState>> | undefined;
  #sweepAt = 4096;
  /** Made for a link when its children are first looked for. */
  #children: Map<Link, ChildIndex> | undefined;

  /** At most how many there are. */
  get size(): number {
    return this.#held.size + (this.#weak?.size ?? 0);
  }

  get(key: IdentityKey): InstanceState | undefined {
    return this.#held.get(key) ?? this.#weak?.get(key)?.deref();
  }

  add(state: InstanceState, key: IdentityKey): void {
    state.fileUnder(key);
    this.#held.set(key, state);
    this.#weak?.delete(key);
    if (this.#children) this.refile(state);
  }

  /** Call when a foreign key of an object has changed. */
  refile(state: InstanceState): void {
    this.#children?.forEach((index, link, indexes) => {
      index.file(state);
      if (index.entries > 2 * this.size + SPARE_ENTRIES) indexes.delete(link);
    });
  }

  /** The objects whose foreign key may name a parent's row, by the key that it has stored or the one that it has now. */
  candidatesFor(parent: InstanceState, link: Link): InstanceState[] {
    this.#children ??= new Map();
    let index = this.#children.get(link);
    if (!index) {
      const built = new ChildIndex(link);
      this.forEach((state) => void built.file(state));
      this.#children.set(link, built);
      index = built;
    }
    const [stored, present] = [parent.storedValues, parent.values].map((values) =>
      foldedKeyIn(link.parentKeys, values),
    );
    const keys = [...index.keysUnder(stored), ...(present === stored ? [] : index.keysUnder(present))];
    return keys.flatMap((key) => this.get(key) ?? []);
  }

  isWeak(state: InstanceState): boolean {
    return state.key !== undefined && this.#weak?.get(state.key)?.deref() === state;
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
    for (const keys of this.#spacesOf(mapper)) {
      keys.forEach((state) => {
        if (!mapper || state.mapper.isA(mapper)) found.push(state);
      });
    }
    return found;
  }

  /** At most how many objects of a class there are. */
  count(mapper: Mapper): number {
    return this.#spacesOf(mapper).reduce((sum, { size }) => sum + size, 0);
  }

  /** The objects that belong to a parent now. */
  childrenOf(parent: InstanceState, link: Link): InstanceState[] {
    // One that has been given the parent may not show its key yet.
    const candidates = new Set([...this.candidatesFor(parent, link), ...(parent.ledgerOf(link)?.keys() ?? [])]);
    return [...candidates].filter(
      (child) =>
        child.key !== undefined && this.get(child.mapper, child.key) === child && belongsTo(child, link, parent),
    );
  }

  /** The objects whose foreign keys name a parent, resemble its key, or once did. */
  candidatesFor(parent: InstanceState, link: Link): InstanceState[] {
    return this.#spacesOf(link.child).flatMap((keys) => keys.candidatesFor(parent, link));
  }

  forEach(visit: (state: InstanceState) => void): void {
    this.#spaces?.forEach((keys) => void keys.forEach(visit));
  }

  clear(): void {
    this.#spaces = undefined;
  }

  #spacesOf(mapper: Mapper | undefined): KeySpace[] {
    const hasItsRows = (space: Mapper): boolean => !mapper || space.isA(mapper) || space === mapper.space;
    return [...(this.#spaces ?? [])].flatMap(([space, keys]) => (hasItsRows(space) ? [keys] : []));
  }
}
