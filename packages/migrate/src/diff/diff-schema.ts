import {
  alterationOf,
  ConfigurationError,
  checkOptions,
  constraintsOf,
  type Engine,
  type Executor,
  type ObjectDescription,
  reflectionOf,
  SchemaError,
  type SchemaStep,
  type SqlObject,
  sortTables,
  type Table,
  type TableDescription,
} from '@athanor/core';
import type { KnownObject } from '@athanor/core/internal';
import type { DescribedTable, MigrationTarget } from '../migration.js';
import { afterRenames } from './apply-renames.js';
import { compareTable, type TableDifference } from './compare-table.js';
import type { DiffContext } from './context.js';
import { Answers, type RenameQuestion, type SchemaDecisions } from './decisions.js';
import { checkCreatable, declaredEnums, describeDeclared } from './describe-table.js';
import { enumChanges } from './enum-changes.js';
import { labelOf, nameOf, samePlace } from './names.js';
import { orderChanges } from './order-changes.js';
import { makes, pairObjects } from './pair-objects.js';
import { pairTables, type TablePair } from './pairing.js';
import { statedIn } from './unstated.js';
import { type SchemaDifference, writePlan } from './write-plan.js';

/** Options of `diffSchema`. */
export interface DiffOptions extends SchemaDecisions {
  /** The `describes` of the last generated migration. */
  readonly previous?: readonly DescribedTable[] | undefined;
  /** Its `objects`. */
  readonly previousObjects?: readonly ObjectDescription[] | undefined;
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
  /** What is so and needs no step, such as a table that cannot roll back. */
  readonly notes: readonly string[];
  /** The steps from the database to the entities. */
  readonly up: readonly SchemaStep[];
  /** The steps back. */
  readonly down: readonly SchemaStep[];
  /** What a migration of these steps records as its `describes`. */
  readonly describes: readonly DescribedTable[];
  /** What it records as its `objects`. */
  readonly objects: readonly ObjectDescription[];
}

/** A new table as it is created. */
function toCreate({ table, declared }: TablePair, { alteration, ddl }: DiffContext): TableDescription {
  checkCreatable(table, ddl);
  const created = alteration.conform?.(declared, undefined, ddl) ?? declared;
  // The database names the key itself, and so avoids the name that a renamed table's key has kept.
  const isNamed = table.primaryKeyConstraint.name !== undefined;
  return created.primaryKey && !isNamed
    ? { ...created, primaryKey: { ...created.primaryKey, name: undefined } }
    : created;
}

function describedTable(
  pair: TablePair,
  table: TableDescription,
  constraints: string[],
  dialect: string,
): DescribedTable {
  const stated = statedIn(pair, dialect);
  return {
    ...(table.schema && { schema: table.schema }),
    name: table.name,
    constraints,
    ...(stated.length > 0 && { stated }),
  };
}

const recordOf = ({ name, create, drop, replace }: KnownObject): ObjectDescription => ({
  name,
  create,
  drop,
  ...(replace && replace !== create && { replace }),
});

async function compareSchema(
  connection: Executor,
  engine: Engine,
  tables: readonly Table[],
  declaredObjects: readonly SqlObject[],
  options: DiffOptions,
): Promise<SchemaDiff> {
  const { dialect } = engine;
  const [reflection, alteration, ddl] = [reflectionOf(dialect), alterationOf(dialect), engine.ddl()];
  const { previous = [], previousObjects = [] } = options;
  const answers = new Answers(options);
  const live: TableDescription[] = [];
  const isObject: DiffContext['isObject'] = (table, item) =>
    objects.some(({ from, to }) => [from, to].some((object) => object && makes(object, table, item)));
  const context: DiffContext = {
    connection,
    ddl,
    lexicon: reflection.lexicon,
    alteration,
    answers,
    previous,
    live,
    isObject,
  };

  const { defaultSchema, enums: liveEnums, tables: own } = await reflection.read(connection, {});
  const enums = dialect.capabilities.nativeEnums ? declaredEnums(tables) : [];
  const describe = (table: Table): TableDescription =>
    describeDeclared(table, ddl, [...enums, ...liveEnums], defaultSchema);
  const declared = sortTables(tables).map((table) => [table, describe(table)] as const);
  const twice = declared.find(([table, a]) => declared.some(([other, b]) => other !== table && samePlace(a, b)));
  if (twice)
    throw new SchemaError(
      `Two different tables are declared as ${labelOf(twice[1])}. Rename one, or share one declaration.`,
    );
  live.push(...own);
  const schemas = new Set([...declared.map(([, table]) => table), ...previous].flatMap(({ schema }) => schema ?? []));
  for (const schema of schemas) live.push(...(await reflection.read(connection, { schema })).tables);
  const objects = await pairObjects(declaredObjects, previousObjects, context);

  const paired = pairTables(declared, live, previous, answers, reflection);
  const staying = live
    .filter((table) => !paired.gone.includes(table))
    .map((table) => [table, afterRenames(table, paired.pairs, dialect)] as const);
  const stayingAs = (pair: TablePair): (typeof staying)[number] | undefined =>
    staying.find(([table]) => table === pair.live);
  for (const pair of paired.pairs) if (pair.live) ddl.existing.set(pair.table, stayingAs(pair)![1]);
  // Only now is it known what a foreign key has to match.
  const pairs = paired.pairs.map((pair) => ({ ...pair, declared: describe(pair.table) }));

  const changed: TableDifference[] = [];
  for (const pair of pairs) if (pair.live) changed.push(await compareTable(pair, ...stayingAs(pair)!, context));
  const fresh = pairs.filter((pair) => !pair.live);
  const created = fresh.map((pair) => toCreate(pair, context));
  // On the way back, a trigger that is an SQL object is created as one.
  const gone = paired.gone.map((table) => ({
    ...table,
    triggers: table.triggers.filter(({ name }) => !objects.some(({ from }) => from?.head?.name === name)),
  }));
  const after = [
    ...staying.map(([table, current]) => changed.find((item) => item.live === table)?.wanted ?? current),
    ...created,
  ];
  const isNew = (schema: string): boolean =>
    created.some((table) => table.schema === schema) && !live.some((table) => table.schema === schema);
  const plan = {
    newSchemas: dialect.capabilities.schemas ? [...schemas].filter(isNew) : [],
    enums: enumChanges(enums, liveEnums, live, after),
    tables: orderChanges({ changed, created, gone, staying }, context),
  };
  const written = writePlan({ ...plan, objects, after, defaultSchema }, context);
  // Until its table is settled, a column's rename cannot be placed.
  if (!answers.questions.some(({ kind }) => kind === 'table')) answers.checkAllUsed();
  return {
    ...written,
    questions: answers.questions,
    leftAlone: changed.flatMap(({ leftAlone }) => leftAlone),
    notes: changed.flatMap(({ notes }) => notes),
    describes: [
      ...changed.map(({ pair, current, described }) => describedTable(pair, current, described, dialect.name)),
      ...created.map((table, i) => describedTable(fresh[i]!, table, constraintsOf(table).map(nameOf), dialect.name)),
    ].sort((a, b) => (labelOf(a) < labelOf(b) ? -1 : 1)),
    objects: objects.flatMap(({ to }) => (to ? [recordOf(to)] : [])),
  };
}

/** Compares declared tables with the database. It changes nothing, though it may make a temporary table for a moment. */
export async function diffSchema(target: MigrationTarget, options: DiffOptions = {}): Promise<SchemaDiff> {
  checkOptions('diffSchema()', options, ['rename', 'drop', 'keep', 'previous', 'previousObjects']);
  const { engine, tables, objects = [] } = target ?? {};
  if (!engine || !tables)
    throw new ConfigurationError('There are no tables to compare. Pass a database, or { engine, tables }.');
  return engine.withConnection((connection) => compareSchema(connection, engine, tables, objects, options), {
    holder: 'a comparison of schemas',
  });
}
