import { NotNullViolationError } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import {
  atBaseline,
  baselinesFor,
  clearedKeys,
  coerceKey,
  type InstanceState,
  isViewOnly,
  type Link,
} from '@athanor/mapper/internal';
import { FlushError } from '../../base/errors.js';
import { isKeyPart } from '../../base/row-keys.js';
import { completeNewRow, missingValueError } from '../../persist/new-row.js';
import { nextVersion } from '../../persist/versions.js';
import { keyLabel } from '../deletes/cascade.js';
import type { Clearing, Draft } from '../draft/draft.js';
import { type Cause, Change, Consequence, Insert, PendingKey, type Write } from '../draft/write.js';
import { AttributeList } from './attribute-list.js';
import { carryDescendants } from './descendants.js';
import { keyRefusal } from './key-checks.js';
import { PlannedKeys } from './planned-keys.js';
import { unsavedError } from './unsaved.js';

const CHANGED: Cause = { reason: 'changed' };
const NOTHING: never[] = [];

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
  readonly keys: PlannedKeys;
  readonly #draft: Draft;
  readonly #unchanged = new AttributeList();
  #byState: Map<InstanceState, Write> | undefined;

  constructor(draft: Draft) {
    this.keys = new PlannedKeys(draft);
    this.#draft = draft;
  }

  async decide(): Promise<void> {
    const { unit, doomed, cleared } = this.#draft;
    await this.keys.followChanges();
    await carryDescendants(this.#draft, this.keys);
    const { pending, dirty } = unit.changes.unflushed;

    const update = (state: InstanceState): boolean =>
      state.hasRow && !state.doomed && !doomed.has(state) && this.#update(state);
    pending.forEach((state) => {
      if (state.ledgers) this.withLedgers.push(state);
      if (!doomed.has(state)) this.#insert(state);
    });
    dirty.forEach((state) => {
      if (state.ledgers) this.withLedgers.push(state);
      if (!update(state) && !doomed.has(state)) this.unwritten.push(state);
    });
    for (const state of new Set([...cleared.keys(), ...this.keys.followers.keys()]))
      if (!dirty.has(state)) update(state);
    doomed.forEach((state, cause) => {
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

  #before(state: InstanceState): readonly unknown[] {
    const before =
      (this.keys.carried.size > 0 ? this.keys.carried.get(state)?.values : undefined) ??
      state.stored ??
      state.frozenValues();
    const { version } = state.mapper;
    // A version that the program assigned is the one that it expects the row to have.
    return version && state.isChanged(version) ? before.with(version.slot, state.values[version.slot]) : before;
  }

  /** The object's values, with each foreign key taken from its reference. It is `held` itself if they all agree. */
  #after(state: InstanceState, held: readonly unknown[], before: readonly unknown[]): readonly unknown[] {
    const draft = this.#draft;
    let values = this.keys.carried.size > 0 ? this.#carriedAlong(state, held) : held;
    const clearings = draft.cleared.size > 0 ? draft.cleared.get(state) : undefined;
    for (const link of state.mapper.links) {
      const parent = this.keys.savedParent(state, link);
      if (clearings && isCleared(clearings, link)) {
        for (const key of clearedKeys(link)) values = revised(values, held, key, null);
      } else if (parent) {
        if (this.keys.keepsSpelling(state, link)) continue;
        for (let index = 0; index < link.childKeys.length; index++) {
          const key = link.childKeys[index]!;
          const value = this.keys.planned(parent, link.parentKeys[index]!);
          const pending = typeof value === 'object' && value instanceof PendingKey;
          values = revised(values, held, key, pending ? value : coerceKey(key, value));
        }
      } else if (state.parentIn(link) && !isViewOnly(link)) {
        if (!state.hasRow && !link.nullable)
          draft.refusal ??= unsavedError(state, keyLabel(link), state.parentIn(link)!);
        for (const key of clearedKeys(link)) values = revised(values, held, key, before[key.slot] ?? null);
        draft.waiting.add(state);
      }
    }
    if (state.parents !== undefined || state.extras?.repointed)
      draft.refusal ??= keyRefusal(state, values, this.keys, clearings);
    return values;
  }

  /** The object's values, with those that the database's own cascade changes and the program has not. */
  #carriedAlong(state: InstanceState, held: readonly unknown[]): readonly unknown[] {
    const carried = this.keys.carried.get(state)?.values;
    let values = held;
    for (const attribute of carried ? state.mapper.columns : []) {
      const isCarried = carried![attribute.slot] !== state.storedValue(attribute) && !state.isChanged(attribute);
      if (isCarried && isKeyPart(state, attribute)) values = revised(values, held, attribute, carried![attribute.slot]);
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
    const baselines = baselinesFor(state, after);
    let changed = this.#unchanged;
    for (const attribute of mapper.columns) {
      const value = atBaseline(attribute, after[attribute.slot], baselines);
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
    if (this.#draft.cleared.size + this.keys.followers.size === 0) return CHANGED;
    const clearing = this.#draft.cleared.get(state)?.[0];
    if (clearing)
      return new Consequence(`${keyLabel(clearing.link)} set to null, since its target is deleted`, clearing.parent);
    const [followed] = this.keys.followers.get(state) ?? NOTHING;
    return followed ? new Consequence(`${keyLabel(followed[0])} follows a changed key`, followed[1]) : CHANGED;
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
