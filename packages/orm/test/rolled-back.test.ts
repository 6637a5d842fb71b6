import { connect, insert, select, sql } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { entities, refusal, Tag } from './support/blog.js';
import { dialectFor, names, suite } from './support/suite.js';

suite('rolledBack', entities, (t) => {
  const tag = (id) => new Tag({ id, name: `t${id}` });
  const stored = async () => names(await t.db.execute(select().from(Tag).orderBy(Tag.c.id)));

  it('lets all kinds of work commit, shows it inside, and leaves nothing', async () => {
    await t.save(tag(1));
    const seen = await t.db.rolledBack(async () => {
      await t.db.transaction((session) => session.add(tag(2)), { isolation: 'serializable' });
      await t.db.withSession(async (session) => {
        session.add(tag(3));
        await session.commit();
        session.add(tag(4));
        await session.flush();
        await session.rollback();
      });
      await t.db.execute(insert(Tag).values({ id: 5, name: 't5' }));
      await t.db.engine.withoutTransaction(() => t.save(tag(6)));
      const streamed = [];
      for await (const { name } of t.session().query(Tag).orderBy(Tag.c.id).stream({ batchSize: 2 }))
        streamed.push(name);
      return [streamed, await stored()];
    });
    expect(seen).toEqual(Array(2).fill(['t1', 't2', 't3', 't5', 't6']));
    expect([await stored(), t.db.engine.connections]).toEqual([['t1'], { inUse: 0, waiting: 0 }]);
  });

  it('keeps one failure from the work beside it', () =>
    t.db.rolledBack(async () => {
      const work = [
        t.save(tag(1)),
        stored(),
        t.save(tag(2), tag(1)),
        stored(),
        t.db.execute(sql`select * from absent`),
        t.save(tag(3)),
      ];
      expect((await Promise.allSettled(work)).map(({ status }) => status[0]).join('')).toBe('ffrfrf');
      expect(await stored()).toEqual(['t1', 't3']);
    }));

  it('nests, has savepoints, and rolls back when its callback throws', async () => {
    const failing = t.db.rolledBack(async () => {
      await t.save(tag(1));
      await t.db.rolledBack(() => t.save(tag(2)));
      await t.db.transaction(async (session) => {
        await expect(session.savepoint(() => session.add(tag(1)))).rejects.toEqual(refusal('UNIQUE_VIOLATION'));
        session.add(tag(3));
      });
      throw new Error(String(await stored()));
    });
    await expect(failing).rejects.toThrow('t1,t3');
    expect(await stored()).toEqual([]);
  });

  it('lets nothing escape: not late work, an open session, or a statement that would commit', async () => {
    let go;
    const { late, session } = await t.db.rolledBack(async () => {
      if (t.kind === 'mysql')
        await expect(t.db.execute(sql`create table escaped (id int)`)).rejects.toEqual(refusal('IMPLICIT_COMMIT'));
      const session = t.session();
      session.add(tag(1));
      await session.flush();
      return { session, late: new Promise((resolve) => (go = resolve)).then(() => t.save(tag(2))) };
    });
    go();
    await expect(late).rejects.toEqual(refusal('TRANSACTION_CLOSED'));
    await expect(session.commit()).rejects.toEqual(refusal('TRANSACTION_CLOSED'));
    await expect(t.db.transaction(() => t.db.rolledBack(() => {}))).rejects.toEqual(refusal('INSIDE_TRANSACTION'));
    expect(await stored()).toEqual([]);
  });
});

describeDatabases(
  'rolledBack with a replica',
  (scratch) => {
    it('reads from its own transaction, which the replica cannot see', async () => {
      await using db = connect({ dialect: dialectFor(scratch), replicas: [dialectFor(scratch)], entities });
      await db.createAll();
      const count = () => db.withSession((session) => session.query(Tag).count());
      await db.rolledBack(async () => {
        await db.transaction((session) => session.add(new Tag({ name: 'red' })));
        expect(await count()).toBe(1);
      });
      expect(await count()).toBe(0);
    });
  },
  ['postgres', 'mysql'],
);
