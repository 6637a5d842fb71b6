import { connect, entity, integer, listen, oneToMany, sql, text } from '@athanor/orm';
import { rowLevelSecurity } from '@athanor/plugin-rls';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases, startPgBouncer } from '@athanor/test-databases';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';

class Folder extends entity('folder', { id: integer().primaryKey(), notes: () => oneToMany(Note) }) {}
class Note extends entity('note', {
  id: integer().primaryKey(),
  folderId: integer()
    .default(1)
    .references(() => Folder.c.id),
  owner: text(),
}) {}

const owners = (notes) => Array.from(notes, ({ owner }) => owner);
const ADA = `a'd"a; --`;

describeDatabases(
  'row-level security',
  (scratch) => {
    const role = `athanor_rls_${process.pid}_${Date.now()}`;
    let pooler;
    beforeAll(async () => {
      await using db = connect({ dialect: postgres(scratch.url), entities: [Folder] });
      await db.createAll();
      await scratch.sql(`create role ${role}; grant all on note, folder to ${role}; insert into folder values (1);
        alter table note enable row level security; create policy own on note using (owner = current_setting('app.owner', true))`);
      pooler = await startPgBouncer({ port: Number(new URL(scratch.url).port) });
    });
    afterAll(async () => {
      await pooler?.remove();
      await scratch.sql(`drop owned by ${role}; drop role ${role}`);
    });
    beforeEach(() =>
      scratch.sql(`delete from note; insert into note values (1, 1, $$${ADA}$$), (2, 1, 'bo'), (3, 1, 'bo')`),
    );

    describe.each(['directly', 'with a replica', 'through PgBouncer'])('%s', (way) => {
      beforeEach(({ skip }) => skip(way === 'through PgBouncer' && !pooler, 'PgBouncer is not installed'));

      function open() {
        const url =
          way === 'through PgBouncer'
            ? Object.assign(new URL(pooler.url), { pathname: new URL(scratch.url).pathname }).href
            : scratch.url;
        const users = new WeakMap();
        const settings = (session) => (users.has(session) ? { role, 'app.owner': users.get(session) } : undefined);
        const replicas = way === 'with a replica' ? [postgres(url, { poolSize: 2 })] : [];
        const db = connect({
          dialect: postgres(url, { poolSize: 2 }),
          replicas,
          entities: [Folder],
          plugins: [rowLevelSecurity({ settings })],
        });
        onTestFinished(() => db.close());
        const as = (user, session = db.session()) => users.set(session, user) && session;
        return { db, as };
      }

      it('holds for queries, loads, raw SQL and streams outside a transaction', async () => {
        const { db, as } = open();
        const places = new Set();
        listen(db, 'statement', ({ replica, node }) => node?.kind === 'select' && places.add(replica));
        await using session = as('bo');
        expect(await session.get(Note, 1)).toBeNull();
        expect(owners(await (await session.get(Folder, 1)).notes)).toEqual(['bo', 'bo']);
        expect(owners(await session.execute(sql`select owner from note`))).toEqual(['bo', 'bo']);
        const streamed = [];
        for await (const note of session.query(Note).stream({ batchSize: 1 }))
          streamed.push(note.owner, await session.query(Note).count());
        expect(streamed).toEqual(['bo', 2, 'bo', 2]);
        expect([[...places], db.engine.connections.inUse]).toEqual([[way === 'with a replica' ? 0 : undefined], 0]);
      });

      it('holds for writes, after an undone savepoint, and in the next transaction', async () => {
        const { db, as } = open();
        await db.transaction(async (session) => {
          as(ADA, session);
          await expect(session.savepoint(() => session.add(new Note({ id: 4, owner: 'bo' })))).rejects.toThrow(
            /row-level security/,
          );
          expect(await session.query(Note).allRows().delete()).toBe(1);
        });
        await using session = as(ADA);
        for (const id of [5, 6]) {
          session.add(new Note({ id, owner: ADA }));
          await session.commit();
        }
        expect(owners(await session.query(Note).all())).toEqual([ADA, ADA]);
      });

      it("keeps sessions apart on a small pool, and leaves nothing for anyone else's statements", async () => {
        const { db, as } = open();
        const leftOver = sql`select coalesce(current_setting('app.owner', true), '') as owner, current_user = session_user as plain`;
        const visit = async (i) => {
          if (i % 3 === 0) return expect(await db.execute(leftOver)).toEqual([{ owner: '', plain: true }]);
          await using session = as(i % 3 === 1 ? ADA : 'bo');
          await session.execute(sql`select 1 / 0`).catch(() => {});
          expect(await session.query(Note).count()).toBe(i % 3);
        };
        await Promise.all(Array.from({ length: 45 }, (_, i) => visit(i)));
        expect(await db.session().query(Note).count()).toBe(3);
      });
    });

    it("leaves nothing for another's statement within rolledBack either", async () => {
      const plugins = [rowLevelSecurity({ settings: () => ({ role, 'app.owner': 'bo' }) })];
      await using db = connect({ dialect: postgres(scratch.url), entities: [Folder], plugins });
      await db.rolledBack(async () => {
        expect(await db.transaction((session) => session.query(Note).count())).toBe(2);
        expect(await db.session().query(Note).count()).toBe(2);
        expect(await db.execute(sql`select id from note`)).toHaveLength(3);
      });
    });

    it('sends nothing with a setting that is no scalar', async () => {
      const plugins = [rowLevelSecurity({ settings: () => ({ 'app.owner': { id: 1 } }) })];
      await using db = connect({ dialect: postgres(scratch.url), entities: [Folder], plugins });
      await expect(db.session().query(Note).count()).rejects.toThrow(/app.owner must be text/);
    });
  },
  ['postgres'],
);

it('refuses a database that has no such thing', () => {
  const plugins = [rowLevelSecurity({ settings: () => ({}) })];
  expect(() => connect({ dialect: sqlite(':memory:'), plugins })).toThrow(/does not support row-level security/);
});
