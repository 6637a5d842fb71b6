// ATHANOR_DIFFERENTIAL=50000 makes a long run, and ATHANOR_DIFFERENTIAL=7-8 runs the seed 7 alone.
import { createEngine, InvalidValueError, insert, StatementError } from '@athanor/core';
import { mysqlPlugin } from '@athanor/mysql';
import { postgresPlugin } from '@athanor/postgres';
import { handleDriver, sqliteDialect, sqlitePlugin } from '@athanor/sqlite';
import { createScratchDatabase, databasesOf, isAvailable } from '@athanor/test-databases';
import Database from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { describeDifference, kindOfDifference, outcomeOf, verdictOn } from './outcomes.js';
import { ROWS, sample } from './sample-table.js';
import { caseFor } from './statements.js';

const [end, first = 0] = (process.env.ATHANOR_DIFFERENTIAL ?? '1200').split('-').map(Number).reverse();
const WITHOUT_FUNCTIONS = 'sqlite without functions';
const databases = [...databasesOf().filter(isAvailable), WITHOUT_FUNCTIONS];

async function connectTo(database) {
  if (database === WITHOUT_FUNCTIONS)
    return createEngine({ dialect: sqliteDialect(handleDriver(new Database(':memory:'))) });
  const scratch = await createScratchDatabase(database);
  onTestFinished(() => scratch.drop());
  return createEngine({ url: scratch.url, plugins: [sqlitePlugin(), postgresPlugin(), mysqlPlugin()] });
}

async function open(database) {
  const engine = await connectTo(database);
  onTestFinished(() => engine.close());
  await engine.createAll([sample]);
  await engine.execute(insert(sample).values(ROWS));
  return engine;
}

function built(seed) {
  try {
    return caseFor(seed);
  } catch (error) {
    if (error instanceof StatementError || error instanceof InvalidValueError) return undefined;
    throw error;
  }
}

function sqlOf({ write, read }, engine) {
  try {
    const { sql, params } = (write ?? read).toSQL(engine);
    return `${sql.replace(/"sample"\.|"/g, '').slice(0, 1500)} -- ${params.slice(0, 12).map((value) => String(value).slice(0, 30))}`;
  } catch (error) {
    return error.message;
  }
}

it('gives the same rows on every database, or refuses', { timeout: 60_000 + end * 100 }, async () => {
  const engines = await Promise.all(databases.map(open));
  const differences = [];
  let same = 0;
  for (let seed = first; seed < end; seed++) {
    const statements = built(seed);
    if (!statements) continue;
    const outcomes = await Promise.all(engines.map((engine) => outcomeOf(engine, statements)));
    const verdict = verdictOn(outcomes, statements);
    if (verdict === 'same' && outcomes.slice(0, -1).every(({ rows }) => rows)) same++;
    if (verdict !== 'different') continue;
    const heading = `seed ${seed}, ${statements.position}: ${sqlOf(statements, engines[1])}`;
    differences.push({
      kind: kindOfDifference(outcomes, statements),
      report: [heading, ...describeDifference(outcomes, databases)].join('\n  '),
    });
  }
  const longestFirst = differences.sort((a, b) => b.report.length - a.report.length);
  const shortestOfEachKind = new Map(longestFirst.map(({ kind, report }) => [kind, report]));
  expect(differences.length, `\n${[...shortestOfEachKind.values()].reverse().join('\n')}\n`).toBe(0);
  // Refusals and stated differences must stay the exception.
  expect(same).toBeGreaterThan(0.7 * (end - first));
});
