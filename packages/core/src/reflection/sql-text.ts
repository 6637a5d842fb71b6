/** How a dialect quotes, beyond the standard. */
export interface Lexicon {
  /** A backslash in a string is an escape. */
  readonly backslashes?: boolean;
  /** `[name]` is a quoted name. */
  readonly brackets?: boolean;
  /** `$tag$…$tag$` is a string. */
  readonly dollars?: boolean;
}

/** A piece of SQL text. A pair of parentheses is one token, with `children`. */
export interface SqlToken {
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'group';
  /** Without quotes and escapes. */
  readonly value: string;
  /** As written. */
  readonly text: string;
  /** Whether white space or a comment comes before it. */
  readonly spaced: boolean;
  readonly children: readonly SqlToken[];
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', 0: '\0', Z: '\x1a' };

function scanner({ backslashes, brackets, dollars }: Lexicon): RegExp {
  const dollarQuoted = dollars ? String.raw`|\$(?<tag>\w*)\$.*?\$\k<tag>\$` : '';
  const escaped = String.raw`'(?:[^'\\]|''|\\.)*'`;
  const parts = [
    // What MySQL writes in /*! */ is code, and is kept as one symbol.
    String.raw`(?<blank>\s+|--[^\n]*|/\*(?!M?!).*?(?:\*/|$))`,
    `(?<string>[eE]${escaped}|${backslashes ? escaped : "'(?:[^']|'')*'"}${dollarQuoted})`,
    `(?<name>"(?:[^"]|"")*"|\`(?:[^\`]|\`\`)*\`${brackets ? String.raw`|\[[^\]]*\]` : ''})`,
    String.raw`(?<number>0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)`,
    String.raw`(?<word>[a-zA-Z_\u0080-\uffff][\w$\u0080-\uffff]*)`,
    String.raw`/\*.*?\*/|::|.`,
  ];
  return new RegExp(parts.join('|'), 'gs');
}

function unquote(text: string, backslashes = false): string {
  if (/^e/i.test(text)) return unquote(text.slice(1), true);
  if (text.startsWith('$')) return text.replace(/^\$\w*\$|\$\w*\$$/g, '');
  const [quote = ''] = text;
  const body = text.slice(1, -1);
  if (backslashes) return body.replace(/''|\\(.)/gs, (_, next = "'") => ESCAPES[next] ?? next);
  return quote === '[' ? body : body.replaceAll(quote + quote, quote);
}

/** Splits SQL into tokens, and leaves out its comments. */
export function tokenize(source: string, lexicon: Lexicon): SqlToken[] {
  const open: { tokens: SqlToken[]; spaced: boolean }[] = [];
  let tokens: SqlToken[] = [];
  let spaced = false;
  for (const { 0: text, groups } of source.matchAll(scanner(lexicon))) {
    const { blank, string, name, number, word } = groups!;
    const outer = text === ')' ? open.pop() : undefined;
    if (outer) {
      const group = `(${textOf(tokens)})`;
      outer.tokens.push({ kind: 'group', value: group, text: group, spaced: outer.spaced, children: tokens });
      tokens = outer.tokens;
    } else if (text === '(') {
      open.push({ tokens, spaced });
      tokens = [];
    } else if (!blank) {
      const kind = string ? 'string' : name ? 'name' : number ? 'number' : word ? 'word' : 'symbol';
      const value = string ? unquote(text, lexicon.backslashes) : name ? unquote(text) : text;
      tokens.push({ kind, value, text, spaced, children: [] });
    }
    spaced = blank !== undefined;
  }
  return [...open.flatMap((level) => level.tokens), ...tokens];
}

/** The SQL of some tokens, on one line. */
export function textOf(tokens: readonly SqlToken[]): string {
  return tokens.map(({ text, spaced }, i) => (spaced && i > 0 ? ` ${text}` : text)).join('');
}

/** A bare word in lower case, or else the empty string. */
export function keywordOf(token: SqlToken | undefined): string {
  return token?.kind === 'word' ? token.value.toLowerCase() : '';
}

/** The runs of tokens between commas. */
export function splitAtCommas(tokens: readonly SqlToken[]): SqlToken[][] {
  const runs: SqlToken[][] = [[]];
  for (const token of tokens) {
    if (token.text === ',') runs.push([]);
    else runs.at(-1)!.push(token);
  }
  return runs.filter((run) => run.length > 0);
}

/** Takes off the parentheses that surround a whole expression. */
export function unwrap(tokens: readonly SqlToken[]): readonly SqlToken[] {
  return tokens.length === 1 && tokens[0]!.kind === 'group' ? unwrap(tokens[0]!.children) : tokens;
}

function canonical(tokens: readonly SqlToken[]): unknown[] {
  return unwrap(tokens).map(({ kind, value, children }) => {
    if (kind === 'group') return canonical(children);
    return kind === 'string' ? `'${value}` : value.toLowerCase();
  });
}

/** Equal for two expressions that differ only in spacing, quoting, outer parentheses and the case of words. */
export function expressionKey(source: string, lexicon: Lexicon): string {
  return JSON.stringify(canonical(tokenize(source, lexicon)));
}

/** Whether SQL holds a name, quoted or bare, in any case. */
export function mentions(source: string, name: string, lexicon: Lexicon): boolean {
  const holds = ({ kind, value, children }: SqlToken): boolean =>
    kind === 'word' || kind === 'name' ? value.toLowerCase() === name.toLowerCase() : children.some(holds);
  return tokenize(source, lexicon).some(holds);
}

/** The tokens of an expression, without parentheses, casts to text and character set markers. */
function bare(tokens: readonly SqlToken[]): SqlToken[] {
  const kept: SqlToken[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    if (token.text === '::' && ['text', 'character', 'bpchar'].includes(keywordOf(tokens[i + 1]))) {
      i += keywordOf(tokens[i + 2]) === 'varying' ? 2 : 1;
    } else if (token.kind === 'group') kept.push(...bare(token.children));
    else if (!'[],'.includes(token.text) && !keywordOf(token).startsWith('_utf8')) kept.push(token);
  }
  return kept;
}

/** The column and members of a check that holds one column to a list of strings. */
export function enumOfCheck(source: string, lexicon: Lexicon): { column: string; values: string[] } | undefined {
  const [column, ...rest] = bare(tokenize(source, lexicon));
  const first = rest.findIndex(({ kind }) => kind === 'string');
  if (!column || !['word', 'name'].includes(column.kind) || first < 0) return undefined;
  const operator = rest.slice(0, first).map(({ text }) => text.toLowerCase());
  const members = rest.slice(first);
  if (!['in', '=', '= any array'].includes(operator.join(' ')) || members.some(({ kind }) => kind !== 'string'))
    return undefined;
  return { column: column.value, values: [...new Set(members.map(({ value }) => value))] };
}

/** The text of a lone string, number or truth value, which may have a cast. Truth values are `1` and `0`. */
export function literalOf(source: string, lexicon: Lexicon): string | undefined {
  const tokens = unwrap(tokenize(source, lexicon));
  const cast = tokens.findIndex(({ text }) => text === '::');
  const onlyType = ({ kind, text }: SqlToken): boolean => kind === 'word' || kind === 'name' || '[].'.includes(text);
  if (cast >= 0 && !tokens.slice(cast + 1).every(onlyType)) return undefined;
  const parts = cast < 0 ? tokens : tokens.slice(0, cast);
  const [only] = parts;
  if (parts.length === 2 && only?.text === '-' && parts[1]?.kind === 'number') return `-${parts[1].value}`;
  if (parts.length !== 1 || !only) return undefined;
  if (only.kind === 'string' || only.kind === 'number') return only.value;
  return keywordOf(only) === 'true' ? '1' : keywordOf(only) === 'false' ? '0' : undefined;
}

/** Reads and compares the SQL text that reflection meets. */
export const sqlText = {
  tokenize,
  textOf,
  keywordOf,
  splitAtCommas,
  unwrap,
  expressionKey,
  mentions,
  enumOfCheck,
  literalOf,
} as const;
