import { Database, entity, integer, listen, Query, Session, select, text } from '@athanor/orm';
import { expect, it, onTestFinished } from 'vitest';
import { suite } from './support/suite.js';

class Note extends entity('note', { id: integer().primaryKey(), owner: text() }) {}

const tenants = (tenant, { name }) => ({ name: `${tenant}_${name}` });

suite(
  'withSession',
  [Note],
  (t) => {
    it('gives each of two requests its own current session, and holds no connection', async () => {
      const request = () =>
        t.db.withSession(async (session) => {
          await session.query(Note).all();
          expect(t.db.currentSession()).toBe(session);
          return session;
        });
      const sent = await t.statements(async () =>
        expect(new Set(await Promise.all([request(), request()])).size).toBe(2),
      );
      expect(sent).toHaveLength(2);
      await t.db.withSession(async (session) => {
        await session.query(Note).all();
        expect([t.db.engine.connections.inUse, t.db.engine.currentTransaction]).toEqual([0, undefined]);
      });
      expect(t.db.currentSession()).toBeUndefined();
    });

    it('keeps what the handler commits, undoes the rest, and closes the session', async () => {
      let left;
      const failing = t.db.withSession(async (session) => {
        left = session;
        session.add(new Note({ id: 1, owner: 'me' }));
        await session.commit();
        session.add(new Note({ id: 2, owner: 'me' }));
        await session.flush();
        throw new Error('the handler failed');
      });
      await expect(failing).rejects.toThrow('the handler failed');
      expect(await t.sql('select id from note')).toEqual([[1]]);
      await expect(left.get(Note, 1)).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
    });

    it("runs a transaction inside with a session of its own, under the request's tenant and criteria", async () => {
      await t.db.createAll({ tenant: 'north' });
      onTestFinished(() => t.db.dropAll({ tenant: 'north' }));
      const handler = async (request) => {
        request.addCriterion(Note, Note.c.owner.eq('me'));
        await t.db.transaction(async (session) => {
          expect([session === request, t.db.currentSession() === session]).toEqual([false, true]);
          session.addAll([new Note({ id: 1, owner: 'me' }), new Note({ id: 2, owner: 'other' })]);
          expect(await session.query(Note).count()).toBe(1);
        });
        expect(t.db.currentSession()).toBe(request);
        expect(await t.db.execute(select().from(Note))).toHaveLength(2);
      };
      await t.db.withSession(handler, { tenant: 'north' });
      expect(await t.sql('select id from note')).toEqual([]);
    });

    it('joins a transaction that it is begun in, and stands alone once that has ended', async () => {
      let later;
      const failing = t.db.transaction(async (outer) => {
        await t.db.withSession((session) => session.insert(Note, [{ id: 1, owner: 'me' }]));
        await expect(t.db.withSession(() => {}, { tenant: 'north' })).rejects.toMatchObject({
          code: 'NESTED_TRANSACTION_MODE',
        });
        later = failing.catch(() =>
          t.db.withSession(async (session) => [session === outer, await session.query(Note).count()]),
        );
        throw new Error('undone');
      });
      await expect(failing).rejects.toThrow('undone');
      expect(await later).toEqual([false, 0]);
    });

    const owners = new WeakMap();
    const ownNotes = (session) => (owners.has(session) ? Note.c.owner.eq(owners.get(session)) : undefined);
    const filter = ({ session, where }) => owners.has(session) && where(ownNotes(session));
    it.each([
      ['a criterion of the request', (request) => request.addCriterion(Note, ownNotes)],
      ['a criterion of the database', () => t.db.addCriterion(Note, ownNotes)],
      ['a listener of the request', (request) => listen(request, 'query', filter)],
      ['a listener of the database', () => listen(t.db, 'query', filter)],
    ])('keeps the tenant, and %s that knows its session, in all that is nested', async (_, guard) => {
      const north = { tenant: 'north' };
      await t.db.createAll(north);
      onTestFinished(() => t.db.dropAll(north));
      await t.db.transaction(
        (session) =>
          session.insert(Note, [
            { id: 1, owner: 'me' },
            { id: 2, owner: 'other' },
          ]),
        north,
      );
      const count = (session) => session.query(Note).count();
      await t.db.withSession(async (request) => {
        owners.set(request, 'me');
        onTestFinished(guard(request));
        expect(await t.db.transaction(count)).toBe(1);
        expect(await t.db.withSession(count)).toBe(1);
        expect(await t.db.withSession(() => t.db.transaction(count))).toBe(1);
      }, north);
    });

    it("passes on the request's readOnly and signal", async () => {
      const write = () => t.db.transaction((session) => session.add(new Note({ id: 1, owner: 'me' })));
      await expect(t.db.withSession(write, { readOnly: true })).rejects.toThrow(/read.?only/i);
      for (const work of [write, () => t.db.execute(select().from(Note))])
        await expect(t.db.withSession(work, { signal: AbortSignal.abort() })).rejects.toThrow(/abort|cancel/i);
      expect(await t.sql('select id from note')).toEqual([]);
    });

    it('tells work that outlives it that the session is closed', async () => {
      let later;
      const request = t.db.withSession(async () => {
        await null;
        later = request.then(() => t.db.currentSession().commit());
      });
      await request;
      await expect(later).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
    });

    it('refuses what is no function, and an unknown option', async () => {
      await expect(t.db.withSession({ tenant: 'north' })).rejects.toThrow('takes a function');
      await expect(t.db.withSession(() => {}, { retries: 1 })).rejects.toThrow(
        "db.withSession() has no option 'retries'",
      );
    });

    it('hands out instances of the exported classes, which a container can use as keys', () =>
      t.db.withSession((session) => {
        expect([t.db instanceof Database, session instanceof Session]).toEqual([true, true]);
        expect(session.query(Note)).toBeInstanceOf(Query);
      }));
  },
  { tenants },
);
