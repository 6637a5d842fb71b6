import { ConfigurationError, checkCount, checkHandle, checkOptions, type Dialect, dialects } from '@athanor/core';
import { isHandle } from '@athanor/core/internal';
import { definePlugin, type Plugin } from '@athanor/registry';
import { postgresDialect } from './dialect.js';
import { clientDriver, poolDriver } from './pg/driver.js';
import type { PgClient, PgHandle, PgPool } from './pg/handles.js';
import { type PostgresOptions, poolSettings, SCHEMES } from './pg/settings.js';

const FOR_HANDLES = ['acquireTimeout', 'statementTimeout', 'prepare'];
const FOR_POOLS = [...FOR_HANDLES, 'host', 'port', 'user', 'password', 'database', 'tls', 'poolSize'];

/** PostgreSQL, on pg. It takes a URL, options, or your own `Pool` or connected `Client`, which it leaves open. */
export function postgres(source: string | PostgresOptions | PgHandle, options: PostgresOptions = {}): Dialect {
  if (typeof source !== 'string' && Object(source) !== source)
    throw new ConfigurationError('postgres() takes a URL, options, or a pool of pg. Is an environment variable unset?');
  if (isHandle<PgHandle>(source)) {
    checkHandle(source, 'pg', 'query');
    checkOptions('postgres(), given a pool or a client,', options, FOR_HANDLES);
    const handle: unknown = source;
    return postgresDialect(
      'totalCount' in source ? poolDriver(handle as PgPool, options) : clientDriver(handle as PgClient, options),
    );
  }
  const all = typeof source === 'string' ? options : { ...source, ...options };
  checkOptions('postgres()', all, FOR_POOLS);
  checkCount('poolSize', all.poolSize, 1);
  return postgresDialect(poolDriver(poolSettings(typeof source === 'string' ? source : undefined, all), all));
}

/** Lets a `url` name a PostgreSQL database: `postgres://…` or `postgresql://…`. */
export function postgresPlugin(options: PostgresOptions = {}): Plugin {
  checkOptions('postgresPlugin()', options, FOR_POOLS);
  return definePlugin({
    name: 'postgres',
    setup: (registry) => registry.add(dialects, { schemes: SCHEMES, open: (url) => postgres(url, options) }),
  });
}
