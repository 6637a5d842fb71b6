import { type ColumnText, createTableText, type SqlToken, sqlText } from '@athanor/core';
import { literal } from '../syntax.js';

// A sequence holds its count and a domain is held by its columns, so neither can be dropped and created again.

const DOMAIN_GRAMMAR = { clauses: ['constraint', 'not', 'null', 'check', 'default', 'collate'], constraints: [] };

/** What a sequence has where its `create` is silent, by the word that would say otherwise. */
const SEQUENCE_DEFAULTS = {
  as: 'as bigint',
  increment: 'increment by 1',
  minvalue: 'no minvalue',
  maxvalue: 'no maxvalue',
  cache: 'cache 1',
  cycle: 'no cycle',
};

interface Definition {
  readonly kind: string;
  readonly name: string;
  readonly body: readonly SqlToken[];
}

function definitionIn(statement = ''): Definition {
  const [, kind, ...rest] = sqlText.tokenize(statement.replace(/^create\s+or\s+replace/i, 'create'), { dollars: true });
  createTableText.takeClause(rest, 'if not exists');
  return {
    kind: sqlText.keywordOf(kind),
    name: sqlText.textOf(rest.splice(0, rest[1]?.text === '.' ? 3 : 1)),
    body: rest,
  };
}

function alterSequence({ name, body }: Definition): string[] {
  const words = body.map(sqlText.keywordOf);
  const unsaid = Object.entries(SEQUENCE_DEFAULTS).flatMap(([word, clause]) => (words.includes(word) ? [] : [clause]));
  return [`alter sequence ${name} ${[sqlText.textOf(body), ...unsaid].join(' ').trim()}`];
}

function alterDomain(from: Definition, to: Definition): string[] | undefined {
  // What follows its name reads as a column does, with `as` for the column's name.
  const read = ({ body }: Definition): ColumnText =>
    createTableText.parseColumn(sqlText.keywordOf(body[0]) === 'as' ? body : [body[0]!, ...body], DOMAIN_GRAMMAR);
  const [old, next] = [read(from), read(to)];
  const having = ({ clauses }: ColumnText, word: string): string[] =>
    clauses.flatMap(({ keyword, text }) => (keyword === word ? [text] : []));
  const typeKey = (domain: ColumnText): string =>
    sqlText.expressionKey([domain.sqlType, ...having(domain, 'collate')].join(' '), {});
  if (typeKey(old) !== typeKey(next)) return undefined;
  const checks = `select conname from pg_constraint where contype = 'c' and contypid = ${literal(to.name)}::regtype`;
  const dropCheck = `execute ${literal(`alter domain ${to.name} drop constraint `)} || quote_ident(known)`;
  const [fallback] = having(next, 'default');
  const actions = [
    fallback ? `set ${fallback}` : 'drop default',
    `${having(next, 'not').length > 0 ? 'set' : 'drop'} not null`,
    ...having(next, 'check').map((check) => `add ${check}`),
  ];
  return [
    `do ${literal(`declare known text; begin for known in ${checks} loop ${dropCheck}; end loop; end`)}`,
    ...actions.map((action) => `alter domain ${to.name} ${action}`),
  ];
}

/** All that `create or replace` cannot change of a routine: what comes before its language, its options and its body. */
function signatureOf({ body }: Definition): string {
  const end = body.findIndex((token) => ['language', 'as', 'begin', 'return'].includes(sqlText.keywordOf(token)));
  return sqlText.expressionKey(sqlText.textOf(body.slice(0, end)), {});
}

/** The statements that turn a sequence, a domain or a routine into another form of it. Undefined for anything else. */
export function alterInPlace([before]: readonly string[], [after, ...others]: readonly string[]): string[] | undefined {
  const [from, to] = [definitionIn(before), definitionIn(after)];
  if (from.kind !== to.kind) return undefined;
  if (to.kind === 'function' || to.kind === 'procedure')
    return signatureOf(from) === signatureOf(to)
      ? [after!.replace(/^create(\s+or\s+replace)?/i, 'create or replace'), ...others]
      : undefined;
  const steps = to.kind === 'sequence' ? alterSequence(to) : to.kind === 'domain' ? alterDomain(from, to) : undefined;
  return steps && [...steps, ...others];
}
