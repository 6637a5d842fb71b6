import {
  Column,
  type ColumnDescription,
  decimal,
  type Executor,
  isNumeric,
  sql,
  sqlText,
  type TableDescription,
  untyped,
} from '@athanor/core';
import { isWideDecimal, NUMERIC_DIGITS } from '../codecs.js';
import { grammar, isRowidType, sameName } from './grammar.js';
import { type ColumnPlace, type Finding, findType } from './held-values.js';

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

/** A column with all that foreign keys tie to it. They must spell their values alike, so they are judged together. */
function tiedColumns(start: ColumnPlace, all: readonly TableDescription[]): ColumnPlace[] {
  const isSame = ([a, column]: ColumnPlace, [b, other]: ColumnPlace): boolean =>
    a.schema === b.schema && a.name === b.name && column === other;
  const exists = ([place, column]: ColumnPlace): boolean =>
    all.some((table) => table.columns.some(({ name }) => isSame([table, name], [place, column])));
  const ties = all.flatMap((table) =>
    table.foreignKeys.flatMap((key) =>
      key.columns.map((name, i): ColumnPlace[] => [
        [table, name],
        [key.target, key.targetColumns[i] ?? ''],
      ]),
    ),
  );
  const found = [start];
  for (const place of found) {
    const neighbours = ties.filter((ends) => ends.some((end) => isSame(end, place))).flat();
    for (const end of neighbours) if (!found.some((other) => isSame(other, end)) && exists(end)) found.push(end);
  }
  return found;
}

/** SQLite lets the primary key of most tables hold null. */
async function holdsNullKey(
  executor: Executor,
  { schema = 'main', name, primaryKey, columns }: TableDescription,
): Promise<boolean> {
  if (!primaryKey || columns.some(({ autoIncrement }) => autoIncrement)) return false;
  const isNull = sql.join(
    primaryKey.columns.map((column) => sql`${sql.identifier(column)} is null`),
    sql` or `,
  );
  return (
    (await executor.run(sql`select 1 from ${sql.identifier(schema, name)} where ${isNull} limit 1`)).rows.length > 0
  );
}

/** A view's computed column has no type. */
const inView = (column: ColumnDescription): ColumnDescription =>
  column.sqlType === '' ? { ...column, type: untyped().definition.type } : column;

/** A table as it is best declared, given the rows that it holds. */
export async function refine(
  executor: Executor,
  table: TableDescription,
  all: readonly TableDescription[],
): Promise<TableDescription> {
  if (table.kind === 'view') return { ...table, columns: table.columns.map(inView) };
  const [counted] = await executor.execute(sql`select 1 from ${sql.identifier(table.schema ?? 'main')}.sqlite_schema
    where name = ${table.name} and sql like '%autoincrement%'`);
  const set = setByTriggers(table);
  const notes = [...(table.notes ?? [])];
  if (await holdsNullKey(executor, table))
    notes.push(`${table.name} has rows whose primary key is null, which no entity can load.`);
  const columns: ColumnDescription[] = [];
  for (const column of table.columns) {
    const { name, sqlType } = column;
    const found =
      findDigits(column) ??
      (await findType(executor, column, isNumeric(column.type) ? [[table, name]] : tiedColumns([table, name], all)));
    if (found?.note) notes.push(`${table.name}.${name} ${found.note}.`);
    // A key that is also a foreign key takes its parent's number, though SQLite would give it one.
    const autoIncrement =
      column.autoIncrement && (counted !== undefined || !table.foreignKeys.some((key) => key.columns.includes(name)));
    const isLoneKey = table.primaryKey?.columns.join() === name;
    // An `integer primary key desc` is no row number, and under that name it would become one.
    const mimicsRowid =
      isLoneKey && isRowidType(sqlType) && !column.autoIncrement && !/without rowid/i.test(table.options ?? '');
    const declared = found?.column ?? new Column({ type: column.type });
    const isRenamed = found || mimicsRowid || needsOwnName(column, isLoneKey);
    const { type } = isRenamed ? declared.storedAs({ sqlite: mimicsRowid ? 'int' : sqlType }).definition : column;
    columns.push({ ...column, type, autoIncrement, setByTrigger: set.some((other) => sameName(other, name)) });
  }
  // Nothing can refer to the name of a primary key here.
  return { ...table, columns, notes, primaryKey: table.primaryKey && { ...table.primaryKey, name: undefined } };
}
