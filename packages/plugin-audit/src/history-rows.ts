import {
  type ColumnType,
  formatJson,
  inspect,
  type LinkEntry,
  type Mapper,
  type PlanEntry,
  type Table,
  type TableColumn,
} from '@athanor/orm';
import type { AuditAction, AuditChange, AuditValue } from './audit-table.js';

/** The part of a history row that tells of one write. */
export interface HistoryRow {
  readonly action: AuditAction;
  readonly tableName: string;
  readonly rowKey: string;
  readonly changes: Record<string, AuditChange>;
  readonly reason: string;
}

function auditValue({ family, details }: ColumnType, value: unknown): AuditValue {
  if (value === null) return null;
  if (details.custom) return auditValue(details.custom.base, details.custom.encode(value));
  switch (family) {
    case 'array':
      return (value as unknown[]).map((item) => auditValue(details.element!, item));
    // As text, since a document of the greatest depth allowed would be too deep inside another.
    case 'json':
      return formatJson(value);
    case 'timestamp':
      return (value as Date).toISOString();
    case 'blob':
      return Buffer.from(value as Uint8Array).toString('base64');
    case 'bigint':
      return String(value);
    default:
      return value as AuditValue;
  }
}

/** A foreign key holds the very values of the column that it refers to, so it is as hidden as that one. */
function isHidden(start: TableColumn): boolean {
  const reached = new Set([start]);
  for (const column of reached) {
    if (column.definition.hidden) return true;
    for (const { columns, targetColumns } of column.table.references) {
      if (columns.includes(column)) reached.add(targetColumns[columns.indexOf(column)]!);
    }
  }
  return false;
}

function changeOf(column: TableColumn, from: unknown, to: unknown): AuditChange {
  const { type } = column;
  if (isHidden(column)) return { hidden: true };
  return {
    ...(from !== undefined && { from: auditValue(type, from) }),
    ...(to !== undefined && { to: auditValue(type, to) }),
  };
}

function keyText(parts: readonly (readonly [TableColumn, unknown])[]): string {
  return JSON.stringify(parts.map(([column, value]) => (isHidden(column) ? null : auditValue(column.type, value))));
}

const nameOf = ({ schema, name }: Table): string => (schema === undefined ? name : `${schema}.${name}`);

/** An attribute's value before and after a write, as far as each is known. */
export interface Sides {
  readonly from?: unknown;
  readonly to?: unknown;
}

/** The row for the write of one row of a class. `key` begins with the values of its primary key. */
export function historyRow(
  action: AuditAction,
  mapper: Mapper,
  key: readonly unknown[],
  changes: Readonly<Record<string, Sides>>,
  reason: string,
): HistoryRow {
  const columns = Object.entries(changes).map(([name, { from, to }]) => {
    const attribute = mapper.columnAttribute(name);
    const { table, name: own } = mapper.columnOf(attribute);
    // Two tables of one object may each have a column of that name.
    return [table === mapper.space.table ? own : `${table.name}.${own}`, changeOf(attribute.column, from, to)] as const;
  });
  const rowKey = keyText(mapper.primaryKey.map(({ column }, index) => [column, key[index]]));
  return { action, tableName: nameOf(mapper.space.table), rowKey, changes: Object.fromEntries(columns), reason };
}

/** The row for an object's entry in a plan that has been carried out. */
export function entryRow({ kind, entity, changes, reason }: PlanEntry, mapper: Mapper): HistoryRow {
  const key = mapper.primaryKey.map((attribute, index) => {
    const change = changes[attribute.key];
    return change ? (change.to ?? change.from) : inspect(entity).identity![index];
  });
  return historyRow(kind, mapper, key, changes, reason);
}

export function linkRow({ kind, table: name, values, reason, cause }: LinkEntry, mapper: Mapper): HistoryRow {
  const { table } = mapper.junctions.find((side) => side.table.name === name)!;
  const parts = table.columns.filter(({ key }) => key in values).map((column) => [column, values[column.key]] as const);
  const added = kind === 'insert';
  const changes = parts.map(([column, value]) => [
    column.name,
    added ? changeOf(column, undefined, value) : changeOf(column, value, undefined),
  ]);
  return {
    action: added ? 'link' : 'unlink',
    tableName: nameOf(table),
    rowKey: keyText(parts),
    changes: Object.fromEntries(changes),
    // The plan's own reason would name the object's key, which may be hidden.
    reason: cause ? `follows the ${cause.kind} of one end` : reason,
  };
}
