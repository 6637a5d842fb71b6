import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  entity,
  inspect,
  integer,
  listen,
  manyToMany,
  oneToMany,
  orderedList,
  serialize,
  table,
  timestamp,
} from '@athanor/orm';
import { beforeEach, describe, expect, it } from 'vitest';
import { keysOf } from './support/ledger.js';
import { suite } from './support/suite.js';

const cascades = { onDelete: 'cascade' } as const;
class Album extends entity('album', {
  id: integer().primaryKey(),
  at: timestamp().default(() => new Date(0)),
  notes: integer().default(0).deferred(),
  tracks: () => oneToMany(Track, { collection: orderedList('position'), passiveDeletes: true }),
}) {}
class Track extends entity('track', {
  id: integer().primaryKey(),
  position: integer().default(0),
  albumId: integer()
    .nullable()
    .references(() => Album.c.id, cascades),
}) {}
class Play extends entity('play', {
  id: integer().primaryKey(),
  trackId: integer().references(() => Track.c.id, cascades),
  albums: () => manyToMany(Album, { through: playAlbum }),
}) {}
const playAlbum = table('play_album', {
  playId: integer()
    .primaryKey()
    .references(() => Play.c.id, cascades),
  albumId: integer()
    .primaryKey()
    .references(() => Album.c.id, cascades),
});

const KEYS = Array.from({ length: 300 }, (_, id) => id);

/** Waits for at most `most` to be left. The compiler's thread may hold a few for a while, longer on a busy machine. */
function expectCollected(references, most) {
  const survivors = async () => {
    // A weak reference that has been read holds on until the next turn.
    await nextTurn();
    globalThis.gc();
    return references.filter((reference) => reference.deref()).length;
  };
  return expect.poll(survivors, { timeout: 10_000 }).toBeLessThanOrEqual(most);
}

suite('a session with many objects', [Album, Play], (t) => {
  beforeEach(() =>
    t.db.transaction(async (session) => {
      await session.insert(
        Album,
        KEYS.map((id) => ({ id })),
      );
      await session.insert(
        Track,
        KEYS.map((id) => ({ id, albumId: id })),
      );
      await session.insert(
        Play,
        KEYS.map((id) => ({ id, trackId: id })),
      );
    }),
  );

  it.each(['expunge', 'delete'])('lets go after %s of objects with dates, though a sibling stays', async (method) => {
    const session = t.session();
    const leave = async () =>
      (await session.query(Album).orderBy(Album.c.id).all()).slice(200).map((album) => {
        expect(album.at).toBeInstanceOf(Date);
        session[method](album);
        return new WeakRef(album);
      });
    const references = await leave();
    await session.commit();
    await expectCollected(references, 2);
  });

  it.each([
    ['awaits', (_, album) => album.tracks],
    ['loads', (session, album) => session.load(album, { tracks: true })],
  ])('lets go of what it has streamed past, when the loop %s a collection', async (_, read) => {
    const session = t.session();
    const references = [];
    for await (const album of session.query(Album).stream({ batchSize: 20 })) {
      await read(session, album);
      expect([album.at.getTime(), album.tracks.length]).toEqual([0, 1]);
      references.push(new WeakRef(album));
    }
    await expectCollected(references, 20);
  });

  it.each([
    ['loads a deferred column', (session, album) => session.load(album, { notes: true })],
    ['keeps one of each batch', (_, album, kept) => album.id % 20 === 0 && kept.push(album)],
    ['changes each, and rolls back', (_, album) => Object.assign(album, { notes: 1 })],
  ])('lets go of a stream whose loop %s', async (_, act) => {
    const session = t.session();
    const [references, kept] = [[], []];
    for await (const album of session.query(Album).stream({ batchSize: 20 })) {
      await act(session, album, kept);
      references.push(new WeakRef(album));
    }
    if (session.dirty.size > 0) await session.rollback();
    await expectCollected(references, 20 + kept.length);
  });

  it("reads again only the objects that the database's cascade has reached", async () => {
    const session = t.session();
    const plays = await session.query(Play).orderBy(Play.c.id).with({ albums: true }).all();
    for (const id of [5, 6]) {
      const album = await session.get(Album, id);
      plays[0].albums.add(album);
      await session.flush();
      let refreshed = 0;
      const stop = listen(session, 'refresh', () => refreshed++);
      session.delete(album);
      await session.flush();
      stop();
      expect([refreshed, plays[0].albums.length]).toEqual([0, 0]);
    }
    expect(keysOf(plays.filter((play) => inspect(play).status === 'deleted'))).toEqual([5, 6]);
  });

  it('undoes each failed savepoint of a loop, and then all of them', async () => {
    const session = t.session();
    const { tracks } = await session.get(Album, 0, { with: { tracks: true } });
    for (let id = 1; id <= 9; id++) {
      const attempt = session.savepoint(async () => {
        tracks.add(await session.get(Track, id));
        if (id % 3 === 0) tracks.shift();
        if (id % 2 === 0) throw new Error('Undone.');
      });
      await (id % 2 === 0 ? expect(attempt).rejects.toThrow('Undone.') : attempt);
    }
    expect(tracks.map(({ id, position }) => [id, position])).toEqual(
      [3, 5, 7, 9].map((id, position) => [id, position]),
    );
    await session.rollback();
    expect(keysOf(await (await session.get(Album, 0)).tracks)).toEqual([0]);
  });

  describe('after removals from a long ordered list', () => {
    async function shortened() {
      await t.db.transaction((session) => session.query(Track).allRows().update({ albumId: 0, position: Track.c.id }));
      const session = t.session();
      const { tracks } = await session.get(Album, 0, { with: { tracks: true } });
      const [last, other] = [tracks.at(-1), await session.get(Album, 1, { with: { tracks: true } })];
      const remove = () => other.tracks.add(...tracks.slice(10, 20));
      return { session, last, other, remove };
    }

    it.each([
      ['its attribute', (track) => track.position],
      ['serialize', (track) => serialize(track).position],
      ['its history', (track) => inspect(track).history('position').added[0]],
      ['session.dirty', (track, session) => session.dirty.has(track) && 289],
      ['a query', async (_, session) => (await session.query(Track).where(Track.c.position.eq(289)).one()).id - 10],
    ])('%s shows the new position at once', async (_, read) => {
      const { session, last, other, remove } = await shortened();
      remove();
      expect(await read(last, session)).toBe(289);
      expect(other.tracks.map(({ position }) => position)).toEqual(KEYS.slice(0, 10));
    });

    it('a rollback brings back the old positions', async () => {
      const { session, last, remove } = await shortened();
      remove();
      await session.rollback();
      expect([last.position, session.dirty.size]).toEqual([299, 0]);
    });
  });
});
