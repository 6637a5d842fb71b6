import type { InstrumentationManager } from '@athanor/orm';
import type { TestRunner } from '../dialect/suite.js';
import { declareChecks, type OpenDialect, withTables } from '../orm/harness.js';
import { managerChecks } from './checks.js';
import { defineModel } from './model.js';

/** Declares the conformance suite for a manager, or the name of one. `open` is called for each check. */
export function managerSuite(runner: TestRunner, open: OpenDialect, manager: string | InstrumentationManager): void {
  const options = { instrumentation: manager };
  const name = typeof manager === 'string' ? manager : manager.name;
  declareChecks(runner, `manager conformance: ${name}`, managerChecks, (check) => {
    const model = defineModel(options);
    return withTables(open, { entities: Object.values(model) }, (bench) => check({ ...bench, ...model, options }));
  });
}
