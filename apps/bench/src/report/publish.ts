// Rewrites the measured parts of the manual, so that no figure is copied by hand.
import { readFileSync, writeFileSync } from 'node:fs';
import { DATABASES } from '../contenders/contender.js';
import { FLOOR, MAIN_LANES } from '../contenders/entries.js';
import { inDist } from '../paths.js';
import { GROUPS } from '../workloads/index.js';
import { DELAY_MS } from '../workloads/requests.js';
import { chart } from './chart.js';
import { comparisonsIn, type Result, ratioTo, requestsIn, roundTripsOf } from './results.js';
import { peerTitle, setting } from './setting.js';
import { comparisonTables, requestTables } from './tables.js';
import { missedTargets } from './targets.js';

/** Replaces what is between `<!-- NAME -->` and `<!-- /NAME -->` for each name. */
function fill(path: string, parts: Record<string, string>): void {
  const file = inDist(`../../../${path}`);
  let text = readFileSync(file, 'utf8');
  for (const [name, part] of Object.entries(parts)) {
    const marked = new RegExp(`(?<=<!-- ${name} -->)[^]*(?=<!-- /${name} -->)`);
    if (!marked.test(text)) throw new Error(`${path} has no place marked <!-- ${name} -->.`);
    text = text.replace(marked, () => `\n\n${part}\n\n`);
  }
  writeFileSync(file, text);
}

function checkComplete(results: readonly Result[]): void {
  const has = (db: string, workload: string, contender: string): boolean =>
    results.some((row) => row.db === db && row.workload === workload && row.contender === contender);
  const missing = DATABASES.flatMap((db) => [
    ...[...GROUPS.comparisons!, ...(db === 'sqlite' ? [] : GROUPS.requests!)]
      .filter((workload) => !has(db, workload, 'athanor'))
      .map((workload) => `${workload} on ${db}`),
    ...MAIN_LANES.filter((lane) => !has(db, 'hydrate', lane)).map((lane) => `${lane} on ${db}`),
  ]);
  if (missing.length > 0) throw new Error(`--publish needs a whole run, and this one lacks ${missing.join(', ')}.`);
}

function headline(results: readonly Result[]): string {
  // `sparse-flush` would flatter: it is what tracking changes is for.
  const timed = comparisonsIn(results).filter(({ unit, workload }) => unit === 'ms' && workload !== 'sparse-flush');
  const ratios = (lane: string, other: string): number[] =>
    timed.flatMap((row) => (row.contender === lane ? (ratioTo(results, row, other) ?? []) : []));
  const range = (list: number[]): string => `${Math.min(...list).toFixed(1)} to ${Math.max(...list).toFixed(1)}`;
  const speedUp = (peer: string): string =>
    `${range(ratios('athanor', peer).map((ratio) => 1 / ratio))} times as fast as ${peerTitle(peer)}`;
  const wins = (lane: string): string => {
    const all = ratios(lane, 'drizzle');
    return `${all.filter((ratio) => ratio < 1).length} of ${all.length}`;
  };
  const trips = (request: string, lane: string): number =>
    roundTripsOf(
      requestsIn(results).find(
        ({ db, workload, contender }) => db === 'postgres' && workload === request && contender === lane,
      )!,
    );
  const against = (request: string): string =>
    `${trips(request, 'athanor')} round trips, against ${trips(request, 'drizzle')} with Drizzle, ${trips(request, 'prisma')} with Prisma and ${trips(request, 'mikro')} with MikroORM`;
  return [
    `On PostgreSQL a checkout takes ${against('checkout')}.`,
    `An order's page takes ${against('page')}.`,
    `On loopback, on four databases, Athanor is ${speedUp('mikro')} and ${speedUp('prisma')}.`,
    `It is faster than ${peerTitle('drizzle')} in ${wins('athanor')} timed cases, and with \`plain()\` in ${wins('athanor-plain')} reads.`,
    `It takes ${range(ratios('athanor', FLOOR))} times as long as the bare driver.`,
  ].join('\n');
}

export function publish(results: readonly Result[]): void {
  checkComplete(results);
  const requests = `Round trips, and the time of one request, with the database ${DELAY_MS} ms away.`;
  fill('docs/performance.md', {
    figures: [setting(results), comparisonTables(results), requests, requestTables(results)].join('\n\n'),
    missed: missedTargets(results),
  });
  fill('README.md', { figures: headline(results) });
  writeFileSync(inDist('../../../docs/performance.svg'), chart(results));
}
