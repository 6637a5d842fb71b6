import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { mysql } from '@athanor/mysql';
import { connect, select, sql, sum } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases, plainSql, sharedData } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { project, typeErrors } from './support/project.js';
import { SCHEMAS } from './support/schemas.js';

async function pulled({ run, folder }, url: string) {
  expect(await run(['pull', '--url', url, '--out', 'entities.ts'])).toMatchObject({ code: 0 });
  const { stdout, code } = await run(['migrate', 'check', '--url', url, '--entities', 'entities.ts', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, changes: [] });
  expect(code).toBe(0);
  expect(typeErrors(join(folder, 'entities.ts'))).toEqual([]);
  const exports = await import(join(folder, 'entities.ts'));
  return { exports, entities: Object.values(exports).filter((value) => typeof value === 'function') };
}

const chinook = sharedData('chinook/Chinook_Sqlite.sqlite');

it.skipIf(!chinook)('pulls Chinook as entities that compile, load it, and differ from it in nothing', async () => {
  const place = project();
  const file = join(place.folder, 'chinook.db');
  copyFileSync(chinook, file);
  const { exports, entities } = await pulled(place, `sqlite:${file}`);
  const { Artist, Employee, Invoice, Playlist } = exports;
  await using db = connect({ dialect: sqlite(file), entities });
  await using session = db.session();
  let rows = 0;
  for (const entityClass of entities) rows += (await session.query(entityClass).all()).length;
  const playlists = await session.query(Playlist).with({ tracks: true }).all();
  expect(rows + playlists.reduce((total, { tracks }) => total + tracks.length, 0)).toBe(15_607);
  expect(await db.execute(select([sum(Invoice.c.total)]).from(Invoice))).toEqual([['2328.60']]);
  expect(
    await session
      .query(Invoice)
      .where(Invoice.c.invoiceDate.eq(new Date('2021-01-01Z')))
      .count(),
  ).toBe(1);
  expect(await (await session.get(Artist, 90)).albums).toHaveLength(21);
  expect(await (await session.get(Employee, 1)).employees).toHaveLength(2);
});

describeDatabases('pull', (scratch) => {
  it('meets a hand-written schema: odd names, two keys to a table, cycles, no key, and unknown types', async () => {
    for (const statement of SCHEMAS[scratch.kind]) await scratch.sql(statement);
    const place = project();
    const { exports, entities } = await pulled(place, scratch.url);
    const { Person, Letter, Profile, Oddity, Hen, Egg, Shift, DateEntity, _2OddName, tableTable, names } = exports;
    await using db = connect({ dialect: { sqlite, postgres, mysql }[scratch.kind](scratch.url), entities });
    await db.transaction((session) => {
      const [ann, bob] = [new Person({ name: 'Ann' }), new Person({})];
      Object.assign(bob, { boss: ann, buddy: ann });
      bob.followers.add(ann);
      const hen = new Hen({ id: 1 });
      hen.egg = new Egg({ id: 2, hen });
      session.addAll([
        ann,
        bob,
        hen,
        new Letter({ sender: ann, recipient: bob, fee: '1.25' }),
        new Profile({ person: bob }),
      ]);
      session.addAll([
        new _2OddName({ theKey: 1, thenColumn: 'a', constructorColumn: 'b', proto: 'c', x: 'd' }),
        new Shift({ id: 1, date: new DateEntity({ y: 1, m: 2 }) }),
      ]);
    });
    await using session = db.session();
    const ann = await session
      .query(Person)
      .where(Person.c.name.eq('Ann'))
      .with({ lettersBySender: { recipient: true }, followeds: true })
      .one();
    expect(ann.lettersBySender[0]).toMatchObject({ doubled: '2.50', urgent: false, recipient: { name: "o'k" } });
    expect((await ann.followeds[0].profile).personId).toBe(ann.followeds[0].id);
    expect(await scratch.sql(`select "then", "constructor", "$x" from "2 odd 'name"""`)).toEqual([['a', 'b', 'd']]);
    expect(await db.execute(select(tableTable.c).from(tableTable))).toEqual([]);
    expect(await db.execute(select(names.c).from(names))).toHaveLength(2);
    expect(await session.query(Oddity).one()).toMatchObject(
      {
        sqlite: {
          odd: 'POINT(1 2)',
          anything: new Uint8Array([0, 255]),
          at: new Date(1_700_000_000_000),
          s: 'word',
          n: 2,
        },
        postgres: { odd: '10.1.2.3', moods: ['up'], n: '1.50', span: '1 day' },
        mysql: { odd: 'a,b', y: 2020, bits: new Uint8Array([5]), doc: [1], one: true },
      }[scratch.kind],
    );
    expect(place.read('entities.ts')).toMatch(/\/\/ TODO: unknown type (geometry|time with time zone|point)/);
    await session.close();

    // An edit of the pulled file changes only what it names.
    place.write(
      'entities.ts',
      place
        .read('entities.ts')
        .replace('varchar(40).default("o\'k")', "varchar(40).default('x')")
        .replace('decimal(8, 2)', 'decimal(9, 2)'),
    );
    const options = ['--url', scratch.url, '--entities', 'entities.ts'];
    const before = await db.engine.reflectSchema({ name: 'oddities' });
    for (const command of ['generate', 'up', 'check', 'down'])
      expect(await place.run(['migrate', command, ...options])).toMatchObject({ code: 0 });
    expect((await db.engine.reflectSchema({ name: 'oddities' })).tables[0].indexes).toEqual(before.tables[0].indexes);
    expect(await scratch.sql('select count(*) from letters').then(String)).toBe('1');
  });
});

describeDatabases('a pulled foreign key', (scratch) => {
  it('differs in nothing after its columns are widened', async () => {
    await scratch.sql('create table a (code varchar(5) primary key)');
    await scratch.sql('create table b (id int primary key, code varchar(5), foreign key (code) references a (code))');
    const { run, read, write } = project();
    await run(['pull', '--url', scratch.url, '--out', 'e.ts']);
    write('e.ts', read('e.ts').replaceAll('varchar(5)', 'varchar(9)'));
    for (const command of ['generate', 'up', 'check'])
      expect(await run(['migrate', command, '--url', scratch.url, '--entities', 'e.ts'])).toMatchObject({ code: 0 });
  });
});

describeDatabases('a pulled schema', (scratch) => {
  it('comes back as it was after a drop of all its tables is reverted, and can be made from its entities', async () => {
    const statements = SCHEMAS[scratch.kind].filter(
      (text) => !/create (view|virtual)|partition|other\.people/.test(text) || /oddities/.test(text),
    );
    for (const text of statements) await scratch.sql(text.replace(' references other.people deferrable', ''));
    const { run, write } = project({
      'one.ts': "import { table, integer } from '@athanor/orm'; export const one = table('one', { n: integer() });",
    });
    const command = async (...args) => expect(await run([...args, '--url', scratch.url])).toMatchObject({ code: 0 });
    await command('pull', '--out', 'entities.ts');
    await using db = connect({ dialect: { sqlite, postgres, mysql }[scratch.kind](scratch.url) });
    const schema = async () =>
      (await db.engine.reflectSchema()).tables
        .filter(({ name }) => name !== 'athanor_migrations')
        .map(({ name, columns, indexes, foreignKeys, checks }) => [
          name,
          columns.map(({ type, ...rest }) => rest),
          indexes.map((index) => index.name).sort(),
          foreignKeys,
          checks.length,
        ]);
    const before = await schema();
    await command('migrate', 'generate', '--entities', 'one.ts', ...before.flatMap(([name]) => ['--drop', name]));
    await command('migrate', 'up');
    expect((await schema()).map(([name]) => name)).toEqual(['one']);
    await command('migrate', 'down');
    expect(await schema()).toEqual(before);

    await command('migrate', 'up');
    write('athanor.config.ts', "export default { entities: ['./entities.ts', './one.ts'] };");
    for (const step of ['generate', 'up', 'check']) await command('migrate', step);
  });
});

it.each([
  ['the one that is installed', [], ['athanor'], 'athanor'],
  ['the one that is installed', [], ['@athanor/orm'], '@athanor/orm'],
  ['the one that is installed, though the other is declared', ['@athanor/orm'], ['athanor'], 'athanor'],
  ['the one that is declared, where both are installed', ['athanor'], ['@athanor/orm', 'athanor'], 'athanor'],
])('imports %s', async (_, declared, installed, expected) => {
  const { run, read, folder } = project({
    'app/package.json': JSON.stringify({ dependencies: Object.fromEntries(declared.map((name) => [name, '*'])) }),
    ...Object.fromEntries(installed.map((name) => [`node_modules/${name}/package.json`, '{}'])),
  });
  const url = `sqlite:${join(folder, 'a.db')}`;
  await plainSql(url, 'create table a (id integer primary key)');
  await run(['pull', '--url', url, '--out', 'app/src/a.ts']);
  expect(read('app/src/a.ts')).toContain(`from '${expected}';`);
});

it('imports the package that is declared before any is installed, and replaces an edited file only when forced', async () => {
  const { run, read, write, folder } = project({ 'package.json': '{ "dependencies": { "athanor": "*" } }' });
  const url = `sqlite:${join(folder, 'a.db')}`;
  await using db = connect({ dialect: sqlite(url) });
  await db.execute(sql`create table a (id integer primary key)`);
  const pull = (...more) => run(['pull', '--url', url, '--out', 'src/a.ts', ...more]);
  await pull();
  expect(read('src/a.ts')).toMatch(/^import \{ entity, integer \} from 'athanor';/);
  expect((await pull()).code).toBe(0);
  write('src/a.ts', 'mine');
  expect(await pull()).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
  expect(read('src/a.ts')).toBe('mine');
  expect((await pull('--force')).code).toBe(0);
});
