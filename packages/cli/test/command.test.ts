import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { runCli } from '@athanor/cli';
import { describeDatabases } from '@athanor/test-databases';
import { describe, expect, it } from 'vitest';
import { project, root, typeErrors } from './support/project.js';

const entities = (column: string) => `import { entity, integer, manyToOne, varchar } from '@athanor/orm';
export class Artist extends entity('artist', { id: integer().primaryKey(), ${column} }) {}
export class Album extends entity('the album', {
  id: integer().primaryKey(),
  artistId: integer().named('artist id').nullable().references(() => Artist.c.id),
  artist: () => manyToOne(Artist),
}) {}`;
const config = "export default { entities: './entities.ts' };";

function configured(column = 'name: varchar(9)') {
  const place = project({ 'athanor.config.ts': config, 'entities.ts': entities(column) });
  place.write('.env', `DATABASE_URL=sqlite:${join(place.folder, 'app.db')}`);
  return place;
}

describe('the command', () => {
  it('takes a new user from init to a migrated database and back, in files that compile', async () => {
    const { run, folder } = project();
    const url = ['--url', `sqlite:${join(folder, 'app.db')}`];
    expect((await run(['init'])).code).toBe(0);
    expect((await run(['init'])).code).toBe(1);
    expect(await run(['migrate', 'check', ...url])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('create table users'),
    });
    const { migration } = JSON.parse((await run(['migrate', 'generate', 'First users', '--json', ...url])).stdout);
    expect(migration.name).toMatch(/^\d{14}_first_users$/);
    expect(typeErrors(migration.path, join(folder, 'athanor.config.ts'), join(folder, 'src/entities.ts'))).toEqual([]);
    expect((await run(['migrate', 'sql', ...url])).stdout).toContain('create table "users"');
    expect(await run(['migrate', 'up', ...url])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('1/1 create table'),
    });
    expect(await run(['migrate', 'check', ...url])).toMatchObject({ code: 0, stdout: 'No differences.\n' });
    expect((await run(['migrate', 'status', ...url])).stdout).toMatch(/^applied +\d+_first_users/);
    expect(JSON.parse((await run(['--json', 'migrate', 'down', ...url])).stdout)).toEqual({
      reverted: [migration.name],
    });
  });

  it('asks about a rename at a terminal, and elsewhere says how to declare it', async () => {
    const { run, write, folder } = configured();
    for (const command of ['generate', 'up']) await run(['migrate', command]);
    write('entities.ts', entities('title: varchar(9)'));
    expect(await run(['migrate', 'generate', '--allow-data-loss'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--rename artist.name=title'),
    });
    expect((await run(['migrate', 'generate'], { isTTY: true })).code).toBe(2);
    expect(readdirSync(join(folder, 'migrations'))).toHaveLength(1);
    expect((await run(['migrate', 'generate'], { isTTY: true, input: 'x\n1\n' })).stdout).toContain(
      'rename column artist.name to title',
    );
    await run(['migrate', 'up']);
    write('entities.ts', entities('label: varchar(9)'));
    expect((await run(['migrate', 'generate', '--rename', 'artist.title=artist.label'])).stdout).toContain(
      'rename column artist.title to label',
    );
  });

  it('draws the entities without a database, and the database alike', async () => {
    const { run, folder } = configured('name: varchar(9).unique()');
    const { stdout } = await run(['diagram']);
    expect(existsSync(join(folder, 'app.db'))).toBe(false);
    expect(stdout).toContain('erDiagram\n');
    expect(stdout).toContain('  "artist" {\n    integer id PK\n    varchar(9) name UK\n  }');
    expect(stdout).toContain('    integer artist_id FK "artist id, nullable"');
    expect(stdout).toContain('  "artist" |o--o{ "the album" : "artist id"');
    for (const command of ['generate', 'up']) await run(['migrate', command]);
    const reflected = await run(['diagram', '--url', `sqlite:${join(folder, 'app.db')}`]);
    expect(reflected.stdout.split('\n').sort()).toEqual(stdout.split('\n').sort());
  });

  it.each([
    ['a BOM and CRLF', (text) => `\uFEFF${text}\r\nOTHER=1\r\n`],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}\r\n`, 'utf16le')],
    [
      'export, quotes and a variable',
      (text) => `# db\nKIND=sqlite\nexport ${text.replace(/=sqlite(.*)/, `="$\{KIND}$1"`)} # here`,
    ],
  ])('reads a .env with %s, after the environment', async (_, spell) => {
    const { run, write, folder } = configured();
    write('.env', spell(`DATABASE_URL=sqlite:${join(folder, 'é.db')}`));
    write('migrations/.keep', '');
    await run(['migrate', 'up'], { env: { DATABASE_URL: `sqlite:${join(folder, 'set.db')}` } });
    expect(readdirSync(folder).filter((name) => name.endsWith('.db'))).toEqual(['set.db']);
    expect((await run(['migrate', 'up'])).code).toBe(0);
    expect(existsSync(join(folder, 'é.db'))).toBe(true);
  });

  it.each([
    ['A=x\nV=$A/$\u007bA}y', 'x/xy'],
    ['V=$\u007bA:-$\u007bB:-c}}$\u007bEMPTY:-d}$\u007bEMPTY-e}', 'cd'],
    ['V=$LATER\nLATER=$SET', 'from the environment'],
    ['V=pa$$word$V\\$SET', 'pa$$word$V$SET'],
    ["V='$SET $\u007bSET}'", '$SET from the environment'],
  ])('expands the variables of a .env: %j', async (text, expected) => {
    const { folder } = project({ '.env': text });
    const env = { SET: 'from the environment', EMPTY: '' };
    const silent = { write() {} };
    await runCli(['migrate', 'status'], { cwd: () => folder, env, stdin: {}, stdout: silent, stderr: silent });
    expect(env.V).toBe(expected);
  });

  it.each([
    ["{ url: 'sqlite:FILE', entities }", ''],
    ["{ dialect: sqlite('FILE'), entities }", "import { sqlite } from '@athanor/sqlite';"],
  ])('creates no SQLite file until it writes, with %s', async (config, imports) => {
    const { run, write, folder } = project({
      'e.ts': "import { table, integer } from '@athanor/orm'; export const a = table('a', { n: integer() });",
    });
    const file = join(folder, 'app.db');
    write('athanor.config.ts', `${imports} const entities = './e.ts'; export default ${config.replace('FILE', file)};`);
    const codes = [];
    for (const command of [
      'migrate status',
      'migrate check',
      'migrate generate',
      'migrate sql',
      'migrate down',
      'pull',
      'diagram --schema main',
    ])
      codes.push((await run(command.split(' '))).code);
    expect(codes).toEqual([0, 1, 0, 0, 0, 1, 1]);
    expect(existsSync(file)).toBe(false);
    for (const command of ['up', 'check']) expect((await run(['migrate', command])).code).toBe(0);
  });

  it('colours a terminal unless NO_COLOR is set', async () => {
    const { run } = configured();
    await run(['migrate', 'generate']);
    expect((await run(['migrate', 'status'], { isTTY: true })).stdout).toContain('\x1b[');
    for (const settings of [{}, { isTTY: true, env: { NO_COLOR: '1' } }])
      expect((await run(['migrate', 'status'], settings)).stdout).toMatch(/^pending/);
  });

  it('has help for each command', async () => {
    const { run } = project();
    expect(await run(['--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Exit codes') });
    expect(await run(['migrate', 'generate', '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('--allow-data-loss'),
    });
    expect((await run(['migrate'])).code).toBe(2);
  });

  it.each([
    [{}, ['pull'], 'No database is given'],
    [{}, ['pull', '--url', 'oracle://me:hunter2@db.invalid/x'], 'must begin with sqlite:'],
    [{}, ['pull', '--url', 'postgres://me:hunter2/x#@db.invalid/x'], 'Percent-encode'],
    [{}, ['pull', '--urll=postgres://me:hunter2@db.invalid/x'], 'unknown option'],
    [{}, ['migrate', 'down', '--steps', 'two'], 'whole number'],
    [{}, ['migrate', 'check', '--url', 'sqlite::memory:'], 'No entities'],
    [{ '.env': 'DATABASE_URL=sqlite::memory:' }, ['migrate', 'up', '--url', ''], 'No database is given'],
    [{ 'athanor.config.ts': 'export default {' }, ['diagram'], 'Could not load'],
    [{ 'athanor.config.ts': 'export const url = 1' }, ['diagram'], 'by default'],
    [{ 'athanor.config.ts': 'export default { entites: [] }' }, ['diagram'], "no option 'entites'"],
    [{ 'athanor.config.ts': "throw new Error('mysql://me:hunter2@db.invalid/x')" }, ['diagram'], 'me:***@'],
    [{ 'athanor.config.ts': Buffer.from(`// é\n${config}`, 'latin1') }, ['diagram'], 'not UTF-8'],
    [{}, ['migrate', 'sql', '--steps', '2', '--url', 'sqlite::memory:'], '--down'],
    [{ 'athanor.config.ts': config }, ['diagram'], 'Could not load the entities'],
    [{ 'athanor.config.ts': config, 'entities.ts': 'export const a = 1' }, ['diagram'], 'holds no entity'],
  ])('gives one clear line, with no password, for %j %j', async (files, args, message) => {
    const { run } = project(files);
    const { code, stderr } = await run(args);
    expect([code, stderr.split('\n').length]).toEqual([2, 2]);
    expect(stderr).toContain(message);
    const { stdout } = await run([...args, '--json']);
    expect(JSON.parse(stdout).error.message).toContain(message);
    expect(stdout + stderr).not.toContain('hunter2');
  });

  it('does not create the SQLite file that it is to pull', async () => {
    const { run, folder } = project();
    expect(await run(['pull', '--url', `sqlite:${join(folder, 'typo.db')}`])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Could not open'),
    });
    expect(readdirSync(folder)).toEqual([]);
  });
});

describeDatabases('two processes', (scratch) => {
  it('apply each migration once', async () => {
    const step = (n) =>
      `export default { format: 1, up: [() => new Promise((done) => setTimeout(done, 150)), 'insert into log values (${n})'] };`;
    const { folder } = project({
      'migrations/1_log.ts': "export default { format: 1, up: ['create table log (n integer)'] };",
      ...Object.fromEntries([2, 3, 4].map((n) => [`migrations/${n}_row.ts`, step(n)])),
    });
    const args = [
      join(root, 'node_modules/tsx/dist/cli.mjs'),
      '--tsconfig',
      join(root, 'tsconfig.json'),
      join(root, 'packages/cli/src/bin.ts'),
      'migrate',
      'up',
      '--json',
    ];
    const runs = await Promise.all(
      [0, 1].map(() =>
        promisify(execFile)(process.execPath, args, {
          cwd: folder,
          env: { ...process.env, DATABASE_URL: scratch.url },
        }),
      ),
    );
    expect(runs.flatMap(({ stdout }) => JSON.parse(stdout).applied).sort()).toEqual([
      '1_log',
      '2_row',
      '3_row',
      '4_row',
    ]);
    expect(await scratch.sql('select n from log order by n')).toEqual([[2], [3], [4]]);
  });
});
