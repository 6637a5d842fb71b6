import type { CollectionSpec } from '@athanor/orm';
import type { TestRunner } from '../dialect/suite.js';
import { declareChecks, type OpenDialect, withTables } from '../orm/harness.js';
import { collectionChecks, prepare } from './checks.js';
import { defineModel } from './model.js';

/** A kind of collection to test. */
export interface CollectionSubject {
  /** A relationship's `collection` option. The members have a unique `name` and a nullable integer `position`. */
  readonly collection: CollectionSpec;
  /** Reads the members through the container's own methods. The default iterates over it. */
  members?(container: unknown): Iterable<unknown>;
}

/** Declares the conformance suite for a kind of collection. `open` is called for each check. */
export function collectionSuite(runner: TestRunner, open: OpenDialect, subject: CollectionSubject): void {
  const { collection, members = (container) => container as Iterable<unknown> } = subject;
  const kind = typeof collection === 'string' ? collection : collection.kind;
  declareChecks(runner, `collection conformance: ${kind}`, collectionChecks, (check) => {
    const model = defineModel(collection);
    return withTables(open, { entities: Object.values(model) }, async (bench) =>
      check(await prepare(bench, model, members)),
    );
  });
}
