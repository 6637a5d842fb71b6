import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as migrate from '@athanor/migrate';
import * as orm from '@athanor/orm';
import { createJiti } from 'jiti';
import { defineConfig } from '../config.js';
import { DIALECT_PACKAGES, isMissingModule } from './dialects.js';

/** Imports one of the user's modules, in TypeScript or not, by path or file URL. */
export type Loader = (location: string) => Promise<Record<string, unknown>>;

/** The user's modules that earlier commands of this process have loaded, and that may have been edited since. */
const loaded = new Set<string>();

/** Makes a loader under which the user's modules get the very Athanor that this command runs on, and never a second. */
export async function createLoader(folder: string): Promise<Loader> {
  const own: Record<string, object> = { orm, migrate, cli: { defineConfig } };
  for (const [name, { load }] of Object.entries(DIALECT_PACKAGES)) {
    try {
      own[name] = (await load()).exports;
    } catch (error) {
      if (!isMissingModule(error)) throw error;
    }
  }
  const aliases = Object.entries(own).flatMap(([name, exports]) => [
    [`@athanor/${name}`, exports],
    [`athanor/${name}`, exports],
  ]);
  const options = {
    virtualModules: { athanor: orm, ...Object.fromEntries(aliases) },
    tsconfigPaths: true,
    interopDefault: true,
    fsCache: false,
  };
  const shared = createJiti(join(folder, 'athanor.config.ts'), options);
  for (const path of loaded) delete shared.cache[path];
  return async (location) => {
    const file = location.startsWith('file:') ? fileURLToPath(location) : location;
    // The letters of another encoding would become U+FFFD, in a URL or in the name of a column.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() && !isUtf8(readFileSync(file)))
      throw new orm.ConfigurationError('It is not UTF-8. Save it as UTF-8.');
    const known = new Set(Object.keys(shared.cache));
    try {
      return await shared.import<Record<string, unknown>>(file);
    } finally {
      for (const path of Object.keys(shared.cache))
        if (!known.has(path) && !path.includes('node_modules')) loaded.add(path);
    }
  };
}
