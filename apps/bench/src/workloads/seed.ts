// One schema and one data set for everybody, made in SQL so that no ORM takes part in it.
import type { DatabaseKind, NewAuthor } from '../contenders/contender.js';

/** The tables of a workload. */
export interface DataSet {
  /** The statements that make them anew and fill them. */
  seed(db: DatabaseKind): string[];
  /** Queries for what a workload that writes has left behind. */
  dumps: readonly string[];
}

interface LibrarySize {
  authors: number;
  /** 10 unless given. */
  booksEach?: number;
  /** Whether each book has 3 tags. */
  tagged?: boolean;
}

interface Spelling {
  id: string;
  time: string;
  at(milliseconds: string): string;
  /** A table `n` whose column `i` counts from 1. */
  upTo(count: number): string;
  divide: string;
  suffix: string;
  analyze(tables: string): string;
}

const MYSQL = {
  id: 'integer auto_increment primary key',
  time: 'datetime(3)',
  at: (ms: string) => `timestamp '1970-01-01 00:00:00' + interval (${ms}) * 1000 microsecond`,
  divide: 'div',
  suffix: '',
  analyze: (tables: string) => `analyze table ${tables}`,
};

export const SPELLINGS: Record<DatabaseKind, Spelling> = {
  sqlite: {
    id: 'integer primary key',
    time: 'integer',
    at: (ms) => ms,
    upTo: (count) =>
      `(with recursive s(i) as (select 1 union all select i + 1 from s where i < ${count}) select i from s) n`,
    divide: '/',
    suffix: '',
    analyze: () => 'analyze',
  },
  postgres: {
    id: 'serial primary key',
    time: 'timestamptz',
    at: (ms) => `timestamptz 'epoch' + (${ms}) * interval '1 millisecond'`,
    upTo: (count) => `generate_series(1::bigint, ${count}) n (i)`,
    divide: '/',
    suffix: 'with (autovacuum_enabled = false)',
    analyze: (tables) => `vacuum analyze ${tables}`,
  },
  mariadb: { ...MYSQL, upTo: (count) => `(select seq i from seq_1_to_${count}) n` },
  mysql: {
    ...MYSQL,
    upTo: (count) => `json_table(concat('[0', repeat(',0', ${count - 1}), ']'), '$[*]' columns (i for ordinality)) n`,
  },
};

// The foreign keys are constraints of the table, since MySQL 8 ignores a column's own `references`.
function seedLibrary(db: DatabaseKind, { authors, booksEach = 10, tagged = false }: LibrarySize): string[] {
  const { id, time, at, upTo, divide, suffix, analyze } = SPELLINGS[db];
  const links = `insert into book_tag select b.id, (b.id * 7 + i * 11) % 50 + 1 from book b, ${upTo(3)} order by 1, 2`;
  return [
    ...['book_tag', 'tag', 'book', 'author'].map((table) => `drop table if exists ${table}`),
    `create table author (id ${id}, name text not null, email text not null, born integer not null,
       active boolean not null, created_at ${time} not null) ${suffix}`,
    `create table book (id ${id}, author_id integer not null, title text not null,
       pages integer not null, price double precision not null, published_at ${time} not null,
       foreign key (author_id) references author (id)) ${suffix}`,
    `create table tag (id ${id}, name text not null) ${suffix}`,
    `create table book_tag (book_id integer not null, tag_id integer not null, primary key (book_id, tag_id),
       foreign key (book_id) references book (id) on delete cascade, foreign key (tag_id) references tag (id)) ${suffix}`,
    `insert into author (name, email, born, active, created_at)
       select concat('Author number ', i), concat('author', i, '@example.test'), 1900 + i % 100, i % 3 <> 0,
         ${at('1500000000000 + i * 8640017')} from ${upTo(authors)}`,
    `insert into book (author_id, title, pages, price, published_at)
       select (i - 1) ${divide} ${booksEach} + 1, concat('The book with number ', i), 50 + (i * 37) % 900,
         ((i * 53) % 9900 + 100) / 100.0, ${at('1400000000000 + i * 3600123')} from ${upTo(authors * booksEach)}`,
    `insert into tag (name) select concat('tag-', i) from ${upTo(50)}`,
    ...(tagged ? [links] : []),
    'create index book_author on book (author_id)',
    'create index book_pages on book (pages, id)',
    analyze('author, book, tag, book_tag'),
  ];
}

/** Authors with books, which may have tags. */
export const library = (size: LibrarySize): DataSet => ({
  seed: (db) => seedLibrary(db, size),
  dumps: [
    "select concat_ws('|', id, name, email, born, active, created_at) as line from author order by id",
    "select concat_ws('|', id, author_id, title, pages, price, published_at) as line from book order by id",
  ],
});

export const newAuthors = (count: number): NewAuthor[] =>
  Array.from({ length: count }, (_, a) => ({
    name: `New author ${a}`,
    email: `new${a}@example.test`,
    born: 1950 + (a % 50),
    active: a % 2 === 0,
    createdAt: new Date(1600000000000 + a * 60001),
    books: Array.from({ length: 10 }, (_, b) => ({
      title: `New book ${b} of author ${a}`,
      pages: 100 + ((a * 10 + b) % 700),
      price: 5 + ((a + b) % 400) / 8,
      publishedAt: new Date(1650000000000 + (a * 10 + b) * 60007),
    })),
  }));
