import type { ExpressionNode, JoinNode, OrderingNode, RowLock } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { type LoadPlan, NOTHING_MORE } from './load-plan.js';

/** All that a query has been told. */
export interface QueryState {
  readonly mapper: Mapper;
  where: ExpressionNode | undefined;
  /** The conditions that depend on an object's key, which may be generated only by the flush before the query. */
  belongsTo: (() => ExpressionNode) | undefined;
  joins: readonly JoinNode[];
  /** Whether a join may give one object several rows. */
  fansOut: boolean;
  orderBy: readonly OrderingNode[];
  limit: number | undefined;
  offset: number | undefined;
  lock: RowLock | undefined;
  plan: LoadPlan;
  only: readonly ColumnAttribute[] | undefined;
  subclasses: readonly Mapper[] | undefined;
  excluded: true | readonly string[] | undefined;
  allRows: boolean;
  /** The values that come with each object, by name. */
  annotations: ReadonlyMap<string, ExpressionNode> | undefined;
  /** Whether its results are plain objects, of which the session knows nothing. */
  plain: boolean;
}

export function newQueryState(mapper: Mapper): QueryState {
  return {
    mapper,
    where: undefined,
    belongsTo: undefined,
    joins: [],
    fansOut: false,
    orderBy: [],
    limit: undefined,
    offset: undefined,
    lock: undefined,
    plan: NOTHING_MORE,
    only: undefined,
    subclasses: undefined,
    excluded: undefined,
    allRows: false,
    annotations: undefined,
    plain: false,
  };
}

/** Field by field, since a spread of this many takes ten times as long. */
export function copyQueryState(state: QueryState): QueryState {
  return {
    mapper: state.mapper,
    where: state.where,
    belongsTo: state.belongsTo,
    joins: state.joins,
    fansOut: state.fansOut,
    orderBy: state.orderBy,
    limit: state.limit,
    offset: state.offset,
    lock: state.lock,
    plan: state.plan,
    only: state.only,
    subclasses: state.subclasses,
    excluded: state.excluded,
    allRows: state.allRows,
    annotations: state.annotations,
    plain: state.plain,
  };
}
