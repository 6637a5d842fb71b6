import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { AthanorError, ConfigurationError, connect, type Database, mapperOf, type Table, tableOf } from '@athanor/orm';
import type { Config } from '../config.js';
import type { Output } from '../output.js';
import type { Terminal } from '../terminal.js';
import { CONFIG_FILES, readConfig } from './config-file.js';
import { absentFileOf, pluginsFor } from './dialects.js';
import { collectEntities, type Declarations } from './entities.js';
import { loadEnvFile } from './env-file.js';
import { createLoader, type Loader } from './loader.js';

/** The options that every command takes. */
export interface GlobalOptions {
  readonly config?: string;
  readonly url?: string;
  readonly entities?: string;
}

/** What to do about a SQLite file that is not there. Only a command that writes may create it. */
export type IfAbsent = 'create' | 'takeAsEmpty' | 'refuse';

/** The user's config, environment and entities. */
export class Project {
  readonly config: Config;
  /** The folder of the config, or else the working one. */
  readonly folder: string;
  readonly load: Loader;
  readonly #options: GlobalOptions;
  readonly #terminal: Terminal;
  readonly #output: Output;

  private constructor(
    config: Config,
    folder: string,
    load: Loader,
    options: GlobalOptions,
    terminal: Terminal,
    output: Output,
  ) {
    this.config = config;
    this.folder = folder;
    this.load = load;
    this.#options = options;
    this.#terminal = terminal;
    this.#output = output;
  }

  /** With `urlSuffices`, a `--url` spares the config, which may import the very file that is about to be written. */
  static async open(options: GlobalOptions, terminal: Terminal, output: Output, urlSuffices = false): Promise<Project> {
    const cwd = terminal.cwd();
    const given = options.config === undefined ? undefined : resolve(cwd, options.config);
    if (given && !existsSync(given)) throw new ConfigurationError(`There is no config at ${given}.`);
    const path =
      given ??
      (urlSuffices && options.url ? undefined : CONFIG_FILES.map((name) => resolve(cwd, name)).find(existsSync));
    const folder = path ? dirname(path) : cwd;
    for (const place of new Set([cwd, folder])) loadEnvFile(resolve(place, '.env'), terminal.env);
    output.passwords.noteIn(terminal.env.DATABASE_URL ?? '');
    const load = await createLoader(folder);
    const config = path ? await readConfig(path, load) : {};
    output.passwords.noteIn(config.url ?? '');
    return new Project(config, folder, load, options, terminal, output);
  }

  get hasEntities(): boolean {
    return (this.#options.entities ?? this.config.entities ?? this.config.tables) !== undefined;
  }

  /** The declared classes, tables and SQL objects. */
  async declarations(): Promise<Declarations> {
    const { entities } = this.#options;
    const sources = entities === undefined ? this.config.entities : resolve(this.#terminal.cwd(), entities);
    const found = await collectEntities(sources ?? [], this.folder, this.load);
    const tables = [...found.tables, ...(this.config.tables ?? []).map(tableOf)];
    if (found.entities.length + tables.length > 0) return { ...found, tables };
    throw new ConfigurationError(
      'No entities are given. Set entities in athanor.config.ts (athanor init writes one), or pass --entities FILE.',
    );
  }

  /** Every table that the declarations lead to. It needs no database. */
  async tables(): Promise<Table[]> {
    const { entities, tables } = await this.declarations();
    const mappers = new Set(entities.map((entityClass) => mapperOf(entityClass).configured()));
    const found = new Set(tables);
    for (const mapper of mappers) {
      found.add(mapper.table);
      if (mapper.parent) mappers.add(mapper.parent.configured());
      for (const { target, join } of mapper.relationships) {
        mappers.add(target.configured());
        if (join.kind === 'junction') found.add(join.table);
      }
    }
    return [...found];
  }

  /** Connects for the length of `work`. */
  async withDatabase<T>(
    needs: { readonly entities?: boolean; readonly ifAbsent: IfAbsent },
    work: (db: Database) => Promise<T>,
  ): Promise<T> {
    const { dialect, plugins = [] } = this.config;
    // An empty --url, from a variable that is not set, must not fall back on another database.
    const url = (
      this.#options.url ?? (dialect ? undefined : (this.config.url ?? this.#terminal.env.DATABASE_URL))
    )?.trim();
    if (url === '' || (url === undefined && !dialect))
      throw new ConfigurationError(
        'No database is given. Pass --url, set DATABASE_URL, or set url in athanor.config.ts.',
        'INVALID_URL',
      );
    const declarations = needs.entities ? await this.declarations() : {};
    const open = async (location: string | undefined): Promise<Database> => {
      const source =
        location === undefined ? { dialect, plugins } : { url: location, plugins: await pluginsFor(location, plugins) };
      return connect({ ...source, ...declarations });
    };
    let db = await open(url);
    const absent = needs.ifAbsent === 'create' ? undefined : absentFileOf(db.engine.dialect);
    if (absent !== undefined) {
      await db.close();
      if (needs.ifAbsent === 'refuse')
        throw new AthanorError('CONNECTION_FAILED', `Could not open ${absent}: there is no such file. Check the path.`);
      this.#output.progress(`There is no database at ${absent} yet, so it is taken to be empty.`);
      db = await open('sqlite::memory:');
    }
    try {
      await db.engine.ready();
      return await work(db);
    } finally {
      await db.close();
    }
  }
}
