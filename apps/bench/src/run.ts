import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { DatabaseKind } from './contenders/contender.js';
import { ATHANOR_LANES, type Entry, entries } from './contenders/entries.js';
import { compete } from './harness/compete.js';
import { atVenue } from './harness/servers.js';
import { parseOptions } from './options.js';
import { chart } from './report/chart.js';
import { publish } from './report/publish.js';
import { figure, medianOf, type Result } from './report/results.js';
import { setting } from './report/setting.js';
import { comparisonTables, requestTables, scalingTable } from './report/tables.js';
import { targetTable } from './report/targets.js';
import { measureWideSchema } from './wide-schema/measure.js';
import { GROUPS, WIDE_SCHEMA } from './workloads/index.js';

const options = parseOptions(process.argv.slice(2));
const results: Result[] = [];

function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function entrantsFor(db: DatabaseKind, workload: string): Entry[] {
  const wanted = options.contenders ?? (GROUPS.scaling!.includes(workload) ? ATHANOR_LANES : undefined);
  return entries.filter(
    (entry) => entry.db === db && (entry.only?.includes(workload) ?? true) && (wanted?.includes(entry.name) ?? true),
  );
}

function record(title: string, rows: Result[]): void {
  if (rows.length === 0) return;
  console.error(`${title}: ${rows.map((row) => `${row.contender} ${figure(medianOf(row))}`).join(', ')}`);
  results.push(...rows);
  if (options.out) write(options.out, `[\n${results.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`);
}

async function measure(): Promise<void> {
  const onDatabases = options.workloads.filter((name) => name !== WIDE_SCHEMA);
  for (const db of onDatabases.length > 0 ? options.dbs : []) {
    await atVenue(db, async (venue) => {
      for (const name of onDatabases)
        record(`${db} ${name}`, await compete(venue, name, entrantsFor(db, name), options));
    });
  }
  if (options.workloads.includes(WIDE_SCHEMA) && (options.contenders?.includes('athanor') ?? true)) {
    for (const row of measureWideSchema(options.rounds)) record(row.workload, [row]);
  }
}

if (options.from) for (const file of options.from.split(',')) results.push(...JSON.parse(readFileSync(file, 'utf8')));
else await measure();
if (results.length === 0) throw new Error('Nothing ran: none of those contenders enters those workloads.');

const sections = {
  Medians: comparisonTables(results),
  Requests: requestTables(results),
  Scaling: scalingTable(results),
  Targets: targetTable(results),
};
console.log(`\n${setting(results)}`);
for (const [title, body] of Object.entries(sections)) if (body) console.log(`\n## ${title}\n\n${body}`);
if (options.chart) write(options.chart, chart(results));
if (options.publish) publish(results);
