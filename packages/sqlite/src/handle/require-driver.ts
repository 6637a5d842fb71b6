import { createRequire } from 'node:module';
import { loadDriver } from '@athanor/core';
import type { SqliteHandle } from './handle.js';

type HandleClass = new (path: string, options: object) => SqliteHandle;

/** A bundled copy could not find its native part, so the installed one is asked for first, unseen by bundlers. */
export function requireDriver(): HandleClass {
  try {
    return loadDriver('better-sqlite3', import.meta.url);
  } catch (missing) {
    try {
      // File tracers read this form, and so ship the driver. Plain bundlers leave it alone.
      const require = createRequire(import.meta.url);
      return require('better-sqlite3');
    } catch {
      throw missing;
    }
  }
}
