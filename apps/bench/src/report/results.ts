import type { DatabaseKind } from '../contenders/contender.js';
import { FLOOR } from '../contenders/entries.js';
import { GROUPS } from '../workloads/index.js';
import type { Sample } from '../workloads/workload.js';

export const CONFIGURE = 'wide-schema configure';
export const TYPE_CHECK = 'wide-schema type-check';

export interface Result {
  db: DatabaseKind;
  workload: string;
  contender: string;
  /** The index of the workload's size: 1 for the larger of a scaling pair, else 0. */
  size: number;
  unit: string;
  samples: Sample[];
}

export function medianOf({ samples }: Result, key: 'value' | 'memory' = 'value'): number {
  const sorted = samples.map((sample) => sample[key]!).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export const figure = (value: number): string => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

export const distinct = <K extends keyof Result>(rows: readonly Result[], key: K): Result[K][] => [
  ...new Set(rows.map((row) => row[key])),
];

export const comparisonsIn = (results: readonly Result[]): Result[] =>
  results.filter((row) => GROUPS.comparisons!.includes(row.workload));

export const requestsIn = (results: readonly Result[]): Result[] =>
  results.filter((row) => GROUPS.requests!.includes(row.workload));

/** The least, since a stalled process can only make statements that were sent together look like a chain. */
export const roundTripsOf = ({ samples }: Result): number =>
  Math.round(Math.min(...samples.map((sample) => sample.roundTrips!)));

export const TITLES: Record<DatabaseKind, string> = {
  sqlite: 'SQLite',
  postgres: 'PostgreSQL',
  mariadb: 'MariaDB',
  mysql: 'MySQL',
};

/** A median over that of another contender on the same workload, if that one ran. */
export function ratioTo(results: readonly Result[], row: Result, contender: string = FLOOR): number | undefined {
  const other = results.find((r) => r.db === row.db && r.workload === row.workload && r.contender === contender);
  return other && medianOf(row) / medianOf(other);
}

/** Each scaling measurement, at its smaller and its larger size. The runner records the two side by side. */
export const scalingPairs = (results: readonly Result[]): [Result, Result][] =>
  results.flatMap((row, i): [Result, Result][] => (row.size === 1 ? [[results[i - 1]!, row]] : []));
