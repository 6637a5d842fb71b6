import type { MaybePromise } from '@athanor/core';
import { AthanorError } from '@athanor/events';
import type { Mapper } from '@athanor/mapper';
import {
  applyStoredValues,
  atomically,
  fillMembers,
  type IdentityKey,
  type InstanceState,
  type Instrumentation,
  instrumentationOf,
  keyIn,
  noticeValueEdits,
  parentOf,
  relink,
} from '@athanor/mapper/internal';
import { mappersOf } from '../base/grouping.js';
import { hasCriteria } from '../sql/criteria.js';
import type { RowReader } from '../sql/row-reader.js';
import type { Read } from '../state/freshness.js';
import type { KeySpace } from '../state/identity-map.js';
import type { LoadContext } from '../unit/load-context.js';
import { announce } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { takeDerived } from './derived.js';
import { type Classified, classifyRows } from './polymorphic.js';

/** Turns the rows of one statement into the session's objects. */
class Hydration {
  readonly #unit: UnitOfWork;
  readonly #context: LoadContext;
  readonly #read: Read;
  readonly #time: number;
  /** Each object once. They load their relationships together. */
  readonly #siblings: (InstanceState | undefined)[] = [];
  /** One row is no reason to take an object away from those that it came with. */
  readonly #regroups: boolean;
  readonly #tracksLocks: boolean;
  /** Rows of one class come in long runs. */
  #maker: { readonly mapper: Mapper; readonly instrumentation: Instrumentation } | undefined;
  #refreshed: InstanceState[] | undefined;
  /** The objects that their rows could not bring up to date, and that are read again. */
  #unsettled: InstanceState[] | undefined;

  constructor(unit: UnitOfWork, context: LoadContext, rowCount: number) {
    this.#unit = unit;
    this.#context = context;
    this.#read = context.read ?? unit.freshness.begin(context.lock ? 'locked' : unit.lease.source);
    this.#time = unit.tick();
    this.#regroups = rowCount > 1;
    this.#tracksLocks = unit.freshness.hasAnchored && unit.lease.source === 'snapshot';
  }

  take(keys: KeySpace, mapper: Mapper, values: unknown[], byCode = false): InstanceState {
    const key = keyIn(mapper.primaryKey, values) ?? nullKey(mapper);
    if (this.#tracksLocks) return this.#takeUnderSnapshot(keys, mapper, values, key, byCode);
    const existing = keys.get(key);
    return existing ? this.#takeFor(existing, mapper, values, byCode) : this.#create(keys, mapper, values, key);
  }

  /** A lock outlasts the object that it was taken for, so it is remembered by key. */
  #takeUnderSnapshot(
    keys: KeySpace,
    mapper: Mapper,
    values: unknown[],
    key: IdentityKey,
    byCode: boolean,
  ): InstanceState {
    const { freshness } = this.#unit;
    const isLocking = this.#read.source === 'locked';
    if (isLocking) freshness.noteLockedRow(mapper, key);
    const existing = keys.get(key);
    const state = existing ?? this.#create(keys, mapper, values, key);
    if (!isLocking && !freshness.isLocked(state) && freshness.hasLockedRow(mapper, key)) {
      state.markLocked(this.#time);
      if (!existing) this.#readAgain(state);
    }
    return existing ? this.#takeFor(existing, mapper, values, byCode) : state;
  }

  #takeFor(existing: InstanceState, mapper: Mapper, values: unknown[], byCode: boolean): InstanceState {
    if (existing.siblings === this.#siblings) return existing;
    if (existing.mapper !== mapper && !byCode) throw changedClass(existing, mapper);
    if (this.#regroups) existing.joinSiblings(this.#siblings);
    this.#meet(existing, values);
    return existing;
  }

  #create(keys: KeySpace, mapper: Mapper, values: unknown[], key: IdentityKey): InstanceState {
    if (this.#maker?.mapper !== mapper) this.#maker = { mapper, instrumentation: instrumentationOf(mapper) };
    const state = this.#maker.instrumentation.materialize(values);
    state.enterAsLoaded(this.#unit, this.#time);
    this.#unit.freshness.noteTaken(state, this.#read);
    state.joinSiblings(this.#siblings);
    keys.add(state, key);
    this.#context.created?.add(state);
    if (this.#context.forPlanner && hasCriteria(this.#unit)) state.setConcealed('unasked');
    return state;
  }

  /** Does what the verdict on a row says to the object that the session has for it. */
  #meet(state: InstanceState, values: readonly unknown[]): void {
    const { freshness } = this.#unit;
    const { advance = false, whole, lock } = this.#context;
    if (!whole && !this.#context.forPlanner) state.setConcealed(undefined);
    if (lock) state.markLocked(this.#read.startedAt);
    const verdict = freshness.judge(state, values, this.#read, advance);
    const mustBeWhole = !whole && (advance || lock !== undefined || freshness.isStale(state) || state.fromReplica);
    if (verdict === 'older') {
      // The columns that the object lacks must be as new as the rest, where they can be.
      if (whole) fillIn(state, values);
      else if (bringsMore(state, values)) this.#readAgain(state);
    } else if (verdict === 'doubtful' && !agrees(state, values)) this.#readAgain(state);
    else if (mustBeWhole && holdsMore(state, values)) this.#readAgain(state);
    else if (verdict === 'conflict') this.#keep(state, values);
    else this.#overwrite(state, values);
  }

  #readAgain(state: InstanceState): void {
    this.#unsettled ??= [];
    this.#unsettled.push(state);
  }

  #keep(state: InstanceState, values: readonly unknown[]): void {
    this.#unit.freshness.noteConflict(state);
    fillIn(state, values);
    if (this.#unit.holdsDerived) takeDerived(state, values);
    if (this.#context.excluded) return;
    // A collection that was loaded from the rows may lack it, and it does not join the one that its row names.
    for (const link of state.mapper.links) {
      const moved = keyIn(link.childKeys, values) !== keyIn(link.childKeys, state.storedValues);
      const parent = moved ? parentOf(state, link) : undefined;
      if (parent) relink(state, link, parent, parent);
    }
  }

  #overwrite(state: InstanceState, values: readonly unknown[]): void {
    const unit = this.#unit;
    if (state.suspect) {
      unit.remember(state);
      state.setSuspect(false);
    }
    applyStoredValues(state, values);
    unit.freshness.noteTaken(state, this.#read);
    this.#refreshed ??= [];
    this.#refreshed.push(state);
  }

  finish(reader: RowReader, result: (InstanceState | undefined)[]): MaybePromise<(InstanceState | undefined)[]> {
    const unit = this.#unit;
    const { mapper } = reader;
    if (reader.derived.length > 0) this.#noteComputed(reader, result);
    if (unit.undo.nested) for (const state of this.#created()) unit.undo.noteLoaded(state);
    if (mapper.children.length > 0 || mapper.events.has('load') || unit.events.has('load')) {
      for (const state of this.#created()) announce(unit, state, 'load');
    }
    if (this.#refreshed) for (const state of this.#refreshed) announce(unit, state, 'refresh');
    const unsettled = this.#unsettled;
    if (!unsettled) return result;
    const { advance, lock, excluded } = this.#context;
    const columns = [...mappersOf(unsettled)].flatMap((own) => own.columns.filter((each) => reader.wants(own, each)));
    return unit.reread(unsettled, columns, advance === true || lock !== undefined, excluded).then(() => result);
  }

  #noteComputed({ derived }: RowReader, states: readonly (InstanceState | undefined)[]): void {
    const { computed } = this.#context;
    this.#unit.holdsDerived = true;
    for (const state of new Set(states)) if (state) computed?.set(state, [...(computed.get(state) ?? []), ...derived]);
  }

  #created(): InstanceState[] {
    return this.#siblings.filter((state): state is InstanceState => state?.loadedAt === this.#time);
  }
}

/** Whether a row has a column that the object has not loaded. */
function bringsMore(state: InstanceState, values: readonly unknown[]): boolean {
  return state.mapper.columns.some(({ slot }) => values[slot] !== undefined && state.storedValues[slot] === undefined);
}

/** Whether the object has loaded a column that the row lacks. */
function holdsMore(state: InstanceState, values: readonly unknown[]): boolean {
  if (!values.includes(undefined)) return false;
  return state.mapper.columns.some(({ slot }) => values[slot] === undefined && state.storedValues[slot] !== undefined);
}

/** Whether the object already has all that a row says. */
function agrees(state: InstanceState, values: readonly unknown[]): boolean {
  noticeValueEdits(state);
  const { storedValues } = state;
  return state.mapper.columns.every(
    ({ slot, type }) => values[slot] === undefined || type.equals(storedValues[slot], values[slot]),
  );
}

/** Gives an object only the columns that it has not loaded. */
function fillIn(state: InstanceState, values: readonly unknown[]): void {
  const { storedValues } = state;
  applyStoredValues(
    state,
    state.mapper.columns.map(({ slot }) => (storedValues[slot] === undefined ? values[slot] : undefined)),
  );
}

export function nullKey(mapper: Mapper): never {
  throw new AthanorError(
    'NULL_KEY',
    `A row of ${mapper.name} has no primary key, so it cannot be told from others. Mend the row.`,
  );
}

function changedClass(existing: InstanceState, mapper: Mapper): AthanorError {
  return new AthanorError(
    'CLASS_CHANGED',
    `The session holds ${existing.label}, but its row now loads as a ${mapper.name}. Expunge the object, or use a new session.`,
  );
}

/**
 * The object of each row: one that the session holds, refreshed, or a new one. With an `offset`, the columns are
 * those of an outer join, and a row that has none gives undefined.
 */
export function hydrate(
  unit: UnitOfWork,
  reader: RowReader,
  rows: readonly unknown[][],
  context: LoadContext,
  offset = 0,
): MaybePromise<(InstanceState | undefined)[]> {
  const { mapper } = reader;
  if (mapper.root.children.length > 0)
    return classifyRows(unit, reader, rows, offset, context).then((found) =>
      takeClassified(unit, reader, found, context),
    );
  const hydration = new Hydration(unit, context, rows.length);
  const keys = unit.identity.spaceOf(mapper);
  const states = atomically(() =>
    rows.map((row) => {
      if (offset === 0) return hydration.take(keys, mapper, reader.direct ? row : reader.valuesOf(mapper, row, 0));
      return row[offset + reader.keyAt] === null
        ? undefined
        : hydration.take(keys, mapper, reader.valuesOf(mapper, row, offset));
    }),
  );
  return hydration.finish(reader, states);
}

function takeClassified(
  unit: UnitOfWork,
  reader: RowReader,
  rows: readonly (Classified | undefined)[],
  context: LoadContext,
): MaybePromise<(InstanceState | undefined)[]> {
  const hydration = new Hydration(unit, context, rows.length);
  const states = atomically(() =>
    rows.map((row) => {
      if (!row) return undefined;
      const state = hydration.take(unit.identity.spaceOf(row.mapper), row.mapper, row.values, reader.classifiedByCode);
      for (const [relationship, members, hidden] of row.related ?? []) {
        if (relationship.role === 'members')
          fillMembers(state, relationship, members, hidden ? 'visible' : 'whole', unit.freshness.now);
      }
      return state;
    }),
  );
  return hydration.finish(reader, states);
}
