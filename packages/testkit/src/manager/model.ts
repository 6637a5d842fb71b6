import {
  entity,
  integer,
  json,
  type MappingOptions,
  manyToOne,
  oneToMany,
  subentity,
  text,
  varchar,
} from '@athanor/orm';

/** New classes for one check, since a class keeps its manager and its listeners. */
// The return type is left to inference, since it names the classes declared here.
export function defineModel(options: MappingOptions) {
  class Shelf extends entity(
    'tk_shelf',
    {
      id: integer().primaryKey().generated(),
      name: varchar(40),
      tags: json<string[]>().nullable(),
      notes: text().nullable().deferred(),
      secret: varchar(40).default('hush').hidden(),
      books: () => oneToMany(Book, { backref: 'shelf', cascade: 'all', deleteOrphan: true, orderBy: () => Book.c.id }),
    },
    options,
  ) {
    #visits = 0;

    visit(): string {
      return `${this.name} ${++this.#visits}`;
    }
  }

  class Book extends entity(
    'tk_book',
    {
      id: integer().primaryKey().generated(),
      kind: varchar(10).discriminator(),
      title: varchar(40),
      shelfId: integer().references(() => Shelf.c.id),
      shelf: () => manyToOne(Shelf, { backref: 'books' }),
    },
    { ...options, identity: 'book' },
  ) {}

  class Atlas extends subentity(Book, { maps: integer() }, { table: 'tk_atlas', identity: 'atlas' }) {}

  return { Shelf, Book, Atlas };
}
