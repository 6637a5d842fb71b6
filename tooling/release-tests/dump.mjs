// Reads a database through the bare driver, so that no release's codecs stand between the stored values and the test.
import { execFileSync } from 'node:child_process';
import { findPostgresBinary, plainSql } from '@athanor/test-databases';

/** The rows of a table in the order of their first column, with each value as the database's own SQL literal. */
export async function literalRows(url, table, only) {
  const columns = await storedColumns(url, table);
  const literals = columns.filter(([name]) => only?.includes(name) ?? true).map((column) => literalOf(url, ...column));
  return plainSql(url, `select ${literals.join(', ')} from "${table}" order by "${columns[0][0]}"`);
}

function literalOf(url, name, type) {
  if (url.startsWith('postgres')) return `quote_nullable("${name}")`;
  if (url.startsWith('sqlite')) return `quote("${name}")`;
  return type.endsWith('blob')
    ? `coalesce(concat('x''', hex("${name}"), ''''), 'NULL')`
    : `quote(convert("${name}" using utf8mb4))`;
}

/** The name and type of each column that is not computed. */
function storedColumns(url, table) {
  if (url.startsWith('sqlite')) return plainSql(url, `select name, type from pragma_table_info('${table}')`);
  return plainSql(
    url,
    `select column_name, concat(data_type) from information_schema.columns
     where table_schema = ${url.startsWith('postgres') ? 'current_schema()' : 'database()'} and table_name = '${table}'
       and coalesce(generation_expression, '') = '' order by ordinal_position`,
  );
}

/** The statements that make the database again. `tables` come after those that they refer to. */
export async function dump(url, tables) {
  if (url.startsWith('postgres')) {
    const script = execFileSync(findPostgresBinary('pg_dump'), ['--column-inserts', '--no-owner', url], {
      encoding: 'utf8',
      env: { ...process.env, PGTZ: 'UTC' },
    });
    const statements = script.replace(/^(--|\\|SET |SELECT pg_catalog.set_config).*\n/gm, '').split(/;\n/);
    return statements.map((statement) => statement.trim()).filter(Boolean);
  }
  const statements = [];
  for (const table of tables) {
    const definitions = url.startsWith('sqlite')
      ? `select name, sql from sqlite_master where tbl_name = '${table}' and sql is not null order by type desc`
      : `show create table "${table}"`;
    statements.push(...(await plainSql(url, definitions)).map(([, sql]) => sql));
    const names = (await storedColumns(url, table)).map(([name]) => `"${name}"`);
    const rows = (await literalRows(url, table)).map((row) => `(${row.join(', ')})`);
    if (rows.length) statements.push(`insert into "${table}" (${names.join(', ')}) values\n${rows.join(',\n')}`);
  }
  return statements;
}
