import { mysql } from '@athanor/mysql';
import {
  alias,
  connect,
  count,
  entity,
  integer,
  json,
  MultipleResultsError,
  NoResultError,
  not,
  select,
  sql,
  timestamp,
  varchar,
} from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { Album, Artist, id, named, saveMusic, Tag, Track } from './support/music.js';
import { names, suite } from './support/suite.js';
import { defineTeams } from './support/teams.js';

class Reading extends entity('reading', {
  id: id(),
  rank: integer().nullable(),
  at: timestamp().nullable(),
  name: varchar(9).default(''),
  data: json().nullable(),
}) {}
const { Member } = defineTeams().classes;

suite('a query', [Artist, Reading, Member], (t) => {
  let session;
  let artists;
  const found = async (query) => names(await query.all()).join();
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
    artists = session.query(Artist).orderBy(Artist.c.name);
  });

  it('is immutable, ANDs its conditions, and ends in each of its ways', async () => {
    const bo = artists.where(Artist.c.name.gt('Ada')).where(Artist.c.name.lt('Cy'));
    const none = bo.where(Artist.c.id.in([]));
    expect([(await bo.one()).name, (await artists.first()).name, await none.first(), await none.oneOrNull()]).toEqual([
      'Bo',
      'Ada',
      null,
      null,
    ]);
    expect([
      await artists.count(),
      await artists.offset(2).count(),
      await bo.exists(),
      await none.exists(),
      await artists.limit(0).first(),
    ]).toEqual([3, 1, true, false, null]);
    await expect(none.one()).rejects.toThrow(NoResultError);
    await expect(artists.oneOrNull()).rejects.toThrow(MultipleResultsError);
    expect(() => artists.limit(undefined)).toThrow(/whole number/);
  });

  it('filters by any and has, through link tables too', async () => {
    expect(await found(artists.where(Artist.c.albums.any(Album.c.tags.any(Tag.c.name.eq('jazz')))))).toBe('Ada');
    expect(await found(artists.where(not(Artist.c.albums.any())))).toBe('Cy');
    expect(await found(artists.where(Artist.c.site.has()))).toBe('Ada');
    expect(
      await found(
        session
          .query(Album)
          .where(Album.c.tags.contains(await named(session, Tag, 'live')))
          .orderBy(Album.c.name),
      ),
    ).toBe('Amber,Brass');
    expect(() => Artist.c.albums.any(undefined)).toThrow(/undefined/);
  });

  it('joins along relationships, and gives each object once, where its first row stands', async () => {
    const joined = session.query(Artist).leftJoin(Artist.c.albums).leftJoin(Album.c.tags);
    expect(await found(joined.orderBy(Album.c.year.desc()))).toBe('Bo,Ada,Cy');
    expect(await found(joined.orderBy(Tag.c.name, Artist.c.name.desc()).offset(1).limit(1))).toBe('Ada');
    expect(await found(joined.where(Album.c.id.isNull()))).toBe('Cy');
    expect(await found(session.query(Album).join(Album.c.artist).orderBy(Artist.c.name.desc(), Album.c.name))).toBe(
      'Brass,Amber,Azure',
    );
    const totals = select({ artistId: Album.c.artistId, albums: count() })
      .from(Album)
      .groupBy(Album.c.artistId)
      .as('totals');
    expect(await found(artists.join(totals, totals.c.artistId.eq(Artist.c.id)).where(totals.c.albums.gt(1)))).toBe(
      'Ada',
    );
    expect(await found(artists.join(Album, Album.c.artistId.eq(Artist.c.id)))).toBe('Ada,Bo');
  });

  it('refuses a column of a table that it does not read', async () => {
    await expect(artists.where(Album.c.year.eq(1)).all()).rejects.toMatchObject({ code: 'COLUMN_OUT_OF_SCOPE' });
  });

  it('follows a relationship of a class to itself', async () => {
    const member = (name, mentees = []) => new Member({ name, score: 0, mentees });
    await t.save(member('top', [member('mid', [member('low')])]));
    const members = session.query(Member);
    const mentor = alias(Member, 'mentor');
    expect(await found(members.where(Member.c.mentees.any(Member.c.mentees.any(Member.c.name.eq('low')))))).toBe('top');
    expect(await found(members.where(Member.c.mentor.has(Member.c.name.eq('top'))))).toBe('mid');
    expect(await found(members.join(Member.c.mentor, mentor).where(mentor.c.name.eq('mid')))).toBe('low');
    expect(() => members.join(Member.c.mentor)).toThrow(/alias/);
  });

  it('takes its objects from any select or raw SQL', async () => {
    const albums = session.query(Album).with({ artist: true });
    const statements = [
      select().from(Album).orderBy(Album.c.year.desc()),
      select([Album.c.id]).from(Album).orderBy(Album.c.year.desc()),
      sql`select * from album order by year desc`,
      sql`select 1 as other, id from album order by year desc`,
    ];
    for (const statement of statements) {
      session.clear();
      expect((await albums.fromStatement(statement)).map(({ name, artist }) => name + artist.name)).toEqual([
        'BrassBo',
        'AzureAda',
        'AmberAda',
      ]);
    }
    await expect(albums.fromStatement(sql`select name from album`)).rejects.toThrow(/Album\.id/);
    await session.insert(Reading, [{ at: new Date(5000), data: [1] }]);
    expect(await session.query(Reading).fromStatement(sql`select * from reading`)).toMatchObject([
      { at: new Date(5000), data: [1] },
    ]);
  });

  it.each([
    ['ascending with nulls', () => [Reading.c.rank]],
    ['in mixed directions', () => [Reading.c.rank.desc(), Reading.c.at.asc().nullsLast()]],
    ['with no order', () => []],
  ])('pages by keyset, %s', async (_, order) => {
    await session.insert(
      Reading,
      Array.from({ length: 23 }, (_, n) => ({
        rank: n % 4 ? n % 3 : null,
        at: n % 5 ? new Date((n % 2) * 1001) : null,
      })),
    );
    const query = session.query(Reading).orderBy(...order());
    const pages = [await query.page({ size: 5 })];
    while (pages.at(-1).next) pages.push(await query.page({ size: 5, after: pages.at(-1).next }));
    expect(pages.map(({ items }) => items.length)).toEqual([5, 5, 5, 5, 3]);
    expect(pages.flatMap(({ items }) => items)).toEqual(await query.orderBy(Reading.c.id).all());
    await expect(query.page({ size: 5, after: 'nonsense' })).rejects.toMatchObject({ code: 'INVALID_CURSOR' });
  });

  it('streams with relationships, and lets the loop load, change and flush', async () => {
    const seen = [];
    for await (const album of session
      .query(Album)
      .orderBy(Album.c.name)
      .with({ artist: true })
      .stream({ batchSize: 2 })) {
      seen.push(`${album.artist.name} ${(await album.tracks).length}`);
      album.year = 1;
      if (seen.length === 1) await session.flush();
    }
    gc();
    await session.commit();
    expect([seen, await t.sql('select distinct year from album')]).toEqual([['Ada 2', 'Ada 2', 'Bo 2'], [[1]]]);
  });

  it('keeps the identity of a streamed object that the program holds, and still watches it', async () => {
    await session.insert(Reading, [{ data: [] }, { data: [] }]);
    const kept = [];
    for await (const reading of session.query(Reading).stream({ batchSize: 1 })) kept.push([reading, reading.data]);
    gc();
    kept[0][1].push('late');
    expect(await session.get(Reading, kept[0][0].id)).toBe(kept[0][0]);
    await session.commit();
    expect((await t.session().get(Reading, kept[0][0].id)).data).toEqual(['late']);
  });

  it('returns the connection of a stream that is abandoned half-way', async () => {
    const db = connect({
      dialect: { sqlite, postgres, mysql }[t.kind](t.scratch.url, {
        acquireTimeout: 2000,
        ...(t.kind !== 'sqlite' && { poolSize: 1 }),
      }),
      entities: [Artist],
    });
    onTestFinished(() => db.close());
    for await (const track of db.session().query(Track).stream({ batchSize: 1 })) if (track) break;
    expect(await db.transaction((other) => other.query(Track).count())).toBe(6);
  });

  it('streams in flat memory', { timeout: 180_000 }, async () => {
    const total = t.kind === 'sqlite' ? 1_000_000 : 100_000;
    const thousand = (size) =>
      `(with recursive n(i) as (select 1 union all select i + 1 from n where i < ${size}) select i from n)`;
    await t.sql(
      `insert into reading ("rank", "at") select a.i, '2020-01-01 00:00:00' from ${thousand(1000)} a, ${thousand(total / 1000)} b`,
    );
    const heaps = [];
    let seen = 0;
    for await (const reading of session.query(Reading).stream()) {
      if (!reading.at || ++seen % (total / 5) !== 0) continue;
      gc();
      heaps.push(process.memoryUsage().heapUsed);
    }
    expect(seen).toBe(total);
    // Keeping the objects would take some 500 bytes each.
    expect(heaps.at(-1) - heaps[0]).toBeLessThan(total * 100);
  });
});
