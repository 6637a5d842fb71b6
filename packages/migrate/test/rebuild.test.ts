import { decimal, integer, select, table, text, varchar } from '@athanor/core';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { bench } from './support/bench.js';

const id = integer().primaryKey().generated();
const widen = { rebuild: 'artist', edits: [{ alterColumn: '"name" varchar(99) not null' }] };
const only = (...up) => ({ migrations: { '1_change': { format: 1, up } } });

describe('a SQLite rebuild', () => {
  it('loses no child that cascades, is set null or refers to its own table', async () => {
    const { migrateTo, migrator, run, rows } = await bench('sqlite');
    const schema = (length) => {
      const artist = table('artist', {
        id,
        name: varchar(length),
        mentor: integer()
          .nullable()
          .references(() => artist.c.id, { onDelete: 'cascade' }),
      });
      const to = (onDelete) =>
        integer()
          .nullable()
          .references(() => artist.c.id, { onDelete });
      return [artist, table('album', { id, owner: to('cascade'), guest: to('set null') })];
    };
    await migrateTo(schema(10));
    await run("insert into artist values (1, 'a', null), (2, 'b', 1)", 'insert into album values (1, 1, 2), (2, 2, 1)');
    const albums = await rows('select * from album');
    await migrateTo(schema(50));
    expect(await rows('select * from album')).toEqual(albums);
    await migrator().down();
    expect(await rows('select * from album')).toEqual(albums);
    // Foreign keys are on again, and still point at the table.
    await run('delete from artist where id = 1');
    expect(await rows('select id from album union all select id from artist')).toEqual([]);
  });

  it('keeps the counter, and what only this database has: columns, clauses, indexes, triggers and views', async () => {
    const { migrator, run, rows } = await bench('sqlite');
    await run(
      `create table artist ( -- a comment, with (parentheses
        id integer primary key autoincrement, name varchar(5) not null, [local] text collate nocase default 'x,y' check (artist.local <> ''))`,
      'create table log (line)',
      'create index partial on artist (lower(name)) where id > 0',
      'create trigger noted after insert on artist begin insert into log values (new.name); end',
      'create trigger counted after delete on log begin update artist set name = name; end',
      'create view names as select name from artist',
      'create trigger through instead of insert on names begin insert into artist (name) values (new.name); end',
      "insert into artist (name) values ('a'), ('b'), ('c')",
      'delete from artist where id = 3',
    );
    const others =
      "select type, name, sql from sqlite_schema where name not like '%athanor_migrations%' and name <> 'artist' order by name";
    const before = await rows(others);
    await migrator([], only(widen)).up();
    expect(await rows(others)).toEqual(before);
    await run("insert into names values ('d')");
    expect(await rows("select id, name from artist where local = 'X,Y'")).toEqual([
      [1, 'a'],
      [2, 'b'],
      [4, 'd'],
    ]);
    expect((await rows('select line from log')).flat()).toEqual(['a', 'b', 'c', 'd']);
    await expect(run("update artist set local = ''")).rejects.toMatchObject({ code: 'CHECK_VIOLATION' });
  });

  it('keeps row numbers, and the options of the table', async () => {
    const { migrator, run, rows, describe } = await bench('sqlite');
    await run(
      'create table artist (name text)',
      "insert into artist (rowid, name) values (7, 'a')",
      'create table tag (k text primary key) strict, without rowid',
    );
    await migrator([], only(widen, { rebuild: 'tag', edits: [{ addColumn: 'v any' }] })).up();
    expect(await rows('select rowid, name from artist')).toEqual([[7, 'a']]);
    expect((await describe('tag')).options).toBe('strict, without rowid');
  });

  it("fails where the table's own ON CONFLICT would discard rows", async () => {
    const { migrator, run, rows } = await bench('sqlite');
    await run('create table artist (name text unique on conflict replace)', "insert into artist values ('1'), ('01')");
    await expect(
      migrator([], only({ rebuild: 'artist', edits: [{ alterColumn: 'name integer' }] })).up(),
    ).rejects.toThrow(/rolled back/);
    expect(await rows('select count(*) from artist')).toEqual([[2]]);
  });

  it('rolls back what would orphan rows or break a view, and bears with faults that were there', async () => {
    const { migrator, run, rows, url } = await bench('sqlite');
    await run(
      'create table artist (id integer primary key, name text)',
      'create table album (owner references artist on delete cascade)',
    );
    await run(
      'create view names as select name from artist',
      "insert into artist values (1, 'a')",
      'insert into album values (1)',
    );
    new Database(url.slice(7)).exec('pragma foreign_keys = off; insert into album values (9)').close();
    await expect(migrator([], only('delete from artist')).up()).rejects.toThrow(/parent that does not exist/);
    await expect(migrator([], only('drop table album', 'drop table artist')).up()).rejects.toThrow(
      /view names no longer works/,
    );
    expect(await migrator([], only(widen)).up()).toEqual(['1_change']);
    expect(await rows('select * from album')).toEqual([[1], [9]]);
  });

  it('keeps decimals comparable when they move to text', async () => {
    const { migrateTo, run, engine } = await bench('sqlite');
    const having = (precision, scale) => table('fee', { id, amount: decimal(precision, scale).nullable() });
    await migrateTo([having(8, 2)]);
    await run('insert into fee (amount) values (1.5), (2), (null)');
    for (const [fee, stored] of [
      [having(20, 2), ['1.50', '2.00', null]],
      [having(30, 3), ['1.500', '2.000', null]],
    ]) {
      await migrateTo([fee]);
      expect((await engine.run(select([fee.c.id]).from(fee).where(fee.c.amount.eq('1.5')))).rows).toEqual([[1]]);
      expect((await engine.execute(select(fee.c).from(fee))).map(({ amount }) => amount)).toEqual(stored);
    }
  });

  it('is printed as SQL that does the same, across pending migrations, and that changes nothing itself', async () => {
    const { migrator, url, tableNames, rows } = await bench('sqlite');
    const first = [
      'create table artist (name text)',
      'create index by_name on artist (name)',
      "insert into artist values ('a')",
    ];
    const scripts = await migrator([], {
      migrations: { '1_a': { format: 1, up: first }, '2_b': { format: 1, up: [widen] } },
    }).sql();
    expect(await tableNames()).toEqual([]);
    new Database(url.slice(7)).exec(scripts.flatMap(({ statements }) => statements).join(';\n')).close();
    expect(await rows('select * from artist indexed by by_name')).toEqual([['a']]);
    const { changes } = await migrator([table('ARTIST', { NAME: text() })]).check();
    expect(changes.map(({ summary }) => summary)).toEqual(['alter column ARTIST.NAME: varchar(99) to text']);
  });
});
