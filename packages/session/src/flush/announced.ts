import type { ColumnAttribute, ColumnChanges } from '@athanor/mapper';
import { handOut, type InstanceState } from '@athanor/mapper/internal';
import type { Write } from '../plan/draft/write.js';

/** What each object was when its `before` listeners had finished. If others change it after that, those hear of it again. */
export class Announced {
  readonly #seen = new Map<InstanceState, { readonly kind: Write['kind']; readonly values: readonly unknown[] }>();

  note({ state, kind }: Write): void {
    const values = kind === 'delete' ? [] : state.mapper.columns.map(({ type, slot }) => type.copy(state.values[slot]));
    this.#seen.set(state, { kind, values });
  }

  /** Those of some writes whose listeners have not seen them as they now are. */
  due(writes: readonly Write[]): readonly Write[] {
    return this.#seen.size === 0 ? writes : writes.filter((write) => !this.#wasSeen(write));
  }

  #wasSeen({ state, kind, mapper }: Write): boolean {
    const seen = this.#seen.get(state);
    if (seen?.kind !== kind) return false;
    // A column that was merely loaded since is no change.
    const isAsSeen = (attribute: ColumnAttribute): boolean =>
      attribute.type.equals(seen.values[attribute.slot], state.values[attribute.slot]) ||
      (state.hasRow && seen.values[attribute.slot] === undefined && !state.isChanged(attribute));
    return kind === 'delete' || mapper.columns.every(isAsSeen);
  }
}

/** A write's changes, with those that listeners of other objects have made since it was planned. */
export function presentChanges({ changes, state, kind, mapper }: Write): ColumnChanges {
  if (kind === 'delete') return changes;
  const present = { ...changes };
  for (const attribute of mapper.columns) {
    const { key, slot, type } = attribute;
    const value = state.values[slot];
    const isChanged = kind === 'insert' ? value !== undefined : state.isChanged(attribute);
    const isPlanned =
      attribute === mapper.version || attribute.links.some((link) => state.parentIn(link)?.hasRow === false);
    if (!isChanged || isPlanned) continue;
    const from = kind === 'insert' ? undefined : type.copy(state.storedValue(attribute));
    present[key] = { from, to: attribute.mutableSlot < 0 ? value : handOut(state, attribute, value) };
  }
  return present;
}
