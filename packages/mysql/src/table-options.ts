import { sqlText } from '@athanor/core';

/** What follows the columns of a `create table`, taken apart. */
export interface TableOptions {
  /** Values as they are written, by name in lower case: `engine`, `charset`, `collate` and so on. */
  readonly settings: ReadonlyMap<string, string>;
  /** What follows the settings: system versioning and partitions. */
  readonly rest: string;
}

const LEXICON = { backslashes: true };
const TWO_WORDS: Readonly<Record<string, string>> = {
  character: 'charset',
  data: 'data directory',
  index: 'index directory',
};

export function parseOptions(source = ''): TableOptions {
  // MySQL 8 writes some in a comment that it also runs.
  const tokens = sqlText.tokenize(source.replace(/\/\*!\d* (.*?) ?\*\//gs, '$1'), LEXICON);
  const settings = new Map<string, string>();
  while (tokens.length > 0 && !['partition', 'with'].includes(sqlText.keywordOf(tokens[0]))) {
    const word = tokens.shift()!.value.toLowerCase();
    if (word === 'default' || word === ',') continue;
    if (TWO_WORDS[word]) tokens.shift();
    if (tokens[0]?.text === '=') tokens.shift();
    settings.set(TWO_WORDS[word] ?? word, tokens.shift()?.text ?? '');
  }
  return { settings, rest: sqlText.textOf(tokens) };
}

export function formatOptions({ settings, rest }: TableOptions): string {
  return [...Array.from(settings, ([name, value]) => `${name}=${value}`), rest].join(' ').trim();
}

/** The value of a setting, without any quotes. */
export function settingIn(options: string | undefined, name: string): string | undefined {
  return sqlText.tokenize(parseOptions(options).settings.get(name) ?? '', LEXICON)[0]?.value;
}

/** Equal for a value, or a partitioning, as it is declared and as the server gives it back. */
export function optionKey(text = ''): string {
  const plain = text.replace(/\s*engine\s*=\s*\w+/gi, '').replace(/\butf8(?=_|$)/i, 'utf8mb3');
  return sqlText.expressionKey(plain.replace(/^'(\w+)'$/, '$1'), LEXICON);
}
