import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from '@athanor/core';
import { createMigrator } from '@athanor/migrate';
import { expect, it } from 'vitest';
import { bench, onEach } from './support/bench.js';

const creating = (name: string) => ({
  format: 1,
  up: [`create table ${name} (n integer)`],
  down: [`drop table ${name}`],
});
const save = (folder: string, name: string, migration: unknown) => {
  writeFileSync(join(folder, `${name}.ts`), `export default ${JSON.stringify(migration, null, 2)};\n`);
  return join(folder, `${name}.ts`);
};
const states = async (migrator) => (await migrator.status()).map(({ state }) => state);

onEach('the runner', (database, kind) => {
  it('applies in numeric order, up to a name, and reverts by count or to a name', async () => {
    const { migrator, folder, tableNames } = await bench(database);
    for (const [name, table] of [
      ['10_c', 'c'],
      ['2_b', 'b'],
      ['1_a', 'a'],
    ])
      save(folder, name, creating(table));
    expect(await states(migrator())).toEqual(['pending', 'pending', 'pending']);
    expect((await migrator().sql()).flatMap(({ statements }) => statements)).toContain('create table b (n integer)');
    expect(await tableNames()).toEqual([]);
    expect(await migrator().up({ to: '2_b' })).toEqual(['1_a', '2_b']);
    expect(await migrator().up()).toEqual(['10_c']);
    expect(await migrator().down({ to: '1_a' })).toEqual(['10_c', '2_b']);
    expect(await migrator().down({ steps: 'all' })).toEqual(['1_a']);
    await expect(migrator().up({ to: '3' })).rejects.toMatchObject({ code: 'UNKNOWN_MIGRATION' });
  });

  it('applies each migration once when two run at once', async () => {
    const { open, rows } = await bench(database);
    const counting = (n) => ({
      format: 1,
      up: [() => sleep(20), (db) => db.execute(sql`insert into log values (${n})`)],
    });
    const migrations = { '1': creating('log'), '2': counting(2), '3': counting(3), '4': counting(4) };
    const applied = await Promise.all(
      [open(), open()].map((engine) => createMigrator({ engine }, { migrations }).up()),
    );
    expect(applied.flat().sort()).toEqual(['1', '2', '3', '4']);
    expect(await rows('select n from log order by n')).toEqual([[2], [3], [4]]);
  });

  it('refuses an edited or missing file until it is marked, and takes line endings for no edit', async () => {
    const { migrator, folder, tableNames } = await bench(database);
    const path = save(folder, '1_a', creating('a'));
    await migrator().up();
    writeFileSync(path, `\uFEFF${readFileSync(path, 'utf8').replaceAll('\n', '\r\n')}`);
    expect(await states(migrator())).toEqual(['applied']);
    writeFileSync(path, readFileSync(path, 'utf8').trimEnd());
    expect(await states(migrator())).toEqual(['applied']);
    save(folder, '2_b', creating('b'));
    appendFileSync(path, '// more');
    for (const command of ['up', 'down', 'sql', 'generate'])
      await expect(migrator()[command]()).rejects.toMatchObject({ code: 'MIGRATION_EDITED' });
    await migrator().mark('1_a', 'applied');
    expect(await states(migrator())).toEqual(['applied', 'pending']);
    rmSync(path);
    await expect(migrator().up()).rejects.toMatchObject({ code: 'MIGRATION_MISSING' });
    expect(await tableNames()).not.toContain('b');
    await migrator().mark('1_a', 'pending');
    expect(await migrator().up()).toEqual(['2_b']);
    expect(await states(migrator([], { migrations: { '2_b': creating('b') } }))).toEqual(['applied']);
    expect(await states(migrator([], { migrations: { '2_b': creating('z') } }))).toEqual(['edited']);
  });

  it('applies a migration from before the last only when told to', async () => {
    const { migrator, folder } = await bench(database);
    save(folder, '2_b', creating('b'));
    await migrator().up();
    save(folder, '1_a', creating('a'));
    await expect(migrator().up()).rejects.toMatchObject({ code: 'MIGRATION_OUT_OF_ORDER' });
    expect(await migrator().up({ outOfOrder: true })).toEqual(['1_a']);
    expect(await migrator().down()).toEqual(['1_a']);
  });

  it('runs nothing if a later file is malformed, for another dialect or from a later release', async () => {
    const { migrator, folder, tableNames } = await bench(database);
    save(folder, '1_a', creating('a'));
    for (const [bad, code] of [
      [{ format: 3 }, 'NEWER_FORMAT'],
      [{ format: 1, up: [1] }, 'INVALID_MIGRATION'],
      [{ ...creating('b'), dialect: 'x' }, 'WRONG_DIALECT'],
    ]) {
      save(folder, '2_b', bad);
      await expect(migrator().up()).rejects.toMatchObject({ code });
    }
    expect(await tableNames()).toEqual([]);
  });

  it('refuses a file that is not UTF-8, and a folder that is not there', async () => {
    const { migrator, folder } = await bench(database);
    await expect(migrator([], { migrations: join(folder, 'typo') }).up()).rejects.toMatchObject({
      code: 'INVALID_FOLDER',
    });
    writeFileSync(join(folder, '1_a.ts'), `export default { format: 1, up: ["select 'café'"] };`, 'latin1');
    await expect(migrator().up()).rejects.toThrow('not UTF-8');
  });

  it('reads a history of format 1 as it was first written, and refuses a later one', async () => {
    const { migrator, run } = await bench(database);
    await run(
      'create table athanor_migrations (name varchar(190) primary key, format int, position int, state varchar(20), checksum varchar(200), steps int, applied_at timestamp)',
      "insert into athanor_migrations values ('1_a', 1, 1, 'applied', '56ad4889d694e4fc1721c33bba2b8c6571c69f52b55a46dcf8e66af09bc3024c', 1, '2026-01-01 00:00:00')",
    );
    const migrations = { '1_a': creating('a') };
    expect(await migrator([], { migrations }).status()).toEqual([
      { name: '1_a', state: 'applied', appliedAt: new Date('2026-01-01Z') },
    ]);
    await run('update athanor_migrations set format = 2');
    await expect(migrator([], { migrations }).up()).rejects.toMatchObject({ code: 'NEWER_FORMAT' });
  });

  it.runIf(kind !== 'mysql')('rolls a failed migration back whole, and keeps those before it', async () => {
    const { migrator, tableNames } = await bench(database);
    const runner = migrator([], {
      migrations: {
        '1': creating('a'),
        '2': { format: 1, up: ['create table b (n integer)', 'drop table nothing_here'] },
      },
    });
    await expect(runner.up()).rejects.toMatchObject({
      migration: '2',
      applied: [],
      message: expect.stringMatching(/step 2 of 2.*rolled back/s),
    });
    expect(await tableNames()).toEqual(['a', 'athanor_migrations']);
    expect(await states(runner)).toEqual(['applied', 'pending']);
  });

  it.runIf(kind !== 'sqlite')(
    'says exactly what was applied where there is no transaction, and resumes from there',
    async () => {
      const { migrator, tableNames } = await bench(database);
      const runner = (...up) => migrator([], { migrations: { '1': { format: 1, transaction: kind === 'mysql', up } } });
      const [a, b, c] = ['a', 'b', 'c'].map((name) => creating(name).up[0]);
      const error = await runner(a, 'drop table nothing_here', c)
        .up()
        .catch((thrown) => thrown);
      expect(error.applied).toEqual([a]);
      expect(error.message.split('\n').slice(1, 4)).toEqual([
        'Failed: drop table nothing_here',
        `Applied, and not rolled back: ${a}`,
        `Not run: ${c}`,
      ]);
      expect(await runner(a, b, c).status()).toEqual([{ name: '1', state: 'applying', stepsDone: 1 }]);
      await expect(runner(a, b, c).up()).rejects.toMatchObject({ code: 'MIGRATION_INCOMPLETE' });
      await expect(runner(b, a, c).up({ resume: true })).rejects.toMatchObject({ code: 'MIGRATION_EDITED' });
      expect(await runner(a, b, c).up({ resume: true })).toEqual(['1']);
      expect(await tableNames()).toEqual(['a', 'athanor_migrations', 'b', 'c']);
      await expect(runner(a, b, c).down()).rejects.toMatchObject({ code: 'MIGRATION_IRREVERSIBLE' });
    },
  );

  it.runIf(kind !== 'sqlite')('gives up on a lock that is held too long', async () => {
    const { migrator, open } = await bench(database);
    const second = createMigrator({ engine: open() }, { migrations: {}, lockTimeout: 0 });
    const blocked = () => expect(second.up()).rejects.toMatchObject({ code: 'MIGRATION_LOCKED' });
    await migrator([], { migrations: { '1': { format: 1, up: [blocked] } } }).up();
    await expect(second.up()).rejects.toMatchObject({ code: 'MIGRATION_MISSING' });
  });
});
