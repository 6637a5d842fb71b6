import type { SqliteHandle, SqliteStatement } from './handle.js';

interface NodeStatement {
  columns(): { readonly name: string }[];
  setReturnArrays(on: boolean): void;
  setReadBigInts(on: boolean): void;
  all(...params: unknown[]): unknown[];
  run(...params: unknown[]): { readonly changes: number | bigint; readonly lastInsertRowid: number | bigint };
  iterate(...params: unknown[]): IterableIterator<unknown>;
}

/** The part of a `DatabaseSync` of `node:sqlite` that is used. */
export interface NodeDatabase {
  readonly isOpen: boolean;
  readonly isTransaction: boolean;
  location(): string | null;
  prepare(sql: string): unknown;
  exec(sql: string): unknown;
  function(name: string, options: never, call: never): unknown;
  aggregate(name: string, options: never): unknown;
  close(): unknown;
}

function statementOf(statement: NodeStatement): SqliteStatement {
  const reader = statement.columns().length > 0;
  return {
    reader,
    raw: (on) => statement.setReturnArrays(on),
    // Otherwise an integer beyond 2^53 would throw, also where it is only a rowid, or is to be read as a double.
    safeIntegers: () => statement.setReadBigInts(true),
    columns: () => statement.columns(),
    all: (params) => statement.all(...(params as unknown[])),
    iterate: (params) => statement.iterate(...(params as unknown[])),
    run(params): ReturnType<SqliteStatement['run']> {
      const { changes, lastInsertRowid } = statement.run(...(params as unknown[]));
      return { changes: Number(changes), lastInsertRowid };
    },
  };
}

const handles = new WeakMap<NodeDatabase, SqliteHandle>();

/** A database of `node:sqlite` in the shape of better-sqlite3's. It is always the same, so that engines take turns on it. */
export function nodeHandle(database: NodeDatabase): SqliteHandle {
  const path = database.location();
  const forNode = (options: object): never => ({ ...options, useBigIntArguments: true }) as never;
  const handle = handles.get(database) ?? {
    name: path ?? ':memory:',
    memory: !path,
    get open() {
      return database.isOpen;
    },
    get inTransaction() {
      return database.isOpen && database.isTransaction;
    },
    prepare: (sql) => statementOf(database.prepare(sql) as NodeStatement),
    exec: (sql) => database.exec(sql),
    function: (name, options, call) => database.function(name, forNode(options), call as never),
    aggregate: (name, options) => database.aggregate(name, forNode(options)),
    close: () => database.close(),
  };
  handles.set(database, handle);
  return handle;
}
