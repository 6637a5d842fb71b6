import type { Prepared } from '../compiler/prepared.js';
import type { Dialect } from '../dialect/dialect.js';
import { comparisonNode, logicalNode } from '../model/build.js';
import type { ExpressionNode, Node, RawNode, UpdateNode } from '../model/nodes.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import { unknownType } from '../types/simple.js';
import { keyIn } from './keys.js';
import { type Columns, flatten, projectionFor, type Row, slotFor, template } from './writer.js';

/** In every template, placeholder 0 is the list of the rows' first keys, and the rows' values follow it. */
export function templateValues(rows: readonly Row[], set: Columns): unknown[] {
  const values = flatten(rows, 1);
  values[0] = rows.map((row) => row[set.length]);
  return values;
}

/** Each row is found among the branches of a `case`, so a statement's cost grows with the square of this. */
const CASE_ROWS = 40;

type Clauses = Pick<UpdateNode, 'set' | 'from' | 'where'>;

function byCase(table: Table, set: Columns, keys: Columns, count: number): Clauses {
  const start = (row: number): number => 1 + row * (set.length + keys.length);
  const match = (row: number, by: Columns): ExpressionNode =>
    logicalNode(
      'and',
      by.map((key) => comparisonNode('=', key.node, slotFor(key, start(row) + set.length + keys.indexOf(key), false))),
    );
  // The primary key alone tells the rows apart, so no branch reads a version that is being set.
  const identity =
    table.primaryKey.length > 0 && table.primaryKey.every((key) => keys.includes(key)) ? table.primaryKey : keys;
  const whens = Array.from({ length: count }, (_, row) => match(row, identity));
  const value = (column: TableColumn, i: number): ExpressionNode => {
    if (count === 1) return slotFor(column, start(0) + i, true);
    const branches = whens.map((when, row) => ({ when, result: slotFor(column, start(row) + i, true) }));
    return { kind: 'case', type: column.type, branches, otherwise: column.node };
  };
  return {
    set: set.map((column, i) => ({ column, value: value(column, i) })),
    where:
      count > 1 && keys.length === 1
        ? keyIn(keys)
        : logicalNode(
            'or',
            whens.map((_, row) => match(row, keys)),
          ),
  };
}

function fromValues(set: Columns, keys: Columns, count: number): Clauses {
  const columns = [...set, ...keys];
  const parts: (string | Node)[] = [];
  for (let row = 0; row < count; row++) {
    for (const [i, column] of columns.entries()) {
      parts.push(
        i > 0 ? ', ' : row > 0 ? '), (' : '(values (',
        slotFor(column, 1 + row * columns.length + i, i < set.length),
      );
    }
  }
  const given = ({ type }: TableColumn, i: number): RawNode => ({
    kind: 'raw',
    type,
    parts: [`athanor_batch.column${i + 1}`],
  });
  const matches = keys.flatMap((key, i) => [i === 0 ? '' : ' and ', key.node, ' = ', given(key, set.length + i)]);
  return {
    set: set.map((column, i) => ({ column, value: given(column, i) })),
    from: { kind: 'raw', type: unknownType, parts: [...parts, ')) as athanor_batch'] },
    where: { kind: 'raw', type: unknownType, parts: matches },
  };
}

/** How many rows one update takes. */
export function rowsPerUpdate({ capabilities, limits }: Dialect, set: Columns, keys: Columns): number {
  const most = capabilities.updateFromValues ? limits.batchRows : CASE_ROWS;
  return Math.max(1, Math.min(most, Math.floor(limits.parameters / ((set.length + keys.length) * (keys.length + 1)))));
}

/** The statement that updates `count` rows, each by its own keys. */
export function updateTemplate(
  dialect: Dialect,
  table: Table,
  set: Columns,
  keys: Columns,
  count: number,
  returning: Columns,
): Prepared {
  const joined = count > 1 && dialect.capabilities.updateFromValues;
  return template(
    table,
    `update ${count} ${joined}`,
    [set, keys, returning],
    (): UpdateNode => ({
      kind: 'update',
      target: table.node,
      ...(joined ? fromValues(set, keys, count) : byCase(table, set, keys, count)),
      allRows: false,
      returning: projectionFor(returning),
    }),
  );
}
