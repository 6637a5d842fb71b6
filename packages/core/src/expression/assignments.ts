import { describeValue, InvalidValueError, StatementError } from '../errors.js';
import type { Assignment, ExpressionNode } from '../model/nodes.js';
import { type Operand, operandNode } from '../model/operand.js';
import type { ColumnKey, RowOf, Table } from '../model/table.js';
import type { ColumnDefault, TableColumn } from '../model/table-column.js';

/** Values or expressions for some columns of a table. A key whose value is undefined is left out. */
export type UpdateValues<C> = { readonly [K in ColumnKey<C>]?: Operand<RowOf<C>[K]> | undefined };

export function writableColumn(table: Table, key: string): TableColumn {
  const column = table.column(key);
  if (column.definition.computed)
    throw new StatementError(`${column.label} is computed, so it cannot be written. Leave it out.`);
  return column;
}

export function assignmentsFrom(table: Table, values: unknown, subject: string): Assignment[] {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw new InvalidValueError(
      `${subject} on ${table.name} takes an object of column values, but was given ${describeValue(values)}.`,
    );
  }
  const assignments: Assignment[] = [];
  for (const [key, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const column = writableColumn(table, key);
    assignments.push({ column, value: operandNode(value, column.type, column.label) });
  }
  return assignments;
}

/** The node of a default. A function is called each time the statement runs. */
export function defaultNode({ type }: TableColumn, fallback: ColumnDefault): ExpressionNode {
  return fallback.source === 'sql' ? fallback.node : { kind: 'param', type, value: undefined, produce: fallback.get };
}

/** The `onUpdate` values of the columns that an update leaves out. */
export function automaticAssignments(table: Table, assigned: readonly TableColumn[]): Assignment[] {
  return table.columns.flatMap((column) =>
    column.onUpdate && !assigned.includes(column) ? [{ column, value: defaultNode(column, column.onUpdate) }] : [],
  );
}

/** The columns that an insert leaves out, and whose defaults are given by the program and not the database. */
export function defaultedColumns(table: Table, given: readonly TableColumn[]): TableColumn[] {
  return table.columns.filter((column) => column.default && column.default.source !== 'sql' && !given.includes(column));
}
