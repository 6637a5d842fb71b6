import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { ConfigurationError, type DriverTimeouts, parseServerUrl } from '@athanor/core';

/** Options of `postgres()`. With a pool or client of your own, only the time limits and `prepare` apply. */
export interface PostgresOptions extends DriverTimeouts {
  readonly host?: string;
  readonly port?: number;
  readonly user?: string;
  /** A function is asked for each new connection, as short-lived tokens need. */
  readonly password?: string | (() => string | Promise<string>);
  readonly database?: string;
  /** True verifies the server's certificate and name. It replaces the URL's `sslmode`. */
  readonly tls?: boolean | ConnectionOptions;
  /** The most connections. The default is 10. */
  readonly poolSize?: number;
  /** Whether statements stay prepared. By default they do, unless a pooler such as PgBouncer is found in between. */
  readonly prepare?: boolean;
}

export const SCHEMES: readonly string[] = ['postgres', 'postgresql'];

/** The settings of a pg pool, and whether to fall back to no TLS where the server has none. */
export interface PoolSettings {
  readonly config: Record<string, unknown>;
  readonly tlsOptional: boolean;
}

function fileNamedBy(query: URLSearchParams, parameter: string): string | undefined {
  const path = query.get(parameter);
  if (!path || path === 'system') return undefined;
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    throw new ConfigurationError(
      `The file ${path}, which the URL names as ${parameter}, cannot be read.`,
      'INVALID_URL',
      { cause },
    );
  }
}

/** Gives each `sslmode` the meaning that it has in psql. */
function tlsFor(mode: string | undefined, query: URLSearchParams): ConnectionOptions | false | undefined {
  if (mode === undefined || mode === 'disable') return mode && false;
  const files = {
    ca: fileNamedBy(query, 'sslrootcert'),
    cert: fileNamedBy(query, 'sslcert'),
    key: fileNamedBy(query, 'sslkey'),
  };
  if (mode === 'verify-full') return files;
  if (mode === 'verify-ca' || (mode === 'require' && files.ca))
    return { ...files, checkServerIdentity: () => undefined };
  if (['allow', 'prefer', 'require', 'no-verify'].includes(mode)) return { ...files, rejectUnauthorized: false };
  throw new ConfigurationError(
    `The URL's sslmode "${mode}" is not one of disable, allow, prefer, require, verify-ca and verify-full.`,
    'INVALID_URL',
  );
}

function modeOf(query: URLSearchParams): string | undefined {
  const flag = query.get('ssl');
  if (query.get('sslrootcert') === 'system') return 'verify-full';
  if (query.has('sslmode') || flag === null)
    return query.get('sslmode') ?? (query.has('sslrootcert') || query.has('sslcert') ? 'verify-full' : undefined);
  return flag === 'false' || flag === '0' ? 'disable' : 'verify-full';
}

/** Joins a URL and options, which win. The URL is never handed to pg, where it would override them. */
export function poolSettings(text: string | undefined, options: PostgresOptions): PoolSettings {
  const url = text === undefined ? undefined : parseServerUrl(text, SCHEMES);
  const query = url?.query ?? new URLSearchParams();
  const given = (name: string): string | undefined => query.get(name) ?? undefined;
  const mode = options.tls === undefined ? modeOf(query) : undefined;
  const schema = given('schema');
  const searchPath = schema && `-c search_path="${schema.replaceAll('"', '""').replace(/[\\\s]/g, '\\$&')}"`;
  const config = {
    host: options.host ?? given('host') ?? url?.host,
    port: options.port ?? given('port') ?? url?.port,
    user: options.user ?? given('user') ?? url?.user,
    password: options.password ?? given('password') ?? url?.password,
    database: options.database ?? given('dbname') ?? url?.database,
    application_name: given('application_name'),
    options: [given('options'), searchPath].filter(Boolean).join(' ') || undefined,
    ssl: options.tls ?? tlsFor(mode, query),
    enableChannelBinding: given('channel_binding') === 'require',
    max: options.poolSize ?? 10,
    // A little after the engine's own deadline, whose error says more.
    connectionTimeoutMillis: Math.min((options.acquireTimeout ?? 10_000) + 500, 2 ** 31 - 1),
    keepAlive: true,
    allowExitOnIdle: true,
  };
  return { config, tlsOptional: mode === 'allow' || mode === 'prefer' };
}
