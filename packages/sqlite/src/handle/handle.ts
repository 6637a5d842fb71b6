/** The part of a better-sqlite3 statement that is used. */
export interface SqliteStatement {
  readonly reader: boolean;
  /** Without it, the text decides. */
  readonly readonly?: boolean | undefined;
  raw(on: boolean): unknown;
  safeIntegers(on: boolean): unknown;
  columns(): { readonly name: string }[];
  pluck?(on: boolean): unknown;
  all(...params: unknown[]): unknown[];
  run(...params: unknown[]): { readonly changes: number; readonly lastInsertRowid?: number | bigint };
  iterate(...params: unknown[]): IterableIterator<unknown>;
}

/** The part of a better-sqlite3 `Database` that is used. It is spelt out so that users need no typings for the driver. */
export interface SqliteHandle {
  readonly name: string;
  readonly memory: boolean;
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare(sql: string): unknown;
  exec(sql: string): unknown;
  /** Only for a dialect with `functions`. */
  function?(name: string, options: object, call: (...args: unknown[]) => unknown): unknown;
  aggregate?(name: string, options: never): unknown;
  close(): unknown;
}
