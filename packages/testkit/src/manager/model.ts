import {
  type Attributes,
  type Column,
  type EntityClass,
  entity,
  integer,
  json,
  type MappingOptions,
  manyToOne,
  oneToMany,
  subentity,
  type ToMany,
  type ToOne,
  text,
  varchar,
} from '@athanor/orm';

type ShelfFields = {
  id: Column<number, true>;
  name: Column<string, false>;
  tags: Column<string[] | null, true>;
  notes: Column<string | null, true>;
  secret: Column<string, true>;
  books: () => ToMany<Book>;
};
type BookFields = {
  id: Column<number, true>;
  kind: Column<string, true>;
  title: Column<string, false>;
  shelfId: Column<number, true>;
  shelf: () => ToOne<Shelf>;
};

export interface Shelf extends Attributes<ShelfFields> {
  visit(): string;
}
interface Book extends Attributes<BookFields> {}

export type Model = {
  readonly Shelf: EntityClass<ShelfFields, string, Shelf>;
  readonly Book: EntityClass<BookFields>;
  readonly Atlas: EntityClass<BookFields & { maps: Column<number, false> }>;
};

/** New classes for one check, since a class keeps its manager and its listeners. */
export function defineModel(options: MappingOptions): Model {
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

  // The private field keeps the classes from matching their interfaces.
  return { Shelf, Book, Atlas } as unknown as Model;
}
