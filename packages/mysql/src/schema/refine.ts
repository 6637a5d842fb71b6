import {
  type ColumnDescription,
  type Executor,
  type IndexDescription,
  integer,
  sql,
  sqlText,
  type TableDescription,
} from '@athanor/core';
import { optionKey, parseOptions } from '../table-options.js';
import { quote, quoted } from './catalog-text.js';

const leadingColumns = ({ terms }: IndexDescription): string[] =>
  terms.map((term) => ('column' in term && !term.descending && !term.prefix ? term.column : ''));

/** The server makes an index for a foreign key that has none, and renames it whenever the key is made again. */
function isImplied(index: IndexDescription, { foreignKeys, primaryKey, uniques, indexes }: TableDescription): boolean {
  const own = leadingColumns(index);
  const others = [
    primaryKey?.columns ?? [],
    ...uniques.map(({ columns }) => columns),
    ...indexes.filter((other) => other !== index).map(leadingColumns),
  ];
  return (
    !(index.unique || index.statement || index.using || index.comment) &&
    foreignKeys.some(
      ({ name, columns }) => [name, columns[0]].includes(index.name) && columns.join('\0') === own.join('\0'),
    ) &&
    !others.some((columns) => own.every((name, i) => columns[i] === name))
  );
}

/** A `tinyint(1)` is a boolean only by custom. */
async function holdsOtherNumbers(
  executor: Executor,
  table: TableDescription,
  column: ColumnDescription,
): Promise<boolean> {
  if (column.type.family !== 'boolean' || !column.sqlType.startsWith('tinyint')) return false;
  if (column.autoIncrement || !['0', '1'].includes(sqlText.literalOf(column.default ?? '0', {}) ?? '0')) return true;
  const query = `select 1 from ${quoted(table)} where ${quote(column.name)} not in (0, 1) limit 1`;
  return (await executor.run(sql.raw(query))).rows.length > 0;
}

/** A table as it is best declared: by what its rows hold, and without what the server or Athanor gives it anyway. */
export async function refine(executor: Executor, table: TableDescription): Promise<TableDescription> {
  if (table.kind === 'view') return table;
  const assignment = /(?:\bset|,)\s+new\.`?([^\s`:=]+)`?\s*:?=/gi;
  const set = table.triggers.flatMap(({ sql: text }) =>
    Array.from(text.matchAll(assignment), ([, name]) => name!.toLowerCase()),
  );
  const columns: ColumnDescription[] = [];
  for (const column of table.columns) {
    const { sqlType } = column;
    const asNumber = integer({ bits: 8, unsigned: sqlType.includes('unsigned') || undefined }).storedAs({
      mysql: sqlType,
    });
    columns.push({
      ...column,
      type: (await holdsOtherNumbers(executor, table, column)) ? asNumber.definition.type : column.type,
      collation: column.collationName === table.collationName ? undefined : column.collation,
      setByTrigger: set.includes(column.name.toLowerCase()),
    });
  }
  const { settings, rest } = parseOptions(table.options);
  const isUsual =
    rest === '' &&
    settings.size === 3 &&
    optionKey(settings.get('engine')) === optionKey('InnoDB') &&
    /^utf8mb4_(0900|nopad)_bin$/.test(table.collationName ?? '');
  const indexes = table.indexes.filter((index) => !isImplied(index, table));
  return { ...table, columns, indexes, options: isUsual ? undefined : table.options };
}
