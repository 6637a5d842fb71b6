import { NotNullViolationError } from '@athanor/core';
import type { ColumnAttribute, InstanceState, Mapper } from '@athanor/mapper';
import { clearedKeys, coerceKey, heldParent, keyIn, type Link, parentOf } from '@athanor/mapper/internal';
import { FlushError } from '../errors.js';
import { AttributeList } from './attribute-list.js';
import { childrenOf, keyLabel } from './cascade.js';
import type { Clearing, Draft } from './draft.js';
import { completeNewRow, missingValueError } from './new-row.js';
import { unsavedError } from './unsaved.js';
import { nextVersion } from './versions.js';
import { type Cause, Change, Consequence, Insert, PendingKey, type Write } from './write.js';

const CHANGED: Cause = { reason: 'changed' };
const NOTHING: never[] = [];

/** A row that the database itself re-keys, through ON UPDATE CASCADE, when `source` is updated. */
export interface Carried {
  readonly values: unknown[];
  readonly source: InstanceState;
}

/** Works out the row of each new, changed or deleted object. */
export class RowWrites {
  readonly inserts: Write[] = [];
  readonly updates: Write[] = [];
  readonly deletes: Write[] = [];
  /** All three, in that order. */
  writes: readonly Write[] = NOTHING;
  /** Their classes. A pass over all writes is skipped where no class needs it. */
  readonly mappers = new Set<Mapper>();
  /** The changed objects that turn out to need no update. */
  readonly unwritten: InstanceState[] = [];
  /** The new and changed objects that have ledgers. */
  readonly withLedgers: InstanceState[] = [];
  readonly carried = new Map<InstanceState, Carried>();
  readonly #draft: Draft;
  /** Children that must follow a parent's changed key, whether or not they have changed themselves. */
  readonly #followers = new Map<InstanceState, Map<Link, InstanceState>>();
  readonly #inherited = new Map<ColumnAttribute, Map<InstanceState, unknown>>();
  readonly #unchanged = new AttributeList();
  #lastKey: PendingKey | undefined;
  #byState: Map<InstanceState, Write> | undefined;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  async decide(): Promise<void> {
    const { unit, doomed, cleared } = this.#draft;
    await this.#followChangedKeys();
    const { pending, dirty } = unit.changes;
    const isDoomed = (state: InstanceState): boolean => doomed.size > 0 && doomed.has(state);
    const update = (state: InstanceState): boolean =>
      state.hasRow && !state.doomed && !isDoomed(state) && this.#update(state);
    pending.forEach((state) => {
      if (state.ledgers) this.withLedgers.push(state);
      if (!isDoomed(state)) this.#insert(state);
    });
    dirty.forEach((state) => {
      if (state.ledgers) this.withLedgers.push(state);
      if (!update(state) && !isDoomed(state)) this.unwritten.push(state);
    });
    for (const state of new Set([...cleared.keys(), ...this.#followers.keys()])) if (!dirty.has(state)) update(state);
    doomed.forEach((cause, state) => {
      if (state.hasRow)
        this.#add(this.deletes, new Change('delete', state, cause, this.#before(state), NOTHING, NOTHING, this));
    });
    this.writes = this.inserts.concat(this.updates, this.deletes);
  }

  #add(writes: Write[], write: Write): void {
    if (writes.length === 0 || writes[writes.length - 1]!.mapper !== write.mapper) this.mappers.add(write.mapper);
    writes.push(write);
  }

  /** An object's write, once all are decided. Most flushes never ask, so the index is made on first use. */
  writeOf(state: InstanceState | undefined): Write | undefined {
    if (!state) return undefined;
    this.#byState ??= new Map(this.writes.map((write) => [write.state, write]));
    return this.#byState.get(state);
  }

  /** The value that an attribute will be stored with. One that is a foreign key is its parent's, however far up that leads. */
  planned(start: InstanceState, startAttribute: ColumnAttribute): unknown {
    if (startAttribute.links.length > 0) return this.#inheritedValue(start, startAttribute);
    const value = start.values[startAttribute.slot];
    return value === undefined ? this.#pendingKey(start, startAttribute) : value;
  }

  #inheritedValue(start: InstanceState, startAttribute: ColumnAttribute): unknown {
    let [state, attribute] = [start, startAttribute];
    let path: [InstanceState, ColumnAttribute][] | undefined;
    while (attribute.links.length > 0 && !this.#inherited.get(attribute)?.has(state)) {
      const child = state;
      const link = attribute.links.find((candidate) => this.#savedParent(child, candidate));
      if (!link) break;
      // Marked at once with its own value, which ends a circle of keys.
      this.#inherited.set(
        attribute,
        (this.#inherited.get(attribute) ?? new Map()).set(state, state.values[attribute.slot]),
      );
      path ??= [];
      path.push([state, attribute]);
      [state, attribute] = [this.#savedParent(child, link)!, link.parentKeys[link.childKeys.indexOf(attribute)]!];
    }
    const known = attribute.links.length > 0 ? this.#inherited.get(attribute)?.get(state) : undefined;
    const value = known ?? state.values[attribute.slot];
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

  #savedParent(child: InstanceState, link: Link): InstanceState | undefined {
    const parent =
      heldParent(child, link) ?? (this.#followers.size > 0 ? this.#followers.get(child)?.get(link) : undefined);
    return parent && (parent.hasRow || parent.tracker === this.#draft.unit) ? parent : undefined;
  }

  #before(state: InstanceState): readonly unknown[] {
    const before =
      (this.carried.size > 0 ? this.carried.get(state)?.values : undefined) ?? state.stored ?? state.frozenValues();
    const { version } = state.mapper;
    // A version that the program assigned is the one that it expects the row to have.
    return version && state.isChanged(version) ? before.with(version.slot, state.values[version.slot]) : before;
  }

  /** The object's values, with each foreign key taken from its reference. It is `held` itself if they all agree. */
  #after(state: InstanceState, held: readonly unknown[], before: readonly unknown[]): readonly unknown[] {
    const draft = this.#draft;
    let values = held;
    const clearings = draft.cleared.size > 0 ? draft.cleared.get(state) : undefined;
    for (const link of state.mapper.links) {
      const parent = this.#savedParent(state, link);
      if (clearings && isCleared(clearings, link)) {
        for (const key of clearedKeys(link)) values = revised(values, held, key, null);
      } else if (parent) {
        for (let index = 0; index < link.childKeys.length; index++) {
          const key = link.childKeys[index]!;
          const value = this.planned(parent, link.parentKeys[index]!);
          const pending = typeof value === 'object' && value instanceof PendingKey;
          values = revised(values, held, key, pending ? value : coerceKey(key, value));
        }
      } else if (state.parentIn(link)) {
        if (!state.hasRow && !link.nullable)
          draft.refusal ??= unsavedError(state, keyLabel(link), state.parentIn(link)!);
        for (const key of clearedKeys(link)) values = revised(values, held, key, before[key.slot] ?? null);
        draft.waiting.add(state);
      }
    }
    return values;
  }

  #insert(state: InstanceState): void {
    const after = this.#after(state, state.values, NOTHING);
    const values = after === state.values ? after.slice() : (after as unknown[]);
    const missing = completeNewRow(state.mapper, values);
    if (missing) this.#draft.refusal ??= missingValueError(state.mapper, missing);
    this.#add(this.inserts, new Insert(state, values));
  }

  /** Returns whether there is anything to write. */
  #update(state: InstanceState): boolean {
    const { mapper } = state;
    const before = this.#before(state);
    const held = state.shareValues();
    let after = this.#after(state, held, before);
    const forced = state.extras?.forced;
    let changed = this.#unchanged;
    for (const attribute of mapper.columns) {
      const value = after[attribute.slot];
      const same =
        value === before[attribute.slot] ||
        (!(value instanceof PendingKey) && attribute.type.equals(value, before[attribute.slot]));
      if (same && !forced?.has(attribute)) continue;
      if (value === null && !attribute.nullable) this.#draft.refusal ??= requiredError(state, attribute);
      changed = changed.with(attribute);
    }
    if (changed === this.#unchanged) return false;
    for (const attribute of mapper.columns) {
      const { onUpdate } = attribute.column;
      if (attribute === mapper.version)
        after = revised(after, held, attribute, nextVersion(attribute, before[attribute.slot]));
      else if (onUpdate && onUpdate.source !== 'sql' && !changed.attributes.includes(attribute))
        after = revised(after, held, attribute, onUpdate.get());
      else continue;
      changed = changed.with(attribute);
    }
    const write = new Change('update', state, this.#whyUpdated(state), before, after, changed.attributes, this);
    this.#add(this.updates, write);
    return true;
  }

  #whyUpdated(state: InstanceState): Cause {
    if (this.#draft.cleared.size + this.#followers.size === 0) return CHANGED;
    const clearing = this.#draft.cleared.get(state)?.[0];
    if (clearing)
      return new Consequence(`${keyLabel(clearing.link)} set to null, since its target is deleted`, clearing.parent);
    const [followed] = this.#followers.get(state) ?? NOTHING;
    return followed ? new Consequence(`${keyLabel(followed[0])} follows a changed key`, followed[1]) : CHANGED;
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
  async #followChangedKeys(): Promise<void> {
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
        if (parents.length === 0) continue;
        const byDatabase = link.foreignKey.onUpdate === 'cascade';
        const children = byDatabase
          ? this.#storedChildren(parents, link)
          : await childrenOf(draft, link, parents, false);
        for (const parent of parents) {
          for (const child of [...children(parent), ...draft.arrivals(parent, link)]) {
            if (this.#followers.get(child)?.has(link)) continue;
            if (parentOf(child, link) === parent)
              this.#followers.set(child, (this.#followers.get(child) ?? new Map()).set(link, parent));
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
      parents.map((parent) => [keyIn(link.parentKeys, parent.stored ?? parent.values), [] as InstanceState[]]),
    );
    for (const child of this.#draft.unit.statesOf(link.child))
      byKey.get(keyIn(link.childKeys, child.stored ?? child.values))?.push(child);
    return (parent) => byKey.get(keyIn(link.parentKeys, parent.stored ?? parent.values))!;
  }

  #carry(child: InstanceState, link: Link, parent: InstanceState): void {
    if (child === parent) return;
    const carried = this.carried.get(child) ?? {
      values: [...(child.stored ?? child.frozenValues())],
      source: this.carried.get(parent)?.source ?? parent,
    };
    for (const [index, key] of link.childKeys.entries())
      carried.values[key.slot] = this.planned(parent, link.parentKeys[index]!);
    this.carried.set(child, carried);
  }
}

/** A planned row with one value set. While it is the array that the object `held`, it is copied first. */
function revised(
  row: readonly unknown[],
  held: readonly unknown[],
  { slot }: ColumnAttribute,
  value: unknown,
): readonly unknown[] {
  if (row[slot] === value) return row;
  const own = row === held ? row.slice() : (row as unknown[]);
  own[slot] = value;
  return own;
}

function isCleared(clearings: readonly Clearing[], link: Link): boolean {
  return clearings.some((clearing) => clearing.link === link);
}

function requiredError(state: InstanceState, attribute: ColumnAttribute): Error {
  const link = attribute.links[0];
  if (!link)
    return new NotNullViolationError(
      `${attribute.label} of ${state.label} is null. Give it a value, or make it .nullable().`,
    );
  const orphans = link.views[0] ? `, or give ${link.views[0].label} deleteOrphan: true` : '';
  return new FlushError(
    'REQUIRED_REFERENCE',
    `${state.label} is left without a ${link.parent.name}, but ${keyLabel(link)} is required. Give it another, delete it${orphans}.`,
  );
}
