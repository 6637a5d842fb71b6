import { FLOOR } from '../contenders/entries.js';
import { SIZES } from '../workloads/scaling.js';
import {
  comparisonsIn,
  distinct,
  figure,
  medianOf,
  type Result,
  ratioTo,
  requestsIn,
  roundTripsOf,
  scalingPairs,
  TITLES,
} from './results.js';

/** A Markdown table whose columns after the first `labels` are aligned right. Empty if there are no rows. */
export function markdownTable(head: string[], rows: string[][], labels: number): string {
  if (rows.length === 0) return '';
  return [head, head.map((_, i) => (i < labels ? '---' : '--:')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** One table for each database, with a row for each workload and a column for each contender. */
function tablesOf(results: readonly Result[], cellOf: (row: Result, rivals: Result[]) => string): string[] {
  return distinct(results, 'db').map((db) => {
    const rows = results.filter((row) => row.db === db);
    const contenders = distinct(rows, 'contender');
    const lines = distinct(rows, 'workload').map((workload) => {
      const rivals = rows.filter((row) => row.workload === workload);
      const cells = contenders.map((contender) => {
        const row = rivals.find((rival) => rival.contender === contender);
        return row ? cellOf(row, rivals) : '–';
      });
      return [`\`${workload}\``, ...cells];
    });
    return markdownTable([TITLES[db], ...contenders], lines, 1);
  });
}

/** A cell is a median, with its ratio to the floor. */
export function comparisonTables(results: readonly Result[]): string {
  const tables = tablesOf(comparisonsIn(results), (row, rivals) => {
    const ratio = row.contender === FLOOR ? undefined : ratioTo(rivals, row);
    const mark = rivals.some((rival) => rival.samples.length > row.samples.length) ? '†' : '';
    return `${figure(medianOf(row))}${mark}${ratio ? ` (${ratio.toFixed(2)}×)` : ''}`;
  });
  if (tables.some((table) => table.includes('†'))) tables.push('† marks a slow lane, which took fewer samples.');
  return tables.join('\n\n');
}

/** A cell is the round trips of one request, with its time. */
export const requestTables = (results: readonly Result[]): string =>
  tablesOf(requestsIn(results), (row) => `${roundTripsOf(row)} (${figure(medianOf(row))} ms)`).join('\n\n');

export function scalingTable(results: readonly Result[]): string {
  const growth = (small: number, large: number): string[] => [
    figure(small),
    figure(large),
    `${figure(large / small)}×`,
  ];
  const heads = (unit: string): string[] => [
    ...SIZES.map((books) => `${books.toLocaleString('en')} (${unit})`),
    'growth',
  ];
  return markdownTable(
    ['database', 'workload', 'contender', ...heads('ms'), ...heads('MB')],
    scalingPairs(results).map(([small, large]) => [
      small.db,
      small.workload,
      small.contender,
      ...growth(medianOf(small), medianOf(large)),
      ...growth(medianOf(small, 'memory') / 1e6, medianOf(large, 'memory') / 1e6),
    ]),
    3,
  );
}
