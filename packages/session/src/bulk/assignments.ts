import { type Assignment, Expression, type ExpressionNode, operandNode, StatementError, when } from '@athanor/core';
import { describeValue } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { latestVersionOf, nextVersion } from '../persist/versions.js';

export type Assignments = Map<ColumnAttribute, ExpressionNode>;

export function entriesOf(mapper: Mapper, values: unknown): [ColumnAttribute, unknown][] {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw new StatementError(
      `A bulk write of ${mapper.name} takes objects of attribute values, not ${describeValue(values)}.`,
    );
  }
  return Object.entries(values).flatMap(([key, value]): [ColumnAttribute, unknown][] => {
    const attribute = mapper.columnAttribute(key);
    if (value === undefined) return [];
    if (attribute.column.definition.computed)
      throw new StatementError(`${attribute.label} is computed, so it cannot be written. Leave it out.`);
    return [[attribute, value]];
  });
}

/** What a bulk write sets a version to: one more, or a fresh value. */
export function advancedVersion(mapper: Mapper, version: ColumnAttribute): ExpressionNode {
  const column = new Expression<number>(mapper.columnOf(version).node);
  const first = nextVersion(version, undefined);
  if (typeof first === 'number' || typeof first === 'bigint') return column.add(first).node;
  const operand = (value: unknown): Expression => new Expression(operandNode(value, version.type, version.label));
  if (!(first instanceof Date)) return operand(first).node;
  // Quick writes run ahead of the clock, so the present time may be a version that the row has, or has had.
  const time = nextVersion(version, latestVersionOf(version));
  return when(column.eq(time as never), operand(nextVersion(version, time))).else(operand(time)).node;
}

/** What every update sets an attribute to, if it is the version or has an `onUpdate`. */
export function automaticValue(mapper: Mapper, attribute: ColumnAttribute): ExpressionNode | undefined {
  if (attribute === mapper.version) return advancedVersion(mapper, attribute);
  const { onUpdate } = attribute.column;
  if (!onUpdate) return undefined;
  return onUpdate.source === 'sql' ? onUpdate.node : operandNode(onUpdate.get(), attribute.type, attribute.label);
}

/** All that a bulk update sets: the given values, the version, and the columns with an `onUpdate` of the program's. */
export function assignmentsOf(mapper: Mapper, values: unknown): Assignments {
  const assignments: Assignments = new Map(
    entriesOf(mapper, values).map(([attribute, value]) => [
      attribute,
      operandNode(value, attribute.type, attribute.label),
    ]),
  );
  if (assignments.size === 0) throw new StatementError(`The update of ${mapper.name} sets no attribute.`);
  if (mapper.discriminator && mapper.root.children.length > 0 && assignments.has(mapper.discriminator)) {
    throw new StatementError(`${mapper.discriminator.label} tells a row's class, so a bulk update cannot change it.`);
  }
  for (const attribute of mapper.columns) {
    // A version among the values, as in a posted object, is the one that was read.
    const value =
      attribute === mapper.version || !assignments.has(attribute) ? automaticValue(mapper, attribute) : undefined;
    if (value) assignments.set(attribute, value);
  }
  return assignments;
}

export function setClause(
  mapper: Mapper,
  assignments: Assignments,
  adapt: (node: ExpressionNode) => ExpressionNode,
): Assignment[] {
  return [...assignments].map(([attribute, value]) => ({ column: mapper.columnOf(attribute), value: adapt(value) }));
}
