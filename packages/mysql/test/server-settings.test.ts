import { mysql } from '@athanor/mysql';
import { connect, entity, integer, oneToMany, select, sql, text, varchar } from '@athanor/orm';
import { isAvailable, plainSql, startMariadb, startMysql } from '@athanor/test-databases';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';

class Folder extends entity('folder', {
  name: varchar(100).primaryKey(),
  notes: () => oneToMany(Note, { cascade: 'all' }),
}) {}

class Note extends entity('note', {
  id: integer().primaryKey().generated(),
  folderName: varchar(100).references(() => Folder.c.name),
  body: text(),
}) {}

describe.each([
  ['mariadb', startMariadb],
  ['mysql', startMysql],
])('a server of its own (%s)', (database, start) => {
  let server;
  beforeAll(async () => {
    server = isAvailable(database) ? await start() : undefined;
  }, 180_000);
  afterAll(() => server?.remove());
  beforeEach(({ skip }) => skip(!server, 'it is not installed'));

  async function openWith(settings) {
    const all = (value) => Object.keys(settings).map((name) => `global ${name} = ${value(name)}`);
    await plainSql(server.url, `set ${all((name) => settings[name])}`);
    const db = connect({ dialect: mysql(server.url), entities: [Folder, Note] });
    onTestFinished(() => db.close().then(() => plainSql(server.url, `set ${all(() => 'default')}`)));
    await db.dropAll();
    await db.createAll();
    return db;
  }

  /** Saves, loads, changes, streams and deletes a graph. */
  async function exercise(db, count) {
    const body = `'"\\?é😀`.repeat(20);
    const names = Array.from({ length: count }, (_, i) => String(i).padStart(100, '0'));
    await db.transaction((session) =>
      session.addAll(names.map((name) => new Folder({ name, notes: [new Note({ body })] }))),
    );
    await db.transaction(async (session) => {
      for (const { name, notes } of await session.query(Folder).with({ notes: true }).all()) notes[0].body += name;
    });
    const bodies = [];
    for await (const row of db.engine.stream(
      select().from(Note).where(Note.c.body.ne(body)).orderBy(Note.c.folderName),
    ))
      bodies.push(row.body);
    expect(bodies).toEqual(names.map((name) => body + name));
    await db.transaction(async (session) => {
      for (const folder of await session.query(Folder).all()) session.delete(folder);
    });
    expect(await db.execute(select().from(Note))).toEqual([]);
  }

  it.each([0, 3])('serves with max_prepared_stmt_count = %i', async (most) => {
    await exercise(await openWith({ max_prepared_stmt_count: most }), 30);
  });

  it('cuts batches and lists of keys to a small max_allowed_packet, and refuses what cannot be cut', async () => {
    const db = await openWith({ max_allowed_packet: 32_768 });
    await exercise(db, 1000);
    await expect(db.execute(sql`select ${'x'.repeat(40_000)}`)).rejects.toMatchObject({ code: 'STATEMENT_TOO_LARGE' });
  });

  it.each([
    { completion_type: "'CHAIN'" },
    { autocommit: 0 },
    { sql_select_limit: 1 },
    { sql_mode: "'ANSI,NO_BACKSLASH_ESCAPES,PAD_CHAR_TO_FULL_LENGTH'" },
  ])('gives the same results with %o', async (settings) => {
    const db = await openWith(settings);
    await exercise(db, 5);
    await db.execute(sql`insert into folder values ('alone')`);
    expect(await plainSql(server.url, 'select name from folder')).toEqual([['alone']]);
  });

  it('lets an account with a password log in for the first time by a plain URL', async () => {
    await plainSql(server.url, "create user newcomer@'127.0.0.1' identified by 'example'");
    await plainSql(server.url, "grant select on athanor.* to newcomer@'127.0.0.1'");
    await using db = connect({ dialect: mysql(server.url.replace('root@', 'newcomer:example@')) });
    expect(await db.execute(sql`select current_user() as who`)).toEqual([{ who: 'newcomer@127.0.0.1' }]);
  });
});
