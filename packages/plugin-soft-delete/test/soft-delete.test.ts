import {
  connect,
  deleteFrom,
  entity,
  entityVariant,
  inspect,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  persisters,
  StaleDataError,
  sqlPersister,
  subentity,
  table,
  timestamp,
  varchar,
} from '@athanor/orm';
import { softDelete } from '@athanor/plugin-soft-delete';
import { sqlite } from '@athanor/sqlite';
import { beforeEach, expect, it } from 'vitest';
import { names, suite } from '../../orm/test/support/suite.js';

const common = () => ({ id: integer().primaryKey(), name: varchar(20), deletedAt: timestamp().nullable() });
class Artist extends entity('artist', {
  ...common(),
  version: integer().version(),
  albums: () => oneToMany(Album, { backref: 'artist', cascade: 'all', deleteOrphan: true }),
  fans: () => oneToMany(Fan, { backref: 'artist', cascade: 'all' }),
}) {}
class Album extends entity(
  'album',
  {
    ...common(),
    kind: varchar(9).discriminator(),
    artistId: integer().references(() => Artist.c.id),
    coverId: integer()
      .nullable()
      .references(() => Photo.c.id),
    artist: () => manyToOne(Artist, { backref: 'albums' }),
    cover: () => manyToOne(Photo, { cascade: 'all' }),
    photos: () => manyToMany(Photo, { through: booklet, cascade: 'all' }),
  },
  { identity: 'album' },
) {}
class Live extends subentity(Album, { venue: varchar(20) }, { identity: 'live', table: 'live' }) {}
class Photo extends entity('photo', common()) {}
const booklet = table('booklet', {
  albumId: integer()
    .primaryKey()
    .references(() => Album.c.id),
  photoId: integer()
    .primaryKey()
    .references(() => Photo.c.id),
});
class Fan extends entity('fan', {
  id: integer().primaryKey(),
  artistId: integer()
    .nullable()
    .references(() => Artist.c.id),
  artist: () => manyToOne(Artist, { backref: 'fans' }),
}) {}
const OldPhoto = entityVariant(Photo, 'OldPhoto', 'old_photo');

const trash = softDelete({ entities: [Artist, Album, Photo] });

suite(
  'soft delete',
  [Artist, Live, OldPhoto],
  (t) => {
    const marked = async () =>
      (
        await Promise.all(
          ['artist', 'album', 'photo'].map((name) =>
            t.sql(`select name from ${name} where "deletedAt" is not null order by id`),
          ),
        )
      ).flat(2);
    const remove = (Class, id) => t.db.transaction(async (session) => session.delete(await session.get(Class, id)));
    const restore = (Class, id) => t.db.transaction((session) => trash.restore(session, Class, id));
    const EVERYTHING = ['Nina', 'Blue', 'Paris', 'cover', 'inner'];

    beforeEach(() => {
      const blue = new Album({
        id: 1,
        name: 'Blue',
        cover: new Photo({ id: 1, name: 'cover' }),
        photos: [new Photo({ id: 2, name: 'inner' })],
      });
      return t.save(
        new Artist({
          id: 1,
          name: 'Nina',
          albums: [blue, new Live({ id: 2, name: 'Paris', venue: 'Olympia' })],
          fans: [new Fan({ id: 1 })],
        }),
      );
    });

    it('marks an object and what it cascades to, keeps every row and link, and hides the marked ones', async () => {
      const session = t.session();
      const [nina, fan] = [await session.get(Artist, 1), await session.get(Fan, 1)];
      session.delete(nina);
      expect((await t.writes(() => session.commit())).filter((text) => !text.startsWith('update'))).toEqual([]);
      expect([inspect(nina).wasDeleted, nina.deletedAt instanceof Date, await marked()]).toEqual([
        true,
        true,
        EVERYTHING,
      ]);
      expect([await session.get(Artist, 1), await session.query(Live).count(), await fan.artist, fan.artistId]).toEqual(
        [null, 0, null, 1],
      );
      expect([
        await session.query(Fan).where(Fan.c.artist.has()).count(),
        await session.query(Album).withoutCriteria('softDelete').count(),
      ]).toEqual([0, 2]);
      await session.commit();
      expect([await t.sql('select "artistId" from fan'), await t.sql('select * from booklet')]).toEqual([
        [[1]],
        [[1, 2]],
      ]);
    });

    it('restores an object with all that went with it', async () => {
      await remove(Artist, 1);
      const session = t.session();
      const fan = await session.get(Fan, 1);
      expect(await fan.artist).toBeNull();
      const nina = await trash.restore(session, Artist, 1);
      expect([names(await nina.albums), (await fan.artist) === nina]).toEqual([['Blue', 'Paris'], true]);
      await session.commit();
      expect(await marked()).toEqual([]);
    });

    it('leaves deleted what was deleted earlier on its own', async () => {
      await remove(Album, 1);
      const session = t.session();
      session.delete(await session.get(Artist, 1));
      await session.commit();
      await restore(Artist, 1);
      expect(await marked()).toEqual(['Blue', 'cover', 'inner']);
      await restore(Album, 1);
      expect(await marked()).toEqual([]);
    });

    it('does not plan to delete a row a second time', async () => {
      await remove(Album, 1);
      const session = t.session();
      expect((await session.planDelete(await session.get(Artist, 1))).deletes.map(({ label }) => label)).toEqual([
        'Artist 1',
        'Live 2',
      ]);
    });

    it('marks an orphan, which a restore puts back in its collection', async () => {
      const session = t.session();
      const nina = await session.get(Artist, 1);
      (await nina.albums).pop();
      await session.commit();
      expect(await marked()).toEqual(['Paris']);
      expect((await trash.restore(session, Album, 2)).venue).toBe('Olympia');
      expect(names(await nina.albums)).toEqual(['Blue', 'Paris']);
    });

    it('is undone by a rollback, a restore in the same transaction too', async () => {
      const session = t.session();
      const nina = await session.get(Artist, 1);
      session.delete(nina);
      await trash.restore(session, Artist, 1);
      await session.rollback();
      expect([inspect(nina).status, nina.deletedAt, nina.version, await marked()]).toEqual(['persistent', null, 1, []]);
      expect(await session.get(Artist, 1)).toBe(nina);
    });

    it('checks and advances the version', async () => {
      const [writer, deleter] = [t.session(), t.session()];
      const [edited, deleted] = [await writer.get(Artist, 1), await deleter.get(Artist, 1)];
      await remove(Artist, 1);
      edited.name = 'Ella';
      deleter.delete(deleted);
      for (const session of [writer, deleter]) await expect(session.commit()).rejects.toThrow(StaleDataError);
    });

    it('does not overwrite a kept row with a new object that takes its key and its children', async () => {
      const session = t.session();
      const nina = await session.get(Artist, 1);
      const albums = [...(await nina.albums)];
      session.delete(nina);
      session.add(new Artist({ id: 1, name: 'Ella', albums }));
      await expect(session.commit()).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
      expect(await t.sql('select name from artist')).toEqual([['Nina']]);
    });

    it('covers variants, refuses a bulk delete, and lets a statement purge', async () => {
      await t.save(new OldPhoto({ id: 1, name: 'old' }));
      await remove(OldPhoto, 1);
      const session = t.session();
      expect(await session.query(OldPhoto).count()).toBe(0);
      await expect(session.query(Photo).allRows().delete()).rejects.toMatchObject({ code: 'BULK_BYPASSES_PERSISTER' });
      expect(
        (await session.execute(deleteFrom(OldPhoto).allRows(), { withoutCriteria: ['softDelete'] })).rowCount,
      ).toBe(1);
    });

    it('saves what was assigned before the delete, and a rollback takes that back', async () => {
      const session = t.session();
      const paris = await session.get(Live, 2);
      const edit = () => session.delete(Object.assign(paris, { name: 'withdrawn', venue: 'none', coverId: 2 }));
      edit();
      await session.flush();
      await session.rollback();
      expect(paris).toMatchObject({ name: 'Paris', venue: 'Olympia', coverId: null, deletedAt: null });
      edit();
      await session.commit();
      expect(await restore(Album, 2)).toMatchObject({ name: 'withdrawn', venue: 'none', coverId: 2, artistId: 1 });
    });

    it('restores a member that was moved to its parent just before the delete', async () => {
      await t.save(new Artist({ id: 2, name: 'Otis' }));
      await t.db.transaction(async (session) => {
        const [otis, paris] = [await session.get(Artist, 2), await session.get(Album, 2)];
        otis.albums.add(paris);
        session.delete(otis);
      });
      await restore(Artist, 2);
      expect(names(await (await t.session().get(Artist, 2)).albums)).toEqual(['Paris']);
    });

    it('restores nothing for a live or missing row, and refuses another class', async () => {
      expect([(await restore(Artist, 1)).version, await restore(Artist, 9)]).toEqual([1, null]);
      await expect(restore(Fan, 1)).rejects.toThrow('Fan cannot be restored');
    });
  },
  { plugins: [trash] },
);

it('refuses a class without a fitting column when it connects', () => {
  for (const options of [{ entities: [Fan] }, { entities: [Photo], attribute: 'name' }]) {
    expect(() => connect({ dialect: sqlite(':memory:'), plugins: [softDelete(options)] })).toThrow(
      'timestamp().nullable()',
    );
  }
  expect(() => softDelete([Photo])).toThrow('entities');
});

it('refuses a class that another persister claims, in either order', () => {
  const archive = { ...sqlPersister, name: 'archive' };
  const rival = { name: 'archive', setup: (registry) => registry.add(persisters, () => archive) };
  for (const plugins of [
    [rival, trash],
    [trash, rival],
  ]) {
    expect(() => connect({ dialect: sqlite(':memory:'), plugins })).toThrow('the persister "archive"');
  }
});
