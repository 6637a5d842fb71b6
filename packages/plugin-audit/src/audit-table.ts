import { bigint, json, type Table, table, text, timestamp, uuid, varchar } from '@athanor/orm';

/** What happened to a row. `link` and `unlink` are for the rows of link tables, and `upsert` for those of a bulk one. */
export type AuditAction = 'insert' | 'upsert' | 'update' | 'delete' | 'link' | 'unlink';

/** A column's value, as a history row holds it. */
export type AuditValue = string | number | boolean | null | readonly AuditValue[];

/** One column's change. A side is absent where there was no row, or the value was not loaded. */
export interface AuditChange {
  readonly from?: AuditValue;
  readonly to?: AuditValue;
  /** The column is hidden, so only the fact of its change is kept. */
  readonly hidden?: true;
}

// This is a stored format: later releases must read what this one writes.
const COLUMNS = {
  id: bigint().primaryKey().generated(),
  flushId: uuid(),
  recordedAt: timestamp(),
  actor: text().nullable(),
  tenant: text().nullable(),
  // Not an enum, so that a new action would need no migration.
  action: varchar(20),
  tableName: varchar(255),
  rowKey: text(),
  changes: json<Readonly<Record<string, AuditChange>>>(),
  reason: text(),
};

/** The table of history rows. */
export type AuditTable = Table<typeof COLUMNS>;

export function auditTable(name: string, schema: string | undefined): AuditTable {
  return table(name, COLUMNS, { naming: 'snake_case', ...(schema !== undefined && { schema }) });
}
