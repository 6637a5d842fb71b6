import { FLOOR } from '../contenders/entries.js';
import { SIZES } from '../workloads/scaling.js';
import { comparisonsIn, distinct, figure, medianOf, type Result, ratioTo, scalingPairs } from './results.js';

/** A Markdown table whose columns after the first `labels` are aligned right. Empty if there are no rows. */
export function markdownTable(head: string[], rows: string[][], labels: number): string {
  if (rows.length === 0) return '';
  return [head, head.map((_, i) => (i < labels ? '---' : '--:')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

function comparisonTable(db: string, rows: Result[]): string {
  const workloads = distinct(rows, 'workload');
  function cell(contender: string, workload: string): string {
    const rivals = rows.filter((row) => row.workload === workload);
    const row = rivals.find((rival) => rival.contender === contender);
    if (!row) return '–';
    const ratio = contender === FLOOR ? undefined : ratioTo(rows, row);
    const mark = rivals.some((rival) => rival.samples.length > row.samples.length) ? '*' : '';
    return `${figure(medianOf(row))}${mark}${ratio ? ` (${ratio.toFixed(2)}×)` : ''}`;
  }
  return markdownTable(
    [db, ...workloads.map((name) => `${name} (${rows.find((row) => row.workload === name)!.unit})`)],
    distinct(rows, 'contender').map((contender) => [contender, ...workloads.map((name) => cell(contender, name))]),
    1,
  );
}

/** One table for each database. A cell is a median, with its ratio to the floor. */
export function comparisonTables(results: readonly Result[]): string {
  const rows = comparisonsIn(results);
  const tables = distinct(rows, 'db').map((db) =>
    comparisonTable(
      db,
      rows.filter((row) => row.db === db),
    ),
  );
  if (tables.some((table) => table.includes('*'))) tables.push('`*` marks a slow lane, which took fewer samples.');
  return tables.join('\n\n');
}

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
