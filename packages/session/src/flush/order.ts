import type { InstanceState, Mapper } from '@athanor/mapper';
import { push } from '../grouping.js';
import { breakCycles } from './cycles.js';
import { addDependencies } from './dependencies.js';
import { rowKeysOf } from './row-keys.js';
import type { Carried } from './row-writes.js';
import { orderTables } from './table-order.js';
import type { Write } from './write.js';

/** Whether the order of the tables alone is right for these writes, which is the usual case. */
function isPlain(writes: readonly Write[], kinds: ReadonlyMap<Mapper, ReadonlySet<Write['kind']>>): boolean {
  for (const present of kinds.values()) if (present.has('delete') && present.size > 1) return false;
  let checked: unknown;
  return writes.every(({ kind, attributes, mapper }) => {
    if (kind !== 'update' || attributes === checked) return true;
    checked = attributes;
    return !attributes.some((attribute) => rowKeysOf(mapper).unique.has(attribute));
  });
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

/**
 * Sorts writes into batches, each of one kind and one hierarchy: table by table, parents first and deletes last.
 * Rows leave that order only where a key forces them to.
 */
export function orderWrites(given: readonly Write[], carried: ReadonlyMap<InstanceState, Carried>): Write[][] {
  const mappers = new Set<Mapper>();
  const kinds = new Map<Mapper, Set<Write['kind']>>();
  // Writes of one class and kind come in long runs.
  const starts: number[] = [];
  given.forEach((write, index) => {
    const previous = index > 0 ? given[index - 1] : undefined;
    if (write.mapper !== previous?.mapper || write.kind !== previous.kind) starts.push(index);
  });
  for (const start of starts) {
    const write = given[start]!;
    mappers.add(write.mapper);
    kinds.set(write.mapper.space, (kinds.get(write.mapper.space) ?? new Set<Write['kind']>()).add(write.kind));
  }
  const { positions, circular } = orderTables(mappers);
  const rankOf = ({ kind, mapper, auxiliary }: Write): number => {
    const position = positions.get(mapper.space)!;
    if (kind === 'delete') return 4 * positions.size - position;
    return auxiliary ? 2 * positions.size + position : 2 * position + (kind === 'insert' ? 1 : 0);
  };

  const batches = new Map<string | number, Write[]>();
  const sortKeys = new Map<string | number, readonly number[]>();
  if (!circular && isPlain(given, kinds)) {
    for (const [index, start] of starts.entries()) {
      const rank = rankOf(given[start]!);
      const batch = batches.get(rank) ?? [];
      batches.set(rank, batch);
      given.slice(start, starts[index + 1]).forEach((write) => void batch.push(write));
    }
  } else {
    addDependencies(given, carried);
    const { writes, ordered } = breakCycles(given, rankOf);
    const places = place(ordered, rankOf);
    for (const write of writes) {
      const { stage, wave, depth } = places.get(write)!;
      const sortKey = [stage, wave, depth, rankOf(write)];
      push(batches, sortKey.join(), write);
      sortKeys.set(sortKey.join(), sortKey);
    }
  }
  const compare = (a: string | number, b: string | number): number => {
    if (typeof a === 'number') return a - (b as number);
    const [left, right] = [sortKeys.get(a)!, sortKeys.get(b)!];
    return left.map((part, index) => part - right[index]!).find(Boolean) ?? 0;
  };
  // Updates and deletes go in key order, so that two transactions take their locks in the same order.
  return [...batches]
    .sort(([a], [b]) => compare(a, b))
    .map(([, batch]) => (batch[0]!.kind === 'insert' ? batch : batch.sort(compareKeys)));
}
