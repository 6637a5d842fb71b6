import { type ExpressionNode, json, type SelectNode } from '@athanor/core';
import { Alias, joinNode, pairwiseEqual, selectNode } from '@athanor/core/internal';
import type { JunctionSide, relationshipPath } from '@athanor/mapper/internal';
import type { RowReader } from '../sql/row-reader.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { TargetGroups } from './target-groups.js';

// The owners in a many-to-many mostly share their targets. Reading each target once, with a list of its owners' keys,
// spares the driver a row for every link. That costs a sort, so it pays only with many owners.
const MIN_OWNERS = 200;

const isInteger = ({ type }: ExpressionNode): boolean => type.family === 'integer';

/**
 * What makes a select of these many owners' links give one row for each target, or undefined if it should not. The
 * grouping is in a subquery, since a table that others made may lack the primary key that would let it name all columns.
 */
export function byTarget(
  unit: UnitOfWork,
  { source, columns }: RowReader,
  { other }: JunctionSide,
  path: ReturnType<typeof relationshipPath>,
  owners: number,
): ((links: SelectNode) => SelectNode) | undefined {
  const name = unit.db.engine.dialect.integerListAggregate;
  if (!name || owners < MIN_OWNERS || path.keys.length > 1 || !path.keys.every(isInteger)) return undefined;
  const { type } = json().definition;
  const list: ExpressionNode = { kind: 'call', type, name, args: path.keys, distinct: false, over: undefined };
  const [keys, linked] = [other.keys.map(source.column), other.foreignKey.columns.map(({ node }) => node)];
  // Text in the link table may be grouped under another collation than the targets have.
  const needsTargets = path.where !== undefined || !linked.every(isInteger);
  const groupBy = needsTargets ? keys : linked;
  return (links) => {
    const projection = { keys: undefined, columns: [list, ...groupBy] };
    const query = { ...links, projection, joins: needsTargets ? links.joins : [], groupBy };
    const grouped = new Alias<Record<string, unknown>>({ kind: 'derived', query, alias: 'shared' });
    const [ownerList, ...targetKeys] = Object.values(grouped.c).map(({ node }) => node);
    const joins = [joinNode('inner', source.from, pairwiseEqual(keys, targetKeys)), ...source.joins];
    return selectNode([...columns, ownerList!], { from: grouped.node, joins });
  };
}

/** Takes the lists of owners off the rows of such a select, which may go on to be objects' values. */
export function takeOwnerLists(rows: readonly unknown[][]): unknown[][] {
  return rows.map((row) => row.pop() as unknown[]);
}

/** Files each target under all of its owners. Returns false if one of those was not expected. */
export function addShared<Target>(
  groups: TargetGroups<Target>,
  lists: readonly unknown[][],
  targets: readonly Target[],
): boolean {
  // A column that is declared as text gives its keys as text.
  return lists.every((keys, index) => keys.every((key) => groups.addOne(Number(key), targets[index]!)));
}
