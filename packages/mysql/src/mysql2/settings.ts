import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { ConfigurationError, type DriverTimeouts, parseServerUrl } from '@athanor/core';
import type { ServerKind } from '../server.js';
import { EXACT_VALUES } from './handles.js';

/** Options of `mysql()`. With a pool or connection of your own, only the time limits, `server` and `returning` apply. */
export interface MysqlOptions extends DriverTimeouts {
  readonly host?: string;
  readonly port?: number;
  readonly socketPath?: string;
  readonly user?: string;
  readonly password?: string;
  readonly database?: string;
  /** True verifies the server's certificate and name. It replaces the URL's `ssl-mode`. */
  readonly tls?: boolean | ConnectionOptions;
  /** The most connections. The default is 10. */
  readonly poolSize?: number;
  /** Which server to write SQL for. By default the first connection tells. */
  readonly server?: ServerKind;
  /** Pass false to do without MariaDB's RETURNING, as on MySQL 8. */
  readonly returning?: boolean;
}

export const SCHEMES: readonly string[] = ['mysql', 'mariadb', 'mysql2'];

/** The settings of a mysql2 pool, and whether to fall back to no TLS where the server has none. */
export interface PoolSettings {
  readonly settings: Record<string, unknown>;
  readonly tlsOptional: boolean;
}

const VERIFIED = { rejectUnauthorized: true, verifyIdentity: true };

/** The modes of the mysql client, under its names and under PostgreSQL's. */
const TLS_MODES: readonly (readonly [RegExp, object | undefined])[] = [
  [/^(disabled?|false|0)$/, undefined],
  [/^(prefer(red)?|required?|accept_invalid_certs)$/, { rejectUnauthorized: false }],
  [/^verify[-_]ca$/, { rejectUnauthorized: true }],
  [/^(verify[-_](identity|full)|strict|true|1)$/, VERIFIED],
];

function tlsFor(mode: string | undefined, query: URLSearchParams): object | undefined {
  const caPath = query.get('ssl-ca') ?? query.get('sslrootcert');
  if (mode === undefined && !caPath) return undefined;
  try {
    const ca = caPath ? readFileSync(caPath, 'utf8') : undefined;
    if (mode?.startsWith('{')) return { ca, ...JSON.parse(mode) };
    const known = TLS_MODES.find(([pattern]) => pattern.test(mode?.toLowerCase() ?? 'verify_ca'));
    if (known) return known[1] && { ...known[1], ca };
  } catch (cause) {
    throw new ConfigurationError("The URL's ssl settings, or the file that they name, cannot be read.", 'INVALID_URL', {
      cause,
    });
  }
  throw new ConfigurationError(
    `The URL's ssl-mode "${mode}" is not one of DISABLED, PREFERRED, REQUIRED, VERIFY_CA and VERIFY_IDENTITY.`,
    'INVALID_URL',
  );
}

/** Joins a URL and options, which win. */
export function poolSettings(text: string | undefined, options: MysqlOptions): PoolSettings {
  const url = text === undefined ? undefined : parseServerUrl(text, SCHEMES);
  const query = url?.query ?? new URLSearchParams();
  const first = (...names: string[]): string | undefined =>
    names.map((name) => query.get(name)).find((value) => value !== null) ?? undefined;
  const { tls } = options;
  const mode = tls === undefined ? first('ssl-mode', 'sslmode', 'ssl_mode', 'sslMode', 'sslaccept', 'ssl') : undefined;
  const settings = {
    ...EXACT_VALUES,
    host: options.host ?? url?.host,
    port: options.port ?? url?.port,
    socketPath: options.socketPath ?? first('socket', 'socketPath'),
    user: options.user ?? url?.user ?? first('user'),
    password: options.password ?? url?.password ?? first('password'),
    database: options.database ?? url?.database,
    ssl:
      tls === undefined
        ? tlsFor(mode, query)
        : tls === false
          ? undefined
          : { ...VERIFIED, ...(tls === true ? {} : tls) },
    connectionLimit: options.poolSize ?? 10,
    connectTimeout: Math.min((options.acquireTimeout ?? 10_000) + 500, 2 ** 31 - 1),
    // The driver would otherwise capture a stack for every statement.
    trace: false,
  };
  return { settings, tlsOptional: /^prefer/i.test(mode ?? '') };
}
