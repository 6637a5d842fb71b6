import type { ConnectionOptions } from 'node:tls';
import { type DriverTimeouts, parseServerUrl } from '@athanor/core';
import { parameterValues, readUrlFile, securityOf, type TlsLevel } from '@athanor/core/internal';
import type { MysqlDialectOptions } from '../dialect.js';
import { EXACT_VALUES } from './handles.js';

/** Options of `mysql()`. With a pool or connection of your own, those that say where and how to connect do not apply. */
export interface MysqlOptions extends DriverTimeouts, Omit<MysqlDialectOptions, 'cancellation'> {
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
  /**
   * Whether a batch of inserts without RETURNING may count its generated keys. By default it does if the account can see
   * that the table has no trigger. True vouches for that, and false switches counting off.
   */
  readonly countKeys?: boolean;
}

export const SCHEMES: readonly string[] = ['mysql', 'mariadb', 'mysql2'];

/** The settings of a mysql2 pool. */
export interface PoolSettings {
  readonly settings: Record<string, unknown>;
  /** The `ssl` to try instead, by the code of the error with which the first fails. */
  readonly fallback: { readonly after: string; readonly ssl: object | undefined } | undefined;
}

const VERIFICATION: Readonly<Record<TlsLevel, object | undefined>> = {
  off: undefined,
  prefer: { rejectUnauthorized: false },
  encrypt: { rejectUnauthorized: false },
  'verify-ca': { rejectUnauthorized: true },
  'verify-full': { rejectUnauthorized: true, verifyIdentity: true },
};

function tlsFor(
  { tls }: MysqlOptions,
  query: URLSearchParams,
): Pick<PoolSettings, 'fallback'> & { ssl: object | undefined } {
  if (tls !== undefined)
    return { ssl: tls ? { ...VERIFICATION['verify-full'], ...(tls !== true && tls) } : undefined, fallback: undefined };
  const { options, level = Object.keys(options).length > 0 ? 'verify-ca' : undefined } = securityOf(query, []);
  // A first login to MySQL 8 sends the password itself. The mysql client does that over TLS, and so do we.
  if (!level)
    return { ssl: undefined, fallback: { after: 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED', ssl: VERIFICATION.encrypt } };
  return {
    ssl: VERIFICATION[level] && { ...options, ...VERIFICATION[level] },
    fallback: level === 'prefer' ? { after: 'HANDSHAKE_NO_SSL_SUPPORT', ssl: undefined } : undefined,
  };
}

/** Joins a URL and options, which win. */
export function poolSettings(text: string | undefined, options: MysqlOptions): PoolSettings {
  const url = text === undefined ? undefined : parseServerUrl(text, SCHEMES);
  const query = url?.query ?? new URLSearchParams();
  const first = (...names: string[]): string | undefined => names.flatMap((name) => parameterValues(query, name))[0];
  const { ssl, fallback } = tlsFor(options, query);
  const keyFile = first('serverrsapublickeyfile', 'serverpublickeypath');
  const settings = {
    ...EXACT_VALUES,
    host: options.host ?? url?.host,
    port: options.port ?? url?.port,
    socketPath: options.socketPath ?? first('socket', 'socketpath'),
    user: options.user ?? url?.user ?? first('user'),
    password: options.password ?? url?.password ?? first('password'),
    database: options.database ?? url?.database,
    ssl,
    allowPublicKeyRetrieval: /^(true|1)$/i.test(first('allowpublickeyretrieval', 'getserverpublickey') ?? ''),
    serverPublicKey: keyFile && readUrlFile('serverRsaPublicKeyFile', keyFile),
    connectionLimit: options.poolSize ?? 10,
    connectTimeout: Math.min((options.acquireTimeout ?? 10_000) + 500, 2 ** 31 - 1),
    // The driver would otherwise capture a stack for every statement.
    trace: false,
  };
  return { settings, fallback };
}
