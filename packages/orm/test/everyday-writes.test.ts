import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createMigrator } from '@athanor/migrate';
import {
  connect,
  entity,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  select,
  subentity,
  update,
  varchar,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Author, Comment, entities, Post, saveBlog, Tag, Video } from './support/blog.js';
import { id } from './support/music.js';
import { names, suite } from './support/suite.js';

class Room extends entity('room', {
  floor: integer().primaryKey(),
  code: varchar(5).primaryKey(),
  guests: () => manyToMany(Guest, { backref: 'rooms' }),
  cleaners: () => manyToMany(Guest, { through: 'cleaning' }),
}) {}
class Guest extends entity('guest', {
  id: id(),
  name: varchar(10).unique(),
  rooms: () => manyToMany(Room, { backref: 'guests' }),
  visits: () => oneToMany(Visit, { backref: 'guest', cascade: 'all' }),
}) {}
class Visit extends entity('visit', {
  id: id(),
  guestId: integer().references(() => Guest.c.id, { enforced: false }),
  guest: () => manyToOne(Guest, { backref: 'visits' }).nullable(),
}) {}

suite('relationships that need less declaring', [Room], (t) => {
  it('make a link table for each pair, which both sides share', async () => {
    expect(t.db.tables.map(({ name }) => name).sort()).toEqual(['cleaning', 'guest', 'guest_rooms', 'room', 'visit']);
    await t.save(
      new Room({ floor: 1, code: 'a', guests: [new Guest({ name: 'Ada' })], cleaners: [new Guest({ name: 'Bo' })] }),
    );
    const session = t.session();
    const guests = await session.query(Guest).orderBy(Guest.c.name).with({ rooms: true }).all();
    expect(guests.map(({ rooms }) => rooms.length)).toEqual([1, 0]);
    guests[0].rooms[0].code = 'b';
    session.delete(guests[1]);
    await session.commit();
    expect([await t.sql('select room_code from guest_rooms'), await t.sql('select 1 from cleaning')]).toEqual([
      [['b']],
      [],
    ]);
  });

  it('are made by a migration as by createAll', async () => {
    const migrations = mkdtempSync(join(tmpdir(), 'athanor-links-'));
    onTestFinished(() => rmSync(migrations, { recursive: true }));
    const migrator = createMigrator(t.db, { migrations });
    expect((await migrator.check()).changes).toEqual([]);
    await t.db.dropAll();
    await migrator.generate();
    await migrator.up();
    expect((await migrator.check()).changes).toEqual([]);
    const keysOf = async (name) => (await t.db.engine.reflectSchema({ name })).tables[0].foreignKeys.length;
    expect([await keysOf('guest_rooms'), await keysOf('cleaning'), await keysOf('visit')]).toEqual([2, 2, 0]);
  });

  it('follow a key that the database does not enforce', async () => {
    await t.save(new Visit({ guest: new Guest({ name: 'Ada' }) }), new Visit({ guestId: -1 }));
    const session = t.session();
    const visits = await session.query(Visit).orderBy(Visit.c.guestId).with({ guest: true }).all();
    expect(visits.map(({ guest }) => guest?.name)).toEqual([undefined, 'Ada']);
    session.delete(visits[1].guest);
    await session.commit();
    expect((await t.sql('select "guestId" from visit')).flat().map(Number)).toEqual([-1]);
  });

  it('return the objects of an upsert, in order and brought up to date', async () => {
    await t.save(new Guest({ name: 'Bo' }));
    const session = t.session();
    const bo = await session.query(Guest).one();
    const guests = await session.upsert(Guest, [{ name: 'Cy' }, { name: 'Bo' }, { name: 'Al' }], {
      on: ['name'],
      returning: true,
    });
    expect([names(guests), guests[1] === bo, guests.every((guest) => session.has(guest))]).toEqual([
      ['Cy', 'Bo', 'Al'],
      true,
      true,
    ]);
    await expect(session.upsert(Guest, [{ name: 'Di' }], { returning: true })).rejects.toThrow(
      /Guest.id, which a row lacks/,
    );
  });
});

suite('statements', entities, (t) => {
  beforeEach(() => saveBlog(t));

  it('return the objects of an insert, with what the database gave them', async () => {
    const session = t.session();
    const videos = await session.insert(Video, [{ title: 'b' }, { title: 'a', seconds: 5 }], { returning: true });
    expect(videos.map(({ title, seconds }) => [title, seconds])).toEqual([
      ['b', 60],
      ['a', 5],
    ]);
    expect(await session.get(Post, videos[1].id)).toBe(videos[1]);
    expect(await session.insert(Video, [], { returning: true })).toEqual([]);
  });

  it('join along relationships, under criteria', async () => {
    const session = t.session();
    session.addCriterion(Tag, Tag.c.name.ne('red'));
    const rows = select([Post.c.id, Author.c.name, Tag.c.name])
      .from(Post)
      .leftJoin(Post.c.author)
      .leftJoin(Post.c.tags)
      .orderBy(Post.c.id, Tag.c.id);
    const found = [...(await session.execute(rows))];
    expect(found).toEqual([
      [1, 'Ada', 'blue'],
      [2, 'Ada', 'blue'],
      [3, null, null],
    ]);
    expect(() => select().from(Post).rightJoin(Post.c.tags)).toThrow(/cannot follow a relationship/);
  });

  it('update from another table, whose criteria apply', async () => {
    const session = t.session();
    session.addCriterion(Author, Author.c.name.ne('Bo'));
    await session.execute(
      update(Comment).set({ body: Author.c.name }).from(Author).where(Author.c.id.eq(Comment.c.authorId)),
    );
    await session.commit();
    expect((await t.sql('select body from comment order by id')).flat()).toEqual(['a', 'Ada', 'c', 'd']);
  });
});

it('names apart the link tables of subclasses that share a table', async () => {
  class Pet extends entity('pet', { id: id(), kind: varchar(5).discriminator() }, { identity: 'pet' }) {}
  class Toy extends entity('toy', { id: id() }) {}
  const kinds = ['cat', 'fox'].map(
    (identity) => class extends subentity(Pet, { toys: () => manyToMany(Toy) }, { identity }) {},
  );
  await using db = connect({ dialect: sqlite(':memory:'), entities: kinds });
  await db.createAll();
  expect(db.tables.map(({ name }) => name).sort()).toEqual(['pet', 'pet_cat_toys', 'pet_fox_toys', 'toy']);
});

it('warns once in a process of a session that is closed with changes', async () => {
  const forget = () => Reflect.deleteProperty(globalThis, Symbol.for('athanor.warnedOfLostChanges'));
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const db = connect({ dialect: sqlite(':memory:'), entities: [Room] });
  onTestFinished(() => db.close().then(() => warn.mockRestore()));
  await db.createAll();
  await db.transaction((session) => session.add(new Guest({ id: 1, name: 'Ada' })));
  async function warningsAfter(work) {
    warn.mockClear();
    await db.withSession(async (session) => work(await session.get(Guest, 1), session)).catch(() => {});
    return warn.mock.calls.map(([, { code }]) => code);
  }
  const rename = (guest) => Object.assign(guest, { name: `${guest.name}!` });

  forget();
  expect(await warningsAfter(() => {})).toEqual([]);
  expect(await warningsAfter((guest) => Object.assign(rename(guest), { name: 'Ada' }))).toEqual([]);
  for (const end of ['commit', 'rollback'])
    expect(await warningsAfter((guest, session) => rename(guest) && session[end]())).toEqual([]);
  expect(await warningsAfter((guest) => Promise.reject(rename(guest)))).toEqual([]);
  for (const work of [
    rename,
    (guest, session) => session.delete(guest),
    (guest, session) => rename(guest) && session.flush(),
  ]) {
    forget();
    expect(await warningsAfter(work)).toEqual(['ATHANOR_UNCOMMITTED_CHANGES']);
  }
  expect(await warningsAfter(rename)).toEqual([]);
});
