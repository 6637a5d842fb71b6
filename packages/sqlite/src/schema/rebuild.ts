import {
  type ColumnText,
  type CreateTableText,
  createTableText,
  type Executor,
  type RebuildStep,
  SchemaError,
  sql,
} from '@athanor/core';
import { editTable } from './edit-table.js';
import { grammar, rowidColumn, sameName } from './grammar.js';
import { inSchema, schemaEntries } from './reflection.js';
import { typeOf } from './types.js';

/** A column's value in its new type, where the type's affinity would not convert it. */
function copied(name: string, from: ColumnText, to: ColumnText): string {
  const [before, after] = [from, to].map(({ sqlType }) => typeOf(sqlType).family.replace('varchar', 'text'));
  if ([before, after].sort().join() === 'blob,text') return `cast(${name} as ${after})`;
  // A decimal that is stored as text is compared as text, so it needs exactly its places.
  const scale = /^decimal text\(\d+,(\d+)\)$/.exec(to.sqlType)?.[1];
  if (scale === undefined || from.sqlType === to.sqlType) return name;
  const dotted = `(${name} || iif(instr(${name}, '.'), '', '.') || '${'0'.repeat(Number(scale))}')`;
  const padded = `substr(${dotted}, 1, instr(${dotted}, '.') + ${scale === '0' ? -1 : scale})`;
  // Digits that would not fit are kept, and the column then refuses to read them.
  const fits = `rtrim(substr(${dotted}, instr(${dotted}, '.') + ${Number(scale) + 1}), '0') = ''`;
  const isExact = `typeof(${name}) = 'real' and format('%.15g', round(${name}, ${scale})) = format('%.15g', ${name})`;
  return `case when ${isExact} then format('%.${scale}f', ${name}) when ${fits} then ${padded} else ${name} end`;
}

/** A name under which both tables show their row numbers, unless the new one has a column that stands for them. */
function rowidName(old: CreateTableText, next: CreateTableText): string | undefined {
  if (/without rowid/i.test(old.options + next.options) || rowidColumn(next)) return undefined;
  return ['rowid', '_rowid_', 'oid'].find((alias) => !next.columns.some(({ name }) => sameName(name, alias)));
}

/** The statements that make a table again with its rows, row numbers, counter, indexes and triggers. */
export async function rebuild(connection: Executor, step: RebuildStep): Promise<string[]> {
  const { quote, literal } = connection.dialect.syntax;
  const [enforced] = (await connection.run(sql`select * from pragma_foreign_keys`)).rows[0] ?? [];
  if (enforced) {
    throw new SchemaError(
      `Rebuilding ${step.rebuild} while foreign keys are on would delete its children. Run it through a migrator.`,
    );
  }
  const own = (await schemaEntries(connection, step.schema)).filter(({ owner }) => sameName(owner, step.rebuild));
  const table = own.find(({ type }) => type === 'table');
  if (!table) throw new SchemaError(`There is no table ${step.rebuild} to rebuild.`, 'SCHEMA_DRIFT');
  const old = createTableText.parseCreateTable(table.sql, grammar);
  const next = step.edits.reduce<CreateTableText>((text, edit) => editTable(text, edit, table.name), old);

  const schema = step.schema && quote(step.schema);
  const at = (name: string): string => (schema ? `${schema}.${quote(name)}` : quote(name));
  const aside = `athanor_rows_of_${table.name}`;
  const body = [
    ...next.columns.map(({ name, sqlType, clauses }) =>
      [quote(name), sqlType, ...clauses.map(({ text }) => text)].filter(Boolean).join(' '),
    ),
    ...next.constraints.map(({ text }) => text),
  ];
  const rowid = rowidName(old, next);
  const pairs = next.columns.flatMap((column) => {
    const source = old.columns.find(({ name }) => name === column.name);
    if (!source || createTableText.computedIn(column)) return [];
    return [[quote(column.name), copied(quote(column.name), source, column)]];
  });
  if (rowid) pairs.push([rowid, rowid]);
  const counted = [table.sql, body.join()].every((text) => /\bautoincrement\b/i.test(text));
  const hasCounters =
    counted && (await connection.run(sql`select 1 from pragma_table_list('sqlite_sequence')`)).rowCount > 0;
  const moveCounter = (from: string, to: string): string[] =>
    hasCounters ? [`update ${at('sqlite_sequence')} set name = ${literal(to)} where name = ${literal(from)}`] : [];
  const names = pairs.map(([name]) => name).join(', ');
  // The rows wait in columns of no type, which change no value. Renaming the table would rewrite all that mentions it.
  return [
    `create table ${at(aside)} (${names})`,
    `insert into ${at(aside)} select ${pairs.map(([, value]) => value).join(', ')} from ${at(table.name)}`,
    // The counter may be past the largest key that is left.
    ...moveCounter(table.name, aside),
    `drop table ${at(table.name)}`,
    `create table ${at(table.name)} (\n  ${body.join(',\n  ')}\n)${next.options && ` ${next.options}`}`,
    ...moveCounter(aside, table.name),
    // `or abort` overrules any ON CONFLICT IGNORE or REPLACE of the table, which would lose rows.
    `insert or abort into ${at(table.name)} (${names}) select ${names} from ${at(aside)}`,
    `drop table ${at(aside)}`,
    ...own.filter((entry) => entry !== table).map((entry) => inSchema(entry.sql, schema)),
  ];
}
