import { ConfigurationError } from '../errors.js';

/** A server's URL, taken apart and decoded. */
export interface ServerUrl {
  readonly scheme: string;
  readonly user: string | undefined;
  readonly password: string | undefined;
  readonly host: string | undefined;
  readonly port: number | undefined;
  readonly database: string | undefined;
  readonly query: URLSearchParams;
}

function decoded(text: string): string | undefined {
  // A percent sign that begins no escape is taken as itself, as people paste it.
  return (
    text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString()) || undefined
  );
}

/** Parses `scheme://user:password@host:port/database?query`. Its error never shows the URL, which holds a password. */
export function parseServerUrl(text: string, schemes: readonly string[]): ServerUrl {
  // The standard parser refuses a user with no host, which is how a URL leaves room for ?host=/socket.
  const full = text.trim().replace(/^([^/]*\/\/[^/?#]*@)(?=\/)/, '$1no-host.invalid');
  const url = URL.canParse(full) ? new URL(full) : undefined;
  const scheme = url?.protocol.slice(0, -1) ?? '';
  if (!url || !schemes.includes(scheme) || !/^[^:]+:\/\//.test(full) || url.hash !== '' || url.pathname.includes('@')) {
    throw new ConfigurationError(
      `The database URL is not of the form ${schemes[0]}://user:password@host:port/name. Percent-encode any of / ? # @ in its parts.`,
      'INVALID_URL',
    );
  }
  return {
    scheme,
    user: decoded(url.username),
    password: decoded(url.password),
    host: url.hostname === 'no-host.invalid' ? undefined : decoded(url.hostname.replace(/^\[|\]$/g, '')),
    port: url.port === '' ? undefined : Number(url.port),
    database: decoded(url.pathname.slice(1)),
    query: url.searchParams,
  };
}

/** Throws unless an option is absent, or a whole number from `least` up to the longest delay of a timer. */
export function checkCount(name: string, value: unknown, least: number): void {
  if (value === undefined || (Number.isInteger(value) && (value as number) >= least && (value as number) < 2 ** 31))
    return;
  throw new ConfigurationError(`The option ${name} must be a whole number from ${least} to ${2 ** 31 - 1}.`);
}
