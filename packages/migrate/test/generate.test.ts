import { readdirSync, readFileSync } from 'node:fs';
import {
  array,
  bigint,
  blob,
  boolean,
  createEngine,
  date,
  decimal,
  double,
  enumOf,
  insert,
  integer,
  json,
  lower,
  now,
  select,
  table,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from '@athanor/core';
import { createMigrator, diffSchema } from '@athanor/migrate';
import { sqlite } from '@athanor/sqlite';
import { expect, it } from 'vitest';
import { bench, onEach } from './support/bench.js';

const id = integer().primaryKey().generated();
const artist = (columns = {}, options = {}) => table('artist', { id, ...columns }, options);
const code = (value: string, message = '') => ({ code: value, message: expect.stringContaining(message) });

onEach('generate', (database, kind) => {
  it('creates every kind of column and constraint as createAll does, and reverts', async () => {
    const { engine, migrateTo, migrator, tableNames } = await bench(database);
    const team = table('team', {
      id,
      leadId: integer()
        .nullable()
        .references(() => everything.c.id),
    });
    const everything = table(
      'every "thing`',
      {
        id,
        teamId: integer().references(() => team.c.id, { onDelete: 'cascade', onUpdate: 'restrict' }),
        "it's odd": varchar(30).default(`a'b\\c\n\`\${d}\``).unique(),
        big: bigint().default(-5n).index(),
        ratio: double().default(0.5),
        price: decimal(10, 2).default('1.5'),
        wide: decimal(30, 4).default('2'),
        flag: boolean().default(true),
        body: text().default('x'),
        token: uuid().generated(),
        state: enumOf(['new', "it's old"]).default('new'),
        mood: enumOf(['up', 'down'], { native: 'mood' }).default('up'),
        seen: timestamp().default(now()),
        since: timestamp().default(new Date('2020-01-02T03:04:05.678Z')),
        day: date().default('2020-01-02'),
        hour: time().default('03:04:05'),
        data: json().default({ b: 1, a: [] }),
        bytes: blob().default(new Uint8Array([1, 2])),
        twice: decimal(12, 2).computed((c) => c.price.add(c.price)),
        ...(kind === 'postgres' && { tags: array(text()).default(['a']) }),
      },
      {
        unique: [['big', 'day']],
        checks: (c) => ({ sane: c.price.between('0', '100'), named: c.body.ne('') }),
        indexes: (c) => [
          { on: [c.day.desc(), 'hour'] },
          ...(kind === 'mysql' ? [] : [{ name: 'by_body', on: [lower(c.body)], where: c.flag.eq(true) }]),
        ],
      },
    );
    await migrateTo([team, everything]);
    expect(await migrator([team, everything]).generate()).toBeUndefined();
    await migrator().down();
    expect(await tableNames()).toEqual(['athanor_migrations']);
    await engine.createAll([team, everything]);
    expect((await diffSchema({ engine, tables: [team, everything] })).changes).toEqual([]);
  });

  it("alters a column's length in place, and never drops it", async () => {
    const { migrateTo, run, rows, describe, migrator } = await bench(database);
    await migrateTo([artist({ name: varchar(10).unique() })]);
    await run("insert into artist (name) values ('Nina')");
    const { changes, path } = await migrateTo([artist({ name: varchar(200).unique() })]);
    expect(changes).toEqual([{ summary: expect.stringMatching(/^alter column artist.name/), needsConsent: false }]);
    expect(readFileSync(path, 'utf8')).not.toMatch(/drop column/);
    expect((await describe('artist')).columns[1].type.key).toBe('varchar(200)');
    await migrator().down();
    expect((await describe('artist')).columns[1].type.key).toBe('varchar(10)');
    expect(await rows('select id, name from artist')).toEqual([[1, 'Nina']]);
  });

  it('writes no drop or narrowing without consent', async () => {
    const { migrateTo, migrator, folder } = await bench(database);
    const all = {
      name: varchar(10),
      fee: decimal(8, 2),
      note: text().nullable(),
      state: enumOf(['a', 'b']),
      fans: bigint(),
    };
    const other = table('other', { id, x: integer() });
    await migrateTo([artist(all), other]);
    const { name: _, ...fewer } = all;
    const narrower = [
      { name: varchar(5) },
      { fee: decimal(8, 1) },
      { fee: decimal(8, 3) },
      { note: text() },
      { state: enumOf(['a']) },
      { name: integer() },
    ];
    for (const tables of [
      [artist(all)],
      [artist(fewer), other],
      ...narrower.map((part) => [artist({ ...all, ...part }), other]),
    ])
      await expect(migrator(tables).generate()).rejects.toMatchObject(code('DATA_LOSS', '--allow-data-loss'));
    expect(readdirSync(folder)).toHaveLength(1);
    await expect(migrator([artist(fewer)]).generate({ drop: ['other'] })).rejects.toMatchObject(
      code('DATA_LOSS', 'artist.name'),
    );
    const { changes } = await migrateTo([artist(fewer)], { allowDataLoss: true });
    expect(changes.map(({ summary }) => summary)).toEqual(['drop table other', 'drop column artist.name']);
  });

  it.each([
    ['cut', { name: varchar(4) }, 'over 4 characters'],
    ['round', { fee: decimal(8, 1) }, 'over 1 decimal places'],
    ['overflow', { fee: decimal(3, 2) }, 'over 1 digits'],
    ['fill in', { seen: timestamp() }, 'holds nulls'],
    ['make up', { age: integer() }, 'no value for it'],
  ])('does not %s a value, even with consent', async (_, change, message) => {
    const { migrateTo, migrator, run, engine } = await bench(database);
    const all = { name: varchar(10), fee: decimal(8, 2), seen: timestamp().nullable() };
    await migrateTo([artist(all)]);
    await run("insert into artist (name, fee) values ('Nina  ', 12.25)");
    await migrator([artist({ ...all, ...change })]).generate({ allowDataLoss: true });
    await expect(migrator().up()).rejects.toMatchObject(code('MIGRATION_FAILED', message));
    const old = artist(all);
    expect(await engine.execute(select(old.c).from(old))).toEqual([
      { id: 1, name: 'Nina  ', fee: '12.25', seen: null },
    ]);
    expect((await migrator().status()).map(({ state }) => state)).toEqual(['applied', 'pending']);
  });

  it('never guesses a rename, and keeps the rows through one that is declared or answered', async () => {
    const { migrateTo, migrator, run, rows } = await bench(database);
    const singer = table('singer', { id, title: varchar(20).unique(), kind: enumOf(['a', 'b']) });
    const song = (target) =>
      table(
        'song',
        { id, byId: integer().references(() => target.c.id, { onDelete: 'cascade' }) },
        { naming: 'snake_case' },
      );
    await migrateTo([singer, song(singer)]);
    await run("insert into singer (title, kind) values ('Nina', 'a')", 'insert into song (by_id) values (1)');
    const renamed = artist({ name: varchar(40).unique(), sort: enumOf(['a', 'b']) });
    const tables = [renamed, song(renamed)];
    await expect(migrator(tables).generate({ allowDataLoss: true })).rejects.toMatchObject(
      code('RENAME_UNDECIDED', '--rename singer=artist'),
    );
    await expect(
      migrator(tables).generate({ rename: { singer: 'artist', 'artist.tilte': 'name' } }),
    ).rejects.toMatchObject(code('UNKNOWN_NAME', 'tilte'));
    const asked = [];
    const answers = { singer: 'artist', 'artist.title': 'name' };
    const ask = (question) => ({ renameTo: answers[asked[asked.push(question) - 1].from] });
    await migrateTo(tables, { rename: { 'singer.kind': 'sort' }, ask });
    expect(asked.map(({ from }) => from)).toEqual(['singer', 'artist.title']);
    expect(await rows('select name, sort from artist join song on by_id = artist.id')).toEqual([['Nina', 'a']]);
    await migrator().down();
    expect(await rows('select title, kind from singer join song on by_id = singer.id')).toEqual([['Nina', 'a']]);
  });

  it('asks about a table that looks just like a new one, though no migration made it', async () => {
    const { migrator, run } = await bench(database);
    await run('create table singer (id integer primary key, name varchar(9))');
    await expect(migrator([artist({ name: varchar(9) })]).generate()).rejects.toMatchObject(code('RENAME_UNDECIDED'));
  });

  it('leaves whole the tables, views, triggers, indexes and kept columns that the entities do not describe', async () => {
    const { migrateTo, run, rows, describe, migrator } = await bench(database);
    await migrateTo([artist({ name: varchar(10), fans: integer().default(0) })]);
    const log = 'insert into audit values (new.id)';
    await run(
      'create table audit (artist_id integer, foreign key (artist_id) references artist (id) on delete cascade)',
      'alter table artist add column legacy varchar(5)',
      'create index by_hand on artist (name, legacy)',
      'create view crowd as select id, name, fans from artist',
      ...{
        sqlite: [`create trigger noted after insert on artist begin ${log}; end`],
        mysql: [`create trigger noted after insert on artist for each row ${log}`],
        postgres: [
          `create function note() returns trigger language plpgsql as 'begin ${log}; return new; end'`,
          'create trigger noted after insert on artist for each row execute function note()',
        ],
      }[kind],
      "insert into artist (name, legacy) values ('a', 'old')",
    );
    const { leftAlone } = await migrateTo([artist({ name: varchar(50), fans: integer().default(0) })], {
      keep: ['artist.legacy'],
    });
    expect(leftAlone).toEqual(['artist.legacy', 'artist.by_hand']);
    await migrator().down();
    await run("insert into artist (name) values ('b')");
    expect(
      await rows(
        'select artist_id, legacy from audit join crowd on crowd.id = artist_id join artist on artist.id = artist_id order by 1',
      ),
    ).toEqual([
      [1, 'old'],
      [2, null],
    ]);
    expect((await describe('artist')).indexes.map(({ name }) => name)).toEqual(['by_hand']);
  });

  it('notes the view that reads a dropped column, and where it can, keeps the drop from breaking it', async () => {
    const { migrateTo, run, rows, migrator } = await bench(database);
    await migrateTo([artist({ name: varchar(9) })]);
    await run('create view names as select name from artist', "insert into artist (name) values ('a')");
    const { warnings } = await migrator([artist()]).generate({ drop: ['artist.name'] });
    expect(warnings).toContain('The view names mentions artist.name, and may need to be written again.');
    if (kind === 'mysql') return;
    await expect(migrator().up()).rejects.toMatchObject(code('MIGRATION_FAILED'));
    expect(await rows('select * from names')).toEqual([['a']]);
  });

  it('refuses to drop a table that another one refers to', async () => {
    const { migrateTo, run, migrator } = await bench(database);
    const other = table('other', { id, x: integer() });
    await migrateTo([artist(), other]);
    await run('create table fan (artist_id integer, foreign key (artist_id) references artist (id) on delete cascade)');
    await expect(migrator([other]).generate({ allowDataLoss: true })).rejects.toMatchObject(
      code('TABLE_IN_USE', 'fan'),
    );
  });

  it('widens a key that others refer to, and goes on numbering', async () => {
    const { migrateTo, run, rows, migrator } = await bench(database);
    const schema = (type) => {
      const parent = artist({ id: type().primaryKey().generated(), n: integer() });
      return [parent, table('album', { id, owner: type().references(() => parent.c.id, { onDelete: 'cascade' }) })];
    };
    await migrateTo(schema(integer));
    await run('insert into artist (n) values (1)', 'insert into album (owner) values (1)');
    await migrateTo(schema(bigint));
    await run(
      'insert into artist (n) values (2)',
      'insert into artist values (5000000000, 3)',
      'insert into album (owner) values (5000000000)',
    );
    await run('delete from artist where n = 3');
    if (kind !== 'sqlite') await migrator().down();
    expect(await rows('select artist.id, owner from artist left join album on owner = artist.id order by 1')).toEqual([
      [1, 1],
      [2, null],
    ]);
  });

  it('gives a table with rows a generated key, and takes it away again', async () => {
    const { migrateTo, run, rows, migrator } = await bench(database);
    await migrateTo([table('artist', { name: varchar(9) })]);
    await run("insert into artist values ('a'), ('b')");
    await migrateTo([artist({ name: varchar(9) })]);
    await run("insert into artist (name) values ('c')");
    expect(await rows('select id, name from artist order by 1')).toEqual([
      [1, 'a'],
      [2, 'b'],
      [3, 'c'],
    ]);
    await migrator().down();
    expect(await rows('select * from artist order by 1')).toEqual([['a'], ['b'], ['c']]);
  });

  it.each([[undefined], ['state']])('adds and removes the members of an enum (native: %s)', async (native) => {
    const { migrateTo, run, rows, migrator } = await bench(database);
    const having = (values, fallback) => [
      artist({ state: enumOf(values, native ? { native } : {}).default(fallback) }),
    ];
    await migrateTo(having(['a', 'c'], 'a'));
    await run("insert into artist (state) values ('c')");
    await migrateTo(having(['a', 'b', 'c'], 'a'));
    await migrateTo(having(['b', 'c', 'd'], 'd'), { allowDataLoss: true });
    await expect(run("insert into artist (state) values ('a')")).rejects.toThrow();
    await migrator(having(['d'], 'd')).generate({ allowDataLoss: true });
    await expect(migrator().up()).rejects.toMatchObject(code('MIGRATION_FAILED'));
    if (kind !== 'mysql') await migrator().down({ steps: 2 });
    expect(await rows('select state from artist')).toEqual([['c']]);
  });

  it('sees a changed check, default and computed column, and rewrites the index over it', async () => {
    const { migrateTo, engine, migrator } = await bench(database);
    const having = (n) =>
      artist(
        {
          a: integer().default(n),
          b: integer()
            .computed((c) => c.a.add(n))
            .index(),
        },
        { checks: (c) => ({ least: c.a.gte(n) }) },
      );
    await migrateTo([having(1)]);
    await engine.execute(insert(having(1)).values({ a: 5 }));
    await migrateTo([having(2)]);
    const latest = having(2);
    expect(await engine.execute(select(latest.c).from(latest))).toEqual([{ id: 1, a: 5, b: 7 }]);
    await expect(engine.execute(insert(latest).values({ a: 1 }))).rejects.toMatchObject(code('CHECK_VIOLATION'));
    await migrator().down();
    expect((await migrator([having(1)]).check()).changes).toEqual([]);
  });

  it('refuses while a migration is pending', async () => {
    const { migrator } = await bench(database);
    await migrator([artist()]).generate();
    await expect(migrator([artist()]).generate()).rejects.toMatchObject(code('MIGRATIONS_PENDING'));
  });
});

onEach(
  'a hand-written table',
  (database) => {
    it('keeps its collation, comment, on-update clause and enum type when a column changes', async () => {
      const { run, migrateTo, rows } = await bench(database);
      await run(`create table artist (id int primary key auto_increment, name varchar(9) character set latin1 not null comment 'who',
      seen timestamp not null default current_timestamp on update current_timestamp, state enum('a','b') not null, n smallint unsigned not null)`);
      await migrateTo([
        artist({
          name: varchar(20),
          seen: timestamp()
            .nullable()
            .default(() => new Date()),
          state: enumOf(['a', 'b', 'c']),
          n: integer().nullable(),
        }),
      ]);
      const [[, created]] = await rows('show create table artist');
      for (const part of [
        /varchar\(20\) CHARACTER SET latin1.*COMMENT 'who'/,
        /ON UPDATE current_timestamp/i,
        /enum\('a','b','c'\)/,
        /smallint(\(5\))? unsigned DEFAULT NULL/,
      ])
        expect(created).toMatch(part);
    });
  },
  ['mysql'],
);

onEach('another schema', () => {
  it('is created, and its tables are changed in it', async () => {
    const { migrateTo, rows, run } = await bench('postgres');
    const home = artist({}, { schema: 'public' });
    const having = (length) => [
      home,
      table(
        'fan',
        {
          id,
          name: varchar(length).index(),
          of: integer()
            .nullable()
            .references(() => home.c.id),
        },
        { schema: 'Club' },
      ),
    ];
    await migrateTo(having(5));
    await run(`insert into "Club".fan (name) values ('a')`);
    await migrateTo(having(9));
    expect(await rows('select name from "Club".fan')).toEqual([['a']]);
  });
}, ['postgres']);

onEach('a column under views', () => {
  it('changes its type, and the views keep their options, grants and comments', async () => {
    const { migrateTo, migrator, run, rows } = await bench('postgres');
    await migrateTo([artist({ name: varchar(5) })]);
    await run(
      "create view a with (security_barrier) as select id, name from artist where name <> '' with check option",
      'create view b as select a.name from a join artist using (id) where artist.name is not null',
      'grant select on b to public',
      "comment on column a.name is 'it''s a name'",
    );
    const views = `select relname, reloptions::text, (select array_agg(x::text order by x::text) from unnest(relacl) x), col_description(oid, 2)
      from pg_class where relname in ('a', 'b') order by 1`;
    const before = await rows(views);
    await migrateTo([artist({ name: text() })]);
    await run("insert into a (name) values ('longer than five')");
    expect([await rows(views), await rows('select name from b')]).toEqual([before, [['longer than five']]]);
    await run('delete from artist', 'create materialized view c as select name from b');
    await expect(migrator().down()).rejects.toThrow(/The view c reads artist.name/);
  });
}, ['postgres']);

it('says so when a dialect has no reflection or alteration', async () => {
  await using engine = createEngine({
    dialect: { ...sqlite(':memory:'), name: 'other', reflection: undefined, alteration: undefined },
  });
  await expect(engine.reflect('a')).rejects.toMatchObject(
    code('UNSUPPORTED_FEATURE', 'other dialect does not support reflection'),
  );
  await expect(createMigrator({ engine }, { migrations: {} }).up()).rejects.toMatchObject(
    code('UNSUPPORTED_FEATURE', 'migrations'),
  );
});
