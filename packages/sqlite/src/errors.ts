import type { ErrorDescription } from '@athanor/core';

/** By SQLite's extended result code, and the name that some drivers give instead. */
const CODES: readonly (readonly [number, string, ErrorDescription['kind']])[] = [
  [2067, 'SQLITE_CONSTRAINT_UNIQUE', 'unique'],
  [1555, 'SQLITE_CONSTRAINT_PRIMARYKEY', 'unique'],
  [2579, 'SQLITE_CONSTRAINT_ROWID', 'unique'],
  [1299, 'SQLITE_CONSTRAINT_NOTNULL', 'notNull'],
  [275, 'SQLITE_CONSTRAINT_CHECK', 'check'],
  [787, 'SQLITE_CONSTRAINT_FOREIGNKEY', 'foreignKey'],
  [517, 'SQLITE_BUSY_SNAPSHOT', 'serialization'],
  // These stand for their extended codes too.
  [19, 'SQLITE_CONSTRAINT', 'other'],
  [5, 'SQLITE_BUSY', 'lockTimeout'],
  [6, 'SQLITE_LOCKED', 'lockTimeout'],
  [14, 'SQLITE_CANTOPEN', 'connection'],
  [26, 'SQLITE_NOTADB', 'connection'],
  [1, 'SQLITE_ERROR', 'other'],
];

/** A libSQL server gives only the plain code, and ON DELETE RESTRICT reports itself with that of a trigger. */
const CONSTRAINTS: readonly (readonly [string, ErrorDescription['kind']])[] = [
  ['FOREIGN KEY constraint', 'foreignKey'],
  ['UNIQUE constraint', 'unique'],
  ['NOT NULL constraint', 'notNull'],
  ['CHECK constraint', 'check'],
];

const LOST =
  /connection is not open|database is not open|closed database|database has closed|client is closed|fetch failed/i;

interface SqliteError {
  readonly message?: string;
  readonly code?: unknown;
  /** libSQL's. */
  readonly extendedCode?: string;
  /** That of `node:sqlite`. */
  readonly errcode?: number;
}

function nameOf({ code, extendedCode, errcode }: SqliteError): string {
  if (errcode === undefined) return extendedCode ?? (typeof code === 'string' ? code : '');
  return CODES.find(([number]) => number === errcode || number === (errcode & 0xff))?.[1] ?? String(errcode);
}

/** Sorts an error of any of SQLite's drivers. Their messages hold no values. */
export function describeError(cause: unknown): ErrorDescription {
  const error = Object(cause) as SqliteError;
  const code = nameOf(error);
  const message = (error.message ?? String(cause)).replace(/^SQLITE_\w+: (?:SQLite error: )?/, '');
  const broken = code.startsWith('SQLITE_CONSTRAINT') && CONSTRAINTS.find(([start]) => message.startsWith(start));
  const byCode = CODES.find(([, name]) => code.startsWith(name))?.[2];
  const isLost = LOST.test(message) && !code.startsWith('SQLITE_');
  const constraint = /^(?:CHECK constraint failed: (.*)|UNIQUE constraint failed: index '(.*)')$/s.exec(message);
  const mend =
    message.startsWith('unknown database') || /^no such table: .*\.sqlite_schema$/.test(message)
      ? '. A schema is an attached database: name it in the attach option'
      : '';
  return {
    kind: isLost ? 'connection' : broken ? broken[1] : (byCode ?? 'other'),
    message: message + mend,
    driverCode: code || undefined,
    constraint: constraint?.[1] ?? constraint?.[2],
  };
}
