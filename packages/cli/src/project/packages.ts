import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The specifiers under which a project has Athanor. */
export interface Specifiers {
  readonly orm: string;
  readonly cli: string;
  readonly migrate: string;
}

function declared(folder: string): string[] {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, ''));
    return Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  } catch {
    return [];
  }
}

/** Finds whether files in a folder should import `athanor` or `@athanor/…`. */
export function specifiersFor(start: string): Specifiers {
  const folders = [start];
  while (dirname(folders.at(-1)!) !== folders.at(-1)) folders.push(dirname(folders.at(-1)!));
  const names = ['@athanor/orm', 'athanor'];
  const wanted = folders.flatMap((folder) => declared(folder).sort());
  const installed = folders.flatMap((folder) => names.filter((name) => existsSync(join(folder, 'node_modules', name))));
  const candidates = wanted.filter((name) => names.includes(name));
  // Where the project has neither, the one that this command came with is the best guess.
  const own = /\/dist\/cli\/[^/]+$/.test(import.meta.url) ? 'athanor' : '@athanor/orm';
  // One that is installed and not declared may be there only as another package's dependency.
  const orm = candidates.find((name) => installed.includes(name)) ?? installed[0] ?? candidates[0] ?? own;
  if (orm === 'athanor') return { orm, cli: 'athanor/cli', migrate: 'athanor/migrate' };
  return {
    orm,
    cli: '@athanor/cli',
    migrate: wanted.includes('@athanor/migrate') ? '@athanor/migrate' : '@athanor/cli',
  };
}
