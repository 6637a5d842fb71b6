import type { ExpressionNode, Statement, UpdateNode } from '@athanor/core';
import { allOf } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { type InstanceState, keyFrom } from '@athanor/mapper/internal';
import type { Synchronize } from '../contracts/query.js';
import { buildSelect, readerOf } from '../sql/build-select.js';
import { applyCriteria } from '../sql/criteria.js';
import { keyConditions, runSelect } from '../sql/key-lists.js';
import type { QueryState } from '../sql/query-state.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { evaluateExactly } from './synchronize.js';

export type Kind = 'update' | 'delete';

const FEW_OBJECTS = 100;

/** Locks the matching rows, and reads some values of each. */
export function selectMatching(
  unit: UnitOfWork,
  query: QueryState,
  kind: Kind,
  columns: readonly ExpressionNode[],
  within?: ExpressionNode,
): Promise<unknown[][]> {
  const lock = { strength: 'update', wait: query.lock?.wait } as const;
  const locking = { ...query, lock, where: allOf(query.where, within) };
  const { source } = readerOf(locking, true);
  return runSelect(
    unit,
    applyCriteria(unit, buildSelect(locking, source, columns.map(source.adapt)), query.mapper, kind, {
      excluded: query.excluded,
    }),
  );
}

export const nodesOf = (attributes: readonly ColumnAttribute[]): ExpressionNode[] =>
  attributes.map(({ column }) => column.node);

/** The key and the version, which is what synchronizing must know of a matching row. */
export const markers = ({ primaryKey, version }: Mapper): ColumnAttribute[] => [
  ...primaryKey,
  ...(version ? [version] : []),
];

export interface Matches {
  readonly states: InstanceState[];
  /** Those that another writer had changed already. They keep their version, so that the conflict is still noticed. */
  readonly outdated: Set<InstanceState>;
}

export function matchesIn(unit: UnitOfWork, mapper: Mapper, rows: readonly unknown[][]): Matches {
  const matches: Matches = { states: [], outdated: new Set() };
  const { primaryKey, version } = mapper;
  for (const row of rows) {
    const state = unit.identity.get(mapper, keyFrom(primaryKey, (_, index) => row[index])!);
    if (!state) continue;
    matches.states.push(state);
    if (version && !version.type.equals(row[primaryKey.length], state.storedValue(version)))
      matches.outdated.add(state);
  }
  return matches;
}

/** The session's objects that a direct statement is about to affect. */
export async function findMatches(
  unit: UnitOfWork,
  query: QueryState,
  kind: Kind,
  synchronize: Synchronize,
  statement: Statement,
): Promise<Matches> {
  const { mapper } = query;
  const held =
    synchronize === false ? [] : unit.statesOf(mapper).filter(({ mapper: { space } }) => space === mapper.space);
  if (synchronize === 'evaluate') {
    const { where } = statement.node as UpdateNode;
    return { states: held.filter((state) => !where || evaluateExactly(where, state) === true), outdated: new Set() };
  }
  if (held.length > FEW_OBJECTS) {
    // A narrow statement has fewer matches than there are keys to send.
    const narrow = { ...query, orderBy: [], limit: held.length };
    const found = await selectMatching(unit, narrow, kind, nodesOf(markers(mapper)));
    if (found.length < held.length) return matchesIn(unit, mapper, found);
  }
  const keys = held.map((state) => mapper.primaryKey.map((key) => state.storedValue(key)));
  let rows: unknown[][] = [];
  for (const within of keyConditions(unit, nodesOf(mapper.primaryKey), keys)) {
    rows = rows.concat(await selectMatching(unit, query, kind, nodesOf(markers(mapper)), within));
  }
  return matchesIn(unit, mapper, rows);
}
