import { insert, select } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { connect, entity, integer, manyToOne, mapClass } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { expect, it } from 'vitest';
import { bench, onEach } from './support/bench.js';

onEach('reflection', (database, kind) => {
  const key = {
    sqlite: 'integer primary key',
    postgres: 'serial primary key',
    mysql: 'int primary key auto_increment',
  }[kind];
  const state = { sqlite: "text check (state in ('new', 'sold'))", postgres: 'state', mysql: "enum('new', 'sold')" }[
    kind
  ];
  const schema = [
    ...(kind === 'postgres' ? ["create type state as enum ('new', 'sold')"] : []),
    `create table artist (id ${key}, name varchar(20) not null unique)`,
    `create table album (id ${key}, artist_id integer, price decimal(6,2) not null default 9.99, state ${state},
      constraint priced check (price > 0),
      constraint made_by foreign key (artist_id) references artist (id) on delete set null on update cascade)`,
    'create index by_price on album (price desc, artist_id)',
    'create table credit (b integer not null, a integer not null, primary key (a, b))',
    'create view names as select id, name from artist',
  ];

  it('describes tables, views, columns, defaults, keys, actions, indexes and checks', async () => {
    const { run, engine } = await bench(database);
    await run(...schema);
    const { tables, enums } = await engine.reflectSchema();
    const [album, artist, credit, names] = tables;
    expect(tables.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
      'table album',
      'table artist',
      'table credit',
      'view names',
    ]);
    expect(album.columns.slice(0, 3).map((c) => [c.name, c.type.key, c.nullable, c.default, c.autoIncrement])).toEqual([
      ['id', 'integer', false, undefined, true],
      ['artist_id', 'integer', true, undefined, false],
      ['price', 'decimal(6,2)', false, '9.99', false],
    ]);
    expect(album.foreignKeys).toMatchObject([
      {
        name: 'made_by',
        columns: ['artist_id'],
        target: { name: 'artist' },
        targetColumns: ['id'],
        onDelete: 'set null',
        onUpdate: 'cascade',
      },
    ]);
    expect(album.indexes.find(({ name }) => name === 'by_price').terms).toEqual([
      { column: 'price', descending: true },
      { column: 'artist_id', descending: false },
    ]);
    expect(album.checks.find(({ name }) => name === 'priced').sql).toMatch(/^`?price`? > \(?0/);
    expect(artist.uniques).toMatchObject([{ columns: ['name'] }]);
    expect(credit.primaryKey.columns).toEqual(['a', 'b']);
    expect(names.columns.map(({ type }) => type.key)).toEqual(['integer', 'varchar(20)']);
    expect(enums).toEqual(kind === 'postgres' ? [{ name: 'state', values: ['new', 'sold'] }] : []);
  });

  it('gives a table to query, and to map beside declared classes', async () => {
    const { run, url } = await bench(database);
    await run(...schema, "insert into artist (name) values ('Nina')");
    class Artist extends entity('artist', { id: integer().primaryKey() }) {}
    await using db = connect({ dialect: { sqlite, postgres, mysql }[kind](url), entities: [Artist] });
    const album = await db.reflect('album');
    expect(album.c.state.type.details.values).toEqual(['new', 'sold']);
    await db.execute(insert(album).values({ artist_id: 1, state: 'new' }));
    expect(await db.execute(select(album.c).from(album))).toEqual([
      { id: 1, artist_id: 1, price: '9.99', state: 'new' },
    ]);

    const Album = mapClass(class Album {}, album, { artist: () => manyToOne(Artist) });
    const Name = mapClass(class Name {}, await db.reflect('names', { primaryKey: ['id'] }));
    await db.transaction(async (session) => {
      const found = await session.get(Album, 1);
      expect(await found.artist).toBeInstanceOf(Artist);
      found.state = 'sold';
      expect((await session.get(Name, 1)).name).toBe('Nina');
    });
    expect(await db.execute(select([album.c.state]).from(album))).toEqual([['sold']]);
    expect((await db.engine.reflect('album')).foreignKeys[0].targetTable.c.name.type.key).toBe('varchar(20)');
    await expect(db.reflect('albums')).rejects.toMatchObject({
      code: 'UNKNOWN_TABLE',
      message: expect.stringContaining('album, artist'),
    });
  });
});
