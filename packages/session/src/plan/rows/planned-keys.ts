import type { ColumnAttribute } from '@athanor/mapper';
import {
  coerceKey,
  foldedKeyIn,
  hasKeyOf,
  heldParent,
  type InstanceState,
  isViewOnly,
  keyIn,
  type Link,
  parentOf,
} from '@athanor/mapper/internal';
import { bindLookalikes } from '../../sql/spellings.js';
import { childrenOf } from '../deletes/cascade.js';
import type { Draft } from '../draft/draft.js';
import { PendingKey } from '../draft/write.js';

/** A row that the database itself re-keys, through ON UPDATE CASCADE, when `source` is updated. */
export interface Carried {
  readonly values: unknown[];
  readonly source: InstanceState;
}

/** Whether a child's stored key is its parent's, in some spelling. */
const resembles = (child: InstanceState, link: Link, parent: InstanceState): boolean =>
  foldedKeyIn(link.childKeys, child.storedValues) === foldedKeyIn(link.parentKeys, parent.storedValues);

/** Works out what each key will be stored as: one that is yet to be generated, or that changes, reaches its children. */
export class PlannedKeys {
  readonly carried = new Map<InstanceState, Carried>();
  /** Children that must follow a parent's changed key, whether or not they have changed themselves. */
  readonly followers = new Map<InstanceState, Map<Link, InstanceState>>();
  readonly #inherited = new Map<ColumnAttribute, Map<InstanceState, unknown>>();
  readonly #draft: Draft;
  #lastKey: PendingKey | undefined;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** The value that an attribute will be stored with. One that is a foreign key is its parent's, however far up that leads. */
  planned(start: InstanceState, startAttribute: ColumnAttribute): unknown {
    if (startAttribute.links.length > 0) return this.#inheritedValue(start, startAttribute);
    const value = this.#ownValue(start, startAttribute);
    return value === undefined ? this.#pendingKey(start, startAttribute) : value;
  }

  #inheritedValue(start: InstanceState, startAttribute: ColumnAttribute): unknown {
    let [state, attribute] = [start, startAttribute];
    let path: [InstanceState, ColumnAttribute][] | undefined;
    while (attribute.links.length > 0 && !this.#inherited.get(attribute)?.has(state)) {
      const child = state;
      const link = attribute.links.find(
        (candidate) => this.savedParent(child, candidate) && !this.keepsSpelling(child, candidate),
      );
      if (!link) break;
      // Marked at once with its own value, which ends a circle of keys.
      this.#inherited.set(
        attribute,
        (this.#inherited.get(attribute) ?? new Map()).set(state, state.values[attribute.slot]),
      );
      path ??= [];
      path.push([state, attribute]);
      [state, attribute] = [this.savedParent(child, link)!, link.parentKeys[link.childKeys.indexOf(attribute)]!];
    }
    const known = attribute.links.length > 0 ? this.#inherited.get(attribute)?.get(state) : undefined;
    const value = known ?? this.#ownValue(state, attribute);
    const result = value === undefined ? this.#pendingKey(state, attribute) : value;
    if (path) for (const [member, key] of path) this.#inherited.get(key)!.set(member, result);
    return result;
  }

  /** Siblings come one after another, and share one. */
  #pendingKey(state: InstanceState, attribute: ColumnAttribute): PendingKey {
    if (this.#lastKey?.state !== state || this.#lastKey.attribute !== attribute)
      this.#lastKey = new PendingKey(state, attribute);
    return this.#lastKey;
  }

  /** A child's parent, if that has a row or is about to get one. */
  savedParent(child: InstanceState, link: Link): InstanceState | undefined {
    if (isViewOnly(link)) return undefined;
    const parent =
      heldParent(child, link) ?? (this.followers.size > 0 ? this.followers.get(child)?.get(link) : undefined);
    return parent && (parent.hasRow || parent.tracker === this.#draft.unit) ? parent : undefined;
  }

  /** Whether a stored child names its parent in a spelling of its own, which nothing gives a reason to change. */
  keepsSpelling(child: InstanceState, link: Link): boolean {
    const parent = child.hasRow ? heldParent(child, link) : undefined;
    if (!parent?.hasRow || hasKeyOf(child, link, parent)) return false;
    return (
      resembles(child, link, parent) &&
      !link.childKeys.some((key) => child.isChanged(key)) &&
      !this.isRekeyed(parent, link.parentKeys)
    );
  }

  /** Whether the values that some columns of a stored object will have differ from those stored. */
  isRekeyed(state: InstanceState, keys: readonly ColumnAttribute[]): boolean {
    for (const key of keys) {
      const value = key.links.length === 0 ? state.values[key.slot] : this.planned(state, key);
      if (value === state.storedValue(key)) continue;
      if (value instanceof PendingKey || !key.type.equals(coerceKey(key, value), state.storedValue(key))) return true;
    }
    return false;
  }

  /** Finds the children of objects whose referenced columns change, and their children where the key runs on. */
  async followChanges(): Promise<void> {
    const draft = this.#draft;
    let wave = draft.dirty.filter(
      (state) => state.stored && state.mapper.incoming.length > 0 && !draft.doomed.has(state),
    );
    while (wave.length > 0) {
      const next = new Set<InstanceState>();
      for (const link of new Set(wave.flatMap(({ mapper }) => mapper.incoming))) {
        const parents = wave.filter(
          (parent) => parent.mapper.incoming.includes(link) && this.isRekeyed(parent, link.parentKeys),
        );
        if (parents.length === 0 || isViewOnly(link)) continue;
        const byDatabase = link.foreignKey.onUpdate === 'cascade';
        await bindLookalikes(draft.unit, link, parents);
        const children = byDatabase
          ? this.#storedChildren(parents, link)
          : await childrenOf(draft, link, parents, false);
        for (const parent of parents) {
          for (const child of [...children(parent), ...draft.arrivals(parent, link)]) {
            if (this.followers.get(child)?.has(link)) continue;
            if (parentOf(child, link) === parent)
              this.followers.set(child, (this.followers.get(child) ?? new Map()).set(link, parent));
            if (child.hasRow) next.add(child);
          }
          if (byDatabase) for (const child of children(parent)) this.#carry(child, link, parent);
        }
      }
      this.#inherited.clear();
      wave = [...next];
    }
  }

  #storedChildren(parents: readonly InstanceState[], link: Link): (parent: InstanceState) => InstanceState[] {
    const byKey = new Map(
      parents.map((parent) => [keyIn(link.parentKeys, parent.storedValues), [] as InstanceState[]]),
    );
    for (const child of this.#draft.unit.statesOf(link.child)) {
      const held = heldParent(child, link);
      const isRespelt = held && resembles(child, link, held) && !link.childKeys.some((key) => child.isChanged(key));
      const key = isRespelt ? keyIn(link.parentKeys, held.storedValues) : keyIn(link.childKeys, child.storedValues);
      byKey.get(key)?.push(child);
    }
    return (parent) => byKey.get(keyIn(link.parentKeys, parent.storedValues))!;
  }

  #carry(child: InstanceState, link: Link, parent: InstanceState): void {
    if (child === parent) return;
    const values = link.parentKeys.map((key) => this.planned(parent, key));
    this.carry(child, link.childKeys, values, this.carried.get(parent)?.source ?? parent);
  }

  /** Notes that the database will give some columns of a row these values, when it updates that of `source`. */
  carry(
    child: InstanceState,
    attributes: readonly ColumnAttribute[],
    values: readonly unknown[],
    source: InstanceState,
  ): void {
    const carried = this.carried.get(child) ?? { values: [...(child.stored ?? child.frozenValues())], source };
    for (const [index, { slot }] of attributes.entries()) carried.values[slot] = values[index];
    this.carried.set(child, carried);
    this.#inherited.clear();
  }

  /** An object's own value, or the one that the database carries to it. */
  #ownValue(state: InstanceState, attribute: ColumnAttribute): unknown {
    const carried = this.carried.size > 0 && !state.isChanged(attribute) ? this.carried.get(state) : undefined;
    return (carried ?? state).values[attribute.slot];
  }
}
