import { basename } from 'node:path';
import {
  type AcquireRequest,
  ConnectionError,
  checkOptions,
  type Driver,
  type DriverConnection,
  type DriverTarget,
  type DriverTimeouts,
  type Holder,
  type MaybePromise,
} from '@athanor/core';
import { sqliteFunctions } from '../functions.js';
import { SqliteConnection } from './connection.js';
import type { SqliteHandle } from './handle.js';
import { patientReader } from './reader.js';
import { joinFile, type SharedFile } from './shared-file.js';

/** Where a driver gets its handles. */
export interface HandleSource {
  /** The file's path, or `:memory:`. */
  readonly name: string;
  /** Whether the driver must close what `open` gives. */
  readonly owned: boolean;
  open(): SqliteHandle;
  /** A second handle on the file, which only reads and never waits. */
  readonly reader?: { open(): SqliteHandle; readonly busyTimeout: number } | undefined;
}

type Timeouts = Pick<DriverTimeouts, 'acquireTimeout'>;

const equipped = new WeakSet<SqliteHandle>();

function withFunctions(handle: SqliteHandle): SqliteHandle {
  if (equipped.has(handle)) return handle;
  const exact = { deterministic: true, safeIntegers: true };
  for (const [name, call] of Object.entries(sqliteFunctions.scalars))
    handle.function?.(name, { ...exact, varargs: true }, call);
  for (const [name, aggregate] of Object.entries(sqliteFunctions.aggregates))
    handle.aggregate?.(name, { ...exact, ...aggregate } as never);
  equipped.add(handle);
  return handle;
}

interface Opened {
  readonly main: SqliteConnection;
  readonly file: SharedFile;
  reader?: SqliteConnection;
}

/** Lends one connection to one holder at a time. While it is out, queries on a file use a second one that only reads. */
export class HandleDriver implements Driver {
  readonly acquireTimeout: number | undefined;
  readonly #source: HandleSource;
  #opened: Opened | undefined;

  constructor(source: HandleSource, { acquireTimeout }: Timeouts) {
    this.acquireTimeout = acquireTimeout;
    this.#source = source;
  }

  acquire(request: AcquireRequest): MaybePromise<DriverConnection> {
    const opened = this.#opened ?? this.#connect();
    const { turns } = opened.file;
    if (turns.tryAcquire()) return lend(opened, request);
    const reader = request.purpose === 'read' ? this.#reader(opened) : undefined;
    return reader ?? turns.acquire().then(() => lend(opened, request));
  }

  target(): DriverTarget {
    const { name, owned } = this.#source;
    return { system: 'sqlite', database: basename(name), file: owned && name !== ':memory:' ? name : undefined };
  }

  holder(): Holder | undefined {
    return this.#opened?.file.holder;
  }

  close(): void {
    if (!this.#opened) return;
    const { main, file, reader } = this.#opened;
    this.#opened = undefined;
    main.abortCursors(new ConnectionError('The database was closed while this stream was open.'));
    reader?.handle.close();
    if (this.#source.owned) main.handle.close();
    file.leave();
  }

  #connect(): Opened {
    const handle = withFunctions(this.#source.open());
    handle.exec('pragma foreign_keys = on');
    const file = joinFile(handle);
    const main = new SqliteConnection(handle, file, () => {
      file.holder = undefined;
      file.turns.release();
    });
    this.#opened = { main, file };
    return this.#opened;
  }

  /** The second connection, unless there can be none, or our own writer has locked readers out until it ends. */
  #reader(opened: Opened): DriverConnection | undefined {
    const { reader } = this.#source;
    if (!reader) return undefined;
    try {
      opened.reader ??= new SqliteConnection(withFunctions(reader.open()), opened.file, () => {});
      if (opened.file.writing) opened.reader.handle.exec('select 1 from sqlite_schema limit 1');
      return patientReader(opened.reader, reader.busyTimeout);
    } catch {
      return undefined;
    }
  }
}

function lend({ main, file }: Opened, { purpose, holder }: AcquireRequest): SqliteConnection {
  file.holder = holder;
  file.writing = purpose === 'write';
  return main;
}

/**
 * The driver of an open, synchronous database in the shape of better-sqlite3's, which it leaves open. It adds
 * `sqliteFunctions` if the handle can take them, streams, and has all engines on one file take turns.
 */
export function handleDriver(handle: SqliteHandle, options: Timeouts = {}): Driver {
  checkOptions('A SQLite driver', options, ['acquireTimeout']);
  return new HandleDriver({ name: handle.name, owned: false, open: () => handle }, options);
}
