import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connect, entity, text } from '@athanor/orm';
import { files } from '@athanor/plugin-files';
import { sqlite } from '@athanor/sqlite';
import { plainSql } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { filesIn, newFolder } from './folders.js';

class Note extends entity('note', { id: text().primaryKey() }) {}
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

function storeWith(contents) {
  const directory = join(newFolder(), 'store');
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  return [files({ directory, entities: [Note], lockTimeout: 0 }), directory];
}

it('refuses commits after a crash between stage and rename, until told how it ended', async () => {
  const [[store, directory], file] = [storeWith({}), join(newFolder(), 'test.db')];
  const env = { ...process.env, TSX_TSCONFIG_PATH: path('../../../tsconfig.json') };
  const { signal, stderr } = spawnSync(process.execPath, ['--import', 'tsx', path('crash.ts'), directory, file], {
    env,
    encoding: 'utf8',
  });
  expect([signal, stderr]).toEqual(['SIGKILL', '']);
  expect([await plainSql(`sqlite:${file}`, 'select id from receipt'), await store.read(Note)]).toEqual([[[1]], []]);

  await using db = connect({ dialect: sqlite(file), plugins: [store] });
  const save = () => db.transaction((session) => session.add(new Note({ id: 'b' })));
  await expect(save()).rejects.toThrow('recover()');
  await expect(store.recover()).rejects.toMatchObject({
    code: 'FILES_IN_DOUBT',
    message: expect.stringContaining('note/a.json'),
  });
  expect(await store.recover({ inDoubt: 'complete' })).toBe('completed');
  await save();
  expect(filesIn(directory)).toEqual(['note/a.json', 'note/b.json']);
});

const JOURNAL =
  '{"format":1,"entries":[{"path":"note/a.json","action":"write"},{"path":"note/b.json","action":"write"},{"path":"note/c.json","action":"delete"}]}';
const [OLD, STAGED] = [{ 'note/c.json': '{"id":"c"}' }, { '.commit/1': '{"id":"b"}' }];

it.each([
  ['while staging', {}, undefined, 'discarded', ['c']],
  ['in doubt', { '.commit/0': '{"id":"a"}', '.commit/prepared.json': JOURNAL }, 'discard', 'discarded', ['c']],
  [
    'among the renames',
    { 'note/a.json': '{"id":"a"}', '.commit/committed.json': JOURNAL },
    'discard',
    'completed',
    ['a', 'b'],
  ],
])('recovers a journal of the first format that was left %s', async (_, contents, inDoubt, outcome, ids) => {
  const [store, directory] = storeWith({ ...OLD, ...STAGED, ...contents });
  expect(await store.recover({ inDoubt })).toBe(outcome);
  expect([await store.read(Note), filesIn(directory).length]).toEqual([ids.map((id) => ({ id })), ids.length]);
});

it.each([JOURNAL.replace('note/c', '../c'), JOURNAL.replace(':1', ':2'), '{'])(
  'touches nothing for the journal %s',
  async (journal) => {
    const [store, directory] = storeWith({ ...STAGED, '../c.json': '', '.commit/committed.json': journal });
    await expect(store.recover()).rejects.toMatchObject({ code: 'FILE_CORRUPT' });
    expect(filesIn(dirname(directory))).toEqual(['c.json', 'store/.commit/1', 'store/.commit/committed.json']);
  },
);

it('does not follow a link in the place of its journal', async () => {
  const [[store, directory], outside] = [storeWith(OLD), newFolder()];
  writeFileSync(join(outside, 'prepared.json'), JOURNAL);
  symlinkSync(outside, join(directory, '.commit'));
  await expect(store.recover({ inDoubt: 'discard' })).rejects.toMatchObject({ code: 'FILE_NOT_REGULAR' });
  expect(filesIn(outside)).toEqual(['prepared.json']);
});
