import { existsSync } from 'node:fs';
import { ConfigurationError, type Dialect, type Plugin } from '@athanor/orm';

interface DialectPackage {
  readonly schemes: readonly string[];
  readonly driver: string;
  load(): Promise<{ readonly exports: object; plugin(): Plugin }>;
}

/** Each is imported only when asked for, since a project installs just one. */
export const DIALECT_PACKAGES: Readonly<Record<string, DialectPackage>> = {
  sqlite: {
    schemes: ['sqlite', 'sqlite3', 'file'],
    driver: 'better-sqlite3',
    load: () => import('@athanor/sqlite').then((exports) => ({ exports, plugin: () => exports.sqlitePlugin() })),
  },
  postgres: {
    schemes: ['postgres', 'postgresql'],
    driver: 'pg',
    load: () => import('@athanor/postgres').then((exports) => ({ exports, plugin: () => exports.postgresPlugin() })),
  },
  mysql: {
    schemes: ['mysql', 'mariadb', 'mysql2'],
    driver: 'mysql2',
    load: () => import('@athanor/mysql').then((exports) => ({ exports, plugin: () => exports.mysqlPlugin() })),
  },
};

export const isMissingModule = (error: unknown): boolean =>
  (error as { code?: string })?.code === 'ERR_MODULE_NOT_FOUND';

/** The plugins that open a URL: those given, and the built-in dialect's if the URL is for one. */
export async function pluginsFor(url: string, given: readonly Plugin[]): Promise<readonly Plugin[]> {
  const scheme = /^([a-z][a-z\d+.-]+):/i.exec(url)?.[1]?.toLowerCase() ?? '';
  const [name, found] = Object.entries(DIALECT_PACKAGES).find(([, { schemes }]) => schemes.includes(scheme)) ?? [];
  if (!found && given.length === 0)
    throw new ConfigurationError(
      'The database URL must begin with sqlite:, postgres:// or mysql://, as in sqlite:app.db.',
      'INVALID_URL',
    );
  if (!found || given.some((plugin) => plugin.name === name)) return given;
  try {
    return [...given, (await found.load()).plugin()];
  } catch (error) {
    if (!isMissingModule(error)) throw error;
    throw new ConfigurationError(
      `The ${name} dialect is not installed. Install @athanor/${name} as you did @athanor/cli, and run: npm install ${found.driver}`,
      'MISSING_DRIVER',
    );
  }
}

/** The path of a dialect's SQLite file, if that is not there. Connecting would create it. */
export function absentFileOf({ driver }: Dialect): string | undefined {
  const file = driver.target?.().file;
  return file !== undefined && !existsSync(file) ? file : undefined;
}
