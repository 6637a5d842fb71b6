import { setTimeout as sleep } from 'node:timers/promises';
import { mysql } from '@athanor/mysql';
import { connect, insert, inspect, LockTimeoutError, listen, sql, UniqueViolationError, update } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { Album, Artist, named, Studio, saveMusic, Tag } from './support/music.js';
import { dialectFor, names, suite } from './support/suite.js';

const statusOf = (object) => inspect(object).status;
const fail = () => Promise.reject(new Error('Undo'));

suite('a transaction', [Artist], (t) => {
  let session;
  const get = (Class, name, spec) => named(session, Class, name, spec);
  const studios = async () => (await t.sql('select name from studio order by id')).flat();
  const addStudio = (to, name) => to.add(new Studio({ name }));
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
  });

  it('restores columns, relationships, collections, keys and status on rollback, with no reload', async () => {
    const [ada, bo] = [await get(Artist, 'Ada', { albums: { tags: true } }), await get(Artist, 'Bo', { albums: true })];
    await session.commit();
    const { albums } = ada;
    const [amber, azure] = albums;
    const fresh = new Album({ name: 'New' });
    Object.assign(amber, { name: 'Changed', artist: bo }).tags.clear();
    ada.albums = [fresh];
    await session.flush();
    expect(await t.statements(() => session.rollback())).toEqual([]);
    expect(ada.albums).toBe(albums);
    expect([names(albums), names(bo.albums), names(amber.tags), amber.artist, amber.artistId]).toEqual([
      ['Amber', 'Azure'],
      ['Brass'],
      ['jazz', 'live'],
      ada,
      ada.id,
    ]);
    expect([statusOf(azure), inspect(azure).wasDeleted, statusOf(fresh), fresh.id]).toEqual([
      'persistent',
      false,
      'transient',
      undefined,
    ]);
    expect(await t.writes(() => session.commit())).toEqual([]);
  });

  it('saves a rolled-back graph whole when it is added again', async () => {
    const [cy, jazz] = [await get(Artist, 'Cy', { albums: true }), await get(Tag, 'jazz', { albums: true })];
    const album = session.add(new Album({ name: 'Coal', artist: cy, tags: [jazz] }));
    await session.flush();
    await session.rollback();
    session.add(album);
    expect([names(cy.albums), names(jazz.albums)]).toEqual([['Coal'], ['Amber', 'Azure', 'Coal']]);
    await session.commit();
    expect(await named(t.session(), Album, 'Coal', { artist: true, tags: true })).toMatchObject({
      artistId: cy.id,
      tags: [{ name: 'jazz' }],
    });
  });

  it('unloads again a relationship that was first loaded since the last commit', async () => {
    const ada = await get(Artist, 'Ada');
    await session.commit();
    ada.albums.add(new Album({ name: 'New' }));
    const albums = await ada.albums;
    await session.rollback();
    expect(inspect(ada).isLoaded('albums')).toBe(false);
    expect(() => albums.add(new Album({ name: 'Lost' }))).toThrow(/expired or rolled back/);
    expect(names(await ada.albums)).toEqual(['Amber', 'Azure']);
  });

  it('distrusts objects that were first loaded after a write that is undone', async () => {
    await session.execute(update(Album).set({ year: 1 }).allRows());
    await session.execute(insert(Studio).values({ name: 'Undone' }));
    const [amber, azure, studio] = [await get(Album, 'Amber'), await get(Album, 'Azure'), await get(Studio, 'Undone')];
    await session.rollback();
    amber.year = 1;
    await azure.tracks;
    expect([azure.year, await session.get(Studio, studio.id), statusOf(studio)]).toEqual([1995, null, 'detached']);
    await session.commit();
    expect((await t.sql('select year from album order by id')).flat()).toEqual([1, 1995, 2001]);
  });

  it('refuses work after a failed flush until it is rolled back, so that no half is committed', async () => {
    const studio = addStudio(session, 'Half');
    await session.flush();
    session.add(new Tag({ name: 'jazz' }));
    await expect(session.flush()).rejects.toThrow(UniqueViolationError);
    for (const work of [() => session.commit(), () => session.query(Tag).all(), async () => addStudio(session, 'x')]) {
      await expect(work()).rejects.toMatchObject({
        code: 'ROLLBACK_REQUIRED',
        cause: expect.any(UniqueViolationError),
      });
    }
    await session.rollback();
    addStudio(session, 'Next');
    await session.commit();
    expect([statusOf(studio), await studios()]).toEqual(['transient', ['Next']]);
  });

  it('commits nothing when a callback swallows a failed flush', async () => {
    const work = t.db.transaction(async (inner) => {
      addStudio(inner, 'Half');
      await inner.flush();
      inner.add(new Tag({ name: 'jazz' }));
      await inner.flush().catch(() => {});
    });
    await expect(work).rejects.toMatchObject({ code: 'ROLLBACK_REQUIRED' });
    expect(await studios()).toEqual([]);
  });

  it('ends only the innermost savepoint when its flush fails, swallowed or not', async () => {
    addStudio(session, 'Outer');
    const clash = () => session.addAll([new Studio({ name: 'Inner' }), new Tag({ name: 'jazz' })]);
    await expect(session.savepoint(clash)).rejects.toThrow(UniqueViolationError);
    await expect(session.savepoint(() => clash() ?? session.flush().catch(() => {}))).rejects.toMatchObject({
      code: 'ROLLBACK_REQUIRED',
    });
    await session.commit();
    expect(await studios()).toEqual(['Outer']);
  });

  it('restores to the savepoint, and past a released one to the older value', async () => {
    const cy = await get(Artist, 'Cy');
    cy.name = 'one';
    await session.savepoint(async () => {
      cy.name = 'two';
      await session.savepoint(() => Object.assign(cy, { name: 'three' }) && fail()).catch(() => {});
      expect(cy.name).toBe('two');
    });
    await session.rollback();
    expect(cy.name).toBe('Cy');
  });

  it('commits on return, rolls back on a throw, and is joined by db.execute and by nested transactions', async () => {
    const work = (ending) =>
      t.db.transaction(async (outer) => {
        await t.db.execute(insert(Studio).values({ name: 'Executed' }));
        await t.db.transaction(
          (inner) => addStudio(inner, 'Nested') && expect([inner, t.db.currentSession()]).toEqual([outer, outer]),
        );
        await t.db
          .transaction(() => t.db.execute(insert(Studio).values({ name: 'Undone' })).then(fail))
          .catch(() => {});
        return ending();
      });
    await expect(work(fail)).rejects.toThrow('Undo');
    expect([await work(() => 7), await studios(), t.db.currentSession()]).toEqual([
      7,
      ['Executed', 'Nested'],
      undefined,
    ]);
  });

  it('runs sibling savepoints one after another, whole', async () => {
    await t.db.transaction(async () => {
      const sibling = (name, pause) =>
        t.db.transaction(async (inner) => {
          addStudio(inner, `${name}1`);
          await inner.flush();
          await sleep(pause);
          addStudio(inner, `${name}2`);
          if (name === 'b') await fail();
        });
      await Promise.allSettled([sibling('a', 10), sibling('b', 5), sibling('c', 0)]);
    });
    expect(await studios()).toEqual(['a1', 'a2', 'c1', 'c2']);
  });

  it('throws for work that outlives its callback, and for a commit inside one', async () => {
    const late = [];
    const later = (work) =>
      late.push(
        sleep(30)
          .then(work)
          .catch(({ code }) => code),
      );
    await t.db.transaction(async (inner) => {
      await inner.savepoint(() => later(() => addStudio(inner, 'x')));
      await late[0];
      later(() => inner.query(Studio).all());
      later(() => t.db.execute(sql`select 1`));
      later(() => t.db.transaction(() => {}));
      await expect(inner.commit()).rejects.toMatchObject({ code: 'INSIDE_TRANSACTION' });
    });
    expect(await Promise.all(late)).toEqual(Array(4).fill('TRANSACTION_CLOSED'));
  });

  it('refuses to write when it is read-only', async () => {
    await expect(t.db.transaction((inner) => addStudio(inner, 'x'), { readOnly: true })).rejects.toThrow(/read.?only/i);
    expect(
      await t.db.transaction((inner) => inner.query(Tag).count(), { readOnly: true, isolation: 'serializable' }),
    ).toBe(2);
  });

  it.skipIf(t.kind === 'sqlite')(
    'retries after a deadlock or a serialization failure, until the total is exact',
    async () => {
      let attempts = 0;
      let release;
      const bothHaveRead = new Promise((resolve) => {
        release = resolve;
      });
      const bump = async (inner) => {
        const amber = await named(inner, Album, 'Amber');
        if (++attempts >= 2) release();
        await bothHaveRead;
        amber.year += 1;
      };
      await Promise.all([1, 2].map(() => t.db.transaction(bump, { isolation: 'serializable', retries: 10 })));
      expect(await t.sql(`select year from album where name = 'Amber'`)).toEqual([[1992]]);
      expect(attempts).toBeGreaterThan(2);
    },
  );

  it('holds a connection only from its first write or lock, and a wait names the holder', async () => {
    const options = { acquireTimeout: 100, ...(t.kind !== 'sqlite' && { poolSize: 1 }) };
    const db = connect({ dialect: { sqlite, postgres, mysql }[t.kind](t.scratch.url, options), entities: [Artist] });
    onTestFinished(() => db.close());
    const holder = db.session({ name: 'nightly import' });
    await holder.query(Tag).all();
    await db.transaction(() => {});
    await holder.query(Tag).forUpdate().all();
    await expect(db.transaction(() => {})).rejects.toThrow(/nightly import/);
    await holder.commit();
    await db.transaction(() => {});
  });

  it.skipIf(t.kind === 'sqlite')('locks the rows of a query, joins or not', async () => {
    await session
      .query(Album)
      .leftJoin(Album.c.studio)
      .where(Album.c.name.eq('Amber'))
      .with({ artist: { $strategy: 'joined' } })
      .forUpdate()
      .one();
    const { id } = await get(Album, 'Amber');
    await expect(t.session().get(Album, id, { forUpdate: { nowait: true } })).rejects.toThrow(LockTimeoutError);
  });

  it('is rolled back by db.close when its session is idle', async () => {
    const db = connect({ dialect: dialectFor(t.scratch), entities: [Artist] });
    const idle = db.session();
    const studio = addStudio(idle, 'Idle');
    await idle.flush();
    await db.close({ timeout: 60_000 });
    expect([statusOf(studio), await studios()]).toEqual(['transient', []]);
  });

  it('leaves a change that is made during COMMIT to the next transaction', async () => {
    const cy = await get(Artist, 'Cy');
    cy.name = 'committed';
    onTestFinished(
      listen(t.db, 'statement', ({ sql: text }) => text === 'commit' && Object.assign(cy, { name: 'late' })),
    );
    await session.commit();
    expect(names(session.dirty)).toEqual(['late']);
    await session.rollback();
    expect(cy.name).toBe('committed');
  });
});
