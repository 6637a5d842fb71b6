import assert from 'node:assert/strict';
import {
  entity,
  flagModified,
  getAttribute,
  InvalidValueError,
  inspect,
  integer,
  isInstrumented,
  listen,
  type MappingOptions,
  mapClass,
  NotLoadedError,
  setAttribute,
  setCommittedValue,
  table,
  unmap,
  varchar,
} from '@athanor/orm';
import { type Checks, undone, type Workbench, writesDuring } from '../orm/harness.js';
import type { Model, Shelf } from './model.js';

type Context = Workbench & Model & { readonly options: MappingOptions };

const titles = (books: Iterable<{ title: string }>): string[] => Array.from(books, ({ title }) => title);

/** Stores a shelf with a book and an atlas, and loads it in the check's session. */
async function loadShelf({ db, session, Shelf, Book, Atlas }: Context): Promise<Shelf> {
  const books = [new Book({ title: 'a' }), new Atlas({ title: 'b', maps: 3 })];
  await db.transaction((other) => other.add(new Shelf({ name: 'oak', tags: ['old'], notes: 'long', books })));
  return session.query(Shelf).one();
}

/** Commits, and reads the shelf's columns in another session. */
async function committed({ db, session, Shelf }: Context): Promise<Shelf> {
  await session.commit();
  return db.transaction((other) => other.query(Shelf).with({ books: true }).one());
}

export const managerChecks: Checks<Context> = {
  'keeps the values of new objects apart, with their defaults'({ Shelf }) {
    const [first, second] = [new Shelf({ name: 'a' }), new Shelf({ name: 'b' })];
    first.name = 'c';
    assert.deepEqual(
      [first.name, second.name, first.id, first.tags, first.secret],
      ['c', 'b', undefined, null, 'hush'],
    );
    assert.equal(inspect(first).status, 'transient');
    assert.ok(isInstrumented(first, 'name'));
  },

  'refuses a value of the wrong kind, and keeps the old one'({ Shelf }) {
    const shelf = new Shelf({ name: 'a' });
    assert.throws(() => Object.assign(shelf, { name: 1 }), InvalidValueError);
    assert.equal(shelf.name, 'a');
  },

  'fires set events, which may change or veto the value'({ Shelf }) {
    listen(Shelf.c.name, 'set', (event) => {
      if (event.value === 'no') throw new RangeError('vetoed');
      event.value = event.value.toUpperCase();
    });
    const shelf = new Shelf({ name: 'a' });
    shelf.name = 'b';
    assert.throws(() => Object.assign(shelf, { name: 'no' }), RangeError);
    assert.equal(shelf.name, 'B');
  },

  async 'keeps both sides of a backref together'({ Shelf, Book }) {
    const [oak, elm, book] = [new Shelf({ name: 'oak' }), new Shelf({ name: 'elm' }), new Book({ title: 'a' })];
    oak.books.add(book);
    assert.equal(book.shelf, oak);
    book.shelf = elm;
    assert.deepEqual([titles(await oak.books), titles(await elm.books)], [[], ['a']]);
    assert.equal(elm.books, elm.books);
  },

  async 'shows generated keys after a flush, and unsets them on rollback'({ session, Shelf, Book }) {
    const book = new Book({ title: 'a' });
    const shelf = session.add(new Shelf({ name: 'oak', books: [book] }));
    await session.flush();
    assert.equal(typeof shelf.id, 'number');
    assert.equal(book.shelfId, shelf.id);
    await session.rollback();
    assert.deepEqual([shelf.id, shelf.name, inspect(shelf).status], [undefined, 'oak', 'transient']);
  },

  async 'loads clean objects of their own classes, one for each row'(context) {
    const { db, session, Shelf, Atlas } = context;
    const shelf = await loadShelf(context);
    const [, atlas] = await shelf.books;
    assert.equal(shelf.visit(), 'oak 1');
    assert.ok(atlas instanceof Atlas);
    assert.equal(atlas.maps, 3);
    assert.equal(atlas.shelf, shelf);
    assert.equal(await session.query(Shelf).one(), shelf);
    assert.deepEqual(await writesDuring(db, () => session.commit()), []);
  },

  async 'records an assignment, and writes it'(context) {
    const shelf = await loadShelf(context);
    shelf.name = 'elm';
    assert.deepEqual(inspect(shelf).history('name'), { added: ['elm'], unchanged: [], deleted: ['oak'] });
    assert.deepEqual((await context.session.plan()).updates[0]?.changes, { name: { from: 'oak', to: 'elm' } });
    assert.equal((await committed(context)).name, 'elm');
  },

  async 'writes a value that was edited in place'(context) {
    (await loadShelf(context)).tags!.push('new');
    assert.deepEqual((await committed(context)).tags, ['old', 'new']);
  },

  async 'writes changes to a collection, and deletes its orphans'(context) {
    const books = await (await loadShelf(context)).books;
    books.splice(0, 1, new context.Book({ title: 'c' }));
    assert.deepEqual(titles(await (await committed(context)).books), ['b', 'c']);
  },

  async 'restores columns and collections on rollback, and at a savepoint'(context) {
    const shelf = await loadShelf(context);
    const books = await shelf.books;
    await context.session.commit();
    shelf.name = 'elm';
    await undone(context.session, async () => {
      shelf.name = 'ash';
      books.clear();
      await context.session.flush();
    });
    assert.deepEqual([shelf.name, titles(books)], ['elm', ['a', 'b']]);
    await context.session.rollback();
    assert.equal(shelf.name, 'oak');
  },

  async 'shows what a refresh reads'(context) {
    const { db, session, Shelf } = context;
    const shelf = await loadShelf(context);
    await db.transaction((other) => other.query(Shelf).allRows().update({ name: 'elm' }));
    await session.refresh(shelf);
    assert.equal(shelf.name, 'elm');
    assert.equal(session.dirty.size, 0);
  },

  async 'throws for a deferred column until it is loaded'(context) {
    const shelf = await loadShelf(context);
    assert.throws(() => shelf.notes, NotLoadedError);
    await context.session.load(shelf, { notes: true });
    assert.equal(shelf.notes, 'long');
  },

  async 'gives the loaded, visible columns as JSON'(context) {
    const shelf = await loadShelf(context);
    assert.deepEqual(JSON.parse(JSON.stringify(shelf)), { id: shelf.id, name: 'oak', tags: ['old'] });
  },

  async 'merges a detached object'(context) {
    const shelf = await loadShelf(context);
    context.session.clear();
    shelf.name = 'elm';
    shelf.books.add(new context.Book({ title: 'c' }));
    assert.notEqual(await context.session.merge(shelf), shelf);
    const stored = await committed(context);
    assert.deepEqual([stored.name, titles(await stored.books)], ['elm', ['a', 'b', 'c']]);
  },

  async 'agrees with getAttribute, setAttribute, setCommittedValue and flagModified'(context) {
    const { db, session } = context;
    const shelf = await loadShelf(context);
    setCommittedValue(shelf, 'name', 'elm');
    assert.deepEqual([shelf.name, await writesDuring(db, () => session.flush())], ['elm', []]);
    flagModified(shelf, 'name');
    assert.equal((await committed(context)).name, 'elm');
    setAttribute(shelf, 'name', 'ash');
    assert.deepEqual([shelf.name, getAttribute(shelf, 'name')], ['ash', 'ash']);
  },

  async 'takes in a class field that shadows a column'({ db, session, options }) {
    class Lamp extends entity('tk_lamp', { id: integer().primaryKey(), watts: integer().nullable() }, options) {
      override watts: number | null = 40;
    }
    await db.engine.createAll([Lamp]);
    try {
      await db.transaction((other) => {
        other.add(new Lamp({ id: 1 })).watts! += 20;
      });
      const lamp = await session.query(Lamp).one();
      assert.equal(lamp.watts, 60);
      lamp.watts = 75;
      assert.deepEqual([...session.dirty], [lamp]);
    } finally {
      await session.close();
      await db.engine.dropAll([Lamp]);
    }
  },

  async 'tracks a plain class, and leaves it as it was when unmapped'({ db, session, options }) {
    class Point {
      id: number;
      label = 'origin';

      constructor(id: number) {
        this.id = id;
      }
    }
    const keys = (): unknown => [Reflect.ownKeys(Point), Reflect.ownKeys(Point.prototype)];
    const before = keys();
    const points = table('tk_point', { id: integer().primaryKey(), label: varchar(20) });
    mapClass(Point, points, {}, options);
    await db.engine.createAll([points]);
    try {
      await db.transaction((other) => {
        other.add(new Point(7)).label += '!';
      });
      const point = await session.query(Point).one();
      assert.deepEqual([point.id, point.label], [7, 'origin!']);
      point.label = 'moved';
      assert.deepEqual(await writesDuring(db, () => session.commit()), ['update']);
    } finally {
      await session.close();
      await db.engine.dropAll([points]);
    }
    unmap(Point);
    assert.deepEqual(keys(), before);
    assert.deepEqual({ ...new Point(1) }, { id: 1, label: 'origin' });
  },
};
