import { Column, Expression, type ExpressionNode, not, param, type Table } from '@athanor/core';
import {
  allOf,
  columnsIn,
  constantNode,
  hasValue,
  pairwiseEqual,
  replaceColumns,
  selectNode,
} from '@athanor/core/internal';
import type { InstanceState } from '@athanor/mapper/internal';
import type { Conflict } from '../contracts/session.js';
import { runSelect } from '../sql/key-lists.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

async function hasRow(unit: UnitOfWork, table: Table, where: ExpressionNode | undefined): Promise<boolean> {
  return (
    (await runSelect(unit, selectNode([constantNode(1)], { from: table.node, where, limit: param(1).node }))).length > 0
  );
}

/** Asks the database, without a flush, whether it has a row with the object's key. */
export async function rowExists(unit: UnitOfWork, state: InstanceState): Promise<boolean> {
  const { table, keyColumns, keyAttributes } = state.mapper.tables[0]!;
  const key = keyAttributes.map((attribute) => state.storedValue(attribute) ?? null);
  return (
    !key.includes(null) &&
    hasRow(unit, table, allOf(...keyColumns.map(({ node }, index) => hasValue(node, key[index]))))
  );
}

/** Asks the database, without a flush, which unique keys the object's values are taken in by other rows. */
export async function findConflicts(unit: UnitOfWork, state: InstanceState): Promise<Conflict[]> {
  unit.lease.stayOnPrimary();
  const { mapper, values } = state;
  const conflicts: Conflict[] = [];
  for (const { table, keyColumns, keyAttributes } of mapper.tables) {
    const withOwnValues = (node: ExpressionNode): ExpressionNode =>
      replaceColumns(
        node,
        new Set([table.name]),
        (column) =>
          param(values[mapper.attributeFor(column)?.slot ?? -1] ?? null, new Column({ type: column.type })).node,
      );
    const ownRow = state.hasRow
      ? allOf(...keyColumns.map(({ node }, index) => hasValue(node, state.storedValue(keyAttributes[index]!))))
      : undefined;
    const keys = [
      ...[{ name: undefined, columns: table.primaryKey }, ...table.uniques].map(({ name, columns }) => ({
        name,
        terms: columns.map(({ node }) => node),
        where: undefined,
      })),
      ...table.indexes
        .filter(({ unique }) => unique)
        .map(({ name, terms, where }) => ({ name, terms: terms.map(({ expression }) => expression), where })),
    ];
    for (const { name, terms, where } of keys) {
      const attributes = columnsIn(terms).map((column) => mapper.attributeFor(column));
      const isUnset = (term: ExpressionNode): boolean =>
        term.kind === 'column' && (values[mapper.attributeFor(term.column)?.slot ?? -1] ?? null) === null;
      // A joined table's key is its parent's, and is reported there.
      if (
        terms.length === 0 ||
        terms.some(isUnset) ||
        (table !== mapper.space.table && attributes.every((item) => mapper.primaryKey.includes(item!)))
      )
        continue;
      const other = ownRow && not(new Expression<boolean>(ownRow)).node;
      if (
        await hasRow(
          unit,
          table,
          allOf(pairwiseEqual(terms, terms.map(withOwnValues)), where, where && withOwnValues(where), other),
        )
      ) {
        conflicts.push({
          table: table.name,
          name,
          attributes: attributes.flatMap((attribute) => attribute?.key ?? []),
        });
      }
    }
  }
  return conflicts;
}
