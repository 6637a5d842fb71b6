import type { TableColumn } from './table-column.js';

function targetOf(column: TableColumn): TableColumn | undefined {
  const key = column.table.foreignKeys.find(({ columns }) => columns.includes(column));
  return key?.targetColumns[key.columns.indexOf(column)];
}

/** The column at the end of the foreign keys that lead on from one. Undefined if it is in none. */
export function finalTargetOf(column: TableColumn): TableColumn | undefined {
  const passed = [column];
  for (let next = targetOf(column); next && !passed.includes(next); next = targetOf(next)) passed.push(next);
  return passed.length > 1 ? passed.at(-1) : undefined;
}
