import { type ExpressionNode, json, type SelectNode } from '@athanor/core';
import type { RowReader } from '../sql/row-reader.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { TargetGroups } from './target-groups.js';

// The owners in a many-to-many mostly share their targets. Reading each target once, with a list of its owners' keys,
// spares the driver a row for every link. That costs a sort, so it pays only with many owners.
const MIN_OWNERS = 200;

/** What a select of these many owners' links needs to give one row for each target, or undefined if it should not. */
export function byTarget(
  unit: UnitOfWork,
  reader: RowReader,
  ownerKeys: readonly ExpressionNode[],
  owners: number,
): { readonly columns: readonly ExpressionNode[]; readonly groupBy: SelectNode['groupBy'] } | undefined {
  const name = unit.db.engine.dialect.integerListAggregate;
  if (!name || owners < MIN_OWNERS || ownerKeys.length > 1 || ownerKeys[0]!.type.family !== 'integer') return undefined;
  const type = json().definition.type;
  return {
    columns: [...reader.columns, { kind: 'call', type, name, args: ownerKeys, distinct: false, over: undefined }],
    groupBy: reader.mapper.primaryKey.map(reader.source.column),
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
