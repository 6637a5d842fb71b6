import type { Mapper } from '@athanor/mapper';
import type { InstanceState } from '@athanor/mapper/internal';
import { rowKeysOf } from '../../base/row-keys.js';
import type { Write } from '../draft/write.js';
import type { Carried } from '../rows/planned-keys.js';
import { breakCycles } from './cycles.js';
import { addDependencies } from './dependencies.js';
import { orderTables } from './table-order.js';

type Tables = Map<Mapper, Partial<Record<Write['kind'], Write[]>>>;

/** The writes by hierarchy and kind, each in its order. It notes their classes in `mappers`. */
function byTable(writes: readonly Write[], mappers: Set<Mapper>): Tables {
  const tables: Tables = new Map();
  let previous: Write | undefined;
  let batch: Write[];
  writes.forEach((write) => {
    const { mapper, kind } = write;
    if (mapper !== previous?.mapper || kind !== previous.kind) {
      const kinds = tables.get(mapper.space) ?? {};
      tables.set(mapper.space, kinds);
      mappers.add(mapper);
      kinds[kind] ??= [];
      batch = kinds[kind];
    }
    batch.push(write);
    previous = write;
  });
  return tables;
}

/** Whether the order of the tables alone is right for these writes, which is the usual case. */
function isPlain(tables: Tables): boolean {
  let checked: unknown;
  const keepsUniqueValues = ({ attributes, mapper }: Write): boolean => {
    if (attributes === checked) return true;
    checked = attributes;
    return !attributes.some((attribute) => rowKeysOf(mapper).unique.has(attribute));
  };
  return [...tables.values()].every(({ insert, update, delete: deletes }) =>
    deletes ? !insert && !update : (update?.every(keepsUniqueValues) ?? true),
  );
}

/** Updates and deletes go in key order, so that two transactions take their locks in the same order. */
function inLockOrder(batch: Write[]): Write[] {
  const sorted =
    batch[0]!.kind === 'insert' || batch.every((write, at) => at === 0 || compareKeys(batch[at - 1]!, write) <= 0);
  return sorted ? batch : batch.sort(compareKeys);
}

function compareKeys({ state: { key: a } }: Write, { state: { key: b } }: Write): number {
  return a! < b! ? -1 : a! > b! ? 1 : 0;
}

/**
 * Where a write goes: a `stage` is a table's turn, which takes in the writes that its rows wait for.
 * Within it, a `wave` is one batch of its own rows, after those others in order of `depth`.
 */
interface Place {
  stage: number;
  wave: number;
  depth: number;
}

function place(ordered: readonly Write[], rankOf: (write: Write) => number): Map<Write, Place> {
  const places = new Map(ordered.map((write) => [write, { stage: rankOf(write), wave: 0, depth: 0 }]));
  for (const write of ordered.toReversed()) {
    for (const { on } of write.dependencies ?? [])
      places.get(on)!.stage = Math.min(places.get(on)!.stage, places.get(write)!.stage);
  }
  for (const write of ordered) {
    const own = places.get(write)!;
    const inStage = (write.dependencies ?? [])
      .map(({ on }) => [on, places.get(on)!] as const)
      .filter(([, { stage }]) => stage === own.stage);
    for (const [on, other] of inStage) own.wave = Math.max(own.wave, other.wave + (rankOf(on) === own.stage ? 1 : 0));
    if (rankOf(write) === own.stage) own.depth = Number.MAX_SAFE_INTEGER;
    else for (const [, other] of inStage) if (other.wave === own.wave) own.depth = Math.max(own.depth, other.depth + 1);
  }
  return places;
}

/** Ranks a write by its phase, and then by the position of its table. */
function ranking(positions: ReadonlyMap<Mapper, number>): (write: Write) => number {
  const phaseLength = 2 * positions.size;
  const [saving, completing, deleting] = [0, phaseLength, 2 * phaseLength];
  return ({ kind, mapper, auxiliary }) => {
    const position = positions.get(mapper.space)!;
    const childrenFirst = positions.size - position;
    if (kind === 'delete') return deleting + childrenFirst;
    if (auxiliary) return completing + position;
    // Each table has two places: its updates, and then its inserts.
    return saving + 2 * position + (kind === 'insert' ? 1 : 0);
  };
}

/**
 * Sorts writes into batches, each of one kind and one hierarchy: table by table, parents first and deletes last.
 * Rows leave that order only where a key forces them to.
 */
export function orderWrites(given: readonly Write[], carried: ReadonlyMap<InstanceState, Carried>): Write[][] {
  const mappers = new Set<Mapper>();
  const tables = byTable(given, mappers);
  const { positions, circular } = orderTables(mappers);
  const rankOf = ranking(positions);

  if (!circular && isPlain(tables)) {
    const batches = [...tables.values()].flatMap((kinds) => Object.values(kinds));
    return batches.sort((a, b) => rankOf(a[0]!) - rankOf(b[0]!)).map(inLockOrder);
  }

  addDependencies(given, carried);
  const { writes, ordered } = breakCycles(given, rankOf);
  const places = place(ordered, rankOf);
  const batches = new Map<string, { readonly sortKey: readonly number[]; readonly writes: Write[] }>();
  for (const write of writes) {
    const { stage, wave, depth } = places.get(write)!;
    const sortKey = [stage, wave, depth, rankOf(write)];
    const batch = batches.get(sortKey.join()) ?? { sortKey, writes: [] };
    batches.set(sortKey.join(), batch);
    batch.writes.push(write);
  }
  return [...batches.values()]
    .sort((a, b) => a.sortKey.map((part, index) => part - b.sortKey[index]!).find(Boolean) ?? 0)
    .map((batch) => inLockOrder(batch.writes));
}
