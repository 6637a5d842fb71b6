import {
  connect,
  inspect,
  integer,
  isInstrumented,
  listen,
  manyToMany,
  manyToOne,
  mapClass,
  oneToMany,
  register,
  table,
  unmap,
  varchar,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { expect, it } from 'vitest';
import { names, suite } from '../support/suite.js';

class Author {
  id = null;
  books = [];
  #greetings = 0;
  constructor(name) {
    this.name = name.trim();
  }
  greet() {
    return `${this.name} ${++this.#greetings}`;
  }
}

class Book {
  author = null;
  sequel = null;
  related = new Set();
  citedBy = [];
  constructor(name, author) {
    this.name = name;
    if (author) this.author = author;
  }
}

const authors = table('author', { id: integer().primaryKey().generated(), fullName: varchar(20) });
const books = table('book', {
  id: integer().primaryKey().generated(),
  name: varchar(20),
  pages: integer().default(100),
  authorId: integer()
    .nullable()
    .references(() => authors.c.id),
  sequelId: integer()
    .nullable()
    .references(() => books.c.id),
});
const citations = table('citation', {
  fromId: integer()
    .primaryKey()
    .references(() => books.c.id),
  toId: integer()
    .primaryKey()
    .references(() => books.c.id),
});
mapClass(
  Author,
  authors,
  { name: authors.c.fullName, books: () => oneToMany(Book, { backref: 'author', orderBy: books.c.id }) },
  { create: () => new Author('') },
);
mapClass(Book, books, {
  author: () => manyToOne(Author, { backref: 'books' }),
  sequel: () => manyToOne(Book),
  related: () =>
    manyToMany(Book, {
      through: citations,
      foreignKey: () => citations.c.fromId,
      backref: 'citedBy',
      collection: 'set',
    }),
  citedBy: () => manyToMany(Book, { through: citations, foreignKey: () => citations.c.toId, backref: 'related' }),
});

suite('plain classes', [Author], (t) => {
  const stored = async () =>
    (await t.sql('select b.name, a."fullName" from book b left join author a on a.id = b."authorId" order by 1')).join(
      ' ',
    );

  it('are ordinary until they are added, and tracked from then on', async () => {
    const [ann, book] = [new Author(' Ann '), new Book('a')];
    ann.books.push(book);
    expect([book.author, Object.getOwnPropertyDescriptor(ann, 'name').value]).toEqual([null, 'Ann']);
    const session = t.session();
    session.add(ann);
    expect([book.author, book.pages, inspect(book).status]).toEqual([ann, 100, 'pending']);
    await session.flush();
    ann.name = 'Anne';
    ann.books.push(new Book('b'));
    await session.commit();
    expect([await stored(), typeof ann.id]).toEqual(['a,Anne b,Anne', 'number']);
  });

  it('load through their constructor, with private fields, and come out clean', async () => {
    await t.save(new Book('a', new Author('Ann')));
    const session = t.session();
    const ann = await session.query(Author).where(Author.c.name.eq('Ann')).one();
    expect([ann.greet(), { ...ann }, JSON.parse(JSON.stringify(ann)).name]).toEqual([
      'Ann 1',
      { id: ann.id, name: 'Ann' },
      'Ann',
    ]);
    expect(names(await ann.books)).toEqual(['a']);
    expect(await t.writes(() => session.commit())).toEqual([]);
  });

  it.each(['author', 'book'])(
    'lose no member where only one side names the other, starting from the %s',
    async (start) => {
      const ann = new Author('Ann');
      const [listed, unlisted] = [new Book('listed'), new Book('unlisted', ann)];
      ann.books.push(listed);
      listed.related.add(unlisted);
      unlisted.citedBy.push(new Book('citing'));
      await t.save(start === 'author' ? ann : unlisted);
      expect(await stored()).toBe('citing, listed,Ann unlisted,Ann');
      expect(names(unlisted.citedBy).sort()).toEqual(['citing', 'listed']);
    },
  );

  it('keep a foreign key that a null initialiser stands beside', async () => {
    const ann = new Author('Ann');
    await t.save(ann);
    await t.save(Object.assign(new Book('a'), { authorId: ann.id }));
    expect(await stored()).toBe('a,Ann');
  });

  it('are merged by their key', async () => {
    const ann = new Author('Ann');
    await t.save(new Book('a', ann));
    await t.db.transaction((session) => session.merge(Object.assign(new Author('Anne'), { id: ann.id })));
    expect(await stored()).toBe('a,Anne');
  });

  it.each([
    ['a value', (ann) => ann.books.push(new Book(5)), /Book.name/],
    ['a member', (ann) => ann.books.push(new Author('Bob')), /Author.books/],
  ])('lose nothing when %s is refused, and can be added once mended', async (_, spoil, message) => {
    const ann = new Author('Ann');
    ann.books.push(new Book('a'));
    ann.books[0].sequel = new Book('b');
    spoil(ann);
    const session = t.session();
    expect(() => session.add(ann)).toThrow(message);
    expect([ann.name, ann.books.length, session.new.size]).toEqual(['Ann', 2, 0]);
    ann.books.pop();
    session.add(ann);
    await session.commit();
    expect(await stored()).toBe('a,Ann b,');
  });

  it('take in a chain longer than the stack is deep', () => {
    let first = null;
    for (let index = 0; index < 10_000; index++) first = Object.assign(new Book('b'), { sequel: first });
    const session = t.session();
    session.add(first);
    expect(session.new.size).toBe(10_000);
  });

  it('refuse a frozen object', () => {
    expect(() => t.session().add(Object.freeze(new Book('a')))).toThrow('frozen or sealed Book');
  });
});

const notes = () => table('note', { id: integer().primaryKey(), text: varchar(9) });

it('restores a class on unmap, so that it can be mapped to another table', async () => {
  class Note {
    id = 1;
    text = 'hello';
  }
  const shape = () => [Object.getOwnPropertyDescriptors(Note), Object.getOwnPropertyDescriptors(Note.prototype)];
  const before = shape();
  for (const source of [notes(), notes().copy('memo')]) {
    mapClass(Note, source);
    await using db = connect({ dialect: sqlite(':memory:'), entities: [Note] });
    await db.createAll();
    await db.transaction((session) => session.add(new Note()));
    expect([db.tables, await db.transaction((session) => session.query(Note).count())]).toEqual([[source], 1]);
    unmap(Note);
    expect([shape(), isInstrumented(Note)]).toEqual([before, false]);
    expect(() => listen(Note, 'load', () => {})).toThrow('no events');
    expect(() => db.session().add(new Note())).toThrow('takes an object constructed by a mapped class');
  }
});

it('names the create option when a constructor cannot do without arguments', async () => {
  class Note {
    constructor(text) {
      Object.assign(this, { id: 1, text: text.trim() });
    }
  }
  await using db = connect({ dialect: sqlite(':memory:'), entities: [mapClass(Note, notes())] });
  await db.createAll();
  await db.transaction((session) => session.add(new Note('a')));
  await expect(db.session().get(Note, 1)).rejects.toThrow('a create option');
});

it.each([
  ['mapped already', () => mapClass(Author, authors)],
  ['extends a mapped class', () => mapClass(class Poet extends Author {}, authors)],
  ['takes a class', () => mapClass({}, authors)],
  [
    'already defines "text"',
    () =>
      mapClass(
        class {
          text() {}
        },
        notes(),
      ),
  ],
  ['cannot map', () => mapClass(class {}, notes(), { name: authors.c.fullName })],
  ['takes a class that extends', () => register(class {})],
])('refuses a mapping with: %s', (message, misuse) => {
  expect(misuse).toThrow(message);
});
