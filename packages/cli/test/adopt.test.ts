import { join } from 'node:path';
import { mysql } from '@athanor/mysql';
import { connect, ForeignKeyViolationError, sql } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { createScratchDatabase, describeDatabases } from '@athanor/test-databases';
import { expect, it, onTestFinished } from 'vitest';
import { project, typeErrors } from './support/project.js';
import { WHOLE } from './support/whole-schemas.js';

async function database(name, statements = []) {
  const scratch = await createScratchDatabase(name);
  const open = (options = {}) =>
    connect({ dialect: { sqlite, postgres, mysql }[scratch.kind](scratch.url), ...options });
  onTestFinished(() => scratch.drop());
  await using db = open();
  for (const statement of statements) await db.execute(sql.raw(statement));
  return { ...scratch, open };
}

/** Pulls a database, and checks that the file differs from it in nothing. */
async function pull({ url }) {
  const place = project();
  const command = async (target, ...args) =>
    JSON.parse((await place.run([...args, '--url', target, '--entities', 'e.ts', '--json'])).stdout);
  const { warnings } = await command(url, 'pull', '--out', 'e.ts');
  expect(await command(url, 'migrate', 'check')).toMatchObject({ ok: true, changes: [] });
  const file = join(place.folder, 'e.ts');
  return { warnings, command, file, source: place.read('e.ts'), exports: await import(file) };
}

describeDatabases('an adopted schema', ({ database: name, kind }) => {
  it('comes back whole from a migration, and from createAll', async () => {
    const { statements, catalog } = WHOLE[kind];
    const catalogOf = async (scratch) =>
      (await scratch.sql(catalog)).map(String).filter((row) => !row.startsWith('athanor_migrations'));
    const original = await database(name, statements);
    const { command, file, source, exports, warnings } = await pull(original);
    expect(warnings.filter((text) => text.startsWith('Not declared'))).toEqual([]);
    expect(typeErrors(file)).toEqual([]);
    expect(source).toMatch(/(seen|changed): .*\.readBack\(\)/);

    const migrated = await database(name);
    const empty = await catalogOf(migrated);
    for (const step of ['generate', 'up']) expect((await command(migrated.url, 'migrate', step)).error).toBeUndefined();
    expect(await catalogOf(migrated)).toEqual(await catalogOf(original));
    expect(await command(migrated.url, 'migrate', 'check')).toMatchObject({ ok: true });
    expect((await command(migrated.url, 'migrate', 'down')).error).toBeUndefined();
    expect((await catalogOf(migrated)).filter((row) => !row.includes('sqlite_sequence'))).toEqual(empty);

    const created = await database(name);
    await using db = created.open();
    const { objects, ...declared } = exports;
    await db.engine.createAll([
      ...objects,
      ...Object.values(declared).filter((item) => item.node?.alias === undefined),
    ]);
    expect(await catalogOf(created)).toEqual(await catalogOf(original));
  });

  it('still refuses to delete a row that others refer to', async () => {
    const original = await database(name, [
      'create table language (id integer primary key)',
      'create table film (id integer primary key, language_id integer, foreign key (language_id) references language (id) on delete restrict)',
      'insert into language values (1)',
      'insert into film values (1, 1)',
    ]);
    const { Language } = (await pull(original)).exports;
    await using db = original.open({ entities: [Language] });
    const attempt = db.transaction(async (session) =>
      session.delete(await session.query(Language).with({ films: true }).one()),
    );
    await expect(attempt).rejects.toThrow(ForeignKeyViolationError);
  });

  it.runIf(name === 'mariadb')('draws on its own copy of a sequence', async () => {
    const statements = ['create sequence counter', 'create table t (id int primary key default nextval(counter))'];
    expect((await pull(await database(name, statements))).source).toContain('nextval(`counter`)');
  });

  it.runIf(kind === 'postgres')('warns of a temporal key', async ({ skip }) => {
    const original = await database(name, ['create extension btree_gist']);
    if (Number((await original.sql('show server_version_num'))[0][0]) < 180_000) skip('It needs PostgreSQL 18');
    await original.sql('create table room (id int, v daterange, primary key (id, v without overlaps))');
    await original.sql(
      'create table stay (id int primary key, r int, v daterange, foreign key (r, period v) references room (id, period v))',
    );
    expect((await pull(original)).warnings.join()).toMatch(/WITHOUT OVERLAPS of room.*PERIOD of stay/);
  });

  const undeclarable = {
    sqlite: [
      ['create table t (id integer primary key, n int not null on conflict ignore, lost int references nowhere (id))'],
      [/on conflict ignore/, /nowhere/],
    ],
    postgres: [
      [
        'create table t (id int generated always as identity (cache 9) primary key)',
        'create operator === (function = int4eq, leftarg = int, rightarg = int)',
        'create schema other',
      ],
      [/operator ===/, /cache of t_id_seq/, /schemas other/],
    ],
    mysql: [
      ['create table t (id int primary key, n int invisible) engine = MyISAM'],
      [/invisible/i, /cannot roll back/],
    ],
  };
  it('names in a warning what it does not declare', async () => {
    const [statements, expected] = undeclarable[kind];
    const { warnings } = await pull(await database(name, statements));
    for (const pattern of expected) expect(warnings).toContainEqual(expect.stringMatching(pattern));
  });
});

describeDatabases(
  'pull',
  ({ database: name }) => {
    it('gives a foreign key the storage of its target', async () => {
      const original = await database(name, [
        'create table tick (at datetime primary key)',
        'create table tock (id integer primary key, at datetime references tick)',
        "insert into tick values ('2020-01-01T00:00:00.000Z')",
      ]);
      const { Tick, Tock } = (await pull(original)).exports;
      await using db = original.open({ entities: [Tick] });
      await db.transaction(async (session) => (await session.query(Tick).one()).tocks.add(new Tock({})));
      expect(await original.sql('select at from tock')).toEqual([['2020-01-01T00:00:00.000Z']]);
    });

    it.each([
      ['datetime', ["'2020-01-01 12:00:00'", "'2020-01-01 12:00:00.5' || '00'"], 'timestamp()'],
      ['datetime', ["'2020-01-01T12:00:00'", "'2020-01-01T12:00:00.120000'"], "'YYYY-MM-DDTHH:MM:SS[.SSSSSS]'"],
      ['timestamp', ["'2020-01-01 12:00:00+00:00'"], "+00:00'"],
      ['datetime', ["'2020-01-01T12:00:00Z'", "'2020-01-01 13:00:00'", '1700000000'], "'mixed'"],
      ['datetime', ['1700000000000', '1700000000001'], "'epochMilliseconds'"],
      ['datetime', ["'soon'"], 'untyped()'],
      ['date', ["'2020-01-01 10:00:00'"], 'timestamp()'],
      ['boolean', ["'t'", "'f'"], "['t', 'f']"],
      ['boolean', ['0', '2'], 'untyped()'],
      ['uuid', ["'0E984725-C51C-4BF4-9960-E1C80E27ABA0'"], "'upper'"],
      ['json', ["'{bad'"], 'untyped()'],
      ['integer', ['1', '750727362669608961'], 'bigint()'],
    ])('declares a %s column of %j by what it holds', async (sqlType, values, expected) => {
      const original = await database(name, [
        `create table visit (id integer primary key, v ${sqlType})`,
        `insert into visit (v) values (${values.join('), (')})`,
      ]);
      const { source, exports } = await pull(original);
      const { Visit } = exports;
      expect(/ v: .*/.exec(source)[0]).toContain(expected);
      await using db = original.open({ entities: [Visit] });
      await using session = db.session();
      for (const visit of await session.query(Visit).all())
        expect(await session.query(Visit).where(Visit.c.v.eq(visit.v)).one()).toBe(visit);
    });
  },
  ['sqlite'],
);
