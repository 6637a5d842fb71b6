import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type ClassOf, ConfigurationError, isTableLike, SqlObject, Table } from '@athanor/orm';
import { firstLine } from '../output.js';
import type { Loader } from './loader.js';

function filesAt(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.[cm]?[jt]s$/.test(name) && !/\.(d|test|spec)\.\w+$|node_modules/.test(name))
    .sort()
    .map((name) => join(path, name));
}

/** What a project declares. */
export interface Declarations {
  readonly entities: ClassOf[];
  readonly tables: Table[];
  readonly objects: SqlObject[];
}

/** The classes, tables and SQL objects in what a config gives as `entities`. */
export async function collectEntities(sources: unknown, folder: string, load: Loader): Promise<Declarations> {
  const found = new Set<unknown>();
  for (const source of [sources].flat(2)) {
    const values: unknown[] = [];
    if (typeof source === 'string') {
      for (const file of filesAt(resolve(folder, source))) {
        const module = await load(file).catch((cause) => {
          throw new ConfigurationError(
            `Could not load the entities in ${file}: ${firstLine(cause)}`,
            'INVALID_CONFIGURATION',
            { cause },
          );
        });
        values.push(...Object.values(module).flat());
      }
    } else
      values.push(
        ...(isTableLike(source) || source instanceof SqlObject || typeof source !== 'object'
          ? [source]
          : Object.values(source ?? {}).flat()),
      );
    const usable = values.filter(
      (value) =>
        value instanceof Table || value instanceof SqlObject || (typeof value === 'function' && isTableLike(value)),
    );
    // An empty list would read as a wish to drop every table.
    if (usable.length === 0) {
      const subject = typeof source === 'string' ? source : 'An item of entities';
      throw new ConfigurationError(
        `${subject} holds no entity class or table. Export them from it, or correct the path.`,
      );
    }
    for (const value of usable) found.add(value);
  }
  return {
    entities: [...found].filter((value): value is ClassOf => typeof value === 'function'),
    tables: [...found].filter((value): value is Table => value instanceof Table),
    objects: [...found].filter((value) => value instanceof SqlObject),
  };
}
