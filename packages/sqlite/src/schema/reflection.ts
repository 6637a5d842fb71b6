import {
  type ColumnDescription,
  type ColumnText,
  type ConstraintDescription,
  type CreateTableText,
  createTableText,
  type Executor,
  groupConstraints,
  type IndexDescription,
  type Reflection,
  type ReflectOptions,
  type SchemaDescription,
  sql,
  sqlText,
  type TableClause,
  type TableDescription,
} from '@athanor/core';
import { grammar, rowidColumn, sameName } from './grammar.js';
import { refine } from './refine.js';
import { typeOf } from './types.js';

/** A row of `sqlite_schema`. */
export interface SchemaEntry {
  readonly type: string;
  readonly name: string;
  readonly owner: string;
  readonly sql: string;
}

/** What a schema holds, in the order made, without SQLite's own tables and those behind virtual ones. */
export function schemaEntries(executor: Executor, schema = 'main'): Promise<SchemaEntry[]> {
  return executor.execute(sql<SchemaEntry>`select type, name, tbl_name as owner, sql
    from ${sql.identifier(schema)}.sqlite_schema
    where sql is not null and name not like 'sqlite!_%' escape '!'
      and tbl_name not in (select name from pragma_table_list where schema = ${schema} and type = 'shadow')
    order by rowid`);
}

/** Adds the schema to a stored `create`, which SQLite keeps without it. */
export function inSchema(statement: string, quotedSchema: string | undefined): string {
  return quotedSchema
    ? statement.replace(/^create (unique |virtual )?\w+ /i, (head) => `${head}${quotedSchema}.`)
    : statement;
}

function defaultIn({ clauses }: ColumnText): string | undefined {
  const tokens = clauses.find(({ keyword }) => keyword === 'default')?.tokens.slice(1) ?? [];
  const word = sqlText.keywordOf(tokens[0]);
  if (tokens.length === 0 || word === 'null') return undefined;
  // In this one place, SQLite takes a name as a string.
  const isName = tokens[0]!.kind === 'name' || (word !== '' && !/^(true|false|current_\w+)$/.test(word));
  return isName && tokens.length === 1 ? `'${tokens[0]!.value.replaceAll("'", "''")}'` : sqlText.textOf(tokens);
}

function describeIndex(entry: SchemaEntry, spelt: (name: string) => string): IndexDescription {
  const tokens = sqlText.tokenize(entry.sql, grammar);
  const list = tokens.findIndex(({ kind }) => kind === 'group');
  const { children } = tokens[list]!;
  return {
    kind: 'index',
    name: entry.name,
    unique: sqlText.keywordOf(tokens[1]) === 'unique',
    terms: createTableText
      .parseIndexTerms(children)
      .map((term) => ('column' in term ? { ...term, column: spelt(term.column) } : term)),
    where: sqlText.textOf(tokens.slice(list + 2)) || undefined,
  };
}

function describeTable(entry: SchemaEntry, own: readonly SchemaEntry[]): TableDescription {
  const parsed = createTableText.parseCreateTable(entry.sql, grammar);
  const spelt = (name: string): string => parsed.columns.find((column) => sameName(column.name, name))?.name ?? name;
  const constraints = [
    ...parsed.columns.flatMap(({ name, clauses }) => clauses.map((item) => createTableText.constraintIn(item, name))),
    ...parsed.constraints.map((clause) => createTableText.constraintIn(clause)),
    ...own.filter(({ type }) => type === 'index').map((index) => describeIndex(index, spelt)),
  ].flatMap((item): ConstraintDescription[] => {
    if (!item) return [];
    return ['columns' in item ? { ...item, columns: item.columns.map(spelt) } : item];
  });
  const grouped = groupConstraints(constraints);
  const key = grouped.primaryKey?.columns ?? [];
  const numbered = rowidColumn(parsed);
  const columns = parsed.columns.map(
    (column): ColumnDescription => ({
      name: column.name,
      sqlType: column.sqlType,
      type: typeOf(column.sqlType),
      nullable: !key.includes(column.name) && !column.clauses.some(({ keyword }) => keyword === 'not'),
      default: defaultIn(column),
      autoIncrement: column === numbered,
      computed: createTableText.computedIn(column),
      collation: column.clauses.find(({ keyword }) => keyword === 'collate')?.text,
      collationName: column.clauses.find(({ keyword }) => keyword === 'collate')?.tokens[1]?.value,
    }),
  );
  const [options, notes] = [parsed.options || undefined, notesOn(entry.name, parsed)];
  return { kind: 'table', name: entry.name, columns, ...grouped, triggers: [], options, notes };
}

function notesOn(table: string, { columns }: CreateTableText): string[] {
  const settlesNulls = ({ keyword, text }: TableClause): boolean => keyword === 'not' && /on conflict/i.test(text);
  return columns.flatMap(({ name, clauses }) =>
    clauses.filter(settlesNulls).map(({ text }) => `Not declared in full: ${text}, of ${table}.${name}.`),
  );
}

async function describeOpaque(executor: Executor, entry: SchemaEntry, schema = 'main'): Promise<TableDescription> {
  const query = sql<{ name: string; type: string }>`select name, type from pragma_table_info(${entry.name}, ${schema})`;
  // A view over a table that is gone, or a virtual table whose module is not loaded, has no columns to tell.
  const found = await executor.execute(query).catch((error) => {
    if (!/no such /.test(error.message)) throw error;
    return [];
  });
  const columns = found.map(({ name, type }) => ({ name, sqlType: type, type: typeOf(type), nullable: true }));
  return { kind: 'view', name: entry.name, columns, ...groupConstraints([]), triggers: [], definition: entry.sql };
}

/** Spells each foreign key's target as its own table does, and fills in the columns that it leaves to be implied. */
function resolveTargets(
  table: TableDescription,
  find: (name: string) => TableDescription | undefined,
): TableDescription {
  const foreignKeys = table.foreignKeys.map((key) => {
    const target = find(key.target.name);
    const named = key.targetColumns.map(
      (name) => target?.columns.find((column) => sameName(column.name, name))?.name ?? name,
    );
    return {
      ...key,
      target: { schema: table.schema, name: target?.name ?? key.target.name },
      targetColumns: named.length > 0 ? named : (target?.primaryKey?.columns ?? []),
    };
  });
  return { ...table, foreignKeys };
}

async function read(executor: Executor, options: ReflectOptions): Promise<SchemaDescription> {
  const schema = options.schema === 'main' ? undefined : options.schema;
  const quoted = schema && executor.dialect.syntax.quote(schema);
  const entries = await schemaEntries(executor, schema);
  const isPlain = (entry: SchemaEntry): boolean => entry.type === 'table' && !/^create virtual/i.test(entry.sql);
  const find = (name: string): TableDescription | undefined => {
    const entry = entries.find((other) => isPlain(other) && sameName(other.name, name));
    return entry && describeTable(entry, []);
  };
  const tables: TableDescription[] = [];
  for (const entry of entries) {
    if (!['table', 'view'].includes(entry.type) || !sameName(entry.name, options.name ?? entry.name)) continue;
    const own = entries.filter(({ owner }) => sameName(owner, entry.name));
    const table = isPlain(entry) ? describeTable(entry, own) : await describeOpaque(executor, entry, schema);
    const triggers = own
      .filter(({ type }) => type === 'trigger')
      .map((trigger) => ({ name: trigger.name, sql: inSchema(trigger.sql, quoted) }));
    tables.push(resolveTargets({ ...table, schema, triggers }, find));
  }
  tables.sort((a, b) => (a.name < b.name ? -1 : 1));
  const objects = entries
    .filter((entry) => entry.type !== 'index' && !isPlain(entry))
    .map(({ name, sql: text }) => ({ name: schema ? `${schema}.${name}` : name, create: [inSchema(text, quoted)] }));
  return { defaultSchema: 'main', tables, enums: [], ...(options.objects && { objects }) };
}

export const reflection: Reflection = {
  lexicon: grammar,
  ignoresCase: ['tables', 'columns'],
  objectKinds: ['view', 'trigger'],
  read,
  typeOf,
  refine,
};
