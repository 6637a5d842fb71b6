// A to-one that names no loader is joined into its owners' statement, which spares a wait. Nobody has asked for that
// join, so it is made only where it cannot change the meaning of the statement, or make it fail.

import type { SelectNode } from '@athanor/core';
import { hasRawSql } from '@athanor/core/internal';
import type { ColumnAttribute, RelationshipAttribute } from '@athanor/mapper';
import type { Link } from '@athanor/mapper/internal';
import { BUILTIN_LOADERS } from '../contracts/loader.js';
import { mayAddRawSql } from '../sql/criteria.js';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** PostgreSQL's planner weighs the orders of up to eight tables. */
const MOST_JOINS = 7;
/** PostgreSQL gives at most 1,664. */
const MOST_COLUMNS = 1000;

/**
 * Whether a join is sure to find what a look-up by the key's value does. Two columns of text, UUIDs or times may differ
 * in collation, padding or spelling, and with no constraint even in type.
 */
function joinsAsItLooksUp({ foreignKey, byPrimaryKey, childKeys, parentKeys }: Link): boolean {
  const isInteger = ({ type }: ColumnAttribute): boolean => type.family === 'integer' || type.family === 'bigint';
  return foreignKey.enforced !== false && byPrimaryKey && childKeys.every(isInteger) && parentKeys.every(isInteger);
}

/** Whether a relationship is of a kind to be joined. `from` is the one that led to its owners. */
export function suitsJoin(
  unit: UnitOfWork,
  relationship: RelationshipAttribute,
  from: RelationshipAttribute | undefined,
): boolean {
  const { many, join, role, filter } = relationship;
  if (many || join.kind !== 'link' || !joinsAsItLooksUp(join)) return false;
  // Those with a filter share one statement already.
  if (role === 'members' && filter) return false;
  const leadsBack = from?.join === join && from.role !== role;
  return !leadsBack && BUILTIN_LOADERS.includes(unit.db.catalog.loaderNamed('selectIn', relationship));
}

/**
 * Whether a statement may keep its last join. Raw SQL may name a column that the further table has too, or a table that
 * now goes by an alias.
 */
export function bearsJoins(unit: UnitOfWork, select: SelectNode, { excluded }: LoadContext): boolean {
  const isSmall = select.joins.length <= MOST_JOINS && select.projection!.columns.length <= MOST_COLUMNS;
  return isSmall && !hasRawSql(select) && !mayAddRawSql(unit, excluded);
}
