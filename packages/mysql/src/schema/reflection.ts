import {
  type ColumnDescription,
  type ColumnText,
  ConfigurationError,
  type ConstraintDescription,
  createTableText,
  type Executor,
  groupConstraints,
  type Reflection,
  type ReflectOptions,
  type SchemaDescription,
  sql,
  sqlText,
  type TableClause,
  type TableDescription,
  type TableGrammar,
  type TablePlace,
} from '@athanor/core';
import { literal } from '../syntax.js';
import { typeOf } from './types.js';

const grammar: TableGrammar = {
  backslashes: true,
  clauses: [
    'character',
    'collate',
    'not',
    'null',
    'default',
    'on',
    'auto_increment',
    'generated',
    'comment',
    'check',
    'invisible',
    'with',
    'without',
  ],
  constraints: [
    'constraint',
    'primary',
    'unique',
    'key',
    'fulltext',
    'spatial',
    'vector',
    'check',
    'foreign',
    'period',
  ],
};

const DESCRIBED = ['character', 'collate', 'not', 'null', 'default', 'auto_increment', 'generated'];

const quote = (name: string): string => `\`${name.replaceAll('`', '``')}\``;
const quoted = ({ schema, name }: TablePlace): string => (schema ? `${quote(schema)}.${quote(name)}` : quote(name));

/** MariaDB's JSON is text with a check of this form. */
const isJsonCheck = ({ keyword, text }: TableClause): boolean =>
  keyword === 'check' && /^check \(json_valid\((`([^`]|``)+`|"([^"]|"")+")\)\)$/i.test(text);

function describeColumn(column: ColumnText): ColumnDescription {
  const isJson = column.sqlType === 'longtext' && column.clauses.some(isJsonCheck);
  const sqlType = isJson ? 'json' : column.sqlType;
  const having = (...keywords: string[]): TableClause[] =>
    column.clauses.filter(({ keyword }) => keywords.includes(keyword));
  const joined = (clauses: TableClause[]): string | undefined => clauses.map(({ text }) => text).join(' ') || undefined;
  const fallback = sqlText.textOf(having('default')[0]?.tokens.slice(1) ?? []);
  return {
    name: column.name,
    sqlType,
    type: typeOf(sqlType),
    nullable: having('not').length === 0,
    default: fallback === '' || fallback === 'NULL' ? undefined : fallback,
    autoIncrement: having('auto_increment').length > 0,
    computed: createTableText.computedIn(column),
    collation: isJson ? undefined : joined(having('character', 'collate')),
    extra: joined(column.clauses.filter((item) => !DESCRIBED.includes(item.keyword) && !(isJson && isJsonCheck(item)))),
  };
}

function describeConstraint(clause: TableClause, table: TablePlace, defaultSchema: string): ConstraintDescription[] {
  const { keyword, tokens, text } = clause;
  if (keyword === 'period') return [];
  const item = keyword === 'unique' ? undefined : createTableText.constraintIn(clause);
  if (item?.kind === 'foreignKey') {
    const schema = item.target.schema ?? table.schema;
    return [{ ...item, target: { schema: schema === defaultSchema ? undefined : schema, name: item.target.name } }];
  }
  if (item) return [item];
  const list = tokens.findIndex(({ kind }) => kind === 'group');
  const { children } = tokens[list]!;
  const [name, terms, unique] = [
    tokens[list - 1]!.value,
    createTableText.parseIndexTerms(children),
    keyword === 'unique',
  ];
  const prefixed = sqlText.splitAtCommas(children).some((run) => run[1]?.kind === 'group');
  // MariaDB marks a unique key on long text as a hash by itself.
  const plain =
    !prefixed && (unique || keyword === 'key') && /^(using \w+)?$/i.test(sqlText.textOf(tokens.slice(list + 1)));
  const columns = terms.flatMap((term) => ('column' in term && !term.descending ? [term.column] : []));
  if (plain && unique && columns.length === terms.length) return [{ kind: 'unique', name, columns }];
  const statement = plain ? undefined : `alter table ${quoted(table)} add ${text}`;
  return [{ kind: 'index', name, terms, unique, statement }];
}

/** The server shows a default in three-byte UTF-8, which turns an emoji or a stray byte into a mark. Its value is whole. */
async function withExactDefault(
  executor: Executor,
  place: TablePlace,
  column: ColumnDescription,
): Promise<ColumnDescription> {
  const { family } = column.type;
  if (!['varchar', 'blob'].includes(family) || !/^'.*[?\uFFFD].*'$/s.test(column.default ?? '')) return column;
  const name = quote(column.name);
  const value = family === 'blob' ? `default(${name})` : `convert(default(${name}) using utf8mb4)`;
  const { rows } = await executor.run(
    sql.raw(
      `select hex(${value}) from (select 1) as one left join (select ${name} from ${quoted(place)} limit 0) as t on true`,
    ),
  );
  const hex = textIn(rows[0]?.[0]).toLowerCase();
  if (hex === '') return column;
  return { ...column, default: family === 'blob' ? `x'${hex}'` : literal(Buffer.from(hex, 'hex').toString()) };
}

/** Reads `show create table`, which unlike the catalog tells every clause, and alike on both servers. */
export async function describeTable(
  executor: Executor,
  place: TablePlace,
  defaultSchema: string,
): Promise<TableDescription> {
  const { rows } = await executor.run(sql.raw(`show create table ${quoted(place)}`));
  const { columns, constraints, options } = createTableText.parseCreateTable(String(rows[0]?.[1]), grammar);
  const inline = columns.flatMap(({ clauses }) =>
    clauses
      .filter((clause) => clause.keyword === 'check' && !isJsonCheck(clause))
      .map((clause) => ({ ...createTableText.constraintIn(clause)!, clause: clause.text })),
  );
  const described: ColumnDescription[] = [];
  for (const column of columns) described.push(await withExactDefault(executor, place, describeColumn(column)));
  return {
    kind: 'table',
    ...place,
    columns: described,
    ...groupConstraints([...inline, ...constraints.flatMap((item) => describeConstraint(item, place, defaultSchema))]),
    triggers: [],
    options: options.replace(/ AUTO_INCREMENT=\d+/, ''),
  };
}

async function describeView(executor: Executor, place: TablePlace, schema: string): Promise<TableDescription> {
  const where = sql`table_schema = ${schema} and table_name = ${place.name}`;
  const { rows } = await executor.run(
    sql`select column_name, column_type from information_schema.columns where ${where} order by ordinal_position`,
  );
  const view = await executor.run(sql`select view_definition from information_schema.views where ${where}`);
  const columns = rows.map(([name, type]) => ({
    name: textIn(name),
    sqlType: textIn(type),
    type: typeOf(textIn(type)),
    nullable: true,
  }));
  return {
    kind: 'view',
    ...place,
    columns,
    ...groupConstraints([]),
    triggers: [],
    definition: textIn(view.rows[0]?.[0]),
  };
}

/** MySQL 8 gives some of the catalog's text as bytes. */
const textIn = (value: unknown): string =>
  value instanceof Uint8Array ? Buffer.from(value).toString() : String(value ?? '');

async function read(executor: Executor, options: ReflectOptions): Promise<SchemaDescription> {
  const [current, folds] = (await executor.run(sql`select database(), @@lower_case_table_names`)).rows[0] ?? [];
  const defaultSchema = textIn(current);
  const schema = options.schema ?? defaultSchema;
  if (schema === '') throw new ConfigurationError('The URL names no database. End it with /name.', 'INVALID_URL');
  const listed = await executor.run(sql`select table_name, table_type from information_schema.tables
    where table_schema = ${schema} and table_type not in ('SEQUENCE', 'TEMPORARY')`);
  const triggers = await executor.run(sql`select event_object_table, trigger_name, action_timing, event_manipulation,
    action_statement from information_schema.triggers where trigger_schema = ${schema} order by action_order`);
  const fold = (name: string): string => (Number(folds) ? name.toLowerCase() : name);
  const tables: TableDescription[] = [];
  for (const [name = '', type] of listed.rows.map((row) => row.map(textIn))) {
    if (fold(name) !== fold(options.name ?? name)) continue;
    const place = { schema: schema === defaultSchema ? undefined : schema, name };
    const own = triggers.rows
      .map((row) => row.map(textIn))
      .filter(([owner]) => owner === name)
      .map(([, trigger = '', timing, event, body]) => ({
        name: trigger,
        sql: `create trigger ${quoted({ ...place, name: trigger })} ${timing} ${event} on ${quoted(place)} for each row ${body}`,
      }));
    const table = await (type?.includes('VIEW')
      ? describeView(executor, place, schema)
      : describeTable(executor, place, defaultSchema));
    tables.push({ ...table, triggers: own });
  }
  return { defaultSchema, tables: tables.sort((a, b) => (a.name < b.name ? -1 : 1)), enums: [] };
}

export const reflection: Reflection = { lexicon: grammar, ignoresCase: ['columns'], read, typeOf };
