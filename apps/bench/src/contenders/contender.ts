import type Database from 'better-sqlite3';
import type { Shop } from './shop.js';

export const DATABASES = ['sqlite', 'postgres', 'mariadb', 'mysql'] as const;
export type DatabaseKind = (typeof DATABASES)[number];
export type Awaitable<T> = T | PromiseLike<T>;

export interface Tag {
  id: number;
  name: string;
}

export interface NewBook {
  title: string;
  pages: number;
  price: number;
  publishedAt: Date;
}

export interface Book extends NewBook {
  id: number;
  authorId?: number;
  /** The contender's own kind of collection, read through `items`. */
  tags?: unknown;
}

export interface NewAuthor {
  name: string;
  email: string;
  born: number;
  active: boolean;
  createdAt: Date;
  books: NewBook[];
}

export interface Author extends Omit<NewAuthor, 'books'> {
  id: number;
  /** The contender's own kind of collection, read through `items`. */
  books: unknown;
}

/** A unit of work that stays open while it is measured. */
export interface Session {
  allBooks(): Promise<Book[]>;
  add(rows: NewAuthor[]): Author[];
  /** The authors up to an id, with their books. */
  authors(maxId: number): Promise<Author[]>;
  delete(author: Author): void;
  removeBook?(author: Author, book: Book): void;
  /** Sends the changes and leaves the transaction open. Only for a contender whose `rollback` restores objects. */
  flush?(): Promise<unknown>;
  rollback?(): Promise<unknown>;
  commit(): Promise<unknown>;
  close(): Awaitable<unknown>;
}

export type LoopName = 'savepoints' | 'one-to-one' | 'chain' | 'passive' | 'ordered-remove' | 'map-remove';

/** A loop whose objects are loaded. */
export interface Loop {
  work(): unknown;
  close(): Promise<unknown>;
}

/** One library on one database. Each call starts a fresh session. A workload whose method is left out is skipped. */
export interface Contender {
  /** On SQLite, the handle in use, through which the harness fills the in-memory database. */
  sqlite?: Database.Database;
  /** Needed only where `book.authorId` will not do. */
  authorId?(book: Book): number;
  /** Needed only where iterating a collection will not do. */
  items?(collection: unknown): Iterable<unknown>;

  allBooks(): Awaitable<Book[]>;
  getBook(id: number): Awaitable<Book>;
  /** `pages >= ? and price < ? order by pages, id limit 10` */
  filterBooks(minPages: number, maxPrice: number): Awaitable<Book[]>;
  /** Every author with books, each with tags. */
  loadGraph?(): Awaitable<Author[]>;
  /** Saves in one transaction, and returns the authors with their books and generated keys. */
  insertGraph?(rows: NewAuthor[]): Awaitable<Author[]>;
  /** Loads every book, sets its price, and saves in one transaction. */
  updateBooks?(priceOf: (book: Book) => number): Awaitable<unknown>;
  /** Loads the authors up to an id with their books, and deletes them in one transaction. */
  deleteAuthors?(maxId: number): Awaitable<unknown>;
  /** Saves one book's price in a transaction. Only for the floor, which has no session to find the change. */
  savePrice?(book: Book): Awaitable<unknown>;
  openSession?(): Session;
  prepareLoop?(name: LoopName, count: number): Promise<Loop>;
  /** Called once, and only on a server. It imports its model itself, so that `cold` does not pay for that. */
  openShop?(): Promise<Shop>;
  close(): Awaitable<unknown>;
}

export interface Connection {
  db: DatabaseKind;
  /** Empty on SQLite, which runs in memory. */
  url: string;
  variant?: string;
}

/** What a `*.lane.ts` file exports as `open`. The tables do not exist yet when it is called. */
export type Open = (connection: Connection) => Awaitable<Contender>;
