import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine, type Engine, SqlObject, sql, type Table } from '@athanor/core';
import { createMigrator, type GenerateOptions, type MigratorOptions } from '@athanor/migrate';
import { mysql } from '@athanor/mysql';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import {
  createScratchDatabase,
  type DatabaseKind,
  type DatabaseName,
  databasesOf,
  isAvailable,
  kindOf,
} from '@athanor/test-databases';
import { describe, expect, onTestFinished } from 'vitest';

export function onEach(
  title: string,
  body: (database: DatabaseName, kind: DatabaseKind) => void,
  kinds?: DatabaseKind[],
) {
  for (const database of databasesOf(kinds))
    describe.skipIf(!isAvailable(database))(`${title} (${database})`, () => body(database, kindOf(database)));
}

const declarationsIn = (all: unknown[]) => ({
  tables: all.filter((item) => !(item instanceof SqlObject)) as Table[],
  objects: all.filter((item) => item instanceof SqlObject),
});

/** An empty database and folder for one test. */
export async function bench(database: DatabaseName) {
  const scratch = await createScratchDatabase(database);
  const folder = mkdtempSync(join(tmpdir(), 'athanor-migrations-'));
  const engines: Engine[] = [];
  const open = () => {
    engines.push(createEngine({ dialect: { sqlite, postgres, mysql }[scratch.kind](scratch.url) }));
    return engines.at(-1)!;
  };
  const engine = open();
  onTestFinished(async () => {
    for (const each of engines) await each.close();
    await scratch.drop();
    rmSync(folder, { recursive: true });
  });
  const migrator = (tables: unknown[] = [], options: MigratorOptions = {}) =>
    createMigrator({ engine, ...declarationsIn(tables) }, { migrations: folder, ...options });
  return {
    engine,
    open,
    folder,
    url: scratch.url,
    migrator,
    /** Through the bare driver. */
    rows: scratch.sql,
    async run(...statements: string[]) {
      for (const statement of statements) await engine.execute(sql.raw(statement));
    },
    /** Generates, applies, and checks that nothing differs any more. */
    async migrateTo(tables: unknown[], options: GenerateOptions = {}) {
      const written = await migrator(tables).generate(options);
      await migrator().up();
      expect((await migrator(tables, { keep: options.keep }).check()).changes).toEqual([]);
      return written!;
    },
    tableNames: async () => (await engine.reflectSchema()).tables.map(({ name }) => name),
    describe: async (name: string) => (await engine.reflectSchema({ name })).tables[0]!,
  };
}
