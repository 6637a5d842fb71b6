import { type SqlToken, sqlText } from '@athanor/core';

const tokensOf = (sql: string): SqlToken[] => sqlText.tokenize(sql, { brackets: true });
const isSemicolon = (token: SqlToken | undefined): boolean => token?.kind === 'symbol' && token.text === ';';

const CHANGES_ROWS = /^(?:insert|update|delete|replace)$/;
const CHANGES_FILE = /^(?:create|drop|alter|vacuum|reindex|analyze)$/;

const STORED_PRAGMAS = /^\s*pragma\s+(?:\S+\.)?(?:user_version|schema_version|application_id|journal_mode)\s*[=(]/i;

/** Whether a statement changes the database. */
export function changesData(sql: string): boolean {
  if (/^select\b/.test(sql)) return false;
  const words = tokensOf(sql).map((token) => sqlText.keywordOf(token) ?? '');
  const verb = words[0] === 'with' ? words.find((word) => word === 'select' || CHANGES_ROWS.test(word)) : words[0];
  return CHANGES_ROWS.test(verb ?? '') || CHANGES_FILE.test(verb ?? '') || STORED_PRAGMAS.test(sql);
}

/** Whether text holds more than one statement. Most drivers would run the first, and drop the rest in silence. */
export function hasSeveralStatements(sql: string): boolean {
  if (!sql.includes(';')) return false;
  const tokens = tokensOf(sql);
  const words = tokens.map((token) => sqlText.keywordOf(token));
  // The statements of a trigger end with semicolons too.
  const isTrigger = words.slice(0, 3).includes('trigger') && words[0] === 'create';
  const end = tokens.findIndex((token, i) =>
    isTrigger ? words[i] === 'end' && isSemicolon(tokens[i - 1]) : isSemicolon(token),
  );
  return end >= 0 && !tokens.slice(end + 1).every(isSemicolon);
}
