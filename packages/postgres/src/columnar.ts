import type {
  ColumnarWrites,
  ExpressionNode,
  InsertNode,
  ListNode,
  Projection,
  RawNode,
  TableColumn,
  UpdateNode,
} from '@athanor/core';
import { integer, sql, storedType } from '@athanor/core';

const BATCH = 'athanor_batch';

/** `unnest(…)` over one array for each column. The dialect's rule for a list with a column writes each array. */
function unnest(columns: readonly TableColumn[]): RawNode {
  const arrays = columns.map(
    ({ type, label, node }, i): ListNode => ({
      kind: 'list',
      types: [type],
      tuples: false,
      values: undefined,
      placeholder: i,
      subjects: [label],
      column: node,
    }),
  );
  const parts = arrays.flatMap((array, i) => (i === 0 ? [array] : [', ', array]));
  const names = columns.map((_, i) => `c${i}`).join(', ');
  return { ...sql``.node, parts: ['unnest(', ...parts, `) with ordinality as ${BATCH} (${names}, position)`] };
}

/** `unnest` would flatten a column of arrays. */
const fits = (columns: readonly TableColumn[]): boolean =>
  columns.length > 0 && columns.every(({ type }) => storedType(type).family !== 'array');

const batchColumn = ({ type }: TableColumn, i: number): RawNode => ({ kind: 'raw', type, parts: [`${BATCH}.c${i}`] });

const projection = (columns: readonly ExpressionNode[]): Projection => ({ keys: undefined, columns });

/** Batch writes by `unnest`: one short statement, prepared once, for any number of rows. */
export const columnar: ColumnarWrites = {
  insert(table, columns, returning): InsertNode | undefined {
    if (!fits(columns)) return undefined;
    const source = unnest(columns);
    const parts = [`select ${columns.map((_, i) => `c${i}`).join(', ')} from `, source, ' order by position'];
    const result = returning.length > 0 ? projection(returning.map(({ node }) => node)) : undefined;
    return {
      kind: 'insert',
      target: table.node,
      columns,
      rows: undefined,
      query: { ...source, parts },
      conflict: undefined,
      returning: result,
    };
  },

  update(table, set, keys, returning): UpdateNode | undefined {
    if (!fits([...set, ...keys])) return undefined;
    const matches = keys.flatMap((key, i) => [
      i === 0 ? '' : ' and ',
      key.node,
      ' = ',
      batchColumn(key, set.length + i),
    ]);
    const position = sql.raw(`${BATCH}.position - 1`).typed(integer()).node;
    return {
      kind: 'update',
      target: table.node,
      set: set.map((column, i) => ({ column, value: batchColumn(column, i) })),
      from: unnest([...set, ...keys]),
      where: { ...sql``.node, parts: matches },
      allRows: false,
      returning: returning.length > 0 ? projection([position, ...returning.map(({ node }) => node)]) : undefined,
    };
  },
};
