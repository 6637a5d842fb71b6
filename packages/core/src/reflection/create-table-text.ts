import type { ReferentialAction } from '../model/column.js';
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

/** Reads the terms between the parentheses of an index. */
export function parseIndexTerms(tokens: readonly SqlToken[]): IndexTerm[] {
  return splitAtCommas(tokens).map((run) => {
    const direction = keywordOf(run.at(-1));
    const term = unwrap(['asc', 'desc'].includes(direction) && run.length > 1 ? run.slice(0, -1) : run);
    const isColumn = term.length === 1 && ['word', 'name', 'string'].includes(term[0]!.kind);
    return { ...(isColumn ? { column: term[0]!.value } : { sql: textOf(term) }), descending: direction === 'desc' };
  });
}

const namesIn = (group: SqlToken | undefined): string[] =>
  splitAtCommas(group?.children ?? []).map(([first]) => first!.value);

function parseReference({ name, tokens }: TableClause, columns: readonly string[]): ConstraintDescription {
  const rest = tokens.slice(tokens.findIndex((token) => keywordOf(token) === 'references') + 1);
  const [schema, , table] = rest[1]?.text === '.' ? rest.splice(0, 3) : [undefined, undefined, rest.shift()];
  const targetColumns = rest[0]?.kind === 'group' ? namesIn(rest.shift()) : [];
  const actions: Record<string, ReferentialAction> = {};
  const extra = textOf(rest).replace(
    /on (delete|update) (set \w+|no action|\w+)/gi,
    (_, event: string, action: string) => {
      actions[event.toLowerCase()] = action.toLowerCase() as ReferentialAction;
      return '';
    },
  );
  return {
    kind: 'foreignKey',
    name,
    columns,
    target: { schema: schema?.value, name: table?.value ?? '' },
    targetColumns,
    onDelete: actions.delete ?? 'no action',
    onUpdate: actions.update ?? 'no action',
    extra: extra.trim() || undefined,
  };
}

/** The constraint that a clause declares, if it declares one. `column` is given for a column's own clause. */
export function constraintIn(clause: TableClause, column?: string): ConstraintDescription | undefined {
  const { keyword, name, tokens } = clause;
  const group = tokens.find(({ kind }) => kind === 'group');
  const columns = column === undefined ? namesIn(group) : [column];
  if (keyword === 'check') return { kind: 'check', name, sql: textOf(unwrap(group?.children ?? [])) };
  if (keyword === 'primary') return { kind: 'primaryKey', name, columns };
  if (keyword === 'unique') return { kind: 'unique', name, columns };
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
  constraintIn,
  computedIn,
} as const;
