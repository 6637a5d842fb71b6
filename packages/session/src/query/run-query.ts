import {
  type ArrayResult,
  count,
  Expression,
  type ExpressionNode,
  type MaybePromise,
  placeholder,
  prepare,
  type SelectNode,
  Statement,
  StatementError,
} from '@athanor/core';
import { allOf, constantNode, selectNode } from '@athanor/core/internal';
import type { Mapper } from '@athanor/mapper';
import { atomically, type IdentityKey, type InstanceState, keyFrom, stateOf } from '@athanor/mapper/internal';
import { autoflush } from '../flush/flush.js';
import { applyPlan, mayLoadMore } from '../load/eager.js';
import { fillJoined, type JoinedIn } from '../load/fill-joined.js';
import { hydrate } from '../load/hydrate.js';
import { hasMisled, MOST_MULTIPLIED_ROWS, type PlannedJoins, planJoins } from '../load/joined.js';
import { isPartial } from '../load/reread.js';
import { buildSelect, readerOf, withJoinedLoads } from '../sql/build-select.js';
import { applyCriteria, hasCriteria } from '../sql/criteria.js';
import { extrasOf, withExtraColumns } from '../sql/extra-columns.js';
import { runSelect } from '../sql/key-lists.js';
import { NOTHING_MORE } from '../sql/load-plan.js';
import type { QueryState } from '../sql/query-state.js';
import { type RowReader, readerFor } from '../sql/row-reader.js';
import { forgetRows } from '../unit/forget.js';
import { type LoadContext, PLAIN, PRESENT } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

export function contextOf(unit: UnitOfWork, { excluded, lock, plan }: QueryState): LoadContext {
  const since = unit.changes.isClean ? unit.freshness.now : undefined;
  return { excluded, reload: true, lock, since, computed: plan === NOTHING_MORE ? undefined : new Map() };
}

/** Flushes, and takes the transaction that a lock needs. It is undefined when there is nothing to wait for. */
export function prepareFor(unit: UnitOfWork, query: QueryState): Promise<unknown> | undefined {
  if (!query.lock) return autoflush(unit);
  if (readerOf(query).source.branches) {
    throw new StatementError(
      `${query.mapper.name} is read through a union of tables, which cannot be locked. Query a concrete subclass.`,
    );
  }
  return unit.lease.pin().then(() => autoflush(unit));
}

/** Loads what the query names besides its objects, and announces the result. */
export async function finishResult(
  unit: UnitOfWork,
  query: QueryState,
  states: readonly InstanceState[],
  context: LoadContext,
  done?: JoinedIn,
): Promise<object[]> {
  const { mapper, plan } = query;
  if (mayLoadMore(unit, mapper, plan)) await applyPlan(unit, states, plan, context, done);
  const entities = states.map(({ entity }) => entity);
  if (unit.events.has('result'))
    unit.events.emit('result', { session: unit.session, entityClass: mapper.class, entities });
  return entities;
}

/** Sends the statement of a query. `hidden` says whether criteria have narrowed it. */
export function runQuery(
  unit: UnitOfWork,
  query: QueryState,
  { source }: RowReader,
  own: SelectNode,
  joined: PlannedJoins | undefined,
): { result: MaybePromise<ArrayResult>; hidden: boolean } {
  const whole = joined ? withJoinedLoads(own, source, joined) : own;
  const select = joined?.multipliers ? { ...whole, limit: constantNode(MOST_MULTIPLIED_ROWS) } : whole;
  const filtered = applyCriteria(unit, select, query.mapper, 'select', query);
  return {
    result: unit.lease.executor.run(new Statement(filtered), unit.settings.execute),
    hidden: filtered !== select,
  };
}

/** Values to read beside each object's columns. They come from the rows, whatever the session's objects make of those. */
export interface Extras {
  readonly columns: readonly ExpressionNode[];
  /** Is given the values of each object, in the order of the result. */
  values: unknown[][];
}

export async function selectEntities(
  unit: UnitOfWork,
  query: QueryState,
  extras?: Extras,
  wary = false,
): Promise<object[]> {
  const waiting = prepareFor(unit, query);
  if (waiting) await waiting;
  const reader = readerOf(query);
  const context = contextOf(unit, query);
  const columns = extras ? withExtraColumns(query, reader, extras.columns) : reader.columns;
  const select = buildSelect(query, reader.source, columns);
  const joined =
    query.lock || !mayLoadMore(unit, query.mapper, query.plan)
      ? undefined
      : planJoins(unit, reader, query.plan, { select, context, wary });
  const { result, hidden } = runQuery(unit, query, reader, select, joined);
  const { rows } = result instanceof Promise ? await result : result;
  if (joined && hasMisled(joined, reader, select, rows)) return selectEntities(unit, query, extras, true);
  // A row that is wider than its object must not be kept as that object's values.
  const own = joined || extras ? rows.map((row) => row.slice(0, reader.columns.length)) : rows;
  const hydrated = hydrate(unit, reader, own, context);
  const states = (hydrated instanceof Promise ? await hydrated : hydrated) as InstanceState[];
  if (!joined && !extras) return finishResult(unit, query, states, context);
  const done: JoinedIn = new Map();
  if (joined) await fillJoined(unit, joined.loads, rows, states, { ...context, hidden, done });
  if (extras) extras.values = extrasOf(states, rows, reader, extras.columns.length);
  return finishResult(unit, query, [...new Set(states)], context, done);
}

export async function countEntities(unit: UnitOfWork, query: QueryState): Promise<number> {
  await prepareFor(unit, query);
  const { source } = readerOf(query);
  const rows = buildSelect({ ...query, orderBy: [] }, source, [constantNode(1)]);
  const counted = { keys: undefined, columns: [count().node] };
  const nested = rows.limit || rows.offset || rows.lock;
  const select = nested
    ? selectNode(counted.columns, { from: { kind: 'derived', query: rows, alias: 'counted' } })
    : { ...rows, projection: counted };
  return Number((await runSelect(unit, applyCriteria(unit, select, query.mapper, 'select', query)))[0]![0]);
}

export async function anyEntity(unit: UnitOfWork, query: QueryState): Promise<boolean> {
  await prepareFor(unit, query);
  const select = buildSelect({ ...query, orderBy: [], limit: Math.min(query.limit ?? 1, 1) }, readerOf(query).source, [
    constantNode(1),
  ]);
  return (await runSelect(unit, applyCriteria(unit, select, query.mapper, 'select', query))).length > 0;
}

/** Whether the session can vouch for an object without asking the database. */
function isCurrent(unit: UnitOfWork, state: InstanceState): boolean {
  if (!unit.freshness.isConfirmed(state) || state.suspect || isPartial(state)) return false;
  if (unit.changes.isClean) return true;
  const rekeyed = state.modified && state.mapper.primaryKey.some((key) => state.isChanged(key));
  return !rekeyed && unit.changes.unflushed.doomed.size === 0 && !unit.changes.unflushed.hasOrphans;
}

/** One object by key. `values` are checked, and in the order of the key's columns. */
export function getEntity(
  unit: UnitOfWork,
  query: QueryState,
  values: readonly unknown[],
): MaybePromise<object | null> {
  const { mapper } = query;
  const key = keyFrom(mapper.primaryKey, (_, index) => values[index])!;
  const seesAll = query.excluded === true || !hasCriteria(unit);
  const plain = !query.lock && seesAll;
  const held = plain ? unit.identity.get(mapper, key) : undefined;
  if (held && isCurrent(unit, held)) {
    if (!held.mapper.isA(mapper)) return null;
    return query.plan === NOTHING_MORE ? held.entity : loadMore(unit, query, held);
  }
  if (!query.lock && isLockedPastSnapshot(unit, mapper, key))
    return fetchGenerally(unit, { ...query, lock: PRESENT }, values, plain ? key : undefined);
  const waiting = prepareFor(unit, query);
  const fetch = (): MaybePromise<object | null> =>
    plain && !mayLoadMore(unit, mapper, query.plan) && !unit.events.has('result') && !mapper.parent
      ? fetchPlain(unit, query, values, key)
      : fetchGenerally(unit, query, values, seesAll && query.lock?.wait !== 'skip locked' ? key : undefined);
  return waiting ? waiting.then(fetch) : fetch();
}

/** Whether the session has locked the row, which its snapshot may not even have. */
function isLockedPastSnapshot(unit: UnitOfWork, mapper: Mapper, key: IdentityKey): boolean {
  if (unit.lease.source !== 'snapshot' || readerFor(mapper).source.branches) return false;
  const held = unit.identity.get(mapper, key);
  return unit.freshness.hasLockedRow(mapper, key) || (held !== undefined && unit.freshness.isLocked(held));
}

async function loadMore(unit: UnitOfWork, query: QueryState, state: InstanceState): Promise<object> {
  await autoflush(unit);
  await applyPlan(unit, [state], query.plan, { excluded: query.excluded });
  return state.entity;
}

/** The row is not there, so an object that the session still holds for it is let go. */
function notFound(unit: UnitOfWork, { mapper }: QueryState, key: IdentityKey | undefined): null {
  const held = key === undefined ? undefined : unit.identity.get(mapper, key);
  if (held?.mapper.isA(mapper)) atomically(() => forgetRows(unit, [held], 'missing'));
  return null;
}

function fetchPlain(
  unit: UnitOfWork,
  query: QueryState,
  values: readonly unknown[],
  key: IdentityKey,
): MaybePromise<object | null> {
  const reader = readerFor(query.mapper);
  if (!reader.byKey) {
    const where = allOf(...query.mapper.primaryKey.map(({ column }, index) => column.eq(placeholder(index)).node));
    reader.byKey = prepare(new Statement(selectNode(reader.columns, { from: reader.source.from, where })));
  }
  const finish = ({ rows }: { rows: unknown[][] }): MaybePromise<object | null> => {
    if (rows.length === 0) return notFound(unit, query, key);
    const states = hydrate(unit, reader, rows, PLAIN);
    return states instanceof Promise ? states.then(([state]) => state!.entity) : states[0]!.entity;
  };
  const result = unit.lease.executor.run(reader.byKey, { ...unit.settings.execute, values });
  return result instanceof Promise ? result.then(finish) : finish(result);
}

async function fetchGenerally(
  unit: UnitOfWork,
  query: QueryState,
  values: readonly unknown[],
  key: IdentityKey | undefined,
): Promise<object | null> {
  const { mapper } = query;
  const where = allOf(
    ...mapper.primaryKey.map(({ column }, index) => new Expression(column.node).eq(values[index]).node),
  );
  const found = await selectEntities(unit, { ...query, where });
  if (found.length === 0 && key !== undefined && query.lock) unit.freshness.noteLockedRow(mapper, key);
  if (found.length <= 1) return found[0] ?? notFound(unit, query, key);
  const own = found.find((entity) => stateOf(entity).mapper.space === mapper.space);
  if (own) return own;
  throw new StatementError(`Several concrete subclasses of ${mapper.name} have that key. Get it from one of them.`);
}
