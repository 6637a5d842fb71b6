import type { Author, Book, Contender, Tag } from '../contenders/contender.js';

/** Reads every field of a result, and folds them into a 32-bit checksum. */
export interface Digest {
  book(book: Book): number;
  books(list: Book[]): number;
  orderedBooks(list: Book[]): number;
  authorsWithBooks(list: Author[]): number;
  authorsWithTaggedBooks(list: Author[]): number;
  /** The members of an author's loaded collection. */
  booksOf(author: Author): Iterable<Book>;
}

const mix = (h: number, n: number): number => (Math.imul(h, 0x01000193) ^ n) | 0;

function expectType(type: string, value: unknown): void {
  if (typeof value !== type) throw new TypeError(`Expected a ${type}, and got the ${typeof value} ${value}.`);
}

/** No order is asked of collections, so their members are summed. */
function sum<T>(list: Iterable<T>, hash: (item: T) => number): number {
  let total = 0;
  for (const item of list) total = (total + hash(item)) | 0;
  return total;
}

/**
 * A `thorough` digest, for the first round, hashes every character and checks the types. The other samples each
 * string, so that the checksum stays a small part of the time measured.
 */
export function createDigest(contender: Contender, thorough: boolean): Digest {
  const { authorId = (book) => book.authorId!, items = (collection) => collection as Iterable<unknown> } = contender;

  function int(h: number, n: number): number {
    if (thorough) expectType('number', n);
    return mix(h, n);
  }
  function float(h: number, n: number): number {
    if (thorough) expectType('number', n);
    return mix(h, (n * 1000) | 0);
  }
  function bool(h: number, b: boolean): number {
    if (thorough) expectType('boolean', b);
    return mix(h, b ? 1 : 2);
  }
  function text(start: number, s: string): number {
    let h = start;
    if (thorough) for (let i = 0; i < s.length; i++) h = mix(h, s.charCodeAt(i));
    return mix(mix(h, s.length), s.charCodeAt(s.length - 1));
  }
  const date = (h: number, d: Date): number => mix(h, d.getTime() | 0);

  const tag = (t: Tag): number => text(int(3, t.id), t.name);
  const book = (b: Book): number =>
    date(float(int(text(int(int(1, b.id), authorId(b)), b.title), b.pages), b.price), b.publishedAt);
  const taggedBook = (b: Book): number => mix(book(b), sum(items(b.tags) as Iterable<Tag>, tag));
  const author = (a: Author): number =>
    date(bool(int(text(text(int(2, a.id), a.name), a.email), a.born), a.active), a.createdAt);
  const booksOf = (a: Author): Iterable<Book> => items(a.books) as Iterable<Book>;

  return {
    book,
    booksOf,
    books: (list) => sum(list, book),
    orderedBooks: (list) => list.reduce((h, b) => mix(h, book(b)), 0),
    authorsWithBooks: (list) => sum(list, (a) => mix(author(a), sum(booksOf(a), book))),
    authorsWithTaggedBooks: (list) => sum(list, (a) => mix(author(a), sum(booksOf(a), taggedBook))),
  };
}
