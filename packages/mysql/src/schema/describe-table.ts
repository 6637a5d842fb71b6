import {
  type ColumnDescription,
  type ColumnText,
  type ColumnType,
  type ConstraintDescription,
  type CreateTableText,
  createTableText,
  type Executor,
  groupConstraints,
  type IndexTerm,
  isNumeric,
  type SqlToken,
  sql,
  sqlText,
  type TableClause,
  type TableDescription,
  type TableGrammar,
  type TablePlace,
} from '@athanor/core';
import { isCollated } from '../ddl.js';
import { literal } from '../syntax.js';
import { formatOptions, parseOptions, settingIn } from '../table-options.js';
import { quote, quoted, textIn, textRows } from './catalog-text.js';
import { typeOf } from './types.js';

export const grammar: TableGrammar = {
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

const DESCRIBED = ['character', 'collate', 'not', 'null', 'default', 'auto_increment', 'generated', 'on', 'comment'];
const WITHOUT_TRANSACTIONS = /^(myisam|mrg_myisam|aria|memory|csv|archive|blackhole|federated)$/i;

/** MariaDB's JSON is text with a check of this form. */
const isJsonCheck = ({ keyword, text }: TableClause): boolean =>
  keyword === 'check' && /^check \(json_valid\((`([^`]|``)+`|"([^"]|"")+")\)\)$/i.test(text);

/** MySQL 8 shows a number's default in quotes, and MariaDB does not. */
const unquotedNumber = (fallback: string, type: ColumnType): string =>
  isNumeric(type) || type.family === 'boolean' ? fallback.replace(/^'([-\d.e+]+)'$/, '$1') : fallback;

function describeColumn(column: ColumnText, tableCollation: string | undefined): ColumnDescription {
  const isJson = column.sqlType === 'longtext' && column.clauses.some(isJsonCheck);
  const sqlType = isJson ? 'json' : column.sqlType;
  const type = typeOf(sqlType);
  const having = (...keywords: string[]): TableClause[] =>
    column.clauses.filter(({ keyword }) => keywords.includes(keyword));
  const joined = (clauses: TableClause[]): string | undefined => clauses.map(({ text }) => text).join(' ') || undefined;
  const fallback = sqlText.textOf(having('default')[0]?.tokens.slice(1) ?? []);
  return {
    name: column.name,
    sqlType,
    type,
    nullable: having('not').length === 0,
    default: fallback === '' || fallback === 'NULL' ? undefined : unquotedNumber(fallback, type),
    autoIncrement: having('auto_increment').length > 0,
    computed: createTableText.computedIn(column),
    collation: isJson ? undefined : joined(having('character', 'collate')),
    collationName: isCollated(sqlType)
      ? (having('collate')[0]?.tokens[1]?.value ?? (having('character').length > 0 ? undefined : tableCollation))
      : undefined,
    onUpdate: sqlText.textOf(having('on')[0]?.tokens.slice(2) ?? []) || undefined,
    comment: having('comment')[0]?.tokens[1]?.value,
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
  const [name, unique] = [tokens[list - 1]!.value, keyword === 'unique'];
  const terms = sqlText.splitAtCommas(tokens[list]!.children).map(describeTerm);
  const rest = tokens.slice(list + 1);
  const comment = createTableText.takeClause(rest, 'comment', 1)?.[0]?.value;
  // MariaDB marks a unique key on long text as a hash by itself.
  const isHash = sqlText.keywordOf(createTableText.takeClause(rest, 'using', 1)?.[0]) === 'hash' && !unique;
  const using = keyword === 'fulltext' || keyword === 'spatial' ? keyword : isHash ? 'hash' : undefined;
  const statement = rest.length > 0 || keyword === 'vector' ? `alter table ${quoted(table)} add ${text}` : undefined;
  const columns = terms.flatMap((term) => ('column' in term && !term.descending && !term.prefix ? [term.column] : []));
  if (unique && !statement && !comment && columns.length === terms.length) return [{ kind: 'unique', name, columns }];
  return [{ kind: 'index', name, terms, unique, using, comment, statement }];
}

function describeTerm([first, ...rest]: readonly SqlToken[]): IndexTerm {
  const prefix = first?.kind === 'name' && rest[0]?.kind === 'group' ? rest.shift() : undefined;
  const term = createTableText.parseIndexTerms([first!, ...rest])[0]!;
  return prefix ? { ...term, prefix: Number(prefix.children[0]?.value) } : term;
}

/** MySQL 8 shows each byte of an emoji in an expression as a mark, and both servers show one in a list of members so. */
const LOST_CHARACTERS = /_utf8mb4'[^']*\?{4}|\b(?:enum|set)\([^)]*'\?+'/;

function notesOn(name: string, source: string, { constraints, options }: CreateTableText): string[] {
  const engine = settingIn(options, 'engine') ?? '';
  const undescribed = constraints.filter(
    ({ keyword, text }) => keyword === 'period' || (keyword === 'check' && /NOT ENFORCED \*\/$/.test(text)),
  );
  return [
    ...(WITHOUT_TRANSACTIONS.test(engine)
      ? [`${name} is a ${engine} table, which cannot roll back: what a failed transaction wrote to it stays.`]
      : []),
    ...(LOST_CHARACTERS.test(source)
      ? [`Not declared in full: any emoji in ${name}, which the server shows as ?.`]
      : []),
    ...undescribed.map(({ text }) => `Not declared in full: ${name}'s ${text}.`),
  ];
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
  collationName?: string,
): Promise<TableDescription> {
  const { rows } = await executor.run(sql.raw(`show create table ${quoted(place)}`));
  // MariaDB names a sequence with its database, where a copy of the table must use its own.
  const source = String(rows[0]?.[1]).replaceAll(`nextval(${quote(defaultSchema)}.`, 'nextval(');
  const parsed = createTableText.parseCreateTable(source, grammar);
  const { columns, constraints, options } = parsed;
  const inline = columns.flatMap(({ clauses }) =>
    clauses
      .filter((clause) => clause.keyword === 'check' && !isJsonCheck(clause))
      .map((clause) => ({ ...createTableText.constraintIn(clause)!, clause: clause.text })),
  );
  const described: ColumnDescription[] = [];
  for (const column of columns)
    described.push(await withExactDefault(executor, place, describeColumn(column, collationName)));
  // A column that names only a character set has that set's own collation.
  const isUnnamed = (column: ColumnDescription): boolean => column.collation !== undefined && !column.collationName;
  const full = described.some(isUnnamed) ? await textRows(executor, `show full columns from ${quoted(place)}`) : [];
  const { settings, rest } = parseOptions(options);
  const kept = new Map([...settings].filter(([name]) => name !== 'auto_increment' && name !== 'comment'));
  if (collationName) kept.set('collate', collationName);
  return {
    kind: 'table',
    ...place,
    columns: described.map((column, i) => (isUnnamed(column) ? { ...column, collationName: full[i]?.[2] } : column)),
    ...groupConstraints([...inline, ...constraints.flatMap((item) => describeConstraint(item, place, defaultSchema))]),
    triggers: [],
    options: formatOptions({ settings: kept, rest }),
    collationName,
    comment: settingIn(options, 'comment'),
    notes: notesOn(place.name, source, parsed),
  };
}
