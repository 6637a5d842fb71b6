import { existsSync, readFileSync, statSync } from 'node:fs';
import { ConfigurationError } from '@athanor/orm';
import { parse } from 'dotenv';

/** Windows PowerShell writes UTF-16, and some editors leave out its mark. */
function decode(bytes: Buffer): string {
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** Adds the variables of a `.env` file to `env`. Those that are set already stay. */
export function loadEnvFile(path: string, env: Record<string, string | undefined>): void {
  // Python users often have a folder of this name.
  if (!existsSync(path) || statSync(path).isDirectory()) return;
  for (const [name, value] of Object.entries(parse(decode(readFileSync(path))))) {
    if (env[name] !== undefined) continue;
    if (name === 'DATABASE_URL' && value.includes('\uFFFD'))
      throw new ConfigurationError(`DATABASE_URL in ${path} is not valid UTF-8. Save the file as UTF-8.`);
    env[name] = value.replace(/\$\{(\w+)\}/g, (whole, other: string) => env[other] ?? whole);
  }
}
