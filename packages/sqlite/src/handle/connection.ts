import {
  BoundedMap,
  DatabaseError,
  type DriverConnection,
  type DriverField,
  type DriverQuery,
  type DriverResult,
  type MaybePromise,
  type TableName,
} from '@athanor/core';
import { decodeUntyped } from '../codecs.js';
import { changesData } from '../statement-text.js';
import { argumentsFor } from './arguments.js';
import { countsKeys, type Send } from './counted-keys.js';
import { SqliteCursor } from './cursor.js';
import type { SqliteHandle, SqliteStatement } from './handle.js';
import type { SharedFile } from './shared-file.js';

const MAX_PREPARED = 500;

/** A prepared statement, with the properties that are slow to ask the driver for. */
interface Entry {
  readonly statement: SqliteStatement;
  readonly reader: boolean;
  /** Whether it can run beside an open cursor. */
  readonly harmless: boolean;
  bigIntegers: boolean;
  /** Whether it had one column when it was prepared, and whether it is set to give that without a row around it. */
  readonly single: boolean;
  plucks: boolean;
}

function readRows(entry: Entry, { params, bigIntegers, describe }: DriverQuery): unknown[][] {
  const { statement } = entry;
  if (entry.bigIntegers !== bigIntegers) statement.safeIntegers(bigIntegers);
  entry.bigIntegers = bigIntegers;
  // The driver is slow to make a row. But raw SQL may have gained columns since it was prepared.
  const plucks = entry.single && !describe;
  if (plucks && !entry.plucks) statement.pluck?.(true);
  else if (!plucks && entry.plucks) statement.raw(true);
  entry.plucks = plucks;
  // Never get(): it would return a row of a write whose commit then failed.
  const rows = statement.all(...argumentsFor(statement, params));
  if (plucks) for (let index = 0; index < rows.length; index++) rows[index] = [rows[index]];
  return rows as unknown[][];
}

function fieldsOf(statement: SqliteStatement): DriverField[] {
  return statement.columns().map(({ name }) => ({ name, decode: decodeUntyped }));
}

/** One open handle. It is lent again and again, and `onRelease` ends each loan. */
export class SqliteConnection implements DriverConnection {
  readonly handle: SqliteHandle;
  /** Whether the program has put statements of its own around the driver's, which may leave out a result's rowid. */
  #wrapped = false;
  readonly #file: SharedFile;
  readonly #onRelease: () => void;
  readonly #prepared = new BoundedMap<string, Entry>(MAX_PREPARED);
  readonly #cursors = new WeakSet<SqliteCursor>();

  constructor(handle: SqliteHandle, file: SharedFile, onRelease: () => void) {
    this.handle = handle;
    this.#file = file;
    this.#onRelease = onRelease;
  }

  query(query: DriverQuery): DriverResult {
    if (query.sql === 'rollback' && !this.handle.inTransaction) return { rows: [], rowCount: 0 };
    const entry =
      this.#prepared.get(query.sql) ?? this.#prepare(query.sql, query.reusable || /^(begin|commit)/.test(query.sql));
    const { statement } = entry;
    if (!entry.harmless) this.#drainCursors();
    if (!entry.reader) {
      const { changes, lastInsertRowid } = statement.run(...argumentsFor(statement, query.params));
      return {
        rows: [],
        rowCount: changes,
        insertId: lastInsertRowid === undefined ? undefined : BigInt(lastInsertRowid),
      };
    }
    const rows = readRows(entry, query);
    return { rows, rowCount: rows.length, fields: query.describe ? fieldsOf(statement) : undefined };
  }

  openCursor(query: DriverQuery): SqliteCursor {
    const { statement, harmless } = this.#prepare(query.sql, false);
    if (!harmless) throw new DatabaseError('Only a query can be streamed. Execute this statement.', { sql: query.sql });
    statement.safeIntegers(query.bigIntegers);
    const fields = fieldsOf(statement);
    const cursor = new SqliteCursor(
      statement.iterate(...argumentsFor(statement, query.params)),
      fields,
      this.#file.cursors,
    );
    this.#cursors.add(cursor);
    return cursor;
  }

  countsKeys(table: TableName, column: string, send: Send): MaybePromise<boolean> {
    // Only a transaction keeps others from changing the table meanwhile.
    return this.handle.inTransaction && !this.#wrapped && countsKeys(send, table, column);
  }

  get inTransaction(): boolean {
    return this.handle.inTransaction;
  }

  transactionAfter(): 'usable' | 'ended' {
    return this.handle.inTransaction ? 'usable' : 'ended';
  }

  /** Ends this connection's streams, whose readers then get `error`. */
  abortCursors(error: unknown): void {
    for (const cursor of this.#file.cursors) if (this.#cursors.has(cursor)) cursor.abort(error);
  }

  release(broken: boolean): void {
    try {
      // A database in memory would be lost with its handle, so a broken one is reset and not closed.
      if (broken && this.handle.inTransaction) {
        this.#drainCursors();
        this.handle.exec('rollback');
      }
    } finally {
      this.#onRelease();
    }
  }

  #drainCursors(): void {
    for (const cursor of this.#file.cursors) cursor.drain();
  }

  #prepare(sql: string, keep: boolean): Entry {
    const statement = this.handle.prepare(sql) as SqliteStatement;
    const { reader, readonly: readOnly = !changesData(sql) } = statement;
    this.#wrapped ||= statement.pluck === undefined;
    statement.safeIntegers(false);
    if (reader) statement.raw(true);
    const single = keep && reader && !this.#wrapped && statement.columns().length === 1;
    const entry = {
      statement,
      reader,
      harmless: reader && readOnly,
      bigIntegers: false,
      single,
      plucks: false,
    };
    // Many pragmas do their work as they are prepared.
    return keep && !/\bpragma\s/i.test(sql) ? this.#prepared.set(sql, entry) : entry;
  }
}
