import { describeValue, SchemaError } from '../errors.js';
import { isStorable } from '../types/strings.js';

/** How a column is named after its key. */
export type NamingConvention = 'snake_case' | ((key: string) => string);

export function checkName(name: unknown, subject: string): string {
  if (typeof name === 'string' && name !== '' && isStorable(name)) return name;
  const given = typeof name === 'string' ? JSON.stringify(name) : describeValue(name);
  throw new SchemaError(
    `${subject} needs a name that is not empty and has no NUL character, but was given ${given}.`,
    'INVALID_NAME',
  );
}

/** The column name that a convention gives a key. */
export function applyNaming(convention: NamingConvention | undefined, key: string): string {
  if (convention === undefined) return key;
  if (typeof convention === 'function') return convention(key);
  if (convention !== 'snake_case')
    throw new SchemaError(`There is no naming '${convention}'. Use 'snake_case' or a function.`);
  return key
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1_$2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1_$2')
    .toLowerCase();
}

/** Fits a made-up name into 63 bytes, PostgreSQL's limit. A hash of the whole keeps long names apart. */
export function shortenName(name: string): string {
  if (Buffer.byteLength(name) <= 63) return name;
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(name)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  const characters = [...name].slice(0, 49);
  while (Buffer.byteLength(characters.join('')) > 49) characters.pop();
  return `${characters.join('')}_${hash.toString(36)}`;
}

/** The first name that repeats an earlier one. SQLite and MySQL ignore case in column names. */
export function findClash(names: Iterable<string>): string | undefined {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.size === seen.add(name.toLowerCase()).size) return name;
  }
  return undefined;
}
