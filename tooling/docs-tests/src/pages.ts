import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Reads a file, by its path from the repository's root. */
export const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8');

/** The paths of the files beneath a folder that have an extension. */
export function filesIn(folder: string, extension: string): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(extension))
    .map((path) => `${folder}/${path.replaceAll('\\', '/')}`);
}

export const PACKAGES: readonly string[] = readdirSync(join(ROOT, 'packages'))
  .map((name) => `packages/${name}`)
  .filter((folder) => existsSync(join(ROOT, folder, 'package.json')));

/** All that a user reads. */
export const PAGES: readonly string[] = [
  'README.md',
  'CONTRIBUTING.md',
  ...filesIn('docs', '.md'),
  ...PACKAGES.map((folder) => `${folder}/README.md`),
];
