import {
  type ExecuteOptions,
  Expression,
  type ExpressionNode,
  type InsertNode,
  projectionOf,
  type SelectNode,
  Statement,
  StatementError,
  type StatementNode,
  selectFrom,
  type TableColumn,
} from '@athanor/core';
import { joinNode, selectNode } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { mapperOfTable } from '@athanor/mapper/internal';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { PendingRow, PendingWrite } from './pending-write.js';

/** A row whose values are nodes. A bound value is shown as itself. */
export function rowOfNodes(nodeFor: (attribute: ColumnAttribute) => ExpressionNode | undefined): PendingRow {
  return {
    written(attribute): unknown {
      const node = nodeFor(attribute);
      const isValue = node?.kind === 'param' && !node.produce && node.type.family === attribute.type.family;
      return isValue ? node.value : node && new Expression(node);
    },
  };
}

function rowOf(
  mapper: Mapper,
  columns: readonly TableColumn[],
  nodes: readonly (ExpressionNode | undefined)[],
): PendingRow {
  return rowOfNodes((attribute) => nodes[columns.findIndex((column) => mapper.attributeFor(column) === attribute)]);
}

type Select = (columns: readonly ExpressionNode[], parts?: Partial<SelectNode>) => Promise<unknown[][]>;

function ofInsert(
  mapper: Mapper,
  { columns, rows = [], query, conflict }: InsertNode,
  select: Select,
): Omit<PendingWrite, 'mapper'> {
  const attributeOf = (column: TableColumn): ColumnAttribute => mapper.attributeFor(column) as ColumnAttribute;
  const common = {
    kind: conflict ? 'upsert' : 'insert',
    ...(conflict?.set && {
      conflict: {
        key: conflict.target.map(attributeOf),
        set: new Map(conflict.set.map(({ column, value }) => [attributeOf(column), value])),
      },
    }),
  } as const;
  if (!query) return { ...common, rows: rows.map((row) => rowOf(mapper, columns, row)), compute: select };
  if (query.kind === 'raw') throw new StatementError('The rows of this insert are raw SQL, and so cannot be checked.');
  const proposed = selectFrom(query, 'proposed');
  return {
    ...common,
    rows: [rowOf(mapper, columns, projectionOf(proposed).columns)],
    read: (wanted) => select(wanted, { from: proposed.from }),
  };
}

/** The write that a statement of the query builder makes, if its table is that of a class. Criteria are in it already. */
export function writesOfStatement(
  unit: UnitOfWork,
  node: StatementNode,
  options: ExecuteOptions,
  { excluded, mapper: given }: Pick<LoadContext, 'excluded'> & { readonly mapper?: Mapper },
): PendingWrite[] {
  if (node.kind !== 'insert' && node.kind !== 'update' && node.kind !== 'delete') return [];
  const { table } = node.target;
  const mapper = given ?? mapperOfTable(table)?.configured();
  if (!mapper) return [];
  const select: Select = async (columns, parts = {}) =>
    (await unit.lease.executor.run(new Statement(selectNode(columns, parts)), options)).rows;
  if (node.kind === 'insert') return [{ mapper, table, excluded, ...ofInsert(mapper, node, select) }];
  const { set = [], sources = [] } = node.kind === 'update' ? node : {};
  const matching: Partial<SelectNode> = {
    from: node.target,
    joins: sources.map((source) => joinNode('cross', source, undefined)),
    where: node.where,
    lock: { strength: 'update', wait: undefined },
  };
  const row = rowOf(
    mapper,
    set.map(({ column }) => column),
    set.map(({ value }) => value),
  );
  return [{ mapper, table, excluded, kind: node.kind, rows: [row], read: (columns) => select(columns, matching) }];
}
