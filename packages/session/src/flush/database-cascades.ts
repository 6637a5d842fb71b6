import type { ForeignKey, Table } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { type InstanceState, isViewOnly, keyFrom } from '@athanor/mapper/internal';
import { joinsSubclassTable } from '../base/foreign-keys.js';
import { mappersOf, push } from '../base/grouping.js';
import { rowKeysOf } from '../base/row-keys.js';
import { refreshStates } from '../load/reread.js';
import {
  activeKeys,
  carryingKeys,
  classesOn,
  keysBelow,
  type Row,
  rowOf,
  rowsReferringTo,
  SeenRows,
} from '../plan/draft/referring-rows.js';
import type { Write } from '../plan/draft/write.js';
import type { Schedule } from '../plan/schedule.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** Up to this many objects, it costs less to read them all again than to find out which were touched. */
const FEW_OBJECTS = 100;

/** The foreign keys along which a delete may reach rows: those that it starts from, and all below those or `passed`. */
function keysReached(
  unit: UnitOfWork,
  keys: ReadonlyMap<Table, ForeignKey[]>,
  direct: readonly ForeignKey[],
  passed: readonly ForeignKey[],
): Set<ForeignKey> {
  const mappers = unit.db.catalog.mappers();
  // The rows of subclass tables were deleted first, so their own key had nothing to take.
  const isInheritance = (key: ForeignKey): boolean => mappers.some((mapper) => joinsSubclassTable(mapper, key));
  const reached = new Set(direct.filter((key) => !isInheritance(key)));
  const follow = ({ onDelete, table }: ForeignKey): void => {
    if (onDelete === 'cascade') for (const next of keys.get(table) ?? []) reached.add(next);
  };
  passed.forEach(follow);
  reached.forEach(follow);
  return reached;
}

async function rereadAll(unit: UnitOfWork, mappers: readonly Mapper[]): Promise<void> {
  await refreshStates(unit, [...new Set(mappers.flatMap((mapper) => unit.statesOf(mapper)))], { missing: 'deleted' });
}

/** After a bulk delete from these tables. */
export function followBulkCascades(unit: UnitOfWork, tables: readonly Table[]): Promise<void> {
  const keys = activeKeys(unit);
  const direct = tables.flatMap((table) => keys.get(table) ?? []);
  return rereadAll(unit, classesOn(unit, keysReached(unit, keys, direct, [])));
}

/** After a bulk update of these attributes. An object whose own key has changed with them counts as deleted. */
export function followBulkKeyChanges(
  unit: UnitOfWork,
  mapper: Mapper,
  changed: readonly ColumnAttribute[],
): Promise<void> | undefined {
  if (!changed.some((attribute) => rowKeysOf(mapper).unique.has(attribute))) return undefined;
  const columns = changed.map((attribute) => mapper.columnOf(attribute));
  return rereadAll(unit, classesOn(unit, keysBelow(carryingKeys(unit), columns)));
}

/** Brings into line the objects that one flush's deletes reach through the database's cascades, unknown to the planner. */
export class DatabaseCascades {
  readonly #unit: UnitOfWork;
  /** The classes whose objects may be reached. */
  readonly #mappers: readonly Mapper[] = [];
  /** The foreign keys on the way to those, by the table that they point at. */
  readonly #keys = new Map<Table, ForeignKey[]>();
  /** The objects that have been found on the way. Without it, all are read again. */
  #found: Set<InstanceState> | undefined;
  /** How many more rows may be read to find them, before that costs more than reading them all. */
  #budget = 0;

  constructor(unit: UnitOfWork, { rows, draft }: Schedule) {
    this.#unit = unit;
    if (rows.deletes.length === 0) return;
    const keys = activeKeys(unit);
    const unplanned = [...mappersOf(rows.deletes)].flatMap(({ tables, incoming }) => {
      const isPlanned = (key: ForeignKey): boolean =>
        key.onDelete !== 'set default' &&
        incoming.some((link) => link.foreignKey.columns[0] === key.columns[0] && !isViewOnly(link));
      return tables.flatMap(({ table }) => keys.get(table) ?? []).filter((key) => !isPlanned(key));
    });
    const passed = [...draft.leftToDatabase.keys()];
    const reached = keysReached(unit, keys, unplanned, passed);
    this.#mappers = classesOn(unit, reached);
    this.#budget = this.#mappers.reduce((sum, mapper) => sum + unit.identity.count(mapper), 0);
    if (this.#budget <= FEW_OBJECTS) return;
    this.#found = new Set();
    for (const key of new Set([...passed, ...reached])) push(this.#keys, key.targetTable, key);
  }

  /** Whether it reads between one delete and the next. */
  get traces(): boolean {
    return this.#found !== undefined;
  }

  /** Call before these rows are deleted, while the database can still tell what hangs on them. */
  async trace(deletes: readonly Write[]): Promise<void> {
    if (!this.#found) return;
    const seen = new SeenRows();
    let wave = new Map<Table, Row[]>();
    for (const write of deletes) {
      for (const { table } of write.mapper.tables)
        if (seen.add(table, rowOf(write, 'before'))) push(wave, table, rowOf(write, 'before'));
    }
    while (wave.size > 0) {
      const parents = wave;
      wave = new Map();
      for (const [target, rows] of parents) {
        for (const key of this.#keys.get(target) ?? []) {
          const children = await rowsReferringTo(this.#unit, this.#keys, key, rows, this.#budget + 1);
          this.#budget -= children.length;
          if (this.#budget < 0) {
            this.#found = undefined;
            return;
          }
          for (const row of children) {
            this.#noteHeld(key.table, row);
            if (key.onDelete === 'cascade' && seen.add(key.table, row)) push(wave, key.table, row);
          }
        }
      }
    }
  }

  /** Call when the flush has sent all its statements. */
  async follow(): Promise<void> {
    if (!this.#found) return rereadAll(this.#unit, this.#mappers);
    const held = [...this.#found].filter(({ status, tracker }) => status === 'persistent' && tracker === this.#unit);
    await refreshStates(this.#unit, held, { missing: 'deleted' });
  }

  #noteHeld(table: Table, row: Row): void {
    for (const mapper of this.#mappers.filter((candidate) => candidate.table === table)) {
      const { keyColumns, keyAttributes } = mapper.tables.at(-1)!;
      // A table that is joined by another column than the key does not tell which object its row belongs to.
      const byKey = keyAttributes.every((attribute, index) => attribute === mapper.primaryKey[index]);
      const key = keyFrom(keyAttributes, (_, index) => row(keyColumns[index]!));
      const states = byKey && key !== undefined ? [this.#unit.identity.get(mapper, key)] : this.#unit.statesOf(mapper);
      for (const state of states) if (state) this.#found?.add(state);
    }
  }
}
