import { entity, integer, listen, manyToOne, sql, varchar } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { beforeEach, describe, expect, it } from 'vitest';
import { allPages, existing } from './support/existing.js';
import { Album, Artist, named, Studio, saveMusic, Track } from './support/music.js';
import { suite } from './support/suite.js';

suite('a to-one that names no loader', [Artist], (t) => {
  beforeEach(() => saveMusic(t));

  describe.each([
    ['tracked', (query) => query],
    ['plain', (query) => query.plain()],
  ])('in a %s read', (_, mode) => {
    const read = async (query, show) => {
      let results;
      const { length } = await t.statements(async () => {
        results = await mode(query).all();
      });
      return [results.map(show).join(), length];
    };
    const albums = (session = t.session()) => session.query(Album).orderBy(Album.c.name).with({ artist: true });
    const artistName = ({ artist }) => artist?.name;

    it('comes in the statement of its owners, from either side and through several', async () => {
      const tracks = t.session().query(Track).orderBy(Track.c.name).offset(3).limit(2);
      const query = tracks.with({ album: { studio: true, artist: { site: true } } });
      const show = ({ album }) => `${album.name} ${album.studio} ${album.artist.site?.name}`;
      expect(await read(query, show)).toEqual(['Azure null ada.test,Brass null undefined', 1]);
    });

    it('has a statement of its own when selectIn is asked for', async () => {
      expect(await read(albums().with({ artist: { $strategy: 'selectIn' } }), artistName)).toEqual(['Ada,Ada,Bo', 2]);
    });

    it('leaves alone a query whose raw SQL names a column that the target has too', async () => {
      expect(await read(albums().where(sql`name <> 'Azure'`), artistName)).toEqual(['Ada,Bo', 2]);
    });

    it('is null where a criterion hides it', async () => {
      const session = t.session();
      session.addCriterion(Artist, Artist.c.name.ne('Bo'));
      expect(await read(albums(session), artistName)).toEqual(['Ada,Ada,', 1]);
    });

    it.each([
      ['a criterion', (session, condition) => session.addCriterion(Artist, condition)],
      [
        'a listener',
        (session, condition) =>
          listen(session, 'query', ({ entityClass, where }) => entityClass === Artist && where(condition)),
      ],
    ])('keeps its table its name for the raw SQL of %s', async (_, hide) => {
      const session = t.session();
      hide(session, sql`artist.name <> 'Bo'`);
      expect(await read(albums(session), artistName)).toEqual(['Ada,Ada,', 2]);
    });
  });

  it.each([undefined, 'joined'])(
    'is loaded, with $strategy %s, also beneath what was loaded before',
    async ($strategy) => {
      const session = t.session();
      await t.db.transaction(async (other) => {
        for (const album of await other.query(Album).all()) album.studio = new Studio({ name: `of ${album.name}` });
      });
      const ada = await named(session, Artist, 'Ada', { albums: true });
      const bo = await named(session, Artist, 'Bo');
      await session.load([ada, bo], { albums: { studio: { $strategy } } });
      expect([...ada.albums, ...bo.albums].map(({ studio }) => studio.name)).toEqual([
        'of Amber',
        'of Azure',
        'of Brass',
      ]);
    },
  );

  it('leaves a target that the session holds as it is', async () => {
    const session = t.session();
    await named(session, Artist, 'Bo');
    await t.sql("update artist set name = 'Bob' where name = 'Bo'");
    expect((await named(session, Album, 'Brass', { artist: true })).artist.name).toBe('Bo');
  });

  it.each([undefined, 'joined'])(
    'follows, with $strategy %s, a key that a load listener has set',
    async ($strategy) => {
      const studio = new Studio({ name: 'set' });
      await t.save(studio);
      const session = t.session({ autoflush: false });
      listen(
        session,
        'load',
        ({ entity }) => entity instanceof Album && Object.assign(entity, { studioId: studio.id }),
      );
      expect((await named(session, Album, 'Brass', { studio: { $strategy } })).studio.name).toBe('set');
      await session.rollback();
    },
  );
});

describeDatabases('a to-one on tables that others made', (scratch) => {
  function mapping(key, references = {}) {
    class Shop extends entity('shop', { code: key().primaryKey() }) {}
    class Sale extends entity('sale', {
      id: integer().primaryKey(),
      code: key().references(() => Shop.c.code, references),
      shop: () => manyToOne(Shop),
    }) {}
    return Sale;
  }

  async function shopOf(Sale, [shopType, saleType], value) {
    const { session } = await existing(
      scratch.database,
      [Sale],
      [
        `create table shop (code ${shopType} primary key)`,
        `create table sale (id int primary key, code ${saleType})`,
        `insert into shop values (${value})`,
        `insert into sale values (1, ${value})`,
      ],
    );
    return (await session().query(Sale).with({ shop: true }).one()).shop.code;
  }

  it('is loaded although the database could not compare the collations of its keys', async () => {
    const collations = {
      sqlite: ['nocase', 'rtrim'],
      postgres: ['"C"', '"POSIX"'],
      mysql: ['utf8mb4_general_ci', 'utf8mb4_unicode_ci'],
    }[scratch.kind];
    const types = collations.map((name) => `varchar(9) collate ${name}`);
    expect(
      await shopOf(
        mapping(() => varchar(9)),
        types,
        "'a'",
      ),
    ).toBe('a');
  });

  it('is loaded although it has no constraint and its columns differ in type', async () => {
    expect(await shopOf(mapping(integer, { enforced: false }), ['int', 'varchar(9)'], '7')).toBe(7);
  });

  it.each([undefined, 'joined'])('loses no owner, with $strategy %s, to a key that repeats', async ($strategy) => {
    const Sale = mapping(integer);
    const { session } = await existing(
      scratch.database,
      [Sale],
      [
        'create table shop (code int)',
        'create table sale (id int primary key, code int)',
        'insert into shop values (1), (1), (1), (2)',
        'insert into sale values (1, 1), (2, 2), (3, 1), (4, 2)',
      ],
    );
    for (const mode of [(query) => query, (query) => query.plain()]) {
      const sales = () => mode(session().query(Sale).orderBy(Sale.c.id).with({ shop: { $strategy } }));
      const lists = [await sales().limit(3).all(), await sales().offset(3).all(), await allPages(sales)];
      expect(lists.map((list) => list.map(({ id, shop }) => `${id}:${shop.code}`).join())).toEqual([
        '1:1,2:2,3:1',
        '4:2',
        '1:1,2:2,3:1,4:2',
      ]);
    }
  });
});
