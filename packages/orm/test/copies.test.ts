import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeDatabases } from '@athanor/test-databases';
import mysql2 from 'mysql2';
import pg from 'pg';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';

/** Evaluates Athanor and some entities anew, as a second bundle or a hot reload does. */
async function evaluateCopy() {
  vi.resetModules();
  const orm = await import('@athanor/orm');
  const { entity, integer, manyToOne, oneToMany, text, timestamp } = orm;
  class Folder extends entity('folder', { id: integer().primaryKey(), notes: () => oneToMany(Note) }) {}
  class Note extends entity('note', {
    id: integer().primaryKey(),
    title: text().nullable(),
    deletedAt: timestamp().nullable(),
    folderId: integer()
      .nullable()
      .references(() => Folder.c.id),
    folder: () => manyToOne(Folder),
  }) {}
  const dialects = await Promise.all([
    import('@athanor/sqlite'),
    import('@athanor/postgres'),
    import('@athanor/mysql'),
  ]);
  const copy = Object.assign({ Folder, Note }, orm, await import('@athanor/plugin-soft-delete'), ...dialects);
  copy.open = (dialect = copy.sqlite(':memory:')) => orm.connect({ dialect, entities: [Note] });
  return copy;
}

let a;
let b;
beforeAll(async () => {
  a = await evaluateCopy();
  b = await evaluateCopy();
  expect(a.Database).not.toBe(b.Database);
});

describe('two copies of Athanor', () => {
  it('each work by themselves, and take turns on one SQLite file', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'athanor-copies-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    await using first = a.open(a.sqlite(join(folder, 'app.db'), { busyTimeout: 0 }));
    await using second = b.open(b.sqlite(join(folder, 'app.db'), { busyTimeout: 0 }));
    await first.createAll();
    const write = (db, { Note }, id) =>
      db.transaction(async (session) => {
        session.add(new Note({ id }));
        await session.flush();
        await new Promise((resolve) => setTimeout(resolve, 10));
      });
    await Promise.all([write(first, a, 1), write(second, b, 2)]);
    expect(await second.withSession((session) => session.query(b.Note).count())).toBe(2);
  });

  const id = () => a.integer().primaryKey();
  it.each([
    ['a class in entities', () => a.connect({ dialect: a.sqlite(':memory:'), entities: [b.Note] })],
    ['a dialect', () => a.open(b.sqlite(':memory:'))],
    ['a plugin', () => a.connect({ dialect: a.sqlite(':memory:'), plugins: [b.softDelete({ entities: [b.Note] })] })],
    ['a class in a query', (session) => session.query(b.Note)],
    ['an object', (session) => session.add(new b.Note({ id: 1 }))],
    ['a related object', () => new a.Note({ id: 1, folder: new b.Folder({ id: 1 }) })],
    ['a member', () => new a.Folder({ id: 1, notes: [new b.Note({ id: 1 })] })],
    ['a condition', (session) => session.query(a.Note).where(b.Note.c.id.eq(1))],
    ['an operand', () => a.Note.c.id.eq(b.Note.c.id)],
    ['a part of raw SQL', () => a.sql`select ${b.Note.c.id}`],
    ['a relationship to join', (session) => session.query(a.Note).join(b.Note.c.folder)],
    ['a statement', (session) => session.execute(b.select().from(b.Note))],
    ['the JSON null', () => new (class extends a.entity('x', { id: id(), y: a.json() }) {})({ id: 1, y: b.jsonNull })],
    ['a source', () => a.select().from(b.Note)],
    ['a column of a class', () => a.entity('x', { id: b.integer().primaryKey() })],
    ['a column of a table', () => a.table('x', { id: b.integer() })],
    ['a relationship', () => a.mapperOf(class extends a.entity('x', { id: id(), y: () => b.manyToOne(a.Note) }) {})],
    ['a target of events', (session) => b.listen(session, 'afterCommit', () => {})],
  ])('refuse %s of the other, and say why', async (_, mix) => {
    await using db = a.open();
    await expect(db.withSession(mix)).rejects.toMatchObject({
      code: 'DUPLICATE_PACKAGE',
      message: expect.stringContaining('another copy of Athanor'),
    });
  });
});

describeDatabases(
  'a pool that is kept across reloads',
  (scratch) => {
    it('serves many databases of several copies on one connection, with no warning', async () => {
      const pool =
        scratch.kind === 'postgres'
          ? new pg.Pool({ connectionString: scratch.url })
          : mysql2.createPool(scratch.url.replace(/^mariadb/, 'mysql')).promise();
      onTestFinished(() => pool.end());
      const warnings = vi.spyOn(process, 'emitWarning');
      onTestFinished(() => warnings.mockRestore());
      const connections = new Set();
      for (let reload = 0; reload < 50; reload++) {
        const copy = reload % 2 ? a : b;
        const db = copy.open(copy[scratch.kind](pool));
        if (reload === 0) await db.createAll();
        await db.transaction((session) => session.add(new copy.Note({ id: reload })));
        const own = copy.sql.raw(scratch.kind === 'postgres' ? 'pg_backend_pid()' : 'connection_id()');
        connections.add(String((await db.execute(copy.sql`select ${own} as id`))[0].id));
      }
      expect([connections.size, warnings.mock.calls]).toEqual([1, []]);
      expect(await scratch.sql('select id from note')).toHaveLength(50);
    });
  },
  ['postgres', 'mysql'],
);
