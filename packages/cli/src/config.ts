import type { ClassOf, Dialect, Plugin, SqlObject, TableLike } from '@athanor/orm';

/** A class, a table, an SQL object, a module that exports some, or the path of such a module or of a folder of them. */
export type EntitySource = string | ClassOf | TableLike | SqlObject | Readonly<Record<string, unknown>>;

/** What `athanor.config.ts` exports by default. Paths are relative to it. */
export interface Config {
  /** The database. The default is `DATABASE_URL`, and `--url` overrules it. */
  readonly url?: string | undefined;
  /** In place of `url`, such as `postgres(pool)`. */
  readonly dialect?: Dialect | undefined;
  /** What the database should have. `--entities` overrules it. */
  readonly entities?: EntitySource | readonly EntitySource[] | undefined;
  /** Unmapped tables, besides those that `entities` holds. */
  readonly tables?: readonly TableLike[] | undefined;
  /** As for `connect`. A third-party dialect's URLs need its plugin. */
  readonly plugins?: readonly Plugin[] | undefined;
  /** The folder of migrations. The default is `migrations`, and `--migrations` overrules it. */
  readonly migrations?: string | undefined;
  /** The name of the table that records migrations. The default is `athanor_migrations`. */
  readonly historyTable?: string | undefined;
  /** Tables, columns and constraints that the entities do not describe, and that are never to be dropped. */
  readonly keep?: readonly string[] | undefined;
}

/** Gives a config its type. */
export function defineConfig(config: Config): Config {
  return config;
}
