import { ConfigurationError } from '../errors.js';

interface KnownHandle {
  /** What a user calls it. */
  readonly label: string;
  readonly entry: string;
  readonly from: string;
  /** Sets of members, any of which tells it from the others. */
  readonly marks: readonly (readonly string[])[];
}

const known = (label: string, entry: string, from: string, ...marks: string[][]): KnownHandle => ({
  label,
  entry,
  from: `@athanor/${from}`,
  marks,
});

const HANDLES = {
  'better-sqlite3': known('a database of better-sqlite3', 'sqlite', 'sqlite', ['prepare', 'pragma']),
  'node:sqlite': known('a DatabaseSync of node:sqlite', 'nodeSqlite', 'sqlite/node', ['prepare', 'createSession']),
  'bun:sqlite': known('a Database of bun:sqlite', 'bunSqlite', 'sqlite/bun', ['prepare', 'query', 'filename']),
  '@libsql/client': known('a client of @libsql/client', 'libsql', 'sqlite/libsql', ['executeMultiple', 'protocol']),
  postgres: known('the sql of postgres.js', 'postgresJs', 'postgres/postgres-js', ['unsafe', 'typed']),
  '@electric-sql/pglite': known('a PGlite', 'pglite', 'postgres/pglite', ['exec', 'waitReady']),
  pg: known('a pool or a client of pg', 'postgres', 'postgres', ['connect', 'totalCount'], ['connectionParameters']),
  mysql2: known('a pool or a connection of mysql2', 'mysql', 'mysql', ['getConnection', 'execute'], ['unprepare']),
} as const;

/**
 * Throws unless a handle can be that of a driver: it has a `method`, and is not another driver's. The error names the
 * function that does take it.
 */
export function checkHandle(handle: unknown, driver: keyof typeof HANDLES, method: string): void {
  const members = Object(handle) as Record<string, unknown>;
  const wanted = HANDLES[driver];
  const given = Object.values(HANDLES).find(({ marks }) => marks.some((all) => all.every((name) => name in members)));
  const isOthers = given !== undefined && given !== wanted;
  if (!isOthers && typeof members[method] === 'function') return;
  const mend = isOthers
    ? `, and this is ${given.label}. Use ${given.entry}() from '${given.from}'.`
    : `, and this is none. ${typeof members.then === 'function' ? 'Await it first.' : 'Open one, and pass it.'}`;
  throw new ConfigurationError(`${wanted.entry}() takes ${wanted.label}${mend}`);
}

/** Whether what a dialect's function was given is some driver's handle, and not a URL or options. */
export function isHandle<Handle>(source: Handle | object | string): source is Handle {
  return (
    typeof source !== 'string' &&
    ['query', 'prepare', 'execute', 'unsafe'].some((name) => typeof Object(source)[name] === 'function')
  );
}
