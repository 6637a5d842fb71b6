import { fileURLToPath } from 'node:url';
import {
  type Capabilities,
  ConfigurationError,
  checkCount,
  checkOptions,
  type Dialect,
  dialects,
  type Syntax,
} from '@athanor/core';
import { definePlugin, type Plugin } from '@athanor/registry';
import { codec } from './codecs.js';
import { catalog, SqliteDdl } from './ddl.js';
import { SqliteDriver, type SqliteOptions } from './driver.js';
import { describeError } from './errors.js';
import type { SqliteHandle } from './handle.js';
import { quote } from './quote.js';
import { assigned, rules } from './rules.js';
import { alterationFor } from './schema/alteration.js';
import { reflection } from './schema/reflection.js';

const capabilities: Capabilities = {
  insertReturning: true,
  updateReturning: true,
  deleteReturning: true,
  fullJoin: true,
  defaultInValues: false,
  onConflict: true,
  upsertOnAnyKey: true,
  simultaneousAssignment: true,
  updateFromValues: true,
  rowLocks: false,
  cancellation: false,
  schemas: false,
  arrays: false,
  nativeEnums: false,
  partialIndexes: true,
  expressionIndexes: true,
  alterForeignKeys: false,
  transactionalDdl: true,
};

const syntax: Syntax = {
  quote,
  parameter: () => '?',
  // With a bare parameter as its limit, SQLite compiles the statement again on every run.
  rowCount: (node, compiler) => `cast(${compiler.bind(node)} as integer)`,
  unlimited: '-1',
  literal(value): string {
    if (value instanceof Uint8Array) return `x'${Buffer.from(value).toString('hex')}'`;
    return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
  },
  assigned,
  // A deferred transaction that reads and then writes fails at once if another has written meanwhile.
  begin: ({ readOnly }) => [readOnly ? 'begin' : 'begin immediate'],
};

/** The path in a `sqlite:` or `file:` URL, with the options that its query sets. */
function fromUrl(url: string): [string, SqliteOptions] {
  const [location = '', query] = url.replace(/^\w+:/, '').split(/\?(.*)/s);
  const mode = new URLSearchParams(query).get('mode');
  const options = { ...(mode === 'ro' && { readOnly: true }), ...(mode === 'rw' && { mustExist: true }) };
  if (mode === 'memory' || /^\/{0,3}:memory:$/.test(location)) return [':memory:', options];
  if (location.startsWith('///'))
    return [fileURLToPath(`file:${location.replace(/%(?![\da-f]{2})/gi, '%25').replaceAll('#', '%23')}`), options];
  return [location.replace(/^\/\//, '').replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent), options];
}

/** SQLite, on better-sqlite3. It takes a path, `':memory:'`, a `sqlite:` or `file:` URL, or an open handle. */
export function sqlite(source: string | SqliteHandle, options: SqliteOptions = {}): Dialect {
  checkOptions('sqlite()', options, ['acquireTimeout', 'busyTimeout', 'readOnly', 'mustExist', 'attach']);
  checkCount('busyTimeout', options.busyTimeout, 0);
  const [target, implied] =
    typeof source === 'string' && /^(sqlite3?|file):/i.test(source) ? fromUrl(source) : [source, {}];
  if (typeof target === 'string' ? target.trim() === '' : typeof target?.prepare !== 'function') {
    throw new ConfigurationError("sqlite() takes a path, ':memory:', a sqlite: URL or a better-sqlite3 database.");
  }
  if (typeof target !== 'string') checkOptions('sqlite(), given a handle,', options, ['acquireTimeout']);
  return {
    name: 'sqlite',
    capabilities,
    limits: { parameters: 32_766, batchRows: 100 },
    syntax,
    rules,
    codec,
    ddl: (compiler) => new SqliteDdl(compiler),
    catalog,
    reflection,
    alteration: alterationFor(() => sqlite(':memory:')),
    describeError,
    integerListAggregate: 'json_group_array',
    driver: new SqliteDriver(target, { ...implied, ...options }),
  };
}

/** Lets a `url` name a SQLite database: `sqlite:app.db`, `sqlite::memory:` or `file:app.db`. */
export function sqlitePlugin(options: SqliteOptions = {}): Plugin {
  return definePlugin({
    name: 'sqlite',
    setup: (registry) =>
      registry.add(dialects, { schemes: ['sqlite', 'sqlite3', 'file'], open: (url) => sqlite(url, options) }),
  });
}
