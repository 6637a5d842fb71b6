import {
  Expression,
  type ExpressionNode,
  exists,
  type JoinNode,
  or,
  Select,
  type SourceNode,
  type TableNode,
} from '@athanor/core';
import {
  allOf,
  columnsIn,
  conjuncts,
  constantNode,
  joinNode,
  qualifierOf,
  replaceColumns,
  selectNode,
} from '@athanor/core/internal';
import type { Mapper } from '../model/mapper.js';
import { classCriterion } from '../model/polymorphism.js';
import { inheritanceJoin, tableSource } from './entity-source.js';

/** A condition on the objects of a class. */
export type ClassCondition = readonly [Mapper, ExpressionNode];

function existsIn(from: SourceNode, joins: readonly JoinNode[], where: ExpressionNode | undefined): ExpressionNode {
  return exists(new Select(selectNode([constantNode(1)], { from, joins, where }))).node;
}

/** A class's criterion as a condition on its base table alone. It lets the rows of other classes pass. */
function onBaseTable(mapper: Mapper, condition: ExpressionNode): ExpressionNode {
  const source = tableSource(mapper);
  const adapted = source.adapt(condition);
  const [first, ...rest] = source.joins;
  const readsBelow =
    first && columnsIn([adapted]).some(({ table }) => table !== mapper.space.table && source.tables.has(table));
  const met = readsBelow ? existsIn(first.source, rest, allOf(first.on, adapted)) : adapted;
  const isOfClass = classCriterion(mapper);
  return isOfClass
    ? or(new Expression<boolean>(source.adapt(isOfClass.node)).isDistinctFrom(true), new Expression<boolean>(met)).node
    : met;
}

/** Whether a join ties a subclass's table to a table above it by the whole key, so that the upper one's filter serves. */
function followsParent({ source, on }: JoinNode, owner: Mapper, depth: number): boolean {
  const { keyColumns, keyAttributes } = owner.tables[depth]!;
  const above = owner.tables.slice(0, depth).map(({ table }) => table);
  const equalities = (on ? conjuncts(on) : []).flatMap((term) =>
    term.kind === 'comparison' && term.operator === '=' && term.left.kind === 'column' && term.right.kind === 'column'
      ? [[term.left, term.right]]
      : [],
  );
  return keyColumns.every((key, index) =>
    equalities.some(
      (sides) =>
        sides.some(({ column, qualifier }) => column === key && qualifier === qualifierOf(source)) &&
        sides.some(
          ({ column }) => column && above.includes(column.table) && owner.attributeFor(column) === keyAttributes[index],
        ),
    ),
  );
}

/** The conditions for one table of a statement. `join` is the inner or left join that brings it in, if one does. */
export function conditionsFor(
  { table, alias }: TableNode,
  [mapper, condition]: ClassCondition,
  join?: JoinNode,
): ExpressionNode[] {
  const rename = (node: ExpressionNode): ExpressionNode =>
    alias
      ? replaceColumns(node, new Set([table.name]), (column, found) =>
          column.table === table ? { ...found, qualifier: alias } : undefined,
        )
      : node;
  const owner = [mapper.space, ...mapper.family()].find(({ tables }) =>
    tables.some((mapped) => mapped.table === table),
  );
  if (!owner) return [];
  const met = onBaseTable(owner.space === mapper.space ? mapper : owner.space, condition);
  if (owner.space.table === table) return [rename(met)];
  // A subclass's own table, read without the base table that carries the criterion.
  const depth = owner.tables.findIndex((mapped) => mapped.table === table);
  if (join && followsParent(join, owner, depth)) return [];
  const between = owner.tables
    .slice(1, depth)
    .map((mapped) => joinNode('inner', mapped.table.node, inheritanceJoin(owner, mapped)));
  return [rename(existsIn(owner.space.table.node, between, allOf(inheritanceJoin(owner, owner.tables[depth]!), met)))];
}
