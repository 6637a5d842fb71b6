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
  const whole = { orm: 'athanor', cli: 'athanor/cli', migrate: 'athanor/migrate' };
  const scoped = { orm: '@athanor/orm', cli: '@athanor/cli', migrate: '@athanor/cli' };
  for (let folder = start, last = ''; folder !== last; [last, folder] = [folder, dirname(folder)]) {
    const names = declared(folder);
    const installed = (name: string): boolean => existsSync(join(folder, 'node_modules', name));
    for (const has of [(name: string): boolean => names.includes(name), installed]) {
      if (has('@athanor/orm')) return has('@athanor/migrate') ? { ...scoped, migrate: '@athanor/migrate' } : scoped;
      if (has('athanor')) return whole;
    }
  }
  // Neither is installed there yet, so the one that this command came with is the best guess.
  return /\/dist\/cli\/[^/]+$/.test(import.meta.url) ? whole : scoped;
}
