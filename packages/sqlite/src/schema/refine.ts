import {
  Column,
  type ColumnDescription,
  decimal,
  type Executor,
  sql,
  sqlText,
  type TableDescription,
  untyped,
} from '@athanor/core';
import { isWideDecimal, NUMERIC_DIGITS } from '../codecs.js';
import { grammar, isRowidType, sameName } from './grammar.js';
import { type Finding, findType } from './held-values.js';

/** Whether the name that Athanor gives a column's type would make SQLite treat its values otherwise than its own does. */
function needsOwnName({ sqlType, type }: ColumnDescription, isLoneKey: boolean): boolean {
  if (type.family === 'integer') return isLoneKey && !isRowidType(sqlType);
  return type.family === 'json' && !/text/i.test(sqlType);
}

/** A numeric column keeps only so many digits, whatever it is declared with. */
function findDigits({ sqlType, type }: ColumnDescription): Finding | undefined {
  if (!isWideDecimal(type) || /text/i.test(sqlType)) return undefined;
  return { column: decimal(NUMERIC_DIGITS, Math.min(type.details.scale ?? 0, NUMERIC_DIGITS)) };
}

/** The columns that a table's own triggers set, by an update of that table. */
function setByTriggers({ name, triggers }: TableDescription): string[] {
  return triggers.flatMap(({ sql: text }) => {
    const tokens = sqlText.tokenize(text, grammar);
    return tokens.flatMap((token, at) => {
      if (sqlText.keywordOf(token) !== 'set' || !sameName(tokens[at - 1]?.value, name)) return [];
      const end = tokens.findIndex((next, i) => i > at && (next.text === ';' || sqlText.keywordOf(next) === 'where'));
      return sqlText.splitAtCommas(tokens.slice(at + 1, end)).map(([column]) => column!.value);
    });
  });
}

/** A view's computed column has no type. */
const inView = (column: ColumnDescription): ColumnDescription =>
  column.sqlType === '' ? { ...column, type: untyped().definition.type } : column;

/** A table as it is best declared, given the rows that it holds. */
export async function refine(executor: Executor, table: TableDescription): Promise<TableDescription> {
  if (table.kind === 'view') return { ...table, columns: table.columns.map(inView) };
  const [counted] = await executor.execute(sql`select 1 from ${sql.identifier(table.schema ?? 'main')}.sqlite_schema
    where name = ${table.name} and sql like '%autoincrement%'`);
  const set = setByTriggers(table);
  const notes = [...(table.notes ?? [])];
  const columns: ColumnDescription[] = [];
  for (const column of table.columns) {
    const { name, sqlType } = column;
    const found = findDigits(column) ?? (await findType(executor, table, column));
    if (found?.note) notes.push(`${table.name}.${name} ${found.note}.`);
    // A key that is also a foreign key takes its parent's number, though SQLite would give it one.
    const autoIncrement =
      column.autoIncrement && (counted !== undefined || !table.foreignKeys.some((key) => key.columns.includes(name)));
    const isRenamed = found || needsOwnName(column, table.primaryKey?.columns.join() === name);
    const { type } = isRenamed
      ? (found?.column ?? new Column({ type: column.type })).storedAs({ sqlite: sqlType }).definition
      : column;
    columns.push({ ...column, type, autoIncrement, setByTrigger: set.some((other) => sameName(other, name)) });
  }
  // Nothing can refer to the name of a primary key here.
  return { ...table, columns, notes, primaryKey: table.primaryKey && { ...table.primaryKey, name: undefined } };
}
