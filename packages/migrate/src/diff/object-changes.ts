import type { SchemaChange, TableDescription } from '@athanor/core';
import { type KnownObject, mentionsIn, needsOf, orderObjects } from '@athanor/core/internal';
import { MigrationError } from '../errors.js';
import { isRebuild } from '../migration.js';
import type { DiffContext } from './context.js';
import { labelOf } from './names.js';
import type { ObjectPair } from './pair-objects.js';

/** One change of an SQL object. */
export interface ObjectChange {
  readonly summary: string;
  readonly steps: readonly string[];
  readonly needsConsent: boolean;
  readonly warning?: string | undefined;
}

/** The changes of SQL objects, by when they run. Tables are made of foundations, and the other objects rest on tables. */
export interface ObjectPlan {
  readonly dropResting: readonly ObjectChange[];
  readonly createFoundations: readonly ObjectChange[];
  readonly createResting: readonly ObjectChange[];
  readonly dropFoundations: readonly ObjectChange[];
}

/** What happens to the tables meanwhile. */
export interface Surroundings {
  readonly changes: readonly SchemaChange[];
  readonly before: readonly TableDescription[];
  readonly after: readonly TableDescription[];
  readonly defaultSchema: string;
  readonly reverting: boolean;
}

/** The kinds that hold something which their SQL does not bring back. */
const HOLDING = ['table', 'foreign table', 'sequence', 'schema'];
/** The kinds that are made again when something that they mention is. */
const FOLLOWING = ['view', 'materialized view', 'trigger', 'policy', 'rule', 'aggregate', 'index'];

const kindOf = ({ head }: KnownObject): string => head?.kind ?? 'object';

/** The statements that change an object while what rests on it stays, if there are any. */
function inPlace({ from, to }: ObjectPair, reverting: boolean, { ddl }: DiffContext): readonly string[] | undefined {
  if (!from || !to) return undefined;
  if (to.replace && to.replace !== to.create) return to.replace;
  const [old, next] = [from, to].map(({ head }) =>
    JSON.stringify([head?.kind, head?.name, head?.parameters?.length]).toLowerCase(),
  );
  if (old !== next) return undefined;
  const altered = ddl.alterObject(from.create, to.create);
  if (altered) return ddl.createObject(altered, to.head);
  // `or replace` would make an overload of a routine with other parameters, and cannot take columns from a view.
  const replaces =
    from.head?.parameters?.join() === to.head?.parameters?.join() && !(reverting && kindOf(to) === 'view');
  return replaces ? to.replace : undefined;
}

/** Whether an object stops a change of a type, and is not one that the dialect's rebuild makes again by itself. */
function isInTheWay(
  object: KnownObject,
  { changes, defaultSchema }: Surroundings,
  { alteration, ddl }: DiffContext,
): boolean {
  const mentions = mentionsIn(object.create);
  const isStored = kindOf(object) === 'materialized view' || kindOf(object) === 'rule';
  const reads = (table: { readonly name: string }, name: string): boolean =>
    isStored && mentions(table, defaultSchema) && mentions({ name }, defaultSchema);
  return changes.some((change) => {
    if (change.kind === 'alterColumn')
      return change.from.sqlType !== change.to.sqlType && reads(change.table, change.to.name);
    if (change.kind !== 'alterEnum' || !alteration.steps(change, ddl).some(isRebuild)) return false;
    const takesIt = object.head?.parameters !== undefined && mentions(change.to, defaultSchema);
    return takesIt || change.uses.some(({ table, column }) => reads(table, column.name));
  });
}

/** A type or a collation cannot be dropped and created again under a column that has it. */
function checkUnused(object: KnownObject, { before, after, defaultSchema }: Surroundings): void {
  const { head } = object;
  if (!head || !['domain', 'type', 'collation'].includes(head.kind)) return;
  const userIn = (tables: readonly TableDescription[]): string | undefined =>
    tables
      .filter(({ kind }) => kind === 'table')
      .flatMap((table) => table.columns.map((column) => ({ table, column })))
      .filter(({ column }) => mentionsIn([column.sqlType, column.collation ?? ''])(head, defaultSchema))
      .map(({ table, column }) => `${labelOf(table)}.${column.name}`)[0];
  const user = userIn(before) && userIn(after);
  if (!user) return;
  throw new MigrationError(
    'OBJECT_IN_USE',
    `The ${head.kind} ${object.name} cannot be changed so while ${user} has it. Give the new form another name in its SQL and in the columns, or give it the option replace.`,
  );
}

/** Plans the way from each object as it is to what it is to be. */
export function planObjects(pairs: readonly ObjectPair[], around: Surroundings, context: DiffContext): ObjectPlan {
  const { defaultSchema, reverting } = around;
  const replacing = new Map(
    pairs.map((pair) => [pair, pair.from === pair.to ? [] : inPlace(pair, reverting, context)]),
  );
  const dropped = new Set(
    pairs.filter((pair) => pair.from && (!replacing.get(pair) || isInTheWay(pair.from, around, context))),
  );
  const followers = pairs.filter(({ from }) => from && FOLLOWING.includes(kindOf(from)));
  const needs = new Map(dropped.size > 0 ? followers.map((pair) => [pair, needsOf(pair.from!, defaultSchema)]) : []);
  for (const { from } of dropped) for (const [pair, isNeeded] of needs) if (isNeeded(from!)) dropped.add(pair);
  const made = pairs.filter((pair) => pair.to && (pair.from !== pair.to || dropped.has(pair)));

  const drop = (object: KnownObject): ObjectChange => {
    const { to } = pairs.find(({ from }) => from === object)!;
    const label = `${kindOf(object)} ${object.name}`;
    const allowed = context.answers.drops(object.name);
    return {
      summary: `drop ${label}${to ? ', to create it again' : ''}`,
      steps: object.drop,
      needsConsent: HOLDING.includes(kindOf(object)) && !allowed,
      warning:
        to && /view|aggregate|function|procedure/.test(kindOf(object))
          ? `The ${label} is made again, without any grants that it has.`
          : undefined,
    };
  };
  const create = (object: KnownObject): ObjectChange => {
    const pair = pairs.find(({ to }) => to === object)!;
    const replacement = dropped.has(pair) ? undefined : replacing.get(pair);
    return {
      summary: `${replacement ? 'replace' : 'create'} ${kindOf(object)} ${object.name}`,
      steps: replacement ?? context.ddl.createObject(object.create, object.head),
      needsConsent: false,
    };
  };
  const going = orderObjects(
    pairs.filter((pair) => dropped.has(pair)).map(({ from }) => from!),
    around.before,
    defaultSchema,
  );
  const coming = orderObjects(
    made.map(({ to }) => to!),
    around.after,
    defaultSchema,
  );
  const comesBack = (object: KnownObject): boolean =>
    made.some(({ from, to }) => from === object && to!.head?.name === object.head?.name);
  const foundations = going.early.toReversed();
  if (!reverting) for (const object of foundations.filter(comesBack)) checkUnused(object, around);
  return {
    dropResting: going.late.toReversed().map(drop),
    createFoundations: [...foundations.filter(comesBack).map(drop), ...coming.early.map(create)],
    createResting: coming.late.map(create),
    dropFoundations: foundations.filter((object) => !comesBack(object)).map(drop),
  };
}
