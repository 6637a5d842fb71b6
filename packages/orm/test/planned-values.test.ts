import {
  connect,
  customType,
  entity,
  integer,
  json,
  listen,
  persisters,
  select,
  timestamp,
  varchar,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { during } from './support/during.js';
import { storingManager } from './support/storing-manager.js';
import { suite } from './support/suite.js';

const fields = () => ({
  id: integer().primaryKey(),
  name: varchar(20).default('note'),
  tags: json<string[]>().default(() => ['a']),
  at: timestamp().default(() => new Date(0)),
});
class Note extends entity('note', fields()) {}
class Kept extends entity('kept', fields()) {
  static instrumentation = storingManager;
}
class Revision extends entity('revision', { id: integer().primaryKey().generated(), tags: json<string[]>() }) {}

class Price {
  constructor(public cents: number) {}
}
const price = (options) =>
  customType({ base: integer(), encode: ({ cents }) => cents, decode: (cents) => new Price(cents), ...options });
class Offer extends entity('offer', {
  id: integer().primaryKey(),
  net: price({}),
  // Its copy is no Price, and would be refused.
  gross: price({ copy: structuredClone, is: (value) => value instanceof Price }),
}) {}

const edit = (note) => {
  note.tags.push('b');
  note.at.setTime(note.at.getTime() + 1000);
};
const undo = (note) => {
  note.tags.pop();
  note.at.setTime(note.at.getTime() - 1000);
};
const ORIGINAL = { tags: ['a'], at: new Date(0) };
const EDITED = { tags: ['a', 'b'], at: new Date(1000) };

suite('a write holds the values that were planned', [Note, Kept, Revision, Offer], (t) => {
  beforeEach(() => t.save(new Note({ id: 1 })));
  const stored = (id) => t.session().get(Note, id);

  it('when an edit during an update is undone after it', async () => {
    const session = t.session();
    const note = await session.get(Note, 1);
    edit(note);
    during(t.db, /^(begin|start)/i, () => edit(note));
    await session.flush();
    undo(note);
    await session.commit();
    expect([note, await stored(1)]).toMatchObject([EDITED, EDITED]);
  });

  it('when an edit at any tick of an insert is undone after it', async () => {
    for (let ticks = 0; ticks < 40; ticks++) {
      const session = t.session();
      const note = session.add(new Note({ id: ticks + 2 }));
      const flushing = session.flush();
      for (let tick = 0; tick < ticks; tick++) await null;
      edit(note);
      await flushing;
      undo(note);
      await session.commit();
      await session.close();
    }
    expect(await t.session().query(Note).all()).toMatchObject(Array(41).fill(ORIGINAL));
  });

  it.each([
    ['the default manager', Note],
    ['one with storage', Kept],
  ])('when an edit is undone at any tick of an update and made again, under %s', async (_, Class) => {
    for (let ticks = 0; ticks < 40; ticks++) {
      const session = t.session();
      const note = session.add(new Class({ id: ticks + 2 }));
      await session.commit();
      const kept = { tags: note.tags, at: note.at };
      edit(kept);
      const flushing = session.flush();
      for (let tick = 0; tick < ticks; tick++) await null;
      undo(kept);
      await flushing;
      edit(kept);
      await session.commit();
      await session.close();
    }
    expect(await t.session().query(Class).where(Class.c.id.gt(1)).all()).toMatchObject(Array(40).fill(EDITED));
  });

  it('and the next query sees an edit made at any tick of the flush', async () => {
    for (let ticks = 0; ticks < 40; ticks++) {
      const session = t.session();
      const note = session.add(new Note({ id: 2 }));
      const flushing = session.flush();
      for (let tick = 0; tick < ticks; tick++) await null;
      edit(note);
      await flushing;
      expect(await session.query(Note).where(Note.c.at.eq(EDITED.at)).count()).toBe(1);
      await session.close();
    }
  });

  it('for each of thousands of dates, when all are edited during their insert', async () => {
    const times = Array.from({ length: 4500 }, (_, index) => index * 1000);
    const notes = times.map((time, index) => new Note({ id: index + 2, at: new Date(time) }));
    const session = t.session();
    session.addAll(notes);
    during(t.db, /^insert/i, () => notes.forEach(edit));
    await session.flush();
    notes.forEach(undo);
    await session.commit();
    const rows = await t.db.execute(select([Note.c.at]).from(Note).where(Note.c.id.gt(1)).orderBy(Note.c.id));
    expect([rows.flat().map(Number), notes.map(({ at }) => Number(at))]).toEqual([times, times]);
  });

  it('when an autoflush has written an edit through a kept reference, which is then undone', async () => {
    const session = t.session();
    const note = await session.get(Note, 1);
    const kept = { tags: note.tags, at: note.at };
    await session.flush();
    edit(kept);
    note.name = 'other';
    expect(await session.query(Note).where(Note.c.at.eq(EDITED.at)).count()).toBe(1);
    undo(kept);
    await session.commit();
    expect([note, await stored(1)]).toMatchObject([ORIGINAL, ORIGINAL]);
  });

  it('of a custom type, and the value itself where its copy would be refused', async () => {
    const session = t.session();
    const offer = session.add(new Offer({ id: 1, net: new Price(5), gross: new Price(6) }));
    const seen = [];
    listen(session, 'afterInsert', ({ changes }) => void seen.push(changes.net.to, changes.gross.to));
    during(t.db, /^(begin|start)/i, () => offer.net.cents++);
    await session.flush();
    offer.net.cents--;
    await session.commit();
    const { net, gross } = await t.session().get(Offer, 1);
    expect([net, gross, ...seen]).toStrictEqual([5, 6, 5, 6].map((cents) => new Price(cents)));
  });

  it('as afterUpdate reports', async () => {
    const session = t.session();
    const note = await session.get(Note, 1);
    const seen = [];
    listen(session, 'afterUpdate', ({ changes }) => void seen.push(changes.tags));
    note.tags.push('b');
    during(t.db, /^update/i, () => note.tags.push('c'));
    await session.commit();
    expect(seen).toEqual([
      { from: ['a'], to: ['a', 'b'] },
      { from: ['a', 'b'], to: ['a', 'b', 'c'] },
    ]);
  });

  it('so that a revision made from them stays as it was', async () => {
    const session = t.session();
    const note = await session.get(Note, 1);
    listen(session, 'afterUpdate', ({ entity: object, changes }) => {
      if (object === note) session.add(new Revision({ tags: changes.tags.to }));
    });
    for (const tag of ['b', 'c']) {
      note.tags.push(tag);
      await session.commit();
    }
    const revisions = await t.session().query(Revision).orderBy(Revision.c.id).all();
    expect(revisions.map(({ tags }) => tags.join(''))).toEqual(['ab', 'abc']);
  });

  it('in a plan that is read after another edit', async () => {
    const session = t.session();
    const note = await session.get(Note, 1);
    edit(note);
    const { updates } = await session.plan();
    edit(note);
    expect(updates[0].changes).toMatchObject({ tags: { to: EDITED.tags }, at: { to: EDITED.at } });
  });
});

it('gives a persister values that it may keep', async () => {
  const store = [];
  const persister = {
    name: 'memory',
    begin: () => ({ insert: ([write]) => void store.push(write.values), update() {}, delete() {} }),
  };
  const plugin = { name: 'memory', setup: (registry) => registry.add(persisters, () => persister) };
  const db = connect({ dialect: sqlite(':memory:'), entities: [Note], plugins: [plugin] });
  onTestFinished(() => db.close());
  const note = new Note({ id: 1 });
  await db.transaction((session) => session.add(note));
  edit(note);
  expect(store).toMatchObject([ORIGINAL]);
});
