import { Pipeline } from '@athanor/core/internal';
import type { Mapper } from '@athanor/mapper';
import type { Reader } from '../state/connection-lease.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** A load that needs nothing from those beside it. */
export interface Load {
  /** The class whose rows it reads. Without one it may do anything, and so runs alone. */
  readonly target: Mapper | undefined;
  run(): Promise<unknown>;
}

/** Runs loads in order. Where the driver can, their first statements travel together. */
export async function together(unit: UnitOfWork, loads: readonly Load[]): Promise<void> {
  const groups = unit.lease.pipelines ? groupsOf(loads) : loads.map((load) => [load]);
  for (const group of groups) await (group.length > 1 ? pipelined(unit, group) : group[0]!.run());
}

/** A second load of the same class goes in the next group, since the first may bring what it would ask for. */
function groupsOf(loads: readonly Load[]): Load[][] {
  const groups: Load[][] = [];
  for (const load of loads) {
    const isApart = ({ target }: Load): boolean => !target || !load.target || target.root === load.target.root;
    if (groups.at(-1)?.some(isApart) === false) groups.at(-1)!.push(load);
    else groups.push([load]);
  }
  return groups;
}

/** Each load gets its rows only when the one before it has finished, so that no two work on the session at once. */
async function pipelined(unit: UnitOfWork, loads: readonly Load[]): Promise<void> {
  const pipeline = new Pipeline();
  let finished: Promise<unknown> = Promise.resolve();
  for (const load of loads) {
    const earlier = finished;
    const detour = (reader: Reader): Reader => ({
      dialect: reader.dialect,
      batches: (statement, options) => reader.batches(statement, options),
      run: (statement, options) => after(earlier, reader.run(statement, { ...options, pipeline })),
    });
    finished = after(
      earlier,
      unit.lease.through(detour, async () => load.run()),
    );
  }
  await finished;
}

/** Settles when both have, with the first error or else the later one's value. */
async function after<T>(earlier: Promise<unknown>, later: T | Promise<T>): Promise<T> {
  await Promise.allSettled([earlier, later]);
  await earlier;
  return later;
}
