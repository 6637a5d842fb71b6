import {
  type Column,
  deleteFrom,
  type Engine,
  type Executor,
  insert,
  integer,
  select,
  sql,
  type Table,
  table,
  timestamp,
  update,
  varchar,
} from '@athanor/core';
import { MigrationError } from '../errors.js';
import { recordedChecksum } from '../files/checksums.js';
import type { NamedMigration } from '../migration.js';

/** The format of the rows that this release writes, and the newest that it reads. */
const HISTORY_FORMAT = 1;

/** A row of the history table. `steps` counts those done, while a migration outside a transaction is under way. */
export interface HistoryEntry {
  readonly name: string;
  readonly state: 'applied' | 'applying' | 'reverting';
  readonly checksum: string;
  readonly steps: number;
  readonly appliedAt: Date;
  /** The order in which migrations were applied. */
  readonly position: number;
}

type Columns = { [Key in keyof HistoryEntry]: Column<HistoryEntry[Key], false> } & { format: Column<number, false> };

/** The table in which a database records its migrations. */
export class History {
  readonly name: string;
  readonly #engine: Engine;
  readonly #table: Table<Columns>;

  constructor(engine: Engine, name: string) {
    this.name = name;
    this.#engine = engine;
    this.#table = table(name, {
      name: varchar(190).primaryKey(),
      format: integer(),
      position: integer(),
      state: varchar(20) as Columns['state'],
      checksum: varchar(200),
      steps: integer(),
      appliedAt: timestamp().named('applied_at'),
    });
  }

  /** The entries in the order applied. Reading never creates the table. */
  async read(executor: Executor): Promise<HistoryEntry[]> {
    if (!(await this.#exists(executor))) return [];
    const { c } = this.#table;
    // By itself, since a later format may have other columns.
    const formats = await executor.execute(select({ format: c.format }).from(this.#table));
    const newer = formats.find(({ format }) => format > HISTORY_FORMAT);
    if (newer) {
      throw new MigrationError(
        'NEWER_FORMAT',
        `The table ${this.name} has format ${newer.format}, from a later release. Upgrade Athanor.`,
      );
    }
    const { format: _, ...columns } = c;
    return executor.execute(select(columns).from(this.#table).orderBy(c.position));
  }

  /** Records an entry in place of any of its name. The caller holds the lock. */
  async write(executor: Executor, entry: Omit<HistoryEntry, 'position' | 'appliedAt'>): Promise<void> {
    const { c } = this.#table;
    if (!(await this.#exists(executor)))
      await executor.run(sql.raw(this.#engine.ddl().createTable(this.#table as unknown as Table)));
    const { rowCount } = await executor.run(update(this.#table).set(entry).where(c.name.eq(entry.name)));
    if (rowCount > 0) return;
    const position = ((await this.read(executor)).at(-1)?.position ?? 0) + 1;
    await executor.run(
      insert(this.#table).values({ ...entry, format: HISTORY_FORMAT, position, appliedAt: new Date() }),
    );
  }

  /** Records a migration as applied, with its checksum as it now is. */
  async writeApplied(executor: Executor, migration: NamedMigration, steps = 0): Promise<void> {
    await this.write(executor, {
      name: migration.name,
      state: 'applied',
      checksum: await recordedChecksum(migration),
      steps,
    });
  }

  async remove(executor: Executor, name: string): Promise<void> {
    await executor.run(deleteFrom(this.#table).where(this.#table.c.name.eq(name)));
  }

  async #exists(executor: Executor): Promise<boolean> {
    return (
      (await executor.run(executor.dialect.catalog.tableExists({ schema: undefined, name: this.name }))).rows.length > 0
    );
  }
}
