import { basename, resolve } from 'node:path';
import {
  type AcquireRequest,
  ConfigurationError,
  ConnectionError,
  type Driver,
  type DriverTarget,
  type Holder,
  type MaybePromise,
} from '@athanor/core';
import { SqliteConnection } from './connection.js';
import { addFunctions } from './functions.js';
import type { SqliteHandle, SqliteStatement } from './handle.js';
import { requireDriver } from './require-driver.js';
import { joinFile, type SharedFile } from './shared-file.js';

/** Options of `sqlite()`. Only `acquireTimeout` applies to a handle that you opened. */
export interface SqliteOptions {
  /** The longest wait, in milliseconds, for a transaction of this process to end. The default is 10,000. */
  readonly acquireTimeout?: number;
  /** The longest wait, in milliseconds, for another process's lock. It blocks the event loop. The default is 5,000. */
  readonly busyTimeout?: number;
  readonly readOnly?: boolean;
  /** Fail instead of creating the file. */
  readonly mustExist?: boolean;
  /** More database files, or `':memory:'`, by the schema name that their tables go under. */
  readonly attach?: Readonly<Record<string, string>>;
}

/** Lends one connection to one holder at a time. While it is out, queries on a file use a second one that only reads. */
export class SqliteDriver implements Driver {
  readonly acquireTimeout: number | undefined;
  readonly #source: string | SqliteHandle;
  readonly #options: SqliteOptions;
  #open: { readonly main: SqliteConnection; readonly file: SharedFile; reader?: SqliteConnection } | undefined;

  constructor(source: string | SqliteHandle, options: SqliteOptions) {
    this.acquireTimeout = options.acquireTimeout;
    // The file is opened later, when the working directory may be another.
    this.#source = typeof source === 'string' && source !== ':memory:' ? resolve(source) : source;
    this.#options = options;
  }

  acquire({ purpose, holder }: AcquireRequest): MaybePromise<SqliteConnection> {
    const { main, file } = this.#open ?? this.#connect();
    if (file.turns.tryAcquire()) return lend(main, file, purpose, holder);
    return (
      (purpose === 'read' ? this.#reader() : undefined) ??
      file.turns.acquire().then(() => lend(main, file, purpose, holder))
    );
  }

  target(): DriverTarget {
    return {
      system: 'sqlite',
      database: basename(typeof this.#source === 'string' ? this.#source : this.#source.name),
      file: typeof this.#source === 'string' && this.#source !== ':memory:' ? this.#source : undefined,
    };
  }

  holder(): Holder | undefined {
    return this.#open?.file.holder;
  }

  close(): void {
    if (!this.#open) return;
    const { main, file, reader } = this.#open;
    this.#open = undefined;
    main.abortCursors(new ConnectionError('The database was closed while this stream was open.'));
    reader?.handle.close();
    if (typeof this.#source === 'string') main.handle.close();
    file.leave();
  }

  #connect(): { main: SqliteConnection; file: SharedFile } {
    const { readOnly = false, mustExist = false, busyTimeout = 5000 } = this.#options;
    const source = this.#source;
    const handle =
      typeof source === 'string'
        ? this.#openHandle(source, { readonly: readOnly, fileMustExist: mustExist, timeout: busyTimeout })
        : source;
    addFunctions(handle);
    handle.exec('pragma foreign_keys = on');
    const file = joinFile(handle);
    const main = new SqliteConnection(handle, file, () => {
      file.holder = undefined;
      file.turns.release();
    });
    this.#open = { main, file };
    return this.#open;
  }

  #openHandle(path: string, settings: object): SqliteHandle {
    const Database = requireDriver();
    let handle: SqliteHandle | undefined;
    try {
      handle = new Database(path, settings);
      for (const [schema, file] of Object.entries(this.#options.attach ?? {})) {
        (handle.prepare('attach ? as ?') as SqliteStatement).run([file, schema]);
      }
      return handle;
    } catch (cause) {
      handle?.close();
      const { message } = cause as Error;
      if (/bindings file|NODE_MODULE_VERSION/.test(message)) {
        throw new ConfigurationError(
          'The better-sqlite3 driver is not built for this Node. Run: npm rebuild better-sqlite3 (with pnpm: pnpm approve-builds)',
          'MISSING_DRIVER',
        );
      }
      throw new ConnectionError(`Could not open ${path}: ${message}. Check the path and its permissions.`, { cause });
    }
  }

  /** The second connection, unless there can be none or the writer has locked readers out. */
  #reader(): SqliteConnection | undefined {
    const open = this.#open;
    if (!open || typeof this.#source !== 'string' || open.main.handle.memory || this.#options.attach) return undefined;
    try {
      open.reader ??= new SqliteConnection(
        this.#openHandle(this.#source, { readonly: true, timeout: 0 }),
        open.file,
        () => {},
      );
      addFunctions(open.reader.handle);
      open.reader.handle.exec('select 1 from sqlite_schema limit 1');
      return open.reader;
    } catch {
      return undefined;
    }
  }
}

function lend(
  connection: SqliteConnection,
  file: SharedFile,
  purpose: AcquireRequest['purpose'],
  holder: Holder,
): SqliteConnection {
  file.holder = holder;
  connection.readOnly = purpose === 'snapshot';
  return connection;
}
