import { type ArrayResult, type ColumnType, type Executable, type ExpressionNode, StatementError } from '@athanor/core';
import { onlyReads, takesLocks } from '@athanor/core/internal';
import type { ColumnAttribute } from '@athanor/mapper';
import { type InstanceState, keyFrom } from '@athanor/mapper/internal';
import { fetchByValues } from '../load/by-values.js';
import { hydrate } from '../load/hydrate.js';
import { readerOf } from '../sql/build-select.js';
import { hasCriteria } from '../sql/criteria.js';
import type { QueryState } from '../sql/query-state.js';
import { PRESENT } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { runStatement } from './execute.js';
import { contextOf, finishResult } from './run-query.js';

/** Loads the objects whose keys a statement returns. Its other columns are used if they are all there, and read by key if not. */
export async function selectFromStatement(
  unit: UnitOfWork,
  query: QueryState,
  statement: Executable,
): Promise<object[]> {
  const { mapper } = query;
  if (
    query.where ||
    query.joins.length > 0 ||
    query.orderBy.length > 0 ||
    query.limit !== undefined ||
    query.offset !== undefined ||
    query.lock
  ) {
    throw new StatementError(
      'fromStatement() takes its rows from the statement alone. Put conditions, order, limits and locks there.',
    );
  }
  if (query.plain || query.annotations)
    throw new StatementError("fromStatement() gives the session's objects. For rows, use session.execute().");
  const reader = readerOf(query, true);
  const attributeOf = (node: ExpressionNode): ColumnAttribute | undefined =>
    node.kind === 'column'
      ? mapper
          .family()
          .map((member) => member.attributeFor(node.column))
          .find(Boolean)
      : undefined;
  const attributes = reader.columns.map(attributeOf);
  const named = (name: string): ColumnAttribute | undefined =>
    attributes.find((attribute) => attribute?.column.name === name) ??
    attributes.find((attribute) => attribute?.key === name);
  const resultTypes = (names: readonly string[]): (ColumnType | undefined)[] => names.map((name) => named(name)?.type);
  const result: ArrayResult = await runStatement(unit, statement, { resultTypes, withoutCriteria: query.excluded });

  const { node } = statement;
  const projected = (node.kind === 'select' ? node.projection : 'returning' in node ? node.returning : undefined)
    ?.columns;
  const given =
    projected?.map((column, index) => attributeOf(column) ?? named(result.columns?.[index] ?? '')) ??
    result.columns?.map(named) ??
    [];
  const repeated = given.find((attribute, index) => attribute && given.indexOf(attribute) !== index);
  const missing = mapper.primaryKey.find((key) => !given.includes(key));
  if (repeated || missing) {
    throw new StatementError(
      `The statement must return ${(repeated ?? missing)!.label} once, under the name ${(repeated ?? missing)!.column.name}.`,
    );
  }

  // What a statement has locked or written is newer than any snapshot.
  const isPresent = !reader.source.branches && (takesLocks(node) || !onlyReads(node));
  const context = { ...contextOf(unit, query), lock: isPresent ? PRESENT : undefined };
  const places = attributes.map((attribute) => (attribute ? given.indexOf(attribute) : -1));
  // A value of another type, such as an expression under a column's name, is not that column's.
  const complete = places.every(
    (at, index) => at >= 0 && (!projected || projected[at]!.type.key === attributes[index]!.type.key),
  );
  let states: readonly (InstanceState | undefined)[];
  // The statement may be raw, or take its keys from another table, so its objects are read again under the criteria.
  const unchecked = query.excluded !== true && hasCriteria(unit);
  if (complete && reader.presence.size === 0 && !unchecked) {
    states = await hydrate(
      unit,
      reader,
      result.rows.map((row) => places.map((at) => row[at])),
      context,
    );
  } else {
    const keys = result.rows.map((row) => mapper.primaryKey.map((key) => row[given.indexOf(key)]));
    const found = new Map(
      (await fetchByValues(unit, reader, mapper.primaryKey, keys, context, unchecked)).map((state) => [
        state.key,
        state,
      ]),
    );
    states = keys.map((key) => found.get(keyFrom(mapper.primaryKey, (_, index) => key[index])));
  }
  return finishResult(
    unit,
    query,
    [...new Set(states)].filter((state) => state !== undefined),
    context,
  );
}
