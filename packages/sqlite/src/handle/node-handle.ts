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

const SELECTS_ALL = /(?:select|distinct|all|returning|[,.])\s*\*/i;
const COUNTS_ROWS = /^\s*(?:insert|update|delete|replace)\b/i;

function statementOf(database: NodeDatabase, sql: string): SqliteStatement {
  const prepare = (text: string): NodeStatement => database.prepare(text) as NodeStatement;
  let statement = prepare(sql);
  let asArrays = false;
  const reader = statement.columns().length > 0;
  const selectsAll = reader && SELECTS_ALL.test(sql);
  // Node counts the columns before SQLite notices that the schema has changed.
  const current = (): NodeStatement => {
    if (!selectsAll) return statement;
    database.exec('select 1 from sqlite_master limit 0');
    statement = prepare(sql);
    statement.setReturnArrays(asArrays);
    statement.setReadBigInts(true);
    return statement;
  };
  // For any other statement, Node repeats the count of the last write.
  const counter = reader || COUNTS_ROWS.test(sql) ? undefined : prepare('select total_changes() as total');
  const total = (): unknown => (counter?.all()[0] as { total: unknown } | undefined)?.total;
  return {
    reader,
    raw(on): void {
      asArrays = on;
      statement.setReturnArrays(on);
    },
    // Otherwise an integer beyond 2^53 would throw, also where it is only a rowid, or is to be read as a double.
    safeIntegers: () => statement.setReadBigInts(true),
    columns: () => statement.columns(),
    all: (params) => current().all(...(params as unknown[])),
    iterate: (params) => current().iterate(...(params as unknown[])),
    run(params): ReturnType<SqliteStatement['run']> {
      const before = total();
      const { changes, lastInsertRowid } = statement.run(...(params as unknown[]));
      return { changes: counter && total() === before ? 0 : Number(changes), lastInsertRowid };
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
    prepare: (sql) => statementOf(database, sql),
    exec: (sql) => database.exec(sql),
    function: (name, options, call) => database.function(name, forNode(options), call as never),
    aggregate: (name, options) => database.aggregate(name, forNode(options)),
    close: () => database.close(),
  };
  handles.set(database, handle);
  return handle;
}
