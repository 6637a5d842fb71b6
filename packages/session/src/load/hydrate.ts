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
} from '@athanor/mapper/internal';
import type { RowReader } from '../sql/row-reader.js';
import type { KeySpace } from '../state/identity-map.js';
import type { LoadContext } from '../unit/load-context.js';
import { announce } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { type Classified, classifyRows } from './polymorphic.js';

/** Turns the rows of one statement into the session's objects. */
class Hydration {
  /** Each object once. They load their relationships together. */
  readonly states: InstanceState[] = [];
  readonly #unit: UnitOfWork;
  readonly #context: LoadContext;
  readonly #time: number;
  /** Rows of one class come in long runs. */
  #maker: { readonly mapper: Mapper; readonly instrumentation: Instrumentation } | undefined;
  #refreshed: InstanceState[] | undefined;
  /** Stale objects that hold a column which the statement did not read. */
  #halfRead: InstanceState[] | undefined;

  constructor(unit: UnitOfWork, context: LoadContext) {
    this.#unit = unit;
    this.#context = context;
    this.#time = unit.tick();
  }

  take(keys: KeySpace, mapper: Mapper, values: unknown[], byCode = false): InstanceState {
    const key = keyIn(mapper.primaryKey, values) ?? nullKey(mapper);
    const existing = keys.get(key);
    if (!existing) return this.#create(keys, mapper, values, key);
    if (existing.siblings === this.states) return existing;
    if (existing.mapper !== mapper && !byCode) throw changedClass(existing, mapper);
    this.#refresh(existing, values);
    return existing;
  }

  #create(keys: KeySpace, mapper: Mapper, values: unknown[], key: IdentityKey): InstanceState {
    if (this.#maker?.mapper !== mapper) this.#maker = { mapper, instrumentation: instrumentationOf(mapper) };
    const state = this.#maker.instrumentation.materialize(values);
    state.enterAsLoaded(this.#unit, this.#time);
    state.markRead(this.#time);
    state.joinSiblings(this.states);
    keys.add(state, key);
    this.states.push(state);
    this.#context.created?.push(state);
    return state;
  }

  #refresh(state: InstanceState, values: readonly unknown[]): void {
    const unit = this.#unit;
    const { version, columns } = state.mapper;
    state.joinSiblings(this.states);
    this.states.push(state);
    const { advance, whole } = this.#context;
    const lacksSome = !whole && values.includes(undefined) && (advance || unit.freshness.isStale(state));
    if (
      lacksSome &&
      columns.some((column) => values[column.slot] === undefined && state.storedValue(column) !== undefined)
    ) {
      this.#halfRead ??= [];
      this.#halfRead.push(state);
      return;
    }
    if (version && !version.type.equals(values[version.slot], state.storedValue(version))) {
      // Taking the new version would let this session overwrite the other writer's change without noticing it.
      if (!(advance || unit.freshness.isStale(state)) || columns.some((attribute) => state.isChanged(attribute))) {
        applyStoredValues(
          state,
          columns.map((attribute) => (state.storedValue(attribute) === undefined ? values[attribute.slot] : undefined)),
        );
        return;
      }
    }
    if (state.suspect) {
      unit.remember(state);
      state.setSuspect(false);
    }
    applyStoredValues(state, values);
    state.markRead(this.#time);
    this.#refreshed ??= [];
    this.#refreshed.push(state);
  }

  finish<Result>(mapper: Mapper, result: Result): MaybePromise<Result> {
    const unit = this.#unit;
    if (mapper.children.length > 0 || mapper.events.has('load') || unit.events.has('load')) {
      for (const state of this.states) if (state.loadedAt === this.#time) announce(unit, state, 'load');
    }
    if (this.#refreshed) for (const state of this.#refreshed) announce(unit, state, 'refresh');
    return this.#halfRead ? unit.reread(this.#halfRead, this.#context.advance === true).then(() => result) : result;
  }
}

function nullKey(mapper: Mapper): never {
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
  const hydration = new Hydration(unit, context);
  const keys = unit.identity.spaceOf(mapper);
  const states = atomically(() =>
    rows.map((row) => {
      if (offset === 0) return hydration.take(keys, mapper, reader.direct ? row : reader.valuesOf(mapper, row, 0));
      return row[offset + reader.keyAt] === null
        ? undefined
        : hydration.take(keys, mapper, reader.valuesOf(mapper, row, offset));
    }),
  );
  return hydration.finish(mapper, states);
}

function takeClassified(
  unit: UnitOfWork,
  reader: RowReader,
  rows: readonly (Classified | undefined)[],
  context: LoadContext,
): MaybePromise<(InstanceState | undefined)[]> {
  const hydration = new Hydration(unit, context);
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
  return hydration.finish(reader.mapper, states);
}
