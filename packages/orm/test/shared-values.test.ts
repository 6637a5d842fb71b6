import { randomBytes } from 'node:crypto';
import {
  blob,
  connect,
  customType,
  entity,
  flagModified,
  integer,
  json,
  listen,
  makeTransient,
  manyToOne,
  oneToMany,
  persisters,
  sql,
  varchar,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { expect, it, onTestFinished } from 'vitest';
import { during } from './support/during.js';
import { storingManager } from './support/storing-manager.js';
import { suite } from './support/suite.js';

class Note extends entity('note', {
  id: integer().primaryKey().generated(),
  name: varchar(20).default('note'),
  tags: json<string[]>().default(() => []),
}) {}

class Price {
  constructor(readonly cents: number) {}
}
/** Its copy is good for comparing, but is no Price. */
const price = () =>
  customType({
    base: integer(),
    encode: ({ cents }) => cents,
    decode: (cents) => new Price(cents),
    copy: structuredClone,
  });
class Offer extends entity('offer', {
  id: integer().primaryKey(),
  name: varchar(9),
  price: price(),
  late: price().nullable().deferred(),
}) {}

class Token extends entity('token', {
  id: integer().primaryKey().generated(),
  secret: blob().default(() => randomBytes(4)),
}) {}

class Kept extends entity('kept', { id: integer().primaryKey(), tags: json<string[]>() }) {
  static instrumentation = storingManager;
}

class Shelf extends entity('shelf', {
  id: integer().primaryKey(),
  width: integer(),
  twice: integer().computed((c) => sql`${c.width} * 2`),
  books: () => oneToMany(Book, { backref: 'shelf' }),
}) {}
class Book extends entity('book', {
  id: integer().primaryKey(),
  shelfId: integer().references(() => Shelf.c.id),
  shelf: () => manyToOne(Shelf, { backref: 'books' }),
}) {}

suite('values that a flush shares with their objects', [Note, Offer, Token, Kept, Shelf, Book], (t) => {
  it('keeps an edit in place of a default value, made while its insert is in flight', async () => {
    const session = t.session();
    const note = new Note();
    session.add(note);
    during(t.db, /^insert/i, () => note.tags.push('late'));
    await session.commit();
    expect([note.tags, (await t.session().get(Note, note.id)).tags]).toEqual([['late'], ['late']]);
  });

  it('keeps an edit in place of a flagged value, made while its update is in flight', async () => {
    await t.save(new Note({ id: 1 }));
    const session = t.session();
    const note = await session.get(Note, 1);
    flagModified(note, 'tags');
    during(t.db, /^update/i, () => note.tags.push('late'));
    await session.commit();
    expect([note.tags, (await t.session().get(Note, 1)).tags]).toEqual([['late'], ['late']]);
  });

  it('keeps an edit in place made while an update is in flight, under a manager with storage', async () => {
    await t.save(new Kept({ id: 1, tags: [] }));
    const session = t.session();
    const object = await session.get(Kept, 1);
    object.tags.push('early');
    during(t.db, /^update/i, () => object.tags.push('late'));
    await session.commit();
    expect((await t.session().get(Kept, 1)).tags).toEqual(['early', 'late']);
  });

  it('keeps an edit in place made at any tick after flush() is called', async () => {
    const lost = [];
    for (let ticks = 0; ticks < 60; ticks++) {
      const session = t.session();
      const note = new Note();
      session.add(note);
      const flushing = session.flush();
      for (let tick = 0; tick < ticks; tick++) await null;
      note.tags.push('late');
      await flushing;
      if (note.tags.length === 0) lost.push(ticks);
      await session.close();
    }
    expect(lost).toEqual([]);
  });

  it('reads a Buffer default as a Buffer after add', () => {
    const token = new Token();
    t.session().add(token);
    expect((token.secret as Buffer).toString('hex')).toMatch(/^[0-9a-f]{8}$/);
  });

  it('reads the decoded value of a custom type after another column has changed', async () => {
    await t.save(new Offer({ id: 1, name: 'a', price: new Price(5) }));
    const offer = await t.session().get(Offer, 1);
    offer.name = 'b';
    expect(offer.price).toStrictEqual(new Price(5));
  });

  it('reads the decoded value of a custom type after a query, a refresh and a load', async () => {
    await t.save(new Offer({ id: 1, name: 'a', price: new Price(5), late: new Price(8) }));
    const session = t.session();
    const offer = await session.get(Offer, 1);
    await t.sql('update offer set price = 6');
    await session.query(Offer).all();
    const queried = offer.price;
    await t.sql('update offer set price = 7');
    await session.refresh(offer);
    await session.load(offer, { late: true });
    expect([queried, offer.price, offer.late]).toStrictEqual([6, 7, 8].map((cents) => new Price(cents)));
  });

  it('rolls back an edit made through the values of a plan entry', async () => {
    await t.save(new Note({ id: 1, tags: ['a'] }));
    const session = t.session();
    const note = await session.get(Note, 1);
    note.name = 'other';
    (await session.plan()).updates[0].values.tags.push('b');
    await session.rollback();
    expect(note.tags).toEqual(['a']);
  });

  it('rolls back an edit that a listener made through changes', async () => {
    const session = t.session();
    const note = new Note();
    listen(session, 'beforeInsert', ({ changes }) => void changes.tags.to.push('stamped'));
    session.add(note);
    await session.flush();
    await session.rollback();
    expect(note.tags).toEqual([]);
  });

  it('tells afterInsert the computed values of a row that was overwritten', async () => {
    await t.save(new Shelf({ id: 1, width: 1, books: [new Book({ id: 1 })] }));
    const session = t.session();
    const old = await session.query(Shelf).with({ books: true }).one();
    const shelf = new Shelf({ id: 1, width: 5, books: [...old.books] });
    session.delete(old);
    session.add(shelf);
    const seen = [];
    listen(session, 'afterInsert', ({ changes }) => seen.push(changes.twice?.to));
    await session.flush();
    expect([shelf.twice, ...seen]).toEqual([10, 10]);
  });

  it('keeps an assignment to an object made transient while its insert is in flight', async () => {
    const session = t.session();
    const note = new Note({ id: 7, name: 'first', tags: [] });
    session.add(note);
    during(t.db, /^insert/i, () => {
      makeTransient(note);
      note.name = 'second';
    });
    await session.flush();
    expect(note.name).toBe('second');
  });
});

async function open(entities, options = {}) {
  const db = connect({ dialect: sqlite(':memory:'), entities, ...options });
  onTestFinished(() => db.close());
  await db.createAll();
  return db;
}

it('copies a value that a persister generates', async () => {
  class Doc extends entity('doc', { id: integer().primaryKey(), log: json<string[]>().default(sql`'[]'`) }) {}
  const log = ['inserted'];
  const persister = {
    name: 'memory',
    begin: () => ({ insert: (writes) => writes[0].generate('log', log), update() {}, delete() {} }),
  };
  const plugin = { name: 'memory', setup: (registry) => registry.add(persisters, () => persister) };
  const db = await open([Doc], { plugins: [plugin] });
  const doc = new Doc({ id: 1 });
  await db.transaction((session) => session.add(doc));
  log.push('changed in the store');
  expect(doc.log).toEqual(['inserted']);
});
