import { readFileSync } from 'node:fs';
import { ATHANOR_LANES } from '../contenders/entries.js';
import { inDist } from '../paths.js';
import { CONFIGURE, figure, medianOf, type Result, ratioTo, scalingPairs, TYPE_CHECK } from './results.js';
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

function* targetsFor(results: readonly Result[]): Generator<Target> {
  const overFloor: Record<string, Record<string, number>> = JSON.parse(readFileSync(inDist('../targets.json'), 'utf8'));
  const own = results.filter((row) => ATHANOR_LANES.includes(row.contender));
  for (const row of own) {
    const { db, workload, contender } = row;
    const title = `${db} ${workload}`;
    if (contender === 'athanor-prototype') {
      if (workload !== 'hydrate') continue;
      yield {
        title: `${title}, prototype over drizzle`,
        measured: ratioTo(results, row, 'drizzle'),
        limit: 1,
        unit: '×',
      };
    } else if (workload === 'sparse-flush') {
      const ratio = ratioTo(results, row, 'mikro6');
      yield {
        title: `${title}, speed-up over mikro6`,
        measured: ratio && 1 / ratio,
        limit: SPARSE_FLUSH_SPEED_UP,
        unit: '×',
        atLeast: true,
      };
    } else if (MOST_MS[workload]) {
      yield { title: workload, measured: medianOf(row), limit: MOST_MS[workload], unit: ' ms' };
    } else if (overFloor[db]?.[workload]) {
      yield { title: `${title}, over raw`, measured: ratioTo(results, row), limit: overFloor[db][workload], unit: '×' };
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

/** The targets that bear on the workloads which Athanor ran, and whether each is met. */
export function targetTable(results: readonly Result[]): string {
  const rows = [...targetsFor(results)].map((target) => {
    const { title, measured, limit, unit, atLeast } = target;
    return [
      title,
      verdict(target),
      measured === undefined ? '–' : figure(measured) + unit,
      `${atLeast ? '≥' : '≤'} ${limit}${unit}`,
    ];
  });
  if (rows.length === 0) return '';
  const met = rows.filter((row) => row[1] === 'met').length;
  return `${markdownTable(['target', 'verdict', 'measured', 'limit'], rows, 2)}\n\n${met} of these ${rows.length} targets are met.`;
}
