import { existsSync, readFileSync, statSync } from 'node:fs';
import { ConfigurationError } from '@athanor/orm';
import { parse } from 'dotenv';

/** Windows PowerShell writes UTF-16, and some editors leave out its mark. */
function decode(bytes: Buffer): string {
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

type Variables = Readonly<Record<string, string | undefined>>;

/** `\$`, `$NAME`, or `${NAME}` with any default, which may hold one more level of braces. */
const REFERENCE = /\\\$|\$([a-z_]\w*)|\$\{(\w+)(?:(:?-)((?:[^{}]|\{[^{}]*\})*))?\}/gi;

/** Fills in references. One to a variable that is not set stays as it is, since it may be part of a password. */
function expand(text: string, lookUp: (name: string) => string | undefined, bracesOnly: boolean): string {
  return text.replace(REFERENCE, (whole, bare?: string, braced?: string, operator?: string, fallback = '') => {
    if (braced === undefined && bracesOnly) return whole;
    const name = bare ?? braced;
    if (name === undefined) return '$';
    const value = lookUp(name);
    const isMissing = value === undefined || (operator === ':-' && value === '');
    return operator && isMissing ? expand(fallback, lookUp, bracesOnly) : (value ?? whole);
  });
}

/** The values of a file's variables, each of which may refer to the environment or to any other. */
function variablesIn(text: string, env: Variables): Variables {
  const given = new Map(Object.entries(parse(text)));
  const singleQuoted = Array.from(text.matchAll(/^\s*(?:export\s+)?([\w.-]+)\s*=\s*'/gm), ([, name]) => name);
  const resolve = (name: string, within: readonly string[]): string | undefined => {
    if (Object.hasOwn(env, name) && env[name] !== undefined) return env[name];
    const value = within.includes(name) ? undefined : given.get(name);
    return value && expand(value, (other) => resolve(other, [...within, name]), singleQuoted.includes(name));
  };
  return Object.fromEntries([...given.keys()].map((name) => [name, resolve(name, [])]));
}

/** Adds the variables of a `.env` file to `env`. Those that are set already stay. */
export function loadEnvFile(path: string, env: Record<string, string | undefined>): void {
  // Python users often have a folder of this name.
  if (!existsSync(path) || statSync(path).isDirectory()) return;
  for (const [name, value] of Object.entries(variablesIn(decode(readFileSync(path)), env))) {
    if (env[name] !== undefined) continue;
    if (name === 'DATABASE_URL' && value?.includes('\uFFFD'))
      throw new ConfigurationError(`DATABASE_URL in ${path} is not valid UTF-8. Save the file as UTF-8.`);
    env[name] = value;
  }
}
