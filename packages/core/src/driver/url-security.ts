import { readFileSync } from 'node:fs';
import type { ConnectionOptions, SecureVersion } from 'node:tls';
import { ConfigurationError } from '../errors.js';

const LEVELS = ['off', 'prefer', 'encrypt', 'verify-ca', 'verify-full'] as const;

/** How much TLS is asked for, from none to a verified certificate and name. */
export type TlsLevel = (typeof LEVELS)[number];

/** What the parameters of a URL ask for. */
export interface UrlSecurity {
  /** The most that any of them asks. Undefined if none names a level. */
  readonly level: TlsLevel | undefined;
  /** The certificates, keys and versions that they name. */
  readonly options: ConnectionOptions;
}

type Meanings = Readonly<Record<string, TlsLevel | undefined>>;

const flag = (yes: TlsLevel | undefined, no: TlsLevel | undefined): Meanings => ({
  ...{ true: yes, 1: yes, yes, on: yes },
  ...{ false: no, 0: no, no, off: no },
});

// Names and values are in lower case, without - and _.
const MODES: Meanings = {
  ...flag('verify-full', 'off'),
  ...{ disable: 'off', disabled: 'off', none: 'off' },
  ...{ allow: 'prefer', prefer: 'prefer', preferred: 'prefer' },
  ...{ require: 'encrypt', required: 'encrypt', noverify: 'encrypt', skipverify: 'encrypt', trust: 'encrypt' },
  ...{ acceptinvalidcerts: 'encrypt', verifyca: 'verify-ca' },
  ...{ verifyfull: 'verify-full', verifyidentity: 'verify-full', strict: 'verify-full' },
};

/** The spellings of psql and mysql, and of JDBC, Go, Python and Prisma. */
const LEVEL_PARAMETERS: Readonly<Record<string, Meanings>> = {
  sslmode: MODES,
  ssl: MODES,
  tls: MODES,
  sslaccept: MODES,
  usessl: flag('encrypt', 'off'),
  requiressl: flag('encrypt', undefined),
  encrypt: flag('encrypt', 'off'),
  ssldisabled: flag('off', 'encrypt'),
  verifyservercertificate: flag('verify-ca', undefined),
  sslverifycert: flag('verify-ca', undefined),
  sslverifyidentity: flag('verify-full', undefined),
  sslverifyservercert: flag('verify-full', undefined),
  // These ask for nothing with the values listed, and for what cannot be given with any other.
  gssencmode: { disable: undefined, prefer: undefined },
  sslcompression: { 0: undefined },
  sslsni: { 1: undefined },
};

const FILE_PARAMETERS: Readonly<Record<string, 'ca' | 'cert' | 'key' | 'pfx' | 'crl'>> = {
  sslca: 'ca',
  sslrootcert: 'ca',
  serversslcert: 'ca',
  sslcert: 'cert',
  sslkey: 'key',
  sslidentity: 'pfx',
  sslcrl: 'crl',
};

const VERSION_PARAMETERS = /^(tlsversions?|enabledtlsprotocols|sslminprotocolversion)$/;
const ABOUT_SECURITY = /ssl|tls|cert|encrypt|secur|truststore|keystore|channelbinding|requireauth|requirepeer|gssenc/;

const plain = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
const own = <T>(table: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** The values of a URL's parameter, however its name is cased or divided. `name` is in lower case, and undivided. */
export function parameterValues(query: URLSearchParams, name: string): string[] {
  return [...query].filter(([given]) => plain(given) === name).map(([, value]) => value);
}

/** Reads the file that a URL's parameter names. */
export function readUrlFile(parameter: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    const message = `The file ${path}, which the URL names as ${parameter}, cannot be read.`;
    throw new ConfigurationError(message, 'INVALID_URL', { cause });
  }
}

function refuse(problem: string): never {
  throw new ConfigurationError(
    `${problem} Use sslmode=require or sslmode=verify-full, or the option tls.`,
    'INVALID_URL',
  );
}

function jsonOptions(parameter: string, text: string): ConnectionOptions {
  try {
    return JSON.parse(text);
  } catch {
    return refuse(`The URL's ${parameter} is not JSON.`);
  }
}

/**
 * Reads what a URL asks of TLS, and refuses any parameter about security that it cannot honour. `others` names those
 * that the caller reads itself.
 */
export function securityOf(query: URLSearchParams, others: readonly string[]): UrlSecurity {
  const levels: (TlsLevel | undefined)[] = [];
  const options: ConnectionOptions = {};
  for (const [parameter, value] of query) {
    const name = plain(parameter);
    const [meanings, file] = [own(LEVEL_PARAMETERS, name), own(FILE_PARAMETERS, name)];
    if (meanings && value.startsWith('{')) {
      Object.assign(options, jsonOptions(parameter, value));
      levels.push(options.rejectUnauthorized === false ? 'encrypt' : 'verify-ca');
    } else if (meanings) {
      if (!Object.hasOwn(meanings, plain(value)))
        refuse(`The URL's ${parameter} "${value}" is not one of its known values.`);
      levels.push(meanings[plain(value)]);
    } else if (file) {
      if (value === 'system') levels.push('verify-full');
      else if (value) options[file] = readUrlFile(parameter, value);
    } else if (name === 'sslpassword') {
      options.passphrase = value;
    } else if (VERSION_PARAMETERS.test(name)) {
      options.minVersion = value
        .split(',')
        .map((version) => version.trim())
        .sort()[0] as SecureVersion;
    } else if (!others.includes(name) && (ABOUT_SECURITY.test(name) || /[;?][\w-]*(ssl|tls)[\w-]*=/i.test(value))) {
      refuse(`The URL's parameter ${parameter} asks for security that Athanor does not know how to give.`);
    }
  }
  // Prisma's sslcert is the authority's. A client's own certificate comes with its key.
  if (options.cert && !options.key) [options.ca, options.cert] = [options.ca ?? options.cert, undefined];
  return { level: LEVELS.findLast((level) => levels.includes(level)), options };
}
