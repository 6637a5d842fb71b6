import {
  type ColumnType,
  type ExpressionNode,
  Statement,
  StatementError,
  type Transaction,
  type UpdateNode,
} from '@athanor/core';
import { replaceColumns } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import {
  applyStoredValues,
  atomically,
  type InstanceState,
  type MappedTable,
  sameSpaceFamily,
  spacesOf,
} from '@athanor/mapper/internal';
import type { Synchronize } from '../contracts/query.js';
import { followBulkCascades, followBulkKeyChanges } from '../flush/database-cascades.js';
import { autoflush, flush } from '../flush/flush.js';
import { refreshStates } from '../load/reread.js';
import { fixedColumns } from '../persist/table-rows.js';
import { buildSelect, readerOf } from '../sql/build-select.js';
import { applyCriteria } from '../sql/criteria.js';
import type { QueryState } from '../sql/query-state.js';
import { forgetRows } from '../unit/forget.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { beginWrite, fail } from '../unit/writing.js';
import { rowOfNodes } from '../writes/of-statements.js';
import type { PendingWrite } from '../writes/pending-write.js';
import { withValuesSeen } from '../writes/values-seen.js';
import { type Assignments, assignmentsOf, setClause } from './assignments.js';
import { findMatches, type Kind, type Matches, markers, matchesIn, nodesOf, selectMatching } from './matches.js';
import { checkBulk, evaluateExactly, reloadCollections } from './synchronize.js';

/** One query for each base table that holds the class's objects. */
async function begin(unit: UnitOfWork, query: QueryState, kind: Kind, synchronize: Synchronize): Promise<QueryState[]> {
  const { mapper } = query;
  if (![false, 'auto', 'fetch', 'evaluate'].includes(synchronize))
    throw new StatementError("synchronize is 'auto', 'fetch', 'evaluate' or false.");
  if (!query.where && !query.belongsTo && !query.allRows) {
    throw new StatementError(
      `This would ${kind} every ${mapper.name}. Add where(), or allRows() if that is meant.`,
      'MISSING_WHERE',
    );
  }
  checkBulk(unit, mapper, kind);
  const spaces = spacesOf(mapper);
  if (spaces.length > 1 && (query.limit !== undefined || query.offset !== undefined)) {
    throw new StatementError(`${mapper.name} is in several tables, so its bulk ${kind} takes no limit or offset.`);
  }
  await (unit.changes.flushing ? autoflush(unit) : flush(unit, 'all'));
  return spaces.map((space) => ({
    ...query,
    mapper: space === mapper.space ? mapper : space,
    where: query.where && spaces.length > 1 ? withinSpace(query.where, space, spaces) : query.where,
  }));
}

/** A condition on a union of concrete classes, for one of them: the columns that only the others have are null. */
function withinSpace(condition: ExpressionNode, space: Mapper, spaces: readonly Mapper[]): ExpressionNode {
  const others = new Set(spaces.map(({ table }) => table.name));
  return replaceColumns(condition, others, (column) => {
    const { type, table } = column;
    if (!others.has(table.name) || table === space.table || space.attributeFor(column)) return undefined;
    return { kind: 'cast', type, operand: { kind: 'constant', type, value: null } };
  });
}

/** An update, or with no assignments a delete. */
function pendingWriteOf(unit: UnitOfWork, query: QueryState, assignments: Assignments | undefined): PendingWrite {
  const kind = assignments ? 'update' : 'delete';
  const { mapper, excluded } = query;
  const rows = [rowOfNodes((attribute) => assignments?.get(attribute))];
  return { mapper, kind, excluded, rows, read: (columns) => selectMatching(unit, query, kind, columns) };
}

/** Adds up what each query affects. A failure after the first would leave half of the statement done, so it ends the transaction. */
function inEach(
  unit: UnitOfWork,
  queries: readonly QueryState[],
  assignments: Assignments | undefined,
  run: (query: QueryState) => Promise<number>,
): Promise<number> {
  const runAll = async (): Promise<number> => {
    let count = 0;
    for (const query of queries)
      count += await run(query).catch((error) => (count > 0 ? fail(unit, error) : Promise.reject(error)));
    return count;
  };
  return withValuesSeen(unit, () => queries.map((query) => pendingWriteOf(unit, query, assignments)), runAll);
}

/** Whether one statement on one table does it. */
function isDirect(query: QueryState, tables: readonly MappedTable[]): boolean {
  return (
    tables.length === 1 &&
    query.mapper.tables.length === 1 &&
    query.joins.length === 0 &&
    !query.subclasses &&
    !query.lock?.wait &&
    query.limit === undefined &&
    query.offset === undefined
  );
}

function directNode(unit: UnitOfWork, query: QueryState, assignments?: Assignments): Statement {
  const { mapper, excluded } = query;
  const { source } = readerOf(query, true);
  const common = {
    target: mapper.table.node,
    where: buildSelect({ ...query, orderBy: [] }, source, []).where,
    allRows: true,
    returning: undefined,
  };
  const node = assignments
    ? ({ kind: 'update', set: setClause(mapper, assignments, source.adapt), ...common } satisfies UpdateNode)
    : ({ kind: 'delete', ...common } as const);
  return new Statement(applyCriteria(unit, node, mapper, node.kind, { excluded }));
}

/** Locks the matching rows, then writes each of their tables by key, since one statement cannot span tables. */
async function byKeys(
  unit: UnitOfWork,
  query: QueryState,
  kind: Kind,
  tables: readonly MappedTable[],
  values: readonly ExpressionNode[],
  write: (
    mapped: MappedTable,
    rows: readonly unknown[][],
    key: (row: readonly unknown[]) => unknown[],
  ) => Promise<unknown>,
): Promise<unknown[][]> {
  const { mapper } = query;
  const read = [...markers(mapper), ...tables.flatMap(({ keyAttributes }) => keyAttributes)];
  const foreign = read.find((attribute) => !mapper.isA(attribute.owner));
  if (foreign)
    throw new StatementError(
      `A subclass of ${mapper.name} is joined by ${foreign.label}. Run the bulk ${kind} on that subclass.`,
    );
  const rows = await selectMatching(unit, query, kind, [...nodesOf(read), ...values]);
  try {
    for (const mapped of tables) {
      const fixed = fixedColumns(mapped).map(([, value]) => value);
      await write(mapped, rows, (row) => [...mapped.keyAttributes.map((key) => row[read.indexOf(key)]), ...fixed]);
    }
  } catch (error) {
    // Some of the tables may have been written.
    await fail(unit, error);
  }
  return rows;
}

const keyColumnsOf = (mapped: MappedTable): MappedTable['keyColumns'] => [
  ...mapped.keyColumns,
  ...fixedColumns(mapped).map(([column]) => column),
];

/** An assignment's value as its column would hold it. A decimal is rounded, as an update would round it. */
function asStored([{ type }, value]: readonly [ColumnAttribute, ExpressionNode]): ExpressionNode {
  const isExact = ({ family }: ColumnType): boolean => ['decimal', 'integer', 'bigint'].includes(family);
  const differs = type.key !== value.type.key && (type.family === 'decimal' || (isExact(type) && isExact(value.type)));
  return differs ? { kind: 'cast', type, operand: value } : value;
}

async function updateSpace(
  unit: UnitOfWork,
  transaction: Transaction,
  query: QueryState,
  assignments: Assignments,
  synchronize: Synchronize,
): Promise<number> {
  const { mapper } = query;
  const options = unit.settings.execute;
  const attributes = [...assignments.keys()];
  // Subclass tables first, while the key that they are found by is still the old one.
  const tables = mapper.tables
    .filter((mapped) => mapped.attributes.some((attribute) => assignments.has(attribute)))
    .reverse();
  const rekeys = mapper.primaryKey.some((key) => assignments.has(key));
  const changesKey =
    attributes.some((key) => mapper.incoming.some(({ parentKeys }) => parentKeys.includes(key))) || rekeys;
  let count: number;
  let matches: Matches;
  if (isDirect(query, tables)) {
    const statement = directNode(unit, query, assignments);
    matches = await findMatches(unit, query, 'update', synchronize, statement);
    const computes = mapper
      .family()
      .some(({ columns }) => columns.some(({ column }) => column.definition.computed || column.definition.readBack));
    const judged =
      synchronize === 'evaluate' && !changesKey && !computes
        ? matches.states.map((state) => evaluated(state, assignments))
        : undefined;
    count = (await transaction.run(statement, options)).rowCount;
    if (judged) {
      atomically(() => matches.states.forEach((state, index) => void applyStoredValues(state, judged[index]!)));
      return count;
    }
  } else {
    const rows = await byKeys(unit, query, 'update', tables, [...assignments].map(asStored), (mapped, found, key) => {
      const own = attributes.filter((attribute) => mapped.attributes.includes(attribute));
      const valuesOf = (row: readonly unknown[]): unknown[] =>
        own.map((attribute) => row[row.length - attributes.length + attributes.indexOf(attribute)]);
      const set = own.map((attribute) => mapper.columnOf(attribute));
      return transaction.updateRows(
        mapped.table,
        set,
        keyColumnsOf(mapped),
        found.map((row) => [...valuesOf(row), ...key(row)]),
        [],
        options,
      );
    });
    count = rows.length;
    matches = matchesIn(unit, mapper, synchronize === false ? [] : rows);
  }
  // An object whose row has another key now counts as deleted, which a rollback undoes.
  await refreshStates(
    unit,
    matches.states.filter((state) => !matches.outdated.has(state)),
    { missing: rekeys ? 'deleted' : 'missing', advance: true, locked: true },
  );
  await refreshStates(unit, [...matches.outdated], { missing: 'missing' });
  if (synchronize !== false) await followBulkKeyChanges(unit, mapper, attributes);
  return count;
}

function evaluated(state: InstanceState, assignments: Assignments): unknown[] {
  const values: unknown[] = [];
  for (const [{ slot, type, label }, node] of assignments)
    values[slot] = type.copy(type.check(evaluateExactly(node, state), label));
  return values;
}

export async function updateMatching(
  unit: UnitOfWork,
  query: QueryState,
  values: unknown,
  synchronize: Synchronize = 'auto',
): Promise<number> {
  const assignments = assignmentsOf(query.mapper, values);
  const queries = await begin(unit, query, 'update', synchronize);
  const transaction = await beginWrite(unit);
  const count = await inEach(unit, queries, assignments, (each) =>
    updateSpace(unit, transaction, each, assignments, synchronize),
  );
  if (count > 0 && synchronize !== false) await reloadCollections(unit, query.mapper, [...assignments.keys()]);
  return count;
}

export async function deleteMatching(
  unit: UnitOfWork,
  query: QueryState,
  synchronize: Synchronize = 'auto',
): Promise<number> {
  const queries = await begin(unit, query, 'delete', synchronize);
  const transaction = await beginWrite(unit);
  const options = unit.settings.execute;
  return inEach(unit, queries, undefined, async (each) => {
    const { mapper } = each;
    // From the deepest table up, since each refers to the one above it.
    const tables = [
      ...new Map(
        sameSpaceFamily(mapper)
          .filter(({ known }) => known)
          .flatMap((member) => member.tables.map((mapped) => [mapped.table, mapped])),
      ).values(),
    ].reverse();
    let count: number;
    let matches: Matches;
    if (isDirect(each, tables)) {
      const statement = directNode(unit, each);
      matches = await findMatches(unit, each, 'delete', synchronize, statement);
      count = (await transaction.run(statement, options)).rowCount;
    } else {
      const rows = await byKeys(unit, each, 'delete', tables, [], (mapped, found, key) =>
        transaction.deleteRows(mapped.table, keyColumnsOf(mapped), found.map(key), options),
      );
      count = rows.length;
      matches = matchesIn(unit, mapper, rows);
    }
    if (synchronize === false) return count;
    atomically(() => forgetRows(unit, matches.states, 'deleted'));
    await followBulkCascades(
      unit,
      tables.map(({ table }) => table),
    );
    return count;
  });
}
