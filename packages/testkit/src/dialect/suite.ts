import assert from 'node:assert/strict';
import {
  type Capability,
  createEngine,
  type Dialect,
  type Engine,
  type Table,
  UnsupportedFeatureError,
} from '@athanor/core';
import type { DialectCheck } from './check.js';
import { batchChecks } from './checks/batches.js';
import { cornerChecks } from './checks/corners.js';
import { dateChecks } from './checks/dates.js';
import { driverChecks } from './checks/driver.js';
import { expressionChecks } from './checks/expressions.js';
import { filterChecks } from './checks/filters.js';
import { queryChecks } from './checks/queries.js';
import { schemaChecks } from './checks/schema.js';
import { transactionChecks } from './checks/transactions.js';
import { valueChecks } from './checks/values.js';
import { writeChecks } from './checks/writes.js';

/** The functions of a test runner, such as Vitest's. */
export interface TestRunner {
  describe(name: string, body: () => void): unknown;
  it(name: string, body: (test: { skip(): unknown }) => Promise<void>): unknown;
  afterAll(body: () => Promise<void>): unknown;
}

/** The checks of the dialect suite, by topic. */
export const dialectChecks: Readonly<Record<string, readonly DialectCheck[]>> = {
  values: valueChecks,
  expressions: expressionChecks,
  dates: dateChecks,
  queries: queryChecks,
  filters: filterChecks,
  writes: writeChecks,
  'batch writes': batchChecks,
  corners: cornerChecks,
  schema: schemaChecks,
  transactions: transactionChecks,
  driver: driverChecks,
};

/** Runs one check, and drops the tables that it made. Resolves to false if it does not apply to the dialect. */
export async function runDialectCheck(engine: Engine, { needs, orRefuses, run }: DialectCheck): Promise<boolean> {
  await engine.ready();
  const { capabilities } = engine.dialect;
  const has = (name: Capability): boolean => capabilities[name] ?? name === 'sqlFunctions';
  if (needs && !has(needs)) return false;
  const created: Table[] = [];
  const create = (...tables: Table[]): Promise<void> => {
    created.push(...tables);
    return engine.createAll(tables);
  };
  try {
    const running = run({ engine, create });
    await (orRefuses && !has(orRefuses) ? assert.rejects(running, UnsupportedFeatureError) : running);
  } finally {
    await engine.dropAll(new Map(created.map((table) => [`${table.schema}.${table.name}`, table])).values());
  }
  return true;
}

/** Declares the conformance suite for a dialect. `open` is called once, and must reach a database with no `tk_` tables. */
export function dialectSuite({ describe, it, afterAll }: TestRunner, open: () => Dialect | Promise<Dialect>): void {
  describe('dialect conformance', () => {
    let engine: Promise<Engine> | undefined;
    afterAll(async () => (await engine)?.close());
    for (const [topic, checks] of Object.entries(dialectChecks)) {
      describe(topic, () => {
        for (const check of checks) {
          const capability = check.needs ?? check.orRefuses;
          it(capability ? `${check.name} [${capability}]` : check.name, async (test) => {
            engine ??= Promise.resolve(open()).then((dialect) => createEngine({ dialect }));
            if (!(await runDialectCheck(await engine, check))) test.skip();
          });
        }
      });
    }
  });
}
