import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { ConfigurationError, ConnectionError, loadDriver } from '@athanor/core';
import type { HandleSource } from './driver.js';
import type { SqliteHandle, SqliteStatement } from './handle.js';
import { type NodeDatabase, nodeHandle } from './node-handle.js';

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

interface Settings {
  readonly readonly: boolean;
  readonly fileMustExist: boolean;
  readonly timeout: number;
}

type HandleClass = new (path: string, settings: Settings) => SqliteHandle;

/** A bundled copy could not find its native part, so the installed one is asked for first, unseen by bundlers. */
function requireDriver(): HandleClass {
  try {
    return loadDriver('better-sqlite3', import.meta.url);
  } catch (missing) {
    try {
      // File tracers read this form, and so ship the driver. Plain bundlers leave it alone.
      const require = createRequire(import.meta.url);
      return require('better-sqlite3');
    } catch {
      throw missing;
    }
  }
}

function openWithBetterSqlite(path: string, settings: Settings): SqliteHandle {
  try {
    return new (requireDriver())(path, settings);
  } catch (cause) {
    if (!/bindings file|NODE_MODULE_VERSION/.test((cause as Error).message)) throw cause;
    throw new ConfigurationError(
      'The better-sqlite3 driver is not built for this Node. Run: npm rebuild better-sqlite3 (with pnpm: pnpm approve-builds)',
      'MISSING_DRIVER',
    );
  }
}

/** Undefined on a Node whose `node:sqlite` is absent or too old. */
function openWithNode(path: string, { readonly, fileMustExist, timeout }: Settings): SqliteHandle | undefined {
  const builtIn = process.getBuiltinModule('node:sqlite') as
    | { DatabaseSync: new (path: string, options: object) => NodeDatabase }
    | undefined;
  if (!builtIn?.DatabaseSync.prototype.aggregate) return undefined;
  if (fileMustExist && path !== ':memory:' && !process.getBuiltinModule('node:fs').existsSync(path))
    throw new Error('unable to open database file');
  return nodeHandle(new builtIn.DatabaseSync(path, { readOnly: readonly, timeout }));
}

function openWithEither(path: string, settings: Settings): SqliteHandle {
  try {
    return openWithBetterSqlite(path, settings);
  } catch (error) {
    const other = error instanceof ConfigurationError && openWithNode(path, settings);
    if (other) return other;
    throw error;
  }
}

function open(path: string, settings: Settings, attach: SqliteOptions['attach'] = {}): SqliteHandle {
  let handle: SqliteHandle | undefined;
  try {
    handle = openWithEither(path, settings);
    for (const [schema, file] of Object.entries(attach))
      (handle.prepare('attach ? as ?') as SqliteStatement).run([file, schema]);
    return handle;
  } catch (cause) {
    handle?.close();
    if (cause instanceof ConfigurationError) throw cause;
    const { message } = cause as Error;
    throw new ConnectionError(`Could not open ${path}: ${message}. Check the path and its permissions.`, { cause });
  }
}

/** The handles on a path, which are opened when they are needed. */
export function pathSource(given: string, options: SqliteOptions): HandleSource {
  const { readOnly = false, mustExist = false, busyTimeout = 5000, attach } = options;
  // By then the working directory may be another.
  const path = given === ':memory:' ? given : resolve(given);
  const openReader = (): SqliteHandle => open(path, { readonly: true, fileMustExist: true, timeout: 0 });
  return {
    name: path,
    owned: true,
    open: () => open(path, { readonly: readOnly, fileMustExist: mustExist, timeout: busyTimeout }, attach),
    reader: path === ':memory:' || attach ? undefined : { open: openReader, busyTimeout },
  };
}
