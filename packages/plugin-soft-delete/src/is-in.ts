import { type Condition, type TableColumn, tuple } from '@athanor/orm';

/** Whether some columns together have the values of one of `rows`, which is a list or a query. */
export function isIn(columns: readonly TableColumn[], rows: unknown): Condition {
  return tuple(...(columns as [TableColumn])).in(rows as never);
}
