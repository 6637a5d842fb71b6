import type { ErrorDescription } from '@athanor/core';

const KINDS: readonly (readonly [RegExp, ErrorDescription['kind']])[] = [
  [/^SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY|ROWID)/, 'unique'],
  [/^SQLITE_CONSTRAINT_NOTNULL/, 'notNull'],
  [/^SQLITE_CONSTRAINT_CHECK/, 'check'],
  [/^SQLITE_BUSY_SNAPSHOT/, 'serialization'],
  [/^SQLITE_(BUSY|LOCKED)/, 'lockTimeout'],
  [/^SQLITE_(CANTOPEN|NOTADB)/, 'connection'],
];

/** Sorts an error of better-sqlite3. Its messages hold no values. */
export function describeError(error: unknown): ErrorDescription {
  const { code = '', message = String(error) } = error as { code?: string; message?: string };
  let kind = KINDS.find(([pattern]) => pattern.test(code))?.[1] ?? 'other';
  // ON DELETE RESTRICT reports itself with the code of a trigger.
  if (code.startsWith('SQLITE_CONSTRAINT') && message.startsWith('FOREIGN KEY constraint')) kind = 'foreignKey';
  if (message.includes('connection is not open')) kind = 'connection';
  const constraint = /^(?:CHECK constraint failed: (.*)|UNIQUE constraint failed: index '(.*)')$/s.exec(message);
  const mend =
    message.startsWith('unknown database') || /^no such table: .*\.sqlite_schema$/.test(message)
      ? '. A schema is an attached database: name it in the attach option'
      : '';
  return {
    kind,
    message: message + mend,
    driverCode: code || undefined,
    constraint: constraint?.[1] ?? constraint?.[2],
  };
}
