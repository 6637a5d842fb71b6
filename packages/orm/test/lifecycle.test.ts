import {
  entity,
  inspect,
  integer,
  listen,
  lower,
  makeTransient,
  StaleDataError,
  sql,
  UniqueViolationError,
  varchar,
} from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { Album, Artist, id, named, Studio, saveMusic, Tag } from './support/music.js';
import { names, suite } from './support/suite.js';

class Ticket extends entity('ticket', { id: id(), name: varchar(9) }, { clearKeyOnDelete: true }) {}
class Seat extends entity(
  'seat',
  { id: id(), hall: integer(), place: integer(), code: varchar(9).nullable().unique() },
  { unique: [{ name: 'one_per_place', columns: ['hall', 'place'] }] },
) {}

const statusOf = (object) => inspect(object).status;

suite("an object's life in a session", [Artist, Ticket, Seat], (t) => {
  let session;
  const get = (Class, name, spec) => named(session, Class, name, spec);
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
  });

  it('fires an event for each change of status', async () => {
    const studio = new Studio({ name: 'S' });
    const seen = [];
    const transitions = [
      'transientToPending',
      'pendingToTransient',
      'pendingToPersistent',
      'persistentToTransient',
      'persistentToDetached',
      'detachedToPersistent',
      'persistentToDeleted',
      'deletedToPersistent',
      'deletedToTransient',
      'deletedToDetached',
      'detachedToTransient',
    ];
    for (const name of transitions) listen(studio, name, () => seen.push(`${name} ${statusOf(studio)}`));
    const steps = [
      [() => session.add(studio), 'transientToPending pending'],
      [() => session.expunge(studio), 'pendingToTransient transient'],
      [() => session.add(studio) && session.flush(), 'pendingToPersistent persistent'],
      [() => session.rollback(), 'persistentToTransient transient'],
      [
        () =>
          session.add(studio) &&
          session
            .flush()
            .then(() => session.delete(studio))
            .then(() => session.flush()),
        'persistentToDeleted deleted',
      ],
      [() => session.rollback(), 'deletedToTransient transient'],
      [() => session.add(studio) && session.commit().then(() => session.clear()), 'persistentToDetached detached'],
      [() => session.add(studio), 'detachedToPersistent persistent'],
      [
        () =>
          session
            .commit()
            .then(() => session.delete(studio))
            .then(() => session.flush())
            .then(() => session.rollback()),
        'deletedToPersistent persistent',
      ],
      [() => session.delete(studio) ?? session.commit(), 'deletedToDetached detached'],
      [() => makeTransient(studio), 'detachedToTransient transient'],
    ];
    for (const [step, expected] of steps) {
      await step();
      expect(seen.at(-1)).toBe(expected);
    }
  });

  it('tells its identity, its session, and whether it was deleted', async () => {
    const studio = new Studio({ name: 'S' });
    const info = inspect(studio);
    expect([info.identity, info.session, info.wasDeleted]).toEqual([null, null, false]);
    session.add(studio);
    await session.flush();
    expect([info.identity, info.session]).toEqual([[studio.id], session]);
    session.delete(studio);
    await session.commit();
    expect([info.status, info.wasDeleted, studio.name]).toEqual(['detached', true, 'S']);
  });

  it('lists the new, dirty and deleted objects', async () => {
    const [ada, bo, cy, jazz] = [
      await get(Artist, 'Ada'),
      await get(Artist, 'Bo'),
      await get(Artist, 'Cy'),
      await get(Tag, 'jazz'),
    ];
    ada.name = 'Ida';
    jazz.name = 'jazz';
    bo.albums.add(new Album({ name: 'Bronze' }));
    session.delete(cy);
    expect([session.new, session.dirty, session.deleted].map(names)).toEqual([['Bronze'], ['Ida', 'Bo'], ['Cy']]);
    await session.flush();
    expect([session.new, session.dirty, session.deleted].map(names)).toEqual([[], [], []]);
  });

  it('gives one object for each row, and asks again only once it is stale', async () => {
    const ada = await get(Artist, 'Ada');
    const reads = async () =>
      (await t.statements(async () => expect(await session.get(Artist, ada.id)).toBe(ada))).length;
    expect(await reads()).toBe(0);
    await session.commit();
    await t.sql(`update artist set name = 'Ida' where name = 'Ada'`);
    expect([ada.name, await reads(), ada.name, await reads()]).toEqual(['Ada', 1, 'Ida', 0]);
    session.expire(ada);
    expect(await reads()).toBe(1);
    expect(await session.get(Artist, -1)).toBeNull();
    await expect(session.get(Artist, undefined)).rejects.toThrow(/Artist\.id/);
  });

  it('lets go of a stale object whose row has gone', async () => {
    const cy = await get(Artist, 'Cy');
    await session.commit();
    await t.sql(`delete from artist where name = 'Cy'`);
    expect([await session.get(Artist, cy.id), statusOf(cy)]).toEqual([null, 'detached']);
  });

  it('refreshes in place, moves between collections, and never overwrites an unflushed change', async () => {
    session = t.session({ autoflush: false });
    const [ada, bo] = [await get(Artist, 'Ada', { albums: true }), await get(Artist, 'Bo', { albums: true })];
    const [amber] = ada.albums;
    amber.name = 'Mine';
    await t.sql(`update album set name = 'Theirs', year = 1, "artistId" = ${bo.id} where id = ${amber.id}`);
    await session.query(Album).all();
    expect([amber.name, amber.year, amber.artist, names(ada.albums), names(bo.albums)]).toEqual([
      'Mine',
      1,
      bo,
      ['Azure'],
      ['Brass', 'Mine'],
    ]);
    expect(await t.writes(() => session.flush())).toEqual([expect.stringMatching(/set name = \S+ where/)]);
  });

  it('refreshes an object with its collections and its cascade, and can discard changes', async () => {
    const bo = await get(Artist, 'Bo', { albums: true });
    await t.sql(`update album set year = 1`);
    await t.sql(`insert into album (name, "artistId") values ('Bronze', ${bo.id})`);
    bo.name = 'Unwanted';
    expect(await t.writes(() => session.refresh(bo, { discard: true }))).toEqual([]);
    expect([bo.name, bo.albums.map(({ year }) => year)]).toEqual(['Bo', [1, 2000]]);
    bo.name = 'Wanted';
    await session.refresh(bo);
    expect(bo.name).toBe('Wanted');
  });

  it('reports a row that has gone when it is refreshed', async () => {
    const cy = await get(Artist, 'Cy');
    await t.sql(`delete from artist where name = 'Cy'`);
    await expect(session.refresh(cy)).rejects.toThrow(StaleDataError);
  });

  it('expunges along its cascade, and writes nothing for what it let go', async () => {
    const ada = await get(Artist, 'Ada', { albums: { tags: true } });
    ada.albums[0].name = 'Lost';
    session.expunge(ada);
    expect([ada, ada.albums[0], ada.albums[0].tags[0]].map(statusOf)).toEqual(['detached', 'detached', 'persistent']);
    expect(await t.writes(() => session.commit())).toEqual([]);
    expect(await get(Artist, 'Ada')).not.toBe(ada);
    expect(() => session.add(ada)).toThrow(/merge/);
  });

  it('saves what was changed while detached, when it is added again', async () => {
    const ada = await get(Artist, 'Ada', { albums: { tags: true } });
    expect(() => t.session().add(ada)).toThrow(/another session/);
    await session.close();
    ada.name = 'Ida';
    ada.albums[0].tags.remove(ada.albums[0].tags[0]);
    ada.albums.remove(ada.albums[1]);
    ada.albums.add(new Album({ name: 'Iris' }));
    await t.save(ada);
    const stored = await named(t.session(), Artist, 'Ida', { albums: { tags: true } });
    expect(stored.albums.map((album) => [album.name, names(album.tags)])).toEqual([
      ['Amber', ['live']],
      ['Iris', []],
    ]);
  });

  it('merges a detached graph onto its own objects, and leaves the source alone', async () => {
    const source = await get(Artist, 'Ada', { albums: { tags: true } });
    await session.close();
    source.albums[0].name = 'Ochre';
    source.albums.replace([source.albums[0], new Album({ name: 'Iris', tags: [new Tag({ name: 'new' })] })]);
    session = t.session();
    const held = await get(Artist, 'Ada');
    expect(await session.merge(source)).toBe(held);
    await session.commit();
    expect([source, ...source.albums].map(statusOf)).toEqual(['detached', 'detached', 'transient']);
    const stored = await named(t.session(), Artist, 'Ada', { albums: { tags: true }, story: true });
    expect([stored.story, stored.albums.map((album) => [album.name, names(album.tags)])]).toEqual([
      'Long',
      [
        ['Ochre', ['jazz', 'live']],
        ['Iris', ['new']],
      ],
    ]);
  });

  it('merges only what a new object was given: no default, and no collection that a backref began', async () => {
    const { id: key, artistId } = await named(t.session(), Album, 'Amber');
    const merged = await session.merge(
      new Album({ id: key, name: 'Ochre', artist: new Artist({ id: artistId, name: 'Ada' }) }),
    );
    await session.commit();
    expect([merged.name, merged.year, names(await merged.artist.albums)]).toEqual(['Ochre', 1990, ['Ochre', 'Azure']]);
    expect(statusOf(await session.merge(new Studio({ name: 'S' })))).toBe('pending');
  });

  it('saves a copy of an object that is made transient', async () => {
    const amber = await get(Album, 'Amber', { tracks: true, artist: { albums: true } });
    makeTransient(amber, { clearKey: true });
    expect([statusOf(amber), amber.id, amber.tracks.length]).toEqual(['transient', undefined, 0]);
    session.add(amber);
    await session.commit();
    expect(names(await amber.artist.albums)).toEqual(['Amber', 'Azure', 'Amber']);
  });

  it('clears a generated key once the delete commits, where the mapping asks for it', async () => {
    const ticket = session.add(new Ticket({ name: 'T' }));
    await session.commit();
    session.delete(ticket);
    await session.flush();
    expect(ticket.id).toBeTypeOf('number');
    await session.commit();
    expect([ticket.id, inspect(ticket).wasDeleted]).toEqual([undefined, true]);
    await t.save(ticket);
    expect(await t.sql('select id from ticket')).toEqual([[ticket.id]]);
  });

  it('asks the database whether an object exists', async () => {
    const cy = await get(Artist, 'Cy');
    const asked = [cy, new Artist({ id: cy.id, name: 'x' }), session.add(new Artist({ name: 'y' }))];
    expect(await Promise.all(asked.map((object) => session.exists(object)))).toEqual([true, true, false]);
    await t.sql(`delete from artist where name = 'Cy'`);
    expect(await session.exists(cy)).toBe(false);
  });

  it('lists the unique keys that an object would break', async () => {
    const stored = new Seat({ hall: 1, place: 1, code: 'a' });
    await t.save(stored, new Seat({ hall: 2, place: 2 }));
    const keys = async (seat) =>
      (await session.conflicts(seat)).map(({ name, attributes }) => name ?? attributes.join());
    expect(await keys(new Seat({ id: stored.id, hall: 1, place: 1, code: 'a' }))).toEqual([
      'id',
      'code',
      'one_per_place',
    ]);
    expect(await keys(new Seat({ hall: 1, place: 2 }))).toEqual([]);
    expect(await keys(stored)).toEqual([]);
  });

  it('gets or creates, by columns and references', async () => {
    const cy = await get(Artist, 'Cy');
    const created = await session.getOrCreate(Album, { name: 'Coal', artist: cy }, { year: 1 });
    expect(await session.getOrCreate(Album, { name: 'Coal', artist: cy }, () => expect.unreachable())).toBe(created);
    expect([created.year, statusOf(created)]).toEqual([1, 'persistent']);
    await session.getOrCreate(Seat, { hall: 1, place: 1 }, { code: 'a' });
    await expect(session.getOrCreate(Seat, { hall: 2, place: 2 }, { code: 'a' })).rejects.toThrow(UniqueViolationError);
  });

  it('gives racing getOrCreate calls one row', async () => {
    const race = async (racer) => {
      const { id: key } = await racer.getOrCreate(Tag, { name: 'raced' });
      await racer.commit();
      return key;
    };
    const keys = await Promise.all([1, 2, 3, 4].map(() => race(t.session())));
    expect(await t.sql(`select id from tag where name = 'raced'`)).toEqual([...new Set(keys)].map((key) => [key]));
  });

  it('refuses work once it is closed', async () => {
    await session.close();
    await expect(session.query(Artist).all()).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
    expect(() => session.add(new Studio({ name: 'S' }))).toThrow(/closed/);
  });
});

class Login extends entity(
  'login',
  { id: id(), name: varchar(20), active: integer() },
  {
    indexes: (c) => [{ name: 'one_active_name', on: [lower(c.name)], unique: true, where: c.active.eq(1) }],
  },
) {}

suite(
  'a partial unique index on an expression',
  [Login],
  (t) => {
    it('counts among the conflicts', async () => {
      await t.save(new Login({ name: 'Ada', active: 1 }));
      expect(await t.session().conflicts(new Login({ name: 'ADA', active: 1 }))).toEqual([
        { table: 'login', name: 'one_active_name', attributes: ['name'] },
      ]);
      expect(await t.session().conflicts(new Login({ name: 'ADA', active: 0 }))).toEqual([]);
    });

    it('has its value freed before it is taken', async () => {
      await t.save(new Login({ name: 'ADA', active: 0 }), new Login({ name: 'Ada', active: 1 }));
      await t.db.transaction(async (session) => {
        for (const login of await session.query(Login).all()) login.active = 1 - login.active;
      });
      expect(await t.db.execute(sql`select name from login where active = 1`)).toEqual([{ name: 'ADA' }]);
    });
  },
  { kinds: ['sqlite', 'postgres'] },
);
