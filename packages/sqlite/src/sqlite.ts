import { fileURLToPath } from 'node:url';
import { ConfigurationError, checkCount, checkHandle, checkOptions, type Dialect, dialects } from '@athanor/core';
import { definePlugin, type Plugin } from '@athanor/registry';
import { sqliteDialect } from './dialect.js';
import { HandleDriver, handleDriver } from './handle/driver.js';
import type { SqliteHandle } from './handle/handle.js';
import { pathSource, type SqliteOptions } from './handle/open.js';

const OPTIONS = ['acquireTimeout', 'busyTimeout', 'readOnly', 'mustExist', 'attach'];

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

/**
 * SQLite, on better-sqlite3. It takes a path, `':memory:'`, a `sqlite:` or `file:` URL, or an open handle. Where that
 * driver is not installed, a path is opened with `node:sqlite`, if Node has it.
 */
export function sqlite(source: string | SqliteHandle, options: SqliteOptions = {}): Dialect {
  checkOptions('sqlite()', options, OPTIONS);
  checkCount('busyTimeout', options.busyTimeout, 0);
  const [target, implied] =
    typeof source === 'string' && /^(sqlite3?|file):/i.test(source) ? fromUrl(source) : [source, {}];
  if (typeof target === 'string' ? target.trim() === '' : !target)
    throw new ConfigurationError("sqlite() takes a path, ':memory:', a sqlite: URL or a better-sqlite3 database.");
  if (typeof target !== 'string') {
    checkHandle(target, 'better-sqlite3', 'prepare');
    checkOptions('sqlite(), given a handle,', options, ['acquireTimeout']);
  }
  const driver =
    typeof target === 'string'
      ? new HandleDriver(pathSource(target, { ...implied, ...options }), options)
      : handleDriver(target, options);
  return sqliteDialect(driver, { functions: true, openEmpty: () => sqlite(':memory:') });
}

/** Lets a `url` name a SQLite database: `sqlite:app.db`, `sqlite::memory:` or `file:app.db`. */
export function sqlitePlugin(options: SqliteOptions = {}): Plugin {
  checkOptions('sqlitePlugin()', options, OPTIONS);
  return definePlugin({
    name: 'sqlite',
    setup: (registry) =>
      registry.add(dialects, { schemes: ['sqlite', 'sqlite3', 'file'], open: (url) => sqlite(url, options) }),
  });
}
