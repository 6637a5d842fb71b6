/** An unclosed string or comment runs to the end, since the text may have been cut short. */
const BLOCK_COMMENT = String.raw`/\*[\s\S]*?(?:\*/|$)`;
const NUMBER = String.raw`0[xb][\da-f]+|(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:e[+-]?\d+)?`;
const WORD = String.raw`[\p{L}_][\p{L}\d_$]*`;

const plain = (quote: string): string => `${quote}(?:[^${quote}]|${quote}${quote})*${quote}?`;
const escaping = (quote: string): string => String.raw`${quote}(?:[^${quote}\\]|\\[\s\S]?|${quote}${quote})*${quote}?`;

/** Matches a literal or a comment, or else, as `kept`, something within which none can begin. */
function lexer(hidden: readonly string[], kept: readonly string[]): RegExp {
  return new RegExp(`${[BLOCK_COMMENT, NUMBER, ...hidden].join('|')}|(?<kept>${[...kept, WORD].join('|')})`, 'giu');
}

const DOLLAR_QUOTED = String.raw`(?<tag>\$(?:[\p{L}_][\p{L}\d_]*)?\$)[\s\S]*?(?:\k<tag>|$)`;
// PostgreSQL's comments nest, so one that opens another hides all that follows.
const NESTED_COMMENT = /\/\*(?:(?!\*\/)[\s\S])*\/\*[\s\S]*/;

const LEXERS: Readonly<Record<string, RegExp>> = {
  postgres: lexer(['--.*', `e${escaping("'")}`, plain("'"), DOLLAR_QUOTED], [plain('"'), String.raw`\$\d+`]),
  sqlite: lexer(['--.*', plain("'")], [plain('"'), plain('`')]),
  mysql: lexer([String.raw`--\s.*`, '#.*', escaping("'"), escaping('"')], [plain('`')]),
};

/** SQL with a `?` for each string, number and comment. Of a dialect whose quoting is unknown, nothing is given. */
export function withoutLiterals(sql: string, dialect: string): string | undefined {
  const pattern = LEXERS[dialect];
  const text = dialect === 'postgres' ? sql.replace(NESTED_COMMENT, '/*') : sql;
  return pattern && text.replace(pattern, (...match) => (match.at(-1) as { kept?: string }).kept ?? '?');
}
