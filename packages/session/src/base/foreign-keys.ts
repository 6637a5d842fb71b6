import type { ForeignKey } from '@athanor/core';
import type { Mapper } from '@athanor/mapper';

/** Whether a foreign key only ties the table of a joined subclass to those above it. */
export function joinsSubclassTable({ tables }: Mapper, { table, columns, targetTable }: ForeignKey): boolean {
  const depth = tables.findIndex((mapped) => mapped.table === table);
  const pointsUp = tables.slice(0, Math.max(depth, 0)).some((above) => above.table === targetTable);
  return pointsUp && columns.every((column) => tables[depth]!.keyColumns.includes(column));
}
