import type { ConnectionOptions } from 'node:tls';
import { ConfigurationError, type DriverTimeouts, parseServerUrl } from '@athanor/core';
import { parameterValues, securityOf, type TlsLevel } from '@athanor/core/internal';
import { quote } from '../syntax.js';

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
  /** The first schema of the URL's search path, which must exist. */
  readonly schema: string | undefined;
}

/** Gives each level the meaning that it has in psql. Undefined leaves it to pg, which reads `PGSSLMODE`. */
function tlsFor(level: TlsLevel | undefined, options: ConnectionOptions): ConnectionOptions | false | undefined {
  if (level === undefined || level === 'off') return level && false;
  if (level === 'verify-full') return { ...options, rejectUnauthorized: true };
  if (level === 'verify-ca' || (level === 'encrypt' && options.ca))
    return { ...options, rejectUnauthorized: true, checkServerIdentity: () => undefined };
  return { ...options, rejectUnauthorized: false };
}

function requiresBinding(query: URLSearchParams): boolean {
  const modes = parameterValues(query, 'channelbinding').map((mode) => mode.toLowerCase());
  if (modes.every((mode) => ['disable', 'prefer', 'require'].includes(mode))) return modes.includes('require');
  throw new ConfigurationError("The URL's channel_binding is not one of disable, prefer and require.", 'INVALID_URL');
}

function securityFor(
  { tls }: PostgresOptions,
  query: URLSearchParams,
  binding: boolean,
): { ssl: unknown; tlsOptional: boolean } {
  if (tls !== undefined) return { ssl: tls, tlsOptional: false };
  const { options, level = Object.keys(options).length > 0 ? 'verify-full' : undefined } = securityOf(query, [
    'channelbinding',
    'sslnegotiation',
  ]);
  const needsTls = binding || parameterValues(query, 'sslnegotiation').includes('direct');
  const raised = needsTls && (level === undefined || level === 'prefer') ? 'encrypt' : level;
  return { ssl: tlsFor(raised, options), tlsOptional: raised === 'prefer' };
}

/** Prisma names one schema as it is spelt. JDBC and Go give a search path, in which bare names are folded. */
function searchPathOf(query: URLSearchParams): string[] {
  const schema = query.get('schema');
  if (schema) return [schema];
  const path = [...parameterValues(query, 'currentschema'), ...parameterValues(query, 'searchpath')][0];
  return Array.from(
    path?.matchAll(/"((?:[^"]|"")+)"|[^,\s]+/g) ?? [],
    ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare.toLowerCase(),
  );
}

/** Joins a URL and options, which win. The URL is never handed to pg, where it would override them. */
export function poolSettings(text: string | undefined, options: PostgresOptions): PoolSettings {
  const url = text === undefined ? undefined : parseServerUrl(text, SCHEMES);
  const query = url?.query ?? new URLSearchParams();
  const given = (name: string): string | undefined => query.get(name) ?? undefined;
  const binding = requiresBinding(query);
  const { ssl, tlsOptional } = securityFor(options, query, binding);
  const schemas = searchPathOf(query);
  const searchPath =
    schemas.length > 0 &&
    `-c search_path=${schemas
      .map(quote)
      .join(',')
      .replace(/[\\\s]/g, '\\$&')}`;
  const config = {
    host: options.host ?? given('host') ?? url?.host,
    port: options.port ?? given('port') ?? url?.port,
    user: options.user ?? given('user') ?? url?.user,
    password: options.password ?? given('password') ?? url?.password,
    database: options.database ?? given('dbname') ?? url?.database,
    application_name: given('application_name'),
    options: [given('options'), searchPath].filter(Boolean).join(' ') || undefined,
    ssl,
    sslnegotiation: given('sslnegotiation'),
    enableChannelBinding: binding,
    max: options.poolSize ?? 10,
    // A little after the engine's own deadline, whose error says more.
    connectionTimeoutMillis: Math.min((options.acquireTimeout ?? 10_000) + 500, 2 ** 31 - 1),
    keepAlive: true,
    pipeline: true,
    allowExitOnIdle: true,
  };
  return { config, tlsOptional, schema: schemas[0] === '$user' ? undefined : schemas[0] };
}
