import { isUtf8 } from 'node:buffer';
import { readdir, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MigrationError, messageOf } from '../errors.js';
import { checkMigration, type Migration, type NamedMigration } from '../migration.js';
import { checksumOfText } from './checksums.js';

/** Imports a migration file. The URL's query changes with the file, so that no cache hides an edit. */
export type ModuleLoader = (url: string) => Promise<unknown>;

const FILE = /^(\d[^.]*)\.[cm]?[jt]s$/;

/** Orders names by their leading number, and then as text. */
export function compareNames(a: string, b: string): number {
  const [x, y] = [a, b].map((name) => BigInt(/^\d*/.exec(name)![0])) as [bigint, bigint];
  return x === y ? Number(a > b) - Number(a < b) : Number(x > y) - Number(x < y);
}

async function importFile(path: string, checksum: string, load: ModuleLoader): Promise<unknown> {
  try {
    const module = (await load(`${pathToFileURL(path).href}?v=${checksum.slice(0, 12)}`)) as {
      default?: { default?: unknown };
    };
    // A file that was compiled to CommonJS has its default export one level down.
    return module.default?.default ?? module.default;
  } catch (cause) {
    const needsLoader = (cause as { code?: string })?.code === 'ERR_UNKNOWN_FILE_EXTENSION';
    const mend = needsLoader
      ? 'this Node.js cannot load TypeScript. Run it with tsx, or pass the load option.'
      : messageOf(cause);
    throw new MigrationError('INVALID_MIGRATION', `Could not load ${path}: ${mend}`, { cause });
  }
}

/** The migrations in a folder: the scripts whose names begin with a digit. One that is not there has none. */
export async function readFolder(
  folder: string,
  dialect: string,
  load: ModuleLoader = (url) => import(url),
): Promise<NamedMigration[]> {
  const files = await readdir(folder).catch((cause) => {
    if (cause.code === 'ENOENT') return [];
    throw new MigrationError('INVALID_FOLDER', `Could not read the migrations in ${folder}: ${messageOf(cause)}`, {
      cause,
    });
  });
  const found: NamedMigration[] = [];
  for (const file of files) {
    const name = FILE.exec(file)?.[1];
    if (name === undefined) {
      if (!/^\d.*\.([cm]?[jt]s|sql)$/.test(file) || /\.(d|test|spec)\.\w+$/.test(file)) continue;
      throw new MigrationError(
        'INVALID_MIGRATION',
        `${file} would never run. Name a migration like 0001_name.ts, with one dot.`,
      );
    }
    if (found.some((other) => other.name === name))
      throw new MigrationError('INVALID_MIGRATION', `Two files in ${folder} are the migration ${name}. Remove one.`);
    const path = resolve(folder, file);
    const bytes = await readFile(path);
    // A loader would turn the letters of another encoding into U+FFFD, and those would be stored.
    if (!isUtf8(bytes)) throw new MigrationError('INVALID_MIGRATION', `${path} is not UTF-8. Save it as UTF-8.`);
    const checksum = checksumOfText(bytes.toString());
    found.push({
      name,
      checksum,
      load: async () => checkMigration(await importFile(path, checksum, load), name, dialect),
    });
  }
  return found.sort((a, b) => compareNames(a.name, b.name));
}

/** Migrations that a program holds, by name. */
export function fromObjects(migrations: Readonly<Record<string, Migration>>, dialect: string): NamedMigration[] {
  return Object.entries(migrations)
    .map(([name, value]) => {
      const migration = checkMigration(value, name, dialect);
      return { name, load: async () => migration };
    })
    .sort((a, b) => compareNames(a.name, b.name));
}
