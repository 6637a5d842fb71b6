import { entity, integer, listen, sql } from '@athanor/orm';
import { expect, it, onTestFinished, vi } from 'vitest';
import { suite } from './support/suite.js';

class Note extends entity('note', { id: integer().primaryKey() }) {}

suite("the events of a session's connection", [Note], (t) => {
  /** What is sent, by its first word, with a mark for each event. */
  function record(target) {
    const seen = [];
    const mark = (name) =>
      listen(target, name, async ({ connection }) => {
        await connection.execute(sql`select 1`);
        seen.splice(-1, 1, name);
      });
    const stops = [
      listen(t.db, 'statement', (event) => seen.push(event.sql.split(' ')[0].replace('start', 'begin'))),
      mark('connectionTaken'),
      mark('connectionReturn'),
    ];
    onTestFinished(() => stops.forEach((stop) => void stop()));
    return seen;
  }
  const loan = (...sent) => ['begin', 'connectionTaken', ...sent, 'connectionReturn'];

  it('surround each read outside a transaction, which then holds nothing', async () => {
    const session = t.session();
    const seen = record(session);
    await session.query(Note).count();
    await t.session().query(Note).count();
    expect(seen).toEqual([...loan('select', 'commit'), 'select']);
    expect(t.db.engine.connections.inUse).toBe(0);
  });

  it('surround a whole transaction, outside its first savepoint, and a rollback too', async () => {
    const seen = record(t.db);
    await t.db.transaction(() => {});
    expect(seen.splice(0)).toEqual(['begin', 'commit']);
    const session = t.session();
    await session.savepoint(() => session.add(new Note({ id: 1 })));
    await session.rollback();
    expect(seen).toEqual(loan('savepoint', 'insert', 'release', 'rollback'));
  });

  it('surround a stream', async () => {
    await t.save(new Note({ id: 1 }));
    const seen = record(t.db);
    for await (const _ of t.session().query(Note).stream())
      expect(seen.slice(0, 2)).toEqual(['begin', 'connectionTaken']);
    expect([seen.at(-1), t.db.engine.connections.inUse]).toEqual(['connectionReturn', 0]);
  });

  it('let nothing run after a listener has failed, also if the program swallows that', async () => {
    onTestFinished(listen(t.db, 'connectionTaken', () => Promise.reject(new Error('no user'))));
    await expect(t.session().query(Note).count()).rejects.toThrow('no user');
    const work = t.db.transaction(async (session) => {
      await session
        .query(Note)
        .count()
        .catch(() => {});
      session.add(new Note({ id: 1 }));
    });
    await expect(work).rejects.toMatchObject({ code: 'TRANSACTION_ABORTED' });
    expect(await t.sql('select id from note')).toEqual([]);
  });

  it.skipIf(t.kind === 'sqlite')(
    'close a connection that a listener has failed to clean, and keep the commit',
    async () => {
      const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
      onTestFinished(() => warn.mockRestore());
      // A pooler keeps the time zone for each of its clients, though they share its connections to the server.
      const [dirty, zone] =
        t.kind === 'postgres'
          ? [sql`set timezone = 'Asia/Tokyo'`, sql`select current_setting('timezone') as zone`]
          : [sql`set time_zone = '+09:00'`, sql`select @@time_zone as zone`];
      const stop = listen(t.db, 'connectionReturn', () => Promise.reject(new Error('still dirty')));
      const [left] = await t.db.transaction(async (session) => {
        session.add(new Note({ id: 1 }));
        await session.execute(dirty);
        return session.execute(zone);
      });
      stop();
      const later = await Promise.all(Array.from({ length: 20 }, () => t.db.execute(zone)));
      expect(left.zone).toMatch(/Tokyo|09/);
      expect(later.flat()).not.toContainEqual(left);
      expect([warn.mock.calls[0][0].message, await t.sql('select id from note')]).toEqual(['still dirty', [[1]]]);
    },
  );
});
