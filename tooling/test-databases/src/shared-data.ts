import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { warnLoudly } from './server-urls.js';

/** The path of a data file in the optional `shared` folder beside the repository. Warns if it is not there. */
export function sharedData(relativePath: string): string | undefined {
  const path = fileURLToPath(new URL(`../../../../shared/${relativePath}`, import.meta.url));
  if (existsSync(path)) return path;
  warnLoudly(`the tests that read ${path}, which is missing`);
  return undefined;
}
