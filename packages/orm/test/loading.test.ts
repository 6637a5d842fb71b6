import {
  bigint,
  decimal,
  entity,
  inspect,
  integer,
  manyToMany,
  manyToOne,
  NotLoadedError,
  oneToMany,
  sql,
  table,
  varchar,
} from '@athanor/orm';
import { beforeEach, describe, expect, it } from 'vitest';
import { Album, Artist, id, named, saveMusic, Tag, Track } from './support/music.js';
import { names, suite } from './support/suite.js';

const outline = (artists) =>
  artists.map(
    (artist) =>
      `${artist.name}: ${artist.albums.map((album) => `${album.name}(${album.tracks.length} ${names(album.tags)})`)}`,
  );
const EVERYTHING = ['Ada: Amber(2 jazz,live),Azure(2 jazz)', 'Bo: Brass(2 live)', 'Cy: '];

suite('loading', [Artist], (t) => {
  let session;
  let artists;
  const counted = async (work) => {
    let result;
    const { length } = await t.statements(async () => {
      result = await work();
    });
    return [result, length];
  };
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
    artists = session.query(Artist).orderBy(Artist.c.name);
  });

  it('loads an awaited relationship for its siblings too, of every kind', async () => {
    const walk = async () => {
      const seen = [];
      for (const track of await session.query(Track).orderBy(Track.c.name).all()) {
        const album = await track.album;
        seen.push(`${(await album.tags).length}${(await (await album.artist).site)?.name ?? ''}`);
      }
      return seen.join();
    };
    expect(await counted(walk)).toEqual(['2ada.test,2ada.test,1ada.test,1ada.test,1,1', 5]);
  });

  it('loads siblings a thousand at a time, and awaits made together once', async () => {
    await session.insert(
      Artist,
      Array.from({ length: 2200 }, (_, n) => ({ name: `n${n}` })),
    );
    const all = await artists.all();
    expect(await t.statements(() => Promise.all(all.map((artist) => artist.albums)))).toHaveLength(3);
  });

  it('asks for keys in chunks', async () => {
    await session.insert(
      Artist,
      Array.from({ length: 10_500 }, (_, n) => ({ name: `n${n}` })),
    );
    expect(
      await counted(async () => (await artists.with({ albums: true }).all()).flatMap((artist) => artist.albums).length),
    ).toEqual([3, 3]);
  });

  describe.each([
    ['selectIn', 4],
    ['joined', 1],
  ])('by %s', ($strategy, statements) => {
    const spec = { albums: { $strategy, tracks: { $strategy }, tags: { $strategy } } };

    it(`loads a nested graph in ${statements} statement(s)`, async () => {
      expect(await counted(async () => outline(await artists.with(spec).all()))).toEqual([EVERYTHING, statements]);
    });

    it('counts objects and not rows under limit and offset', async () => {
      expect(outline(await artists.with(spec).limit(2).all())).toEqual(EVERYTHING.slice(0, 2));
      expect(outline([await artists.with(spec).offset(1).first()])).toEqual([EVERYTHING[1]]);
    });

    it('gives ten parents with whole collections under a limit and a filter on that collection, and count agrees', async () => {
      await t.save(
        ...Array.from(
          { length: 12 },
          (_, n) => new Artist({ name: `n${n}`, albums: [1, 2, 3].map((year) => new Album({ name: 'x', year })) }),
        ),
      );
      const query = artists.join(Artist.c.albums).where(Album.c.year.lte(2)).with({ albums: { $strategy } });
      expect((await query.limit(10).all()).map(({ albums }) => albums.length)).toEqual(Array(10).fill(3));
      expect([await query.count(), await query.limit(10).count(), (await query.all()).length]).toEqual([12, 10, 12]);
    });

    it('loads to-ones, absent ones too', async () => {
      const albums = await session
        .query(Album)
        .orderBy(Album.c.name)
        .with({ studio: { $strategy }, artist: { $strategy, site: { $strategy } } })
        .all();
      expect(albums.map(({ studio, artist }) => [studio, artist.name, artist.site?.name])).toEqual([
        [null, 'Ada', 'ada.test'],
        [null, 'Ada', 'ada.test'],
        [null, 'Bo', undefined],
      ]);
    });

    it('filters, sorts and limits for each parent', async () => {
      const albumsOf = async (options) =>
        (
          await t
            .session()
            .query(Artist)
            .orderBy(Artist.c.name)
            .with({ albums: { $strategy, ...options } })
            .all()
        ).map(({ albums }) => names(albums).join());
      expect(await albumsOf({ $where: Album.c.year.lt(1995) })).toEqual(['Amber', '', '']);
      expect(await albumsOf({ $orderBy: Album.c.year.desc() })).toEqual(['Azure,Amber', 'Brass', '']);
      expect(await albumsOf({ $orderBy: Album.c.year.desc(), $limit: 1 })).toEqual(['Azure', 'Brass', '']);
      const [amber] = await session
        .query(Album)
        .orderBy(Album.c.name)
        .with({ tags: { $strategy, $where: Tag.c.name.eq('live') } })
        .all();
      expect(names(amber.tags)).toEqual(['live']);
    });

    it('loads again into the same container', async () => {
      const { albums, id: key } = await artists.with(spec).first();
      await session.execute(sql`insert into album (name, ${sql.identifier('artistId')}) values ('Ash', ${key})`);
      await artists.with(spec).all();
      expect(names(albums)).toEqual(['Amber', 'Azure', 'Ash']);
    });
  });

  it.each([
    ['a part', { $limit: 1 }, ['Azure', 'Brass', 'New']],
    ['nothing', { $strategy: 'none' }, ['Amber', 'Azure', 'Brass', 'New']],
  ])('never takes %s for the whole collection', async (_, options, left) => {
    const ada = await named(session, Artist, 'Ada', { albums: options });
    ada.albums.replace([new Album({ name: 'New' })]);
    await session.flush();
    expect(names(await session.query(Album).orderBy(Album.c.name).all())).toEqual(left);
    session.delete(ada);
    await session.commit();
    expect(await t.sql('select name from album')).toEqual([['Brass']]);
  });

  it('raises instead of loading where the query says so', async () => {
    const ada = await named(session, Artist, 'Ada', { albums: { $strategy: 'raise' } });
    await expect(async () => await ada.albums).rejects.toThrow(NotLoadedError);
    expect((await session.load(ada, { albums: true })).albums).toHaveLength(2);
  });

  it('loads a spec for objects that are held, and skips what is loaded', async () => {
    const all = await artists.all();
    const spec = { story: true, albums: { tracks: true, tags: true } };
    expect(await counted(async () => outline(await session.load(all, spec)))).toEqual([EVERYTHING, 4]);
    expect([all[0].story, await t.statements(() => session.load(all, spec))]).toEqual(['Long', []]);
  });

  it('refuses a spec that the mapping does not have, or that is too deep', () => {
    expect(() => artists.with({ album: true })).toThrow(/no mapped attribute "album"/);
    expect(() => artists.with({ albums: { $where: undefined } })).toThrow(/\$where/);
    expect(() => artists.with({ site: { $limit: 1 } })).toThrow(/one object/);
    const endless = { albums: {} };
    endless.albums.artist = endless;
    expect(() => artists.with(endless)).toThrow(/64 levels/);
  });
});

class Topic extends entity('topic', {
  id: id(),
  name: varchar(9),
  remarks: () => oneToMany(Remark, { backref: 'topic', lazy: 'raise' }),
  pros: () => oneToMany(Remark, { where: Remark.c.type.eq('pro'), orderBy: Remark.c.name.desc(), deleteOrphan: true }),
  cons: () => oneToMany(Remark, { where: Remark.c.type.eq('con') }),
  owners: () => manyToMany(Person, { through: role, where: role.c.kind.eq('owner') }),
  guests: () => manyToMany(Person, { through: role, where: role.c.kind.eq('guest'), lazy: 'none' }),
}) {}
class Remark extends entity('remark', {
  id: id(),
  name: varchar(9),
  type: varchar(9),
  topicId: integer()
    .nullable()
    .references(() => Topic.c.id),
  topic: () => manyToOne(Topic, { backref: 'remarks' }).nullable(),
}) {}
class Person extends entity('person', {
  id: id(),
  name: varchar(9),
  bossId: integer()
    .nullable()
    .references(() => Person.c.id),
  boss: () => manyToOne(Person, { backref: 'staff', lazy: 'joined' }).nullable(),
  staff: () => oneToMany(Person, { backref: 'boss', lazy: 'selectIn' }),
}) {}
const role = table(
  'role',
  {
    topicId: integer().references(() => Topic.c.id),
    personId: integer().references(() => Person.c.id),
    kind: varchar(9),
  },
  { primaryKey: ['topicId', 'personId', 'kind'] },
);

suite('relationships with options of their own', [Topic], (t) => {
  const remarks = (text) => [...text].map((name) => new Remark({ name }));
  const load = (spec) => t.session().query(Topic).with(spec).one();
  beforeEach(() => t.save(new Topic({ name: 'T', pros: remarks('ab'), cons: remarks('xy') })));

  it("sets the filter's column on what is appended", async () => {
    expect((await t.sql('select name, type from remark order by name')).join(' ')).toBe('a,pro b,pro x,con y,con');
  });

  it('loads filtered relationships over one table with one statement, each in its order', async () => {
    let topic;
    expect(await t.statements(async () => (topic = await load({ pros: true, cons: true })))).toHaveLength(2);
    expect([names(topic.pros), names(topic.cons)]).toEqual([
      ['b', 'a'],
      ['x', 'y'],
    ]);
  });

  it('moves a member between them, by the collection or by the column', async () => {
    const topic = await load({ pros: true, cons: true, remarks: true });
    topic.cons.add(topic.pros[0]);
    topic.cons[0].type = 'pro';
    topic.remarks.add(new Remark({ name: 'z', type: 'con' }));
    expect([names(topic.pros), names(topic.cons), topic.remarks.length]).toEqual([['a', 'x'], ['y', 'b', 'z'], 5]);
    topic.pros.shift();
    topic.cons.shift();
    await inspect(topic).session.commit();
    expect(
      (await t.sql('select name, type, "topicId" from remark order by name')).map(
        ([name, type, key]) => `${name} ${type} ${key !== null}`,
      ),
    ).toEqual(['b con true', 'x pro true', 'y con false', 'z con true']);
  });

  it("tells links apart by a column of the link table, and follows the mapping's raise and none", async () => {
    const topic = await load({ owners: true });
    const person = new Person({ name: 'P' });
    topic.owners.add(person);
    topic.guests.add(person, new Person({ name: 'Q' }));
    await inspect(topic).session.commit();
    expect([
      (await load({})).guests.length,
      names((await load({ guests: true })).guests),
      names((await load({ owners: true })).owners),
    ]).toEqual([0, ['P', 'Q'], ['P']]);
    await expect(async () => await topic.remarks).rejects.toThrow(/'raise'/);
  });

  it('loads eager mappings that lead to each other, and comes to an end', async () => {
    await t.save(
      new Person({
        name: 'top',
        staff: [new Person({ name: 'mid', staff: [new Person({ name: 'low' })] }), new Person({ name: 'side' })],
      }),
    );
    const low = await named(t.session(), Person, 'low');
    expect([low.staff.length, names(low.boss.boss.staff), low.boss.boss.boss]).toEqual([0, ['mid', 'side'], null]);
  });
});

class Vault extends entity('vault', {
  id: bigint().primaryKey(),
  code: decimal(30, 10).unique(),
  coins: () => oneToMany(Coin, { foreignKey: () => Coin.c.vaultId, backref: 'vault' }),
  insured: () => oneToMany(Coin, { foreignKey: () => Coin.c.vaultCode }),
}) {}
class Coin extends entity('coin', {
  id: bigint().primaryKey(),
  worth: decimal(30, 10),
  vaultId: bigint().references(() => Vault.c.id),
  vaultCode: decimal(30, 10).references(() => Vault.c.code),
  vault: () => manyToOne(Vault, { backref: 'coins' }),
}) {}

suite('keys above 2^53 and long decimals', [Vault], (t) => {
  it.each(['selectIn', 'joined', 'batch'])('are exact on related rows under %s', async ($strategy) => {
    const expected = [1, 2].map((n) => ({
      key: 2n ** 53n + BigInt(n - 1),
      long: `12345678901234567890.000000000${n}`,
    }));
    for (const { key, long } of expected) {
      const coins = [new Coin({ id: key + 10n, worth: long })];
      await t.save(new Vault({ id: key, code: long, coins, insured: coins }));
    }
    const vaults = await t
      .session()
      .query(Vault)
      .orderBy(Vault.c.id)
      .with({ coins: { $strategy }, insured: { $strategy } })
      .all();
    const coins = await t.session().query(Coin).orderBy(Coin.c.id).with({ vault: { $strategy } }).all();
    for (const [index, { key, long }] of expected.entries()) {
      expect(
        [...(await vaults[index].coins), ...(await vaults[index].insured)].map((coin) => [coin.id, coin.worth]),
      ).toEqual(Array(2).fill([key + 10n, long]));
      expect({ ...(await coins[index].vault) }).toEqual({ id: key, code: long });
    }
  });
});
