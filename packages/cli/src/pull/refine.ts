import type { ColumnDescription, IndexDescription, TableDescription } from '@athanor/core';
import { type Engine, sql, type TimestampStorage, timestamp } from '@athanor/orm';

function storageOf(sample: unknown): TimestampStorage | undefined {
  // As seconds, the limit is past the year 5000. As milliseconds it is in 1973.
  if (typeof sample === 'number')
    return Math.abs(sample) > 1e11 ? 'epochMilliseconds' : sample > 1e7 ? 'epochSeconds' : undefined;
  if (typeof sample !== 'string') return undefined;
  return /^.{10}T.*Z$/.test(sample) ? 'iso' : /^.{10} .{8}\.\d{6}$/.test(sample) ? 'microseconds' : undefined;
}

/** MySQL makes an index for each foreign key, and renames it whenever the key is made again, so it is not declared. */
function withoutImpliedIndexes(table: TableDescription): TableDescription {
  const isImplied = ({ name, unique, statement, terms }: IndexDescription): boolean =>
    !unique &&
    statement === undefined &&
    table.foreignKeys.some(
      (key) =>
        [key.name, key.columns[0]].includes(name) &&
        terms.length === key.columns.length &&
        terms.every((term, i) => 'column' in term && term.column === key.columns[i] && !term.descending),
    );
  return { ...table, indexes: table.indexes.filter((index) => !isImplied(index)) };
}

/** Adds what SQLite's schema does not say, such as how instants are written: in another form they compare wrongly. */
async function withSqliteHabits(engine: Engine, table: TableDescription): Promise<TableDescription> {
  const columns: ColumnDescription[] = [];
  for (const column of table.columns) {
    const [name, source] = [sql.identifier(column.name), sql.identifier(table.schema ?? 'main', table.name)];
    const query = sql`select ${name} from ${source} where ${name} is not null limit 1`;
    const storage = column.type.family === 'timestamp' ? storageOf((await engine.run(query)).rows[0]?.[0]) : undefined;
    // A key that is also a foreign key takes its parent's number, though SQLite would give it one.
    const autoIncrement = column.autoIncrement && !table.foreignKeys.some((key) => key.columns.includes(column.name));
    columns.push({ ...column, autoIncrement, ...(storage && { type: timestamp({ storage }).definition.type }) });
  }
  return { ...table, columns };
}

/** A reflected table as it is best declared. */
export async function refine(engine: Engine, table: TableDescription): Promise<TableDescription> {
  if (engine.dialect.alteration?.foreignKeysUseIndexes) return withoutImpliedIndexes(table);
  return engine.dialect.name === 'sqlite' && table.kind === 'table' ? withSqliteHabits(engine, table) : table;
}
