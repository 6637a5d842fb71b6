import { Database, entity, integer, Query, Session, select, text } from '@athanor/orm';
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

    it('stands outside a transaction that it is begun in', () =>
      t.db.transaction(async (outer) => {
        await t.db.withSession((session) => {
          expect([t.db.currentSession() === session, t.db.engine.currentTransaction]).toEqual([true, undefined]);
        });
        expect(t.db.currentSession()).toBe(outer);
      }));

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
