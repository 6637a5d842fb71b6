// What a query gives: the session's objects or plain ones, with or without annotations.

import { type ExpressionNode, StatementError } from '@athanor/core';
import { keyIn } from '@athanor/mapper/internal';
import { nullKey } from '../load/hydrate.js';
import { hasMisled, type PlannedJoins } from '../load/joined.js';
import { PlainLoad } from '../plain/plain-load.js';
import type { PlainRow } from '../plain/plain-row.js';
import { makerFor, type PlainObject, present, shownColumns } from '../plain/present.js';
import { buildSelect, readerOf } from '../sql/build-select.js';
import { extrasOf, withExtraColumns } from '../sql/extra-columns.js';
import type { QueryState } from '../sql/query-state.js';
import type { RowReader } from '../sql/row-reader.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { type Extras, prepareFor, runQuery, selectEntities } from './run-query.js';

/** The annotations' expressions. In a plain object they stand beside the attributes, and so need names of their own. */
export function annotationsOf({ annotations, plain, mapper, plan, only }: QueryState): ExpressionNode[] {
  if (!annotations) return [];
  const attributes = [
    ...mapper.family().flatMap((member) => shownColumns(member, plan, only)),
    ...plan.nodes.flatMap((node) => node.namedAs ?? node.relationship),
  ];
  const taken = (plain ? attributes.map(({ key }) => key) : ['entity']).find((key) => annotations.has(key));
  if (taken) throw new StatementError(`Each result has a key "${taken}" already. Give the annotation another name.`);
  return [...annotations.values()];
}

/** The result for one object. `values` begin with those of the annotations. */
export function annotated({ annotations, plain }: QueryState, object: object, values: readonly unknown[]): object {
  if (!annotations) return object;
  const result = (plain ? object : { entity: object }) as PlainObject;
  let index = 0;
  for (const name of annotations.keys()) result[name] = values[index++];
  return result;
}

/** The plain objects of a query's own rows, with all that its plan names. */
export async function plainObjects(
  load: PlainLoad,
  query: QueryState,
  reader: RowReader,
  rows: readonly unknown[][],
  extras: Extras,
  joined?: PlannedJoins,
): Promise<object[]> {
  const owners = (await load.take(reader, rows, 0, query.lock)) as PlainRow[];
  if (joined) await load.fillJoined(joined.loads, rows, owners);
  const distinct = joined || extras.columns.length > 0 ? [...new Set(owners)] : owners;
  if (extras.columns.length > 0) extras.values = extrasOf(owners, rows, reader, extras.columns.length);
  await load.apply(distinct, query.plan);
  return present(distinct, query.plan, query.only);
}

async function selectPlain(unit: UnitOfWork, query: QueryState, extras: Extras, wary = false): Promise<object[]> {
  await prepareFor(unit, query);
  const reader = readerOf(query);
  const load = new PlainLoad(unit, query);
  const select = buildSelect(query, reader.source, withExtraColumns(query, reader, extras.columns));
  const joined = query.lock ? undefined : load.planJoins(reader, query.plan, { select, context: query, wary });
  const { rows } = await runQuery(unit, query, reader, select, joined).result;
  if (joined && hasMisled(joined, reader, select, rows)) return selectPlain(unit, query, extras, true);
  return plainObjects(load, query, reader, rows, extras, joined);
}

/** Whether each row of a plain query is all that its object needs. */
function isFlat({ mapper, plan, annotations }: QueryState): boolean {
  return !annotations && plan.nodes.length === 0 && mapper.root.children.length === 0;
}

/** The commonest plain read, which needs nothing between a row and its object. */
async function selectFlat(unit: UnitOfWork, query: QueryState): Promise<object[]> {
  const waiting = prepareFor(unit, query);
  if (waiting) await waiting;
  const { mapper } = query;
  const reader = readerOf(query);
  const { result } = runQuery(unit, query, reader, buildSelect(query, reader.source, reader.columns), undefined);
  const { rows } = result instanceof Promise ? await result : result;
  const Plain = makerFor(mapper, query.plan, query.only);
  return rows.map((row) => {
    const values = reader.direct ? row : reader.valuesOf(mapper, row, 0);
    return keyIn(mapper.primaryKey, values) === undefined ? nullKey(mapper) : new Plain(values);
  });
}

/** The results of a query, and for each the values of `more`. */
export async function selectWithValues(
  unit: UnitOfWork,
  query: QueryState,
  more: readonly ExpressionNode[],
): Promise<{ results: object[]; valuesAt(index: number): unknown[] }> {
  const annotations = annotationsOf(query);
  const extras: Extras = { columns: [...annotations, ...more], values: [] };
  const objects = await (query.plain ? selectPlain : selectEntities)(unit, query, extras);
  return {
    results: objects.map((object, index) => annotated(query, object, extras.values[index]!)),
    valuesAt: (index) => extras.values[index]!.slice(annotations.length),
  };
}

export function selectResults(unit: UnitOfWork, query: QueryState): Promise<object[]> {
  if (!query.plain && !query.annotations) return selectEntities(unit, query);
  if (query.plain && isFlat(query)) return selectFlat(unit, query);
  return selectWithValues(unit, query, []).then(({ results }) => results);
}
