import type { IdentityKey } from '@athanor/mapper/internal';
import { KeyMap } from '../base/key-map.js';

const NONE: never[] = [];

function longer<Target>(group: readonly Target[], last: Target): Target[] {
  const all = new Array<Target>(group.length + 1);
  for (let index = 0; index < group.length; index++) all[index] = group[index]!;
  all[group.length] = last;
  return all;
}

/** The loaded targets of a relationship, by the key of their owner. */
export class TargetGroups<Target> {
  readonly #groups = new KeyMap<Target[]>();

  /** Makes room for an owner's targets. Returns false if there is room already. */
  expect(key: IdentityKey): boolean {
    if (this.#groups.get(key)) return false;
    this.#groups.set(key, NONE);
    return true;
  }

  isExpected(key: IdentityKey | undefined): boolean {
    return key !== undefined && this.#groups.get(key) !== undefined;
  }

  /** Files each target under the key at the same index. Returns false if one of those was not expected. */
  add(keys: readonly (IdentityKey | undefined)[], targets: readonly Target[]): boolean {
    // An owner's rows mostly come together, and a slice of them is smaller than an array that has grown.
    for (let start = 0, end = 1; start < keys.length; start = end++) {
      const key = keys[start];
      while (end < keys.length && keys[end] === key) end++;
      const group = key === undefined ? undefined : this.#groups.get(key);
      if (!group) return false;
      if (group === NONE) this.#groups.set(key!, targets.slice(start, end));
      else for (let at = start; at < end; at++) group.push(targets[at]!);
    }
    return true;
  }

  addOne(key: IdentityKey, target: Target): boolean {
    const group = this.#groups.get(key);
    if (!group) return false;
    // The first push would make room for seventeen.
    if (group.length < 4) this.#groups.set(key, longer(group, target));
    else group.push(target);
    return true;
  }

  get(key: IdentityKey | undefined): readonly Target[] {
    return (key === undefined ? undefined : this.#groups.get(key)) ?? NONE;
  }

  /** Lets `arrange` change each group of several, in place. */
  arrange(arrange: (group: Target[]) => void): void {
    this.#groups.forEach((group) => {
      if (group.length > 1) arrange(group);
    });
  }
}
