import type { SchemaStep, TableDescription } from '@athanor/core';
import type { DiffContext, PlannedChange } from './context.js';
import { type ObjectChange, planObjects } from './object-changes.js';
import type { ObjectPair } from './pair-objects.js';
import { summarize, warningsOf } from './summaries.js';
import { invert, writeSteps } from './write-steps.js';

/** One way in which the database differs from the entities. */
export interface SchemaDifference {
  /** Such as `add column artist.country`. */
  readonly summary: string;
  /** Whether it is a drop or a narrowing that the `drop` option does not name. */
  readonly needsConsent: boolean;
}

/** All that is to change. */
export interface Plan {
  readonly newSchemas: readonly string[];
  readonly enums: { readonly early: readonly PlannedChange[]; readonly late: readonly PlannedChange[] };
  readonly tables: readonly PlannedChange[];
  readonly objects: readonly ObjectPair[];
  /** The tables once it is done. */
  readonly after: readonly TableDescription[];
  readonly defaultSchema: string;
}

/** Some changes that follow each other, with their steps. */
interface Stage {
  readonly changes: readonly SchemaDifference[];
  readonly steps: readonly SchemaStep[];
  readonly warnings: readonly string[];
}

const objectStage = (changes: readonly ObjectChange[]): Stage => ({
  changes: changes.map(({ summary, needsConsent }) => ({ summary, needsConsent })),
  steps: changes.flatMap(({ steps }) => steps),
  warnings: changes.flatMap(({ warning }) => warning ?? []),
});

/** Interleaves the changes of enums, tables and SQL objects, in both directions. */
export function writePlan(
  { newSchemas, enums, tables, objects, after, defaultSchema }: Plan,
  context: DiffContext,
): { changes: SchemaDifference[]; warnings: string[]; up: SchemaStep[]; down: SchemaStep[] } {
  const { live, lexicon, ddl } = context;
  const changes = [...enums.early, ...tables, ...enums.late].map(({ change }) => change);
  const tableStage = (planned: readonly PlannedChange[]): Stage => ({
    changes: planned.map(({ change, lossy, allowed }) => ({
      summary: summarize(change),
      needsConsent: lossy === true && !allowed,
    })),
    steps: writeSteps(
      planned.map(({ change }) => change),
      context,
    ),
    warnings: planned.flatMap(({ change }) => warningsOf(change, live, lexicon)),
  });
  const forth = planObjects(objects, { changes, before: live, after, defaultSchema, reverting: false }, context);
  const stages = [
    objectStage(forth.dropResting),
    tableStage(enums.early),
    objectStage(forth.createFoundations),
    tableStage([...tables, ...enums.late]),
    objectStage(forth.createResting),
    objectStage(forth.dropFoundations),
  ];

  const undone = (planned: readonly PlannedChange[]): SchemaStep[] =>
    writeSteps(planned.map(({ change }) => invert(change)).reverse(), context);
  const back = planObjects(
    objects.map(({ from, to }) => ({ from: to, to: from })),
    { changes: changes.map(invert), before: after, after: live, defaultSchema, reverting: true },
    context,
  );
  return {
    changes: stages.flatMap((stage) => stage.changes),
    warnings: [...new Set(stages.flatMap(({ warnings }) => warnings))],
    up: [...newSchemas.map((schema) => ddl.createSchema(schema)), ...stages.flatMap(({ steps }) => steps)],
    down: [
      ...objectStage([...back.dropResting, ...back.createFoundations]).steps,
      ...undone([...tables, ...enums.late]),
      ...objectStage(back.dropFoundations).steps,
      ...undone(enums.early),
      ...objectStage(back.createResting).steps,
    ],
  };
}
