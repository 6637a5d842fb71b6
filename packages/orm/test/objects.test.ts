import { deepStrictEqual } from 'node:assert';
import { inspect as print } from 'node:util';
import {
  bigint,
  blob,
  entity,
  InvalidValueError,
  inspect,
  integer,
  json,
  manyToOne,
  NotLoadedError,
  NotNullViolationError,
  oneToMany,
  serialize,
  text,
  timestamp,
  varchar,
} from '@athanor/orm';
import { expect, it } from 'vitest';
import { id } from './support/music.js';
import { suite } from './support/suite.js';

class Doc extends entity('doc', {
  id: id(),
  name: varchar(20),
  size: bigint().default(7n),
  bytes: blob().nullable(),
  data: json().nullable(),
  at: timestamp().nullable(),
  secret: text().default('hush').hidden(),
  body: text().default('long').deferred(),
  notes: () => oneToMany(Note, { backref: 'doc' }),
}) {
  visits = 0;
  #mark = '!';
  get shout() {
    return this.name + this.#mark;
  }
}

class Note extends entity('note', {
  id: id(),
  name: text(),
  docId: integer()
    .nullable()
    .references(() => Doc.c.id),
  doc: () => manyToOne(Doc, { backref: 'notes' }).nullable(),
}) {
  name = 'from the field';
  doc;
}

class Eager extends entity('eager', { id: id(), name: text(), count: integer() }) {
  constructor(init) {
    super({ count: 1, ...init });
    this.count *= 10;
  }
}

class Strict extends entity('strict', { id: id(), name: text() }) {
  constructor({ name }) {
    super({ name });
  }
}

class Made extends entity('made', { id: id(), name: text() }, { create: () => new Made('blank') }) {
  constructor(name) {
    super({ name: name.toUpperCase() });
  }
}

class Fast extends entity('fast', { id: id(), name: text() }, { instrumentation: 'prototype' }) {}

suite('an entity', [Doc, Eager, Strict, Made, Fast], (t) => {
  const at = () => new Date('2020-01-02T03:04:05Z');
  const load = async (values = {}) => {
    await t.save(new Doc({ name: 'a', bytes: Uint8Array.of(1, 2), data: { tags: ['x'] }, at: at(), ...values }));
    const session = t.session();
    return [await session.query(Doc).one(), session];
  };

  it('works with spread, keys, deep equality, instanceof, fields and private fields once loaded', async () => {
    const [doc] = await load();
    expect({ ...doc }).toEqual({
      id: doc.id,
      name: 'a',
      size: 7n,
      bytes: Uint8Array.of(1, 2),
      data: { tags: ['x'] },
      at: at(),
      visits: 0,
    });
    expect(Object.keys(doc)).toEqual(['id', 'name', 'size', 'bytes', 'data', 'at', 'visits']);
    deepStrictEqual(doc, await t.session().get(Doc, doc.id));
    expect(doc).not.toEqual(new Doc({ ...serialize(new Doc({ name: 'b' })), size: 7n }));
    expect([doc instanceof Doc, doc.shout]).toEqual([true, 'a!']);
  });

  it('prints its values, and not its hidden ones', async () => {
    const [doc] = await load();
    expect(print(doc)).toMatch(/^Doc \{[\s\S]*name: 'a'[\s\S]*visits: 0/);
    expect(print(doc)).not.toMatch(/Getter|hush/);
    expect(print(doc.notes)).toBe('[Doc.notes: not loaded]');
  });

  it('stringifies its loaded, visible columns', async () => {
    const [doc, session] = await load();
    const expected = {
      id: doc.id,
      name: 'a',
      size: '7',
      bytes: 'AQI=',
      data: { tags: ['x'] },
      at: '2020-01-02T03:04:05.000Z',
    };
    expect(JSON.parse(JSON.stringify(doc))).toEqual(expected);
    await session.load(doc, { body: true });
    expect(JSON.parse(JSON.stringify(doc))).toEqual({ ...expected, body: 'long' });
  });

  it('serializes a graph by a spec, and refuses what is not loaded', async () => {
    const [doc, session] = await load({ notes: [new Note({})] });
    expect(() => serialize(doc, { notes: true })).toThrow(NotLoadedError);
    await session.load(doc, { notes: true });
    expect(serialize([doc], { notes: { doc: true }, secret: true })).toMatchObject([
      { secret: 'hush', notes: [{ name: 'from the field', doc: { name: 'a' } }] },
    ]);
  });

  it('refuses a wrong value or an unknown attribute at once, naming it', () => {
    expect(() => new Doc({ name: { $ne: 1 } })).toThrow(/Doc\.name/);
    expect(() => new Doc({ name: 'a', nmae: 'b' })).toThrow(/no mapped attribute "nmae"/);
    expect(() => new Doc(JSON.parse('{"name":"a","__proto__":{}}'))).toThrow(/__proto__/);
    expect(() => Object.assign(new Doc({ name: 'a' }), { name: undefined })).toThrow(InvalidValueError);
  });

  it('names a required column that has no value', async () => {
    await expect(t.save(new Doc({}))).rejects.toThrow(NotNullViolationError);
    await expect(t.save(new Doc({ name: null }))).rejects.toThrow(/Doc\.name/);
  });

  it('loads over whatever its constructor sets, and stays clean', async () => {
    await t.save(new Eager({ name: 'e', count: 5 }));
    const session = t.session();
    expect((await session.query(Eager).one()).count).toBe(50);
    expect(await t.writes(() => session.flush())).toEqual([]);
  });

  it('names the create option when its constructor throws, and uses that option', async () => {
    await t.save(new Strict({ name: 's' }), new Made('m'));
    await expect(t.session().query(Strict).all()).rejects.toMatchObject({
      code: 'CONSTRUCTION_FAILED',
      message: expect.stringContaining('create'),
    });
    expect((await t.session().query(Made).one()).name).toBe('M');
  });

  it('adopts class fields that shadow attributes, on add and on load', async () => {
    const note = new Note({ doc: new Doc({ name: 'a' }) });
    note.name = 'before add';
    await t.save(note);
    await t.db.transaction(async (session) => {
      const loaded = await session.query(Note).one();
      expect([loaded.name, (await loaded.doc).name]).toEqual(['before add', 'a']);
      loaded.name = 'after load';
    });
    expect(await t.sql('select name from note')).toEqual([['after load']]);
  });

  it('throws for a deferred or unselected column until it is loaded', async () => {
    await load();
    const session = t.session();
    const doc = await session.query(Doc).select('size').one();
    expect(() => doc.name).toThrow(NotLoadedError);
    expect(() => doc.body).toThrow(/session\.load/);
    expect(inspect(doc).isLoaded('name')).toBe(false);
    await session.load(doc);
    expect([doc.name, doc.body]).toEqual(['a', 'long']);
    expect((await t.session().query(Doc).with({ body: true }).one()).body).toBe('long');
  });

  it('saves a deferred column that is assigned without being loaded', async () => {
    const [doc, session] = await load();
    doc.body = 'short';
    await session.commit();
    expect(await t.sql('select body from doc')).toEqual([['short']]);
  });

  it("tracks objects under the 'prototype' manager, which have no own accessors", async () => {
    await t.save(new Fast({ name: 'f' }));
    await t.db.transaction(async (session) => {
      const fast = await session.query(Fast).one();
      expect(Object.keys(fast)).toEqual([]);
      fast.name = 'g';
    });
    expect(await t.sql('select name from fast')).toEqual([['g']]);
  });

  it('saves edits in place of a date, JSON and bytes, again and again', async () => {
    const [doc, session] = await load();
    const { at: date, data, bytes } = doc;
    for (const round of [3, 4]) {
      date.setUTCFullYear(2020 + round);
      data.tags.push(round);
      bytes[0] = round;
      await session.commit();
    }
    const stored = await t.session().query(Doc).one();
    expect([stored.at.getUTCFullYear(), stored.data, stored.bytes[0]]).toEqual([2024, { tags: ['x', 3, 4] }, 4]);
    expect(await t.writes(() => session.commit())).toEqual([]);
  });

  it('watches a value that the program gave it', async () => {
    const data = { n: 1 };
    const session = t.session();
    session.add(new Doc({ name: 'a', data }));
    data.n = 2;
    await session.flush();
    data.n = 3;
    await session.commit();
    expect((await t.session().query(Doc).one()).data).toEqual({ n: 3 });
  });

  it('compares in an autoflush only what was handed out since the last flush, and loses no edit to a refresh', async () => {
    const [doc, session] = await load();
    const { data } = doc;
    await session.flush();
    data.tags.push('held');
    expect(await t.writes(() => session.query(Doc).all())).toEqual([]);
    expect(doc.data).toBe(data);
    await session.commit();
    expect((await t.session().query(Doc).one()).data).toEqual({ tags: ['x', 'held'] });
  });

  it('rolls an edit in place back, flushed or not', async () => {
    const [doc, session] = await load();
    doc.data.tags.push('flushed');
    await session.flush();
    doc.at.setUTCFullYear(1999);
    await session.rollback();
    expect([doc.data, doc.at]).toEqual([{ tags: ['x'] }, at()]);
  });

  it('keeps the original in its history from the first change on', async () => {
    const [doc, session] = await load();
    expect(inspect(doc).history('name')).toEqual({ added: [], unchanged: ['a'], deleted: [] });
    doc.name = 'b';
    doc.name = 'c';
    const note = new Note({});
    doc.notes.add(note);
    expect(inspect(doc).history('name')).toEqual({ added: ['c'], unchanged: [], deleted: ['a'] });
    expect(inspect(doc).history('notes')).toEqual({ added: [note], unchanged: [], deleted: [] });
    await session.flush();
    note.doc = null;
    expect(inspect(note).history('doc')).toEqual({ added: [], unchanged: [], deleted: [doc] });
    expect(inspect(doc).history('notes').deleted).toEqual([note]);
  });
});
