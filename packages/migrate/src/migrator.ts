import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { ConfigurationError, checkCount, checkOptions } from '@athanor/core';
import { type DiffOptions, diffSchema, type SchemaDiff } from './diff/diff-schema.js';
import { MigrationError } from './errors.js';
import { nextName, renderMigration } from './files/render.js';
import { fromObjects, readFolder } from './files/sources.js';
import { type GenerateOptions, settledDiff } from './generate.js';
import type { MigrationDirection, MigrationTarget, NamedMigration } from './migration.js';
import type { DownOptions, MigratorOptions, SqlOptions, UpOptions } from './options.js';
import { apply, stepsOf } from './run/apply.js';
import { toApply, toRevert, unknown } from './run/choose.js';
import { exclusively, type Turns } from './run/exclusive.js';
import { History } from './run/history.js';
import { type MigrationScript, scriptsOf } from './run/script.js';
import { checkHistory, checkOrder, type MigrationStatus, statusOf } from './run/status.js';

/** The name of the history table, unless an option gives another. */
export const HISTORY_TABLE = 'athanor_migrations';

/** What `check` finds. */
export interface CheckResult extends Pick<SchemaDiff, 'changes' | 'leftAlone' | 'notes'> {
  /** Whether `changes` and `unsettled` are both empty. */
  readonly ok: boolean;
  /** The migrations that are not simply applied. */
  readonly unsettled: readonly MigrationStatus[];
}

/** A file that `generate` has written. */
export interface GeneratedMigration extends Pick<SchemaDiff, 'changes' | 'warnings' | 'leftAlone' | 'notes'> {
  /** The name of the migration: that of its file, without the extension. */
  readonly name: string;
  /** The absolute path of the file. */
  readonly path: string;
}

/** Writes, runs and reports on the migrations of one database. */
export class Migrator {
  readonly #target: MigrationTarget;
  readonly #options: MigratorOptions;
  /** Undefined when the migrations are given as objects. */
  readonly #folder: string | undefined;
  readonly #history: History;

  /** @internal */
  constructor(target: MigrationTarget, options: MigratorOptions) {
    this.#target = target;
    this.#options = options;
    const { migrations = 'migrations' } = options;
    this.#folder = typeof migrations === 'string' ? resolve(migrations) : undefined;
    this.#history = new History(target.engine, options.historyTable ?? HISTORY_TABLE);
  }

  /** Every migration with its state. */
  async status(): Promise<MigrationStatus[]> {
    // A reserved connection is never a replica's, which could be behind.
    const entries = await this.#target.engine.withConnection((connection) => this.#history.read(connection));
    return statusOf(await this.#migrations(), entries);
  }

  /** Whether all migrations are applied as they are, and the database is as the entities describe it. */
  async check(): Promise<CheckResult> {
    const statuses = await this.status();
    const unsettled = statuses.filter(({ state }) => state !== 'applied');
    const { changes, leftAlone, notes } = await diffSchema(this.#target, await this.#diffOptions(statuses));
    return { ok: unsettled.length === 0 && changes.length === 0, changes, unsettled, leftAlone, notes };
  }

  /** Writes a migration from the database to the entities. Resolves to undefined if they agree. */
  async generate(options: GenerateOptions = {}): Promise<GeneratedMigration | undefined> {
    checkOptions('generate()', options, [
      'name',
      'allowDataLoss',
      'empty',
      'ask',
      'importFrom',
      'rename',
      'drop',
      'keep',
    ]);
    const folder = this.#folder;
    if (folder === undefined) throw new ConfigurationError('generate() writes a file, so migrations must be a folder.');
    const statuses = options.empty ? [] : await this.status();
    checkHistory(statuses);
    const pending = statuses.find(({ state }) => state === 'pending');
    if (pending)
      throw new MigrationError(
        'MIGRATIONS_PENDING',
        `${pending.name} is pending, and its changes would be written again. Apply or delete it first.`,
      );
    const diff = options.empty
      ? undefined
      : await settledDiff(this.#target, { ...options, ...(await this.#diffOptions(statuses, options.keep)) });
    if (diff?.changes.length === 0) return undefined;

    const { changes = [], warnings = [], leftAlone = [], notes = [] } = diff ?? {};
    const names = (await this.#migrations()).map(({ name }) => name);
    const name = nextName(options.name ?? changes[0]?.summary.replace(/:.*/s, '') ?? '', names, new Date());
    const path = resolve(folder, `${name}.ts`);
    await mkdir(folder, { recursive: true });
    await writeFile(
      path,
      renderMigration(diff, this.#target.engine.dialect.name, options.importFrom ?? '@athanor/migrate'),
      { flag: 'wx' },
    );
    return { name, path, changes, warnings, leftAlone, notes };
  }

  /** Applies the pending migrations, and resolves to the names of those that this call applied. */
  async up(options: UpOptions = {}): Promise<string[]> {
    checkOptions('up()', options, ['to', 'resume', 'outOfOrder']);
    // A deployment that left the folder out must not pass for one with nothing to do.
    if (this.#folder !== undefined && !existsSync(this.#folder))
      throw new MigrationError(
        'INVALID_FOLDER',
        `There is no folder ${this.#folder}. Correct the path, or generate a first migration.`,
      );
    return this.#run('up', options.resume ? 'applying' : undefined, (statuses) => {
      const names = toApply(statuses, options);
      if (names[0] !== undefined && !options.outOfOrder && !options.resume) checkOrder(statuses, names[0]);
      return names;
    });
  }

  /** Reverts the last migration, or more, and resolves to their names. */
  async down(options: DownOptions = {}): Promise<string[]> {
    checkOptions('down()', options, ['to', 'steps', 'resume']);
    let chosen: string[] | undefined;
    return this.#run('down', options.resume ? 'reverting' : undefined, (statuses) => {
      chosen ??= toRevert(statuses, options);
      return chosen.filter((name) => statuses.some((status) => status.name === name && status.state !== 'pending'));
    });
  }

  /** The SQL that `up` or `down` would send, without the upkeep of the history. It changes nothing. */
  async sql(options: SqlOptions = {}): Promise<MigrationScript[]> {
    checkOptions('sql()', options, ['direction', 'to', 'steps']);
    const { direction = 'up' } = options;
    if (direction !== 'up' && direction !== 'down') throw new ConfigurationError("The direction is 'up' or 'down'.");
    if (direction === 'up' && options.steps !== undefined)
      throw new ConfigurationError("The option steps counts reverts, so it needs direction: 'down' (--down).");
    const [statuses, migrations] = [await this.status(), await this.#migrations()];
    checkHistory(statuses);
    const names = direction === 'up' ? toApply(statuses, options) : toRevert(statuses, options);
    return scriptsOf(
      this.#target.engine,
      names.map((name) => migrations.find((other) => other.name === name)!),
      direction,
    );
  }

  /** Records a migration as applied, with its file as it now is, or as pending. It runs none of its steps. */
  async mark(name: string, state: 'applied' | 'pending'): Promise<void> {
    if (state !== 'applied' && state !== 'pending')
      throw new ConfigurationError("A migration is marked 'applied' or 'pending'.");
    const migration = (await this.#migrations()).find((other) => other.name === name);
    await this.#exclusively(({ connection, take }) =>
      take(async () => {
        const recorded = (await this.#history.read(connection)).some((entry) => entry.name === name);
        if (!migration && !(recorded && state === 'pending')) throw unknown(name);
        if (state === 'applied') await this.#history.writeApplied(connection, migration!);
        else if (recorded) await this.#history.remove(connection, name);
      }),
    );
  }

  async #migrations(): Promise<NamedMigration[]> {
    const { migrations, load } = this.#options;
    const dialect = this.#target.engine.dialect.name;
    return typeof migrations === 'object' ? fromObjects(migrations, dialect) : readFolder(this.#folder!, dialect, load);
  }

  async #diffOptions(statuses: readonly MigrationStatus[], keep: readonly string[] = []): Promise<DiffOptions> {
    const options = { keep: [this.#history.name, ...(this.#options.keep ?? []), ...keep] };
    for (const { name, load } of (await this.#migrations()).reverse()) {
      const isApplied = statuses.some((status) => status.name === name && status.state !== 'pending');
      const migration = isApplied ? await load() : undefined;
      if (migration?.describes)
        return { ...options, previous: migration.describes, previousObjects: migration.objects };
    }
    return options;
  }

  #exclusively<T>(work: (turns: Turns) => Promise<T>): Promise<T> {
    const { lockTimeout: timeout = 600_000, onProgress } = this.#options;
    return exclusively(
      this.#target.engine,
      { name: this.#history.name, timeout, onWait: () => onProgress?.({ kind: 'waiting' }) },
      work,
    );
  }

  async #run(
    direction: MigrationDirection,
    resuming: MigrationStatus['state'] | undefined,
    choose: (statuses: MigrationStatus[]) => string[],
  ): Promise<string[]> {
    const migrations = await this.#migrations();
    const done: string[] = [];
    await this.#exclusively(async (turns) => {
      // The history is read again in each turn, since another runner may have had one in between.
      const runNext = async (): Promise<string | undefined> => {
        const entries = await this.#history.read(turns.connection);
        const statuses = await statusOf(migrations, entries);
        checkHistory(statuses, resuming);
        const chosen = choose(statuses).map((name) => migrations.find((other) => other.name === name)!);
        // A file that is broken stops the run before any of it is done.
        if (done.length === 0) for (const other of chosen) await stepsOf(other, direction);
        const [migration] = chosen;
        if (!migration) return undefined;
        const entry = entries.find(({ name }) => name === migration.name);
        await apply({ migration, direction, entry }, turns, this.#history, this.#options.onProgress ?? (() => {}));
        return migration.name;
      };
      for (let name = await turns.take(runNext); name !== undefined; name = await turns.take(runNext)) done.push(name);
    });
    return done;
  }
}

/** Makes a migrator for a database from `connect()`, or for `{ engine, tables }`. */
export function createMigrator(target: MigrationTarget, options: MigratorOptions = {}): Migrator {
  if (!target?.engine?.dialect)
    throw new ConfigurationError('createMigrator() takes a database from connect(), or { engine, tables }.');
  checkOptions('createMigrator()', options, [
    'migrations',
    'load',
    'historyTable',
    'keep',
    'lockTimeout',
    'onProgress',
  ]);
  const { migrations } = options;
  if (
    migrations !== undefined &&
    typeof migrations !== 'string' &&
    (typeof migrations !== 'object' || !migrations || Array.isArray(migrations))
  )
    throw new ConfigurationError('The option migrations takes a folder, or an object of migrations by name.');
  checkCount('lockTimeout', options.lockTimeout, 0);
  return new Migrator(target, options);
}
