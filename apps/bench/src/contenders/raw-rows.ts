// What the three floors share: their columns, and the stitching of flat results into a graph.
import type { Author, Book, NewAuthor, Tag } from './contender.js';

export const AUTHORS = 'select id, name, email, born, active, created_at from author';
export const BOOKS = 'select id, author_id, title, pages, price, published_at from book';
export const LINKS = 'select bt.book_id, t.id, t.name from book_tag bt join tag t on t.id = bt.tag_id';

export type AuthorRow<Bool, Time> = [number, string, string, number, Bool, Time];
export type BookRow<Time> = [number, number, string, number, number, Time];
export type LinkRow = [bookId: number, id: number, name: string];

export interface RawBook extends Book {
  authorId: number;
}
export interface TaggedBook extends RawBook {
  tags: Tag[];
}
export interface RawAuthor extends Author {
  books: RawBook[];
}

export const toBook = (r: BookRow<Date>): RawBook => ({
  id: r[0],
  authorId: r[1],
  title: r[2],
  pages: r[3],
  price: r[4],
  publishedAt: r[5],
});

export const toTaggedBook = (r: BookRow<Date>): TaggedBook => ({
  id: r[0],
  authorId: r[1],
  title: r[2],
  pages: r[3],
  price: r[4],
  publishedAt: r[5],
  tags: [],
});

export function attachBooks(authors: readonly RawAuthor[], books: readonly RawBook[]): void {
  const byId = new Map(authors.map((author) => [author.id, author]));
  for (const book of books) byId.get(book.authorId)!.books.push(book);
}

export function attachTags(books: readonly TaggedBook[], links: readonly LinkRow[]): void {
  const byId = new Map(books.map((book) => [book.id, book]));
  for (const r of links) byId.get(r[0])!.tags.push({ id: r[1], name: r[2] });
}

export const unsavedAuthors = (input: readonly NewAuthor[]): RawAuthor[] =>
  input.map((a) => ({
    id: 0,
    name: a.name,
    email: a.email,
    born: a.born,
    active: a.active,
    createdAt: a.createdAt,
    books: [],
  }));

/** Gives the saved authors their books, and returns all of those. */
export const unsavedBooks = (authors: readonly RawAuthor[], input: readonly NewAuthor[]): RawBook[] =>
  authors.flatMap((author, i) => {
    author.books = input[i]!.books.map((b) => ({
      id: 0,
      authorId: author.id,
      title: b.title,
      pages: b.pages,
      price: b.price,
      publishedAt: b.publishedAt,
    }));
    return author.books;
  });
