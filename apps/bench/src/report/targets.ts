import { readFileSync } from 'node:fs';
import { ATHANOR_LANES } from '../contenders/entries.js';
import { inDist } from '../paths.js';
import {
  CONFIGURE,
  figure,
  medianOf,
  type Result,
  ratioTo,
  roundTripsOf,
  scalingPairs,
  TYPE_CHECK,
} from './results.js';
import { markdownTable } from './tables.js';

const SPARSE_FLUSH_SPEED_UP = 100;
const MOST_GROWTH = 12;
const MOST_MS: Record<string, number> = { [CONFIGURE]: 200, [TYPE_CHECK]: 10_000 };

interface Target {
  title: string;
  /** Absent if the contender that it is compared with did not run. */
  measured: number | undefined;
  limit: number;
  unit: string;
  atLeast?: boolean;
}

/** By database, and then by workload. */
type Limits = Record<string, Record<string, number> | undefined>;

interface TargetsFile {
  /** The highest ratios of a lane's median to another's: by that lane, and then by the other. */
  ratios: Record<string, Record<string, Limits> | undefined>;
  roundTrips: Limits;
}

function* targetsFor(results: readonly Result[]): Generator<Target> {
  const { ratios, roundTrips }: TargetsFile = JSON.parse(readFileSync(inDist('../targets.json'), 'utf8'));
  const own = results.filter((row) => ATHANOR_LANES.includes(row.contender));
  for (const row of own) {
    const { db, workload, contender } = row;
    const title = `${db} ${workload}`;
    for (const [other, limits] of Object.entries(ratios[contender] ?? {})) {
      const limit = limits[db]?.[workload];
      if (limit)
        yield {
          title: `${title}, ${contender} over ${other}`,
          measured: ratioTo(results, row, other),
          limit,
          unit: '×',
        };
    }
    if (contender !== 'athanor') continue;
    const mostTrips = roundTrips[db]?.[workload];
    if (mostTrips) {
      yield { title: `${title}, round trips`, measured: roundTripsOf(row), limit: mostTrips, unit: '' };
    } else if (workload === 'sparse-flush') {
      const ratio = ratioTo(results, row, 'mikro');
      yield {
        title: `${title}, speed-up over mikro`,
        measured: ratio && 1 / ratio,
        limit: SPARSE_FLUSH_SPEED_UP,
        unit: '×',
        atLeast: true,
      };
    } else if (MOST_MS[workload]) {
      yield { title: workload, measured: medianOf(row), limit: MOST_MS[workload], unit: ' ms' };
    }
  }
  for (const [small, large] of scalingPairs(own)) {
    for (const [key, label] of [
      ['value', 'time'],
      ['memory', 'memory'],
    ] as const) {
      const title = `${small.db} ${small.workload}, growth in ${label} of ${small.contender}`;
      yield { title, measured: medianOf(large, key) / medianOf(small, key), limit: MOST_GROWTH, unit: '×' };
    }
  }
}

function verdict({ measured, limit, atLeast }: Target): string {
  if (measured === undefined) return 'not compared';
  return (atLeast ? measured >= limit : measured <= limit) ? 'met' : '**missed**';
}

function cellsOf({ measured, limit, unit, atLeast }: Target): string[] {
  const shown = measured === undefined ? '–' : unit ? figure(measured) + unit : String(measured);
  return [shown, `${atLeast ? '≥' : '≤'} ${limit}${unit}`];
}

function tally(targets: Target[]): string {
  return `${targets.filter((target) => verdict(target) === 'met').length} of ${targets.length} targets are met.`;
}

/** The targets that bear on the workloads which Athanor ran, and whether each is met. */
export function targetTable(results: readonly Result[]): string {
  const targets = [...targetsFor(results)];
  if (targets.length === 0) return '';
  const rows = targets.map((target) => [target.title, verdict(target), ...cellsOf(target)]);
  return `${markdownTable(['target', 'verdict', 'measured', 'limit'], rows, 2)}\n\n${tally(targets)}`;
}

/** The tally of the targets that were compared, and a table of those that are missed. */
export function missedTargets(results: readonly Result[]): string {
  const targets = [...targetsFor(results)].filter(({ measured }) => measured !== undefined);
  const rows = targets
    .filter((target) => verdict(target) !== 'met')
    .map((target) => [target.title, ...cellsOf(target)]);
  return `${tally(targets)}\n\n${markdownTable(['Missed', 'Measured', 'Limit'], rows, 1)}`.trim();
}
