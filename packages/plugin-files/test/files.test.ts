import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  bigint,
  blob,
  connect,
  entity,
  integer,
  json,
  manyToOne,
  now,
  persisters,
  StaleDataError,
  sqlPersister,
  subentity,
  text,
  timestamp,
  UniqueViolationError,
  varchar,
} from '@athanor/orm';
import { files } from '@athanor/plugin-files';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { persisterSuite } from '@athanor/testkit';
import fc from 'fast-check';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { dialectFor } from '../../orm/test/support/suite.js';
import { filesIn, newFolder } from './folders.js';

class Author extends entity('author', { id: integer().primaryKey().generated(), name: varchar(20) }) {}
class Note extends entity('note', {
  id: text().primaryKey(),
  body: text().default(''),
  authorId: integer()
    .named('author_id')
    .nullable()
    .references(() => Author.c.id),
  author: () => manyToOne(Author),
}) {}

function open({
  directory = newFolder(),
  dialect = sqlite(':memory:'),
  entities = [Note],
  plugins = [],
  ...rest
} = {}) {
  const store = files({ directory, entities, lockTimeout: rest.lockTimeout });
  const db = connect({ dialect, entities, plugins: [store, ...plugins], tenants: rest.tenants });
  onTestFinished(() => db.close());
  const save = (...objects) => db.transaction((session) => session.addAll(objects));
  const bodies = async () => (await store.read(Note)).map(({ body }) => body);
  return { directory, store, db, save, bodies };
}

describeDatabases('files', (scratch) => {
  persisterSuite(
    { describe, it, afterAll },
    () => dialectFor(scratch),
    (Item) => {
      const store = files({ directory: newFolder(), entities: [Item] });
      return { plugins: [store], read: () => store.read(Item) };
    },
  );

  it('are written beside SQL rows in one flush, and appear only at commit', async () => {
    const { directory, db, store } = open({ dialect: dialectFor(scratch) });
    await db.engine.createAll([Author]);
    await using session = db.session();
    for (const end of ['rollback', 'commit']) {
      session.add(new Note({ id: 'a', author: new Author({ name: 'Ann' }) }));
      await session.flush();
      expect(filesIn(directory)).toEqual([]);
      await session[end]();
    }
    const [[authorId], ...others] = await scratch.sql('select id from author');
    expect([filesIn(directory), await store.read(Note), others]).toEqual([
      ['note/a.json'],
      [{ id: 'a', body: '', authorId }],
      [],
    ]);
  });
});

describeDatabases(
  'files behind file_fdw',
  (scratch) => {
    it('are queried, joined, changed and deleted as objects', async () => {
      const { directory, db, save } = open({ dialect: dialectFor(scratch) });
      await db.engine.createAll([Author]);
      await scratch.sql('create extension file_fdw');
      await scratch.sql('create server files foreign data wrapper file_fdw');
      await scratch.sql(`create foreign table note_file (doc jsonb) server files options (
      program 'find ${directory} -path "*/note/*.json" -type f -exec cat {} +', format 'csv', quote e'\\x01', delimiter e'\\x02')`);
      await scratch.sql(
        'create view note as select r.* from note_file, jsonb_to_record(doc) as r(id text, body text, author_id integer)',
      );
      const body = 'line\none, "two" \\ \u0001\u0002 🎷';
      await save(new Note({ id: '../a', body, author: new Author({ name: 'Ann' }) }), new Note({ id: 'b' }));
      await db.transaction(async (session) => {
        const note = await session.query(Note).join(Note.c.author).where(Author.c.name.eq('Ann')).select('id').one();
        note.authorId = null;
        session.delete(await session.get(Note, 'b'));
      });
      expect(await scratch.sql('select * from note')).toEqual([['../a', body, null]]);
    });
  },
  ['postgres'],
);

it('keeps its names and its format', async () => {
  class Pair extends entity(
    'Pair',
    { a: bigint().primaryKey(), b: timestamp().primaryKey(), data: json(), bytes: blob().hidden() },
    { schema: 'x.y' },
  ) {}
  const { directory, save } = open({ entities: [Note, Pair] });
  await save(
    ...['..', 'a/b', '', 'a', 'A', '%41', 'é', 'nul', 'x'.repeat(300)].map((id) => new Note({ id })),
    new Pair({ a: -1n, b: new Date(0), data: { k: [1] }, bytes: new Uint8Array([255]) }),
  );
  const pair = 'x%2Ey.%50air/-1,1970-01-01%5400%3A00%3A00%2E000%5A.json';
  const long = `${'x'.repeat(55)}~0d4e2ca9e9cbced7a7a5380eb29e1a3783b9b6d0db72de36a1051038e1c1fbc7`;
  expect(filesIn(directory)).toEqual(
    [
      ...['%', '%2541', '%2E%2E', '%41', '%6Eul', '%C3%A9', 'a%2Fb', 'a', long].map((name) => `note/${name}.json`),
      pair,
    ].sort(),
  );
  expect(readFileSync(join(directory, pair), 'utf8')).toBe(
    '{"a":"-1","b":"1970-01-01T00:00:00.000Z","data":{"k":[1]},"bytes":"/w=="}\n',
  );
});

it('gives every key a file of its own inside its folder, even where case is ignored', async () => {
  const piece = fc.constantFrom(
    '.',
    '..',
    '/',
    '\\',
    'a',
    'A',
    '%',
    '%2E',
    ',',
    '~',
    ' ',
    'é',
    'e\u0301',
    'x'.repeat(130),
  );
  const keys = [
    ...new Set(
      fc.sample(
        fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join('')),
        { seed: 7, numRuns: 300 },
      ),
    ),
  ];
  const outer = newFolder();
  const { store, save } = open({ directory: join(outer, 'a', 'b') });
  await save(...keys.map((id) => new Note({ id })));
  expect((await store.read(Note)).map(({ id }) => id).sort()).toEqual(keys.sort());
  expect(
    new Set(
      filesIn(outer)
        .filter((path) => /^a\/b\/note\/[^/]+$/.test(path))
        .map((path) => path.toLowerCase()),
    ).size,
  ).toBe(keys.length);
});

it("keeps each tenant's files in a folder of their own", async () => {
  const { directory, db, store } = open();
  for (const tenant of ['acme', '../up'])
    await db.transaction((session) => session.add(new Note({ id: 'a', body: tenant })), { tenant });
  expect(filesIn(directory)).toEqual(['%2E%2E%2Fup.note/a.json', 'acme.note/a.json']);
  expect([await store.read(Note, { schema: 'acme', name: 'note' }), await store.read(Note)]).toMatchObject([
    [{ body: 'acme' }],
    [],
  ]);
});

it.each(['note', 'note/a.json'])('does not follow a link at %s', async (path) => {
  const [outside, { directory, save, store }] = [newFolder(), open()];
  writeFileSync(join(outside, 'other.json'), '{}');
  if (path !== 'note') mkdirSync(join(directory, 'note'));
  symlinkSync(path === 'note' ? outside : join(outside, 'other.json'), join(directory, path));
  await expect(save(new Note({ id: 'a' }))).rejects.toMatchObject({ code: 'FILE_NOT_REGULAR' });
  await expect(store.read(Note)).rejects.toMatchObject({ code: 'FILE_NOT_REGULAR' });
  expect([filesIn(outside), readFileSync(join(outside, 'other.json'), 'utf8')]).toEqual([['other.json'], '{}']);
});

it('keeps fields that it does not map, and never overwrites a damaged or deleted file', async () => {
  const { directory, save } = open();
  const [note, path] = [new Note({ id: 'a' }), join(directory, 'note/a.json')];
  await save(note);
  writeFileSync(path, '{"id":"a","extra":1}');
  await save(Object.assign(note, { body: 'b' }));
  expect(readFileSync(path, 'utf8')).toBe('{"id":"a","extra":1,"body":"b"}\n');
  writeFileSync(path, '{"id":');
  await expect(save(Object.assign(note, { body: 'c' }))).rejects.toMatchObject({ code: 'FILE_CORRUPT' });
  rmSync(path);
  await expect(save(Object.assign(note, { body: 'd' }))).rejects.toThrow(StaleDataError);
});

it('lets only one of two writers have a key or change a file, and gives them different generated keys', async () => {
  const directory = newFolder();
  const writers = [0, 1].map(() => open({ directory, entities: [Note, Author] }));
  const sessions = writers.map(({ db }) => db.session());
  const race = async () => {
    await Promise.all(sessions.map((session) => session.flush()));
    return (await Promise.allSettled(sessions.map((session) => session.commit()))).map(({ reason }) => reason);
  };
  for (const session of sessions) session.add(new Author({ name: 'Ann' }));
  expect([await race(), (await writers[0].store.read(Author)).map(({ id }) => id)]).toEqual([
    [undefined, undefined],
    [1, 2],
  ]);
  const notes = sessions.map((session) => session.add(new Note({ id: 'a' })));
  const failures = await race();
  expect(failures.filter(Boolean)).toEqual([expect.any(UniqueViolationError)]);
  const winner = failures.indexOf(undefined);
  notes[winner].body = 'mine';
  await sessions[winner].flush();
  writeFileSync(join(directory, 'note/a.json'), '{"id":"a","body":"theirs"}');
  await expect(sessions[winner].commit()).rejects.toThrow(StaleDataError);
  expect(await writers[0].bodies()).toEqual(['theirs']);
});

it('reads a subclass apart from its base, and refuses what only SQL can do', async () => {
  class Task extends entity(
    'task',
    { id: integer().primaryKey(), kind: varchar(9).discriminator(), at: timestamp().default(now()) },
    { identity: 'task' },
  ) {}
  class Chore extends subentity(Task, { day: integer() }, { identity: 'chore' }) {}
  class Bug extends subentity(Task, {}, { identity: 'bug', table: 'bug' }) {}
  const { save, store } = open({ entities: [Task, Chore] });
  await expect(save(new Task({ id: 1 }))).rejects.toThrow('Task.at is left to the database');
  await save(new Task({ id: 1, at: new Date(0) }), new Chore({ id: 2, at: new Date(0), day: 3 }));
  expect([(await store.read(Task)).length, await store.read(Chore)]).toEqual([
    2,
    [{ id: 2, kind: 'chore', at: new Date(0), day: 3 }],
  ]);
  expect(() => open({ entities: [Bug] })).toThrow('spans several tables');
  expect(() => files({ entities: [Note] })).toThrow('takes a directory');
});

it('generates no key that another object of the flush was given', async () => {
  const { store, save } = open({ entities: [Author] });
  await save(new Author({ name: 'generated' }), new Author({ id: 1, name: 'given' }));
  expect(await store.read(Author)).toEqual([
    { id: 1, name: 'given' },
    { id: 2, name: 'generated' },
  ]);
});

it("reads a fallback class's files, and refuses a class whose files it cannot find", async () => {
  const id = () => integer().primaryKey();
  class Shape extends entity('shape', { id: id(), kind: text().discriminator() }, { identity: 'shape' }) {}
  class Other extends subentity(Shape, {}, { fallback: true }) {}
  class Vehicle extends entity('vehicle', { id: id() }, { abstract: true }) {}
  class Car extends subentity(Vehicle, {}, { table: 'car', concrete: true }) {}
  class Thing extends entity('thing', { id: id() }, { discriminator: { identify: () => 'server' } }) {}
  class Server extends subentity(Thing, {}, { identity: 'server' }) {}
  const { store, save } = open({ entities: [Shape, Vehicle, Thing] });
  await save(new Shape({ id: 1 }), new Other({ id: 2, kind: 'blob' }), new Car({ id: 3 }));
  expect([await store.read(Other), await store.read(Car)]).toEqual([[{ id: 2, kind: 'blob' }], [{ id: 3 }]]);
  await expect(store.read(Vehicle)).rejects.toThrow('folders of their own');
  await expect(store.read(Server)).rejects.toThrow('No column tells');
  await expect(store.read(Author)).rejects.toThrow('not kept as files');
});

it('fails before the database commits when the directory cannot be used', async () => {
  const directory = join(newFolder(), 'file');
  writeFileSync(directory, '');
  const { db, save } = open({ directory });
  await db.engine.createAll([Author]);
  await expect(save(new Note({ id: 'a', author: new Author({ name: 'Ann' }) }))).rejects.toMatchObject({
    code: 'FILE_STORE_FAILED',
  });
  expect(await db.session().query(Author).count()).toBe(0);
});

it('can be completed by recover after its commit has failed', async () => {
  const directory = newFolder();
  const obstacle = join(directory, 'note/b.json');
  // Prepares after the files have been staged, and puts a folder where one of them must go.
  const blocker = {
    name: 'blocker',
    begin: (context) => ({ ...sqlPersister.begin(context), prepare: () => mkdirSync(obstacle) }),
  };
  const plugin = { name: 'blocker', setup: (registry) => registry.add(persisters, () => blocker) };
  const { db, store, bodies } = open({ directory, plugins: [plugin] });
  await db.engine.createAll([Author]);
  const work = db.transaction(async (session) => {
    session.addAll(['a', 'b'].map((id) => new Note({ id, body: id })));
    await session.flush();
    session.add(new Author({ name: 'Ann' }));
  });
  await expect(work).rejects.toMatchObject({ code: 'PERSISTER_COMMIT_FAILED', persisters: ['files'] });
  rmSync(obstacle, { recursive: true });
  expect([await bodies(), await store.recover(), await bodies(), await store.recover()]).toEqual([
    ['a'],
    'completed',
    ['a', 'b'],
    'clean',
  ]);
});
