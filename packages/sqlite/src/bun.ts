import { checkHandle, type Dialect, type DriverTimeouts } from '@athanor/core';
import { handleDriver, type SqliteHandle, type SqliteStatement, sqliteDialect } from './index.js';

interface BunStatement {
  readonly columnNames: readonly string[];
  readonly readonly?: boolean;
  safeIntegers(on: boolean): unknown;
  values(...params: unknown[]): unknown[][] | null;
  run(...params: unknown[]): { readonly changes: number; readonly lastInsertRowid: number | bigint };
  iterate(...params: unknown[]): IterableIterator<object>;
}

/** The part of a `Database` of `bun:sqlite` that is used. Older versions cannot add functions. */
export interface BunDatabase {
  readonly filename: string;
  readonly inTransaction: boolean;
  prepare(sql: string): unknown;
  run(sql: string): unknown;
  function?(name: string, options: never, call: never): unknown;
  aggregate?(name: string, options: never): unknown;
  close(): unknown;
}

/** Bun steps only through rows as objects, so a result in which a name repeats is read at once. */
function* arrayRows(statement: BunStatement, params: unknown[]): Generator<unknown[]> {
  const names = statement.columnNames;
  if (new Set(names).size < names.length || names.includes('__proto__'))
    return yield* statement.values(...params) ?? [];
  for (const row of statement.iterate(...params)) yield names.map((name) => (row as Record<string, unknown>)[name]);
}

function statementOf(database: BunDatabase, sql: string): SqliteStatement {
  const statement = database.prepare(sql) as BunStatement;
  const reader = statement.columnNames.length > 0;
  return {
    reader,
    readonly: statement.readonly,
    raw(): void {},
    safeIntegers: (on) => statement.safeIntegers(on || !reader),
    columns: () => statement.columnNames.map((name) => ({ name })),
    all: (params) => statement.values(...(params as unknown[])) ?? [],
    iterate: (params) => arrayRows(statement, params as unknown[]),
    run(params): ReturnType<SqliteStatement['run']> {
      const result = statement.run(...(params as unknown[]));
      // Before it could say what a statement does, Bun also counted the rows of triggers and cascades.
      const overcounts = statement.readonly === undefined && result.changes > 0;
      return overcounts ? { ...result, changes: ownChanges(database) } : result;
    },
  };
}

const ownChanges = (database: BunDatabase): number =>
  Number((database.prepare('select changes()') as BunStatement).values()?.[0]?.[0]);

const handles = new WeakMap<BunDatabase, SqliteHandle>();

function handleOf(database: BunDatabase): SqliteHandle {
  const handle = handles.get(database) ?? {
    name: database.filename,
    memory: ['', ':memory:'].includes(database.filename),
    open: true,
    get inTransaction() {
      return database.inTransaction;
    },
    prepare: (sql) => statementOf(database, sql),
    exec: (sql) => database.run(sql),
    function: (name, options, call) => database.function?.(name, options as never, call as never),
    aggregate: (name, options) => database.aggregate?.(name, options),
    close: () => database.close(),
  };
  handles.set(database, handle);
  return handle;
}

/** SQLite, on a `Database` of `bun:sqlite`, which it leaves open. */
export function bunSqlite(database: BunDatabase, options: Pick<DriverTimeouts, 'acquireTimeout'> = {}): Dialect {
  checkHandle(database, 'bun:sqlite', 'prepare');
  const Database = database.constructor as new (path: string) => BunDatabase;
  return sqliteDialect(handleDriver(handleOf(database), options), {
    functions: database.aggregate !== undefined,
    openEmpty: () => bunSqlite(new Database(':memory:')),
  });
}
