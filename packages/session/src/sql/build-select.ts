import {
  Expression,
  type ExpressionNode,
  integer,
  type JoinNode,
  min,
  type OrderingNode,
  param,
  rowNumber,
  type SelectNode,
  tuple,
  walk,
} from '@athanor/core';
import {
  Alias,
  allOf,
  conjuncts,
  constantNode,
  joinNode,
  Ordering,
  pairwiseEqual,
  qualifierOf,
  Select,
  selectNode,
} from '@athanor/core/internal';
import type { EntitySource } from '@athanor/mapper/internal';
import type { QueryState } from './query-state.js';
import { type RowReader, readerFor } from './row-reader.js';

const COUNT = integer();
/** A limit up to this is part of the statement's shape. With a bound one, PostgreSQL plans the statement anew on every run. */
const SMALL_LIMIT = 100;

/** The reader of a query's objects. A lock cannot reach across an outer join, so a locking query reads no subclass that way. */
export function readerOf({ mapper, only, plan, subclasses, lock }: QueryState, ownTables = false): RowReader {
  if (!only && !subclasses && !ownTables && plan.columns.length === 0) return readerFor(mapper);
  return readerFor(mapper, { only, also: plan.columns, subclasses: lock ? undefined : subclasses, ownTables });
}

/** What tells one object from another. In a union of tables, that includes which table it is from. */
function identityOf(source: EntitySource): ExpressionNode[] {
  return [...source.mapper.primaryKey.map(source.column), ...(source.branches ? [source.branches.node] : [])];
}

function derived(query: SelectNode, alias: string): { source: Alias['node']; columns: Expression[] } {
  const { node, c } = new Alias({ kind: 'derived', query, alias });
  return { source: node, columns: Object.values(c) };
}

/** The query's tables, conditions and order as they were given. An object may have several rows. */
function plainSelect(query: QueryState, source: EntitySource, columns: readonly ExpressionNode[]): SelectNode {
  const where = allOf(query.where, query.belongsTo?.());
  return selectNode(columns, {
    from: source.from,
    joins: query.joins.length === 0 ? source.joins : [...source.joins, ...query.joins.map(source.adapt)],
    where: allOf(source.where, where && source.adapt(where)),
    orderBy: query.orderBy.map(source.adapt),
  });
}

function readsOnly(root: ExpressionNode | OrderingNode, qualifiers: ReadonlySet<string>): boolean {
  let only = true;
  walk(root, (node) => {
    only &&= node.kind !== 'column' || qualifiers.has(node.qualifier);
  });
  return only;
}

/** Reads the objects from their own tables alone, and leaves the joins to a subquery that yields each key once. */
function distinctSelect(query: QueryState, source: EntitySource, columns: readonly ExpressionNode[]): SelectNode {
  const wide = readerFor(query.mapper, { subclasses: query.subclasses, ownTables: !source.branches }).source;
  const inner = plainSelect(query, wide, identityOf(wide));
  const keys = identityOf(source);
  const own = new Set([source.from, ...source.joins.map((join) => join.source)].map(qualifierOf));
  const isOwnTerm = (term: ExpressionNode): boolean => term.kind !== 'raw' && readsOnly(term, own);
  // A subquery is not under the lock, so it may judge a row by values that it no longer has.
  const rechecked = query.lock && inner.where ? conjuncts(inner.where).filter(isOwnTerm) : [];
  const outer = selectNode(columns, {
    from: source.from,
    joins: source.joins,
    where: allOf(source.where, ...rechecked),
  });
  if (inner.orderBy.every((term) => readsOnly(term, own))) {
    const matching = new Select({ ...inner, orderBy: [] });
    const expressions = keys.map((key) => new Expression(key));
    const within = keys.length === 1 ? expressions[0]!.in(matching) : tuple(...expressions).in(matching);
    return { ...outer, where: allOf(outer.where, within.node), orderBy: inner.orderBy };
  }
  // Each object takes the place of its first row.
  const place = rowNumber().over({ orderBy: inner.orderBy.map((term) => new Ordering(term)) });
  const numbered = derived({ ...plainSelect(query, wide, [...identityOf(wide), place.node]), orderBy: [] }, 'numbered');
  const groupBy = numbered.columns.slice(0, -1).map(({ node }) => node);
  const first = derived(
    selectNode([...groupBy, min(numbered.columns.at(-1)!).node], { from: numbered.source, groupBy }),
    'first_rows',
  );
  const on = pairwiseEqual(
    keys,
    first.columns.map(({ node }) => node),
  );
  return {
    ...outer,
    joins: [...outer.joins, joinNode('inner', first.source, on)],
    orderBy: [first.columns.at(-1)!.asc().node],
  };
}

/** A lock cannot reach across an outer join. */
export const lockable = (join: JoinNode): JoinNode => (join.join === 'left' ? { ...join, join: 'inner' } : join);

/** The select of a query: one row for each object, in its order and within its limits. */
export function buildSelect(query: QueryState, source: EntitySource, columns: readonly ExpressionNode[]): SelectNode {
  const { lock, limit, offset } = query;
  const apart = query.fansOut || (lock && (query.subclasses || query.joins.length > 0));
  const select = (apart ? distinctSelect : plainSelect)(query, source, columns);
  if (!lock && limit === undefined && offset === undefined) return select;
  return {
    ...select,
    joins: lock ? select.joins.map(lockable) : select.joins,
    limit: limit === undefined ? undefined : limit <= SMALL_LIMIT ? constantNode(limit) : param(limit, COUNT).node,
    offset: offset === undefined ? undefined : param(offset, COUNT).node,
    lock,
  };
}

/** What joined loading adds to a statement. */
export interface JoinedParts {
  readonly columns: ExpressionNode[];
  readonly joins: JoinNode[];
  readonly orderBy: OrderingNode[];
  /** Whether an owner may now have several rows. */
  fansOut: boolean;
}

/** Adds the joins of joined loading. A limit counts objects and not rows, so it moves to a subquery of their keys. */
export function withJoinedLoads(select: SelectNode, source: EntitySource, parts: JoinedParts): SelectNode {
  const projection = { keys: undefined, columns: parts.columns };
  const orderBy = [...select.orderBy, ...parts.orderBy];
  if (!parts.fansOut || (!select.limit && !select.offset))
    return { ...select, projection, orderBy, joins: [...select.joins, ...parts.joins] };
  const keys = identityOf(source);
  const page = derived({ ...select, projection: { keys: undefined, columns: keys } }, 'page');
  const within = joinNode(
    'inner',
    page.source,
    pairwiseEqual(
      keys,
      page.columns.map(({ node }) => node),
    ),
  );
  return {
    ...select,
    projection,
    orderBy,
    limit: undefined,
    offset: undefined,
    joins: [...select.joins, within, ...parts.joins],
  };
}

/** What the aliases of joined loading begin with. */
export const JOINED_ALIAS = 'joined';
