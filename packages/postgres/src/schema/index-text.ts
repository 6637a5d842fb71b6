import { createTableText, type IndexDescription, type IndexTerm, type SqlToken, sqlText } from '@athanor/core';

const { takeClause } = createTableText;
const { keywordOf, splitAtCommas, textOf, unwrap } = sqlText;

/** Reads a term as the server writes it: a column, a call or a parenthesis, and then its options. */
function describeTerm(run: readonly SqlToken[], column: string | null | undefined): IndexTerm {
  const end = column ? 1 : run.findIndex(({ kind }) => kind === 'group') + 1;
  const rest = run.slice(end);
  const nulls = keywordOf(takeClause(rest, 'nulls', 1)?.[0]) as 'first' | 'last' | '';
  const descending = takeClause(rest, 'desc') !== undefined;
  const collation = takeClause(rest, 'collate', rest[2]?.text === '.' ? 3 : 1)?.at(-1)?.value;
  return {
    ...(column ? { column } : { sql: textOf(unwrap(run.slice(0, end))) }),
    descending,
    ...(rest.length > 0 && { operatorClass: textOf(rest) }),
    ...(collation && { collation }),
    ...(nulls && { nulls }),
  };
}

/** Reads the `(name = value, …)` of an index or a table. */
export function parametersIn(group: SqlToken | undefined): Record<string, string | number> {
  const pairs = splitAtCommas(group?.children ?? []).map((run) => {
    const equals = run.findIndex(({ text }) => text === '=');
    const value =
      equals < 0
        ? 'true'
        : run
            .slice(equals + 1)
            .map((token) => token.value)
            .join('');
    return [
      textOf(equals < 0 ? run : run.slice(0, equals)).toLowerCase(),
      String(Number(value)) === value ? Number(value) : value,
    ];
  });
  return Object.fromEntries(pairs);
}

/** An index from its statement. `columns` has the column of each term, or null for an expression. */
export function describeIndex(raw: {
  readonly name: string;
  readonly sql: string;
  readonly columns: readonly (string | null)[];
  readonly comment: string | null;
}): IndexDescription {
  const tokens = sqlText.tokenize(raw.sql, {});
  const list = tokens.findIndex(({ kind }) => kind === 'group');
  const terms = splitAtCommas(tokens[list]!.children).map((run, i) => describeTerm(run, raw.columns[i]));
  const rest = tokens.slice(list + 1);
  const where = takeClause(rest, 'where', rest.length);
  const parameters = takeClause(rest, 'with', 1);
  const method = tokens[list - 1]!.value;
  return {
    kind: 'index',
    name: raw.name,
    unique: keywordOf(tokens[1]) === 'unique',
    terms,
    where: where && textOf(unwrap(where)),
    using: method === 'btree' ? undefined : method,
    include: takeClause(rest, 'include') && raw.columns.slice(terms.length).map(String),
    nullsNotDistinct: takeClause(rest, 'nulls not distinct') && true,
    with: parameters && parametersIn(parameters[0]),
    comment: raw.comment ?? undefined,
  };
}
