import type { Deferrable, ReferentialAction } from '../model/column.js';
import type { KeyTermOptions } from '../model/constraints.js';
import type { ConstraintDescription, IndexTerm } from './description.js';
import { keywordOf, type Lexicon, type SqlToken, splitAtCommas, textOf, tokenize, unwrap } from './sql-text.js';

/** A clause of a column, or a constraint of a table. */
export interface TableClause {
  /** Its first word after any `constraint NAME`, in lower case. */
  readonly keyword: string;
  readonly name: string | undefined;
  /** From the keyword on. */
  readonly tokens: readonly SqlToken[];
  /** All of it. */
  readonly text: string;
}

/** A column of a `create table`. */
export interface ColumnText {
  readonly name: string;
  readonly sqlType: string;
  readonly clauses: readonly TableClause[];
}

/** A `create table`, taken apart. */
export interface CreateTableText {
  readonly columns: readonly ColumnText[];
  readonly constraints: readonly TableClause[];
  readonly options: string;
}

/** The words with which a dialect begins a column's clause and a table's constraint. */
export interface TableGrammar extends Lexicon {
  readonly clauses: readonly string[];
  readonly constraints: readonly string[];
}

/** Reads a table's constraint, or a column's clause. */
export function parseClause(all: readonly SqlToken[]): TableClause {
  const named = keywordOf(all[0]) === 'constraint';
  const tokens = named ? all.slice(2) : all;
  return { keyword: keywordOf(tokens[0]), name: named ? all[1]?.value : undefined, tokens, text: textOf(all) };
}

/** Whether a word that could begin a clause goes on with the one before. */
function continues(run: readonly SqlToken[], word: string, next: string): boolean {
  const last = keywordOf(run.at(-1));
  if (keywordOf(run[0]) === 'constraint' && run.length <= 2) return true;
  if (last === 'default') return keywordOf(run.at(-2)) !== 'set';
  if (word === 'on') return keywordOf(parseClause(run).tokens[0]) === 'references';
  return ['not', 'set', 'always'].includes(last) || (word === 'not' && next === 'deferrable');
}

function splitClauses(tokens: readonly SqlToken[], starts: readonly string[]): SqlToken[][] {
  const runs: SqlToken[][] = [[]];
  for (const [i, token] of tokens.entries()) {
    const word = keywordOf(token);
    const begins = starts.includes(word) || token.text.startsWith('/*');
    if (begins && !continues(runs.at(-1)!, word, keywordOf(tokens[i + 1]))) runs.push([]);
    runs.at(-1)!.push(token);
  }
  return runs;
}

/** Reads a column's definition. */
export function parseColumn([name, ...rest]: readonly SqlToken[], grammar: TableGrammar): ColumnText {
  const [type = [], ...clauses] = splitClauses(rest, grammar.clauses);
  return { name: name?.value ?? '', sqlType: textOf(type), clauses: clauses.map(parseClause) };
}

/** Takes a `create table` apart, for databases that describe a table by one. */
export function parseCreateTable(source: string, grammar: TableGrammar): CreateTableText {
  const tokens = tokenize(source, grammar);
  const body = tokens.findIndex(({ kind }) => kind === 'group');
  const items = splitAtCommas(tokens[body]?.children ?? []);
  const isConstraint = (item: SqlToken[]): boolean => grammar.constraints.includes(keywordOf(item[0]));
  return {
    columns: items.filter((item) => !isConstraint(item)).map((item) => parseColumn(item, grammar)),
    // SQLite needs no comma between two constraints.
    constraints: items
      .filter(isConstraint)
      .flatMap((item) => splitClauses(item, ['constraint', 'primary', 'unique', 'check', 'foreign']))
      .filter((run) => run.length > 0)
      .map(parseClause),
    options: textOf(tokens.slice(body + 1)),
  };
}

/** Takes some words out of a run of tokens, with the `count` tokens that follow them, and returns those. */
export function takeClause(tokens: SqlToken[], words: string, count = 0): SqlToken[] | undefined {
  const wanted = words.split(' ');
  const at = tokens.findIndex((_, start) => wanted.every((word, i) => keywordOf(tokens[start + i]) === word));
  return at < 0 ? undefined : tokens.splice(at, wanted.length + count).slice(wanted.length);
}

function parseIndexTerm(run: readonly SqlToken[]): IndexTerm {
  // The first token is never a clause, whatever word it is.
  const rest = run.slice(1);
  const nulls = keywordOf(takeClause(rest, 'nulls', 1)?.[0]) as 'first' | 'last' | '';
  const direction = ['asc', 'desc'].includes(keywordOf(rest.at(-1))) ? keywordOf(rest.pop()) : 'asc';
  const collation = keywordOf(rest.at(-2)) === 'collate' ? rest.splice(-2)[1]!.value : undefined;
  const term = unwrap([run[0]!, ...rest]);
  const isColumn =
    term.length === 1 &&
    ['word', 'name', 'string'].includes(term[0]!.kind) &&
    !/^(true|false)$/.test(keywordOf(term[0]));
  return {
    ...(isColumn ? { column: term[0]!.value } : { sql: textOf(term) }),
    descending: direction === 'desc',
    ...(collation && { collation }),
    ...(nulls && { nulls }),
  };
}

/** Reads the terms between the parentheses of an index. */
export function parseIndexTerms(tokens: readonly SqlToken[]): IndexTerm[] {
  return splitAtCommas(tokens).map(parseIndexTerm);
}

function takeDeferrable(tokens: SqlToken[]): Deferrable | undefined {
  const isDeferrable = !takeClause(tokens, 'not deferrable') && takeClause(tokens, 'deferrable');
  const initially = keywordOf(takeClause(tokens, 'initially', 1)?.[0]);
  return isDeferrable ? (initially === 'deferred' ? 'deferred' : 'immediate') : undefined;
}

function takeAction(tokens: SqlToken[], event: string): ReferentialAction {
  const actions = ['cascade', 'restrict', 'set null', 'set default', 'no action'] as const;
  return actions.find((action) => takeClause(tokens, `on ${event} ${action}`)) ?? 'no action';
}

const namesIn = (group: SqlToken | undefined): string[] =>
  splitAtCommas(group?.children ?? []).map(([first]) => first!.value);

function parseReference({ name, tokens }: TableClause, columns: readonly string[]): ConstraintDescription {
  const rest = tokens.slice(tokens.findIndex((token) => keywordOf(token) === 'references') + 1);
  const [schema, , table] = rest[1]?.text === '.' ? rest.splice(0, 3) : [undefined, undefined, rest.shift()];
  const targetColumns = rest[0]?.kind === 'group' ? namesIn(rest.shift()) : [];
  const [onDelete, onUpdate] = [takeAction(rest, 'delete'), takeAction(rest, 'update')];
  const listed = rest.findIndex(({ kind }) => kind === 'group');
  const onDeleteColumns = listed < 0 ? undefined : namesIn(rest.splice(listed, 1)[0]);
  const deferrable = takeDeferrable(rest);
  const match = keywordOf(takeClause(rest, 'match', 1)?.[0]) === 'full' ? 'full' : undefined;
  const validate = takeClause(rest, 'not valid') ? false : undefined;
  return {
    kind: 'foreignKey',
    name,
    columns,
    target: { schema: schema?.value, name: table?.value ?? '' },
    targetColumns,
    onDelete,
    onUpdate,
    onDeleteColumns,
    deferrable,
    match,
    validate,
    extra: textOf(rest) || undefined,
  };
}

/** The options of a key's columns, if one of them has any. */
function keyTermsIn(group: SqlToken | undefined): KeyTermOptions[] | undefined {
  const terms = splitAtCommas(group?.children ?? []).map(([, ...rest]) => ({
    prefix: rest[0]?.kind === 'group' ? Number(rest[0].children[0]?.value) : undefined,
    collation: takeClause(rest, 'collate', 1)?.[0]?.value,
    descending: takeClause(rest, 'desc') && true,
  }));
  return terms.some((term) => Object.values(term).some(Boolean)) ? terms : undefined;
}

function parseKey(
  { keyword, name, tokens }: TableClause,
  columns: readonly string[],
  isOwn: boolean,
): ConstraintDescription {
  const rest = tokens.slice(1);
  const nullsNotDistinct = takeClause(rest, 'nulls not distinct') && true;
  const include = takeClause(rest, 'include', 1)?.[0];
  const deferrable = takeDeferrable(rest);
  const tail = isOwn ? rest : rest.slice(rest.findIndex(({ kind }) => kind === 'group') + 1);
  const extra = textOf(tail.filter((token) => !['key', 'asc', 'desc', 'autoincrement'].includes(keywordOf(token))));
  const kind = keyword === 'primary' ? 'primaryKey' : 'unique';
  return {
    kind,
    name,
    columns,
    deferrable,
    nullsNotDistinct,
    include: include && namesIn(include),
    termOptions: isOwn ? undefined : keyTermsIn(rest.find(({ kind }) => kind === 'group')),
    extra: extra || undefined,
  };
}

/** The constraint that a clause declares, if it declares one. `column` is given for a column's own clause. */
export function constraintIn(clause: TableClause, column?: string): ConstraintDescription | undefined {
  const { keyword, name, tokens } = clause;
  const group = tokens.find(({ kind }) => kind === 'group');
  const columns = column === undefined ? namesIn(group) : [column];
  if (keyword === 'check') return { kind: 'check', name, sql: textOf(unwrap(group?.children ?? [])) };
  if (keyword === 'primary' || keyword === 'unique') return parseKey(clause, columns, column !== undefined);
  return keyword === 'foreign' || keyword === 'references' ? parseReference(clause, columns) : undefined;
}

/** The expression of a computed column, if it is one. */
export function computedIn({ clauses }: ColumnText): { sql: string; stored: boolean } | undefined {
  const tokens = clauses.find(({ keyword }) => keyword === 'generated' || keyword === 'as')?.tokens ?? [];
  const group = tokens.find(({ kind }) => kind === 'group');
  return group && { sql: textOf(unwrap([group])), stored: tokens.some((token) => keywordOf(token) === 'stored') };
}

/** Reads `create table` statements, for dialects whose database describes a table by one. */
export const createTableText = {
  parseClause,
  parseColumn,
  parseCreateTable,
  parseIndexTerms,
  takeClause,
  constraintIn,
  computedIn,
} as const;
