import {
  alterationOf,
  ConfigurationError,
  checkOptions,
  constraintsOf,
  type Engine,
  type Executor,
  reflectionOf,
  SchemaError,
  type SchemaStep,
  sortTables,
  type Table,
  type TableDescription,
} from '@athanor/core';
import type { DescribedTable, MigrationTarget } from '../migration.js';
import { afterRenames } from './apply-renames.js';
import { compareTable, type TableDifference } from './compare-table.js';
import type { DiffContext } from './context.js';
import { Answers, type RenameQuestion, type SchemaDecisions } from './decisions.js';
import { checkCreatable, declaredEnums, describeTable } from './describe-table.js';
import { enumChanges } from './enum-changes.js';
import { labelOf, nameOf, samePlace } from './names.js';
import { orderChanges } from './order-changes.js';
import { pairTables } from './pairing.js';
import { summarize, warningsOf } from './summaries.js';
import { invert, writeSteps } from './write-steps.js';

/** Options of `diffSchema`. */
export interface DiffOptions extends SchemaDecisions {
  /** The `describes` of the last generated migration. */
  readonly previous?: readonly DescribedTable[] | undefined;
}

/** One way in which the database differs from the entities. */
export interface SchemaDifference {
  /** Such as `add column artist.country`. */
  readonly summary: string;
  /** Whether it is a drop or a narrowing that the `drop` option does not name. */
  readonly needsConsent: boolean;
}

/** How the database differs from the entities, and the steps from one to the other. */
export interface SchemaDiff {
  /** In the order of their steps. It is empty if the two agree. */
  readonly changes: readonly SchemaDifference[];
  /** Possible renames. While there are any, the steps treat each as a drop and an add, and must not be run. */
  readonly questions: readonly RenameQuestion[];
  /** What a reviewer should know, such as a view that reads a dropped column. */
  readonly warnings: readonly string[];
  /** The columns, constraints and indexes of described tables that are not described, and stay. */
  readonly leftAlone: readonly string[];
  /** The steps from the database to the entities. */
  readonly up: readonly SchemaStep[];
  /** The steps back. */
  readonly down: readonly SchemaStep[];
  /** What a migration of these steps records as its `describes`. */
  readonly describes: readonly DescribedTable[];
}

async function compareSchema(
  connection: Executor,
  engine: Engine,
  tables: readonly Table[],
  options: DiffOptions,
): Promise<SchemaDiff> {
  const { dialect } = engine;
  const [reflection, alteration, ddl] = [reflectionOf(dialect), alterationOf(dialect), engine.ddl()];
  const { previous = [] } = options;
  const answers = new Answers(options);
  const live: TableDescription[] = [];
  const context: DiffContext = { connection, ddl, lexicon: reflection.lexicon, alteration, answers, previous, live };

  const { defaultSchema, enums: liveEnums, tables: own } = await reflection.read(connection, {});
  const enums = dialect.capabilities.nativeEnums ? declaredEnums(tables) : [];
  const declared = sortTables(tables).map(
    (table) => [table, describeTable(table, ddl, [...enums, ...liveEnums], defaultSchema)] as const,
  );
  const twice = declared.find(([table, a]) => declared.some(([other, b]) => other !== table && samePlace(a, b)));
  if (twice)
    throw new SchemaError(
      `Two different tables are declared as ${labelOf(twice[1])}. Rename one, or share one declaration.`,
    );
  live.push(...own);
  const schemas = new Set([...declared.map(([, table]) => table), ...previous].flatMap(({ schema }) => schema ?? []));
  for (const schema of schemas) live.push(...(await reflection.read(connection, { schema })).tables);

  const { pairs, gone } = pairTables(declared, live, previous, answers, reflection);
  const staying = live
    .filter((table) => !gone.includes(table))
    .map((table) => [table, afterRenames(table, pairs, dialect)] as const);
  const changed: TableDifference[] = [];
  const created: TableDescription[] = [];
  for (const pair of pairs) {
    const found = staying.find(([table]) => table === pair.live);
    if (found) changed.push(await compareTable(pair, ...found, context));
    else {
      checkCreatable(pair.table, ddl);
      created.push(alteration.conform?.(pair.declared, undefined, ddl) ?? pair.declared);
    }
  }
  const after = [
    ...staying.map(([table, current]) => changed.find((item) => item.live === table)?.wanted ?? current),
    ...created,
  ];
  const { early, late } = enumChanges(enums, liveEnums, live, after);
  const planned = [...early, ...orderChanges({ changed, created, gone, staying }, context), ...late];
  // Until its table is settled, a column's rename cannot be placed.
  if (!answers.questions.some(({ kind }) => kind === 'table')) answers.checkAllUsed();

  const changes = planned.map(({ change }) => change);
  const newSchemas = [...schemas].filter(
    (schema) =>
      dialect.capabilities.schemas &&
      created.some((table) => table.schema === schema) &&
      !live.some((table) => table.schema === schema),
  );
  const describe = ({ schema, name }: TableDescription, constraints: string[]): DescribedTable => ({
    ...(schema && { schema }),
    name,
    constraints,
  });
  return {
    changes: planned.map(({ change, lossy, allowed }) => ({
      summary: summarize(change),
      needsConsent: lossy === true && !allowed,
    })),
    questions: answers.questions,
    warnings: [...new Set(changes.flatMap((change) => warningsOf(change, live, reflection.lexicon)))],
    leftAlone: changed.flatMap(({ leftAlone }) => leftAlone),
    up: [...newSchemas.map((schema) => ddl.createSchema(schema)), ...writeSteps(changes, context)],
    down: writeSteps(changes.map(invert).reverse(), context),
    describes: [
      ...changed.map(({ current, described }) => describe(current, described)),
      ...created.map((table) => describe(table, constraintsOf(table).map(nameOf))),
    ].sort((a, b) => (labelOf(a) < labelOf(b) ? -1 : 1)),
  };
}

/** Compares declared tables with the database. It changes nothing, though it may make a temporary table for a moment. */
export async function diffSchema(target: MigrationTarget, options: DiffOptions = {}): Promise<SchemaDiff> {
  checkOptions('diffSchema()', options, ['rename', 'drop', 'keep', 'previous']);
  const { engine, tables } = target ?? {};
  if (!engine || !tables)
    throw new ConfigurationError('There are no tables to compare. Pass a database, or { engine, tables }.');
  return engine.withConnection((connection) => compareSchema(connection, engine, tables, options), {
    holder: 'a comparison of schemas',
  });
}
