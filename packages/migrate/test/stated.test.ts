import {
  bigint,
  blob,
  decimal,
  double,
  enumOf,
  integer,
  json,
  now,
  sql,
  table,
  text,
  time,
  timestamp,
  varchar,
} from '@athanor/core';
import { expect, it } from 'vitest';
import { bench, onEach } from './support/bench.js';

const summaries = ({ changes }) => changes.map(({ summary }) => summary);
const one = (column, options = {}) => table('t', { id: integer().primaryKey(), c: column }, options);

/** Migrates through each form and back, and checks at each that createAll would have made the very same table. */
async function walk(database, forms) {
  const [migrated, fresh] = [await bench(database), await bench(database)];
  const shape = async ({ describe }, tables) => {
    const { columns, indexes, uniques, foreignKeys, primaryKey, comment, options } = await describe(tables.at(-1).name);
    const plain = columns.map(({ type, collation, numbering, ...rest }) => ({
      ...rest,
      numbering: numbering && { ...numbering },
    }));
    return { plain, indexes, uniques, foreignKeys, primaryKey, comment, options };
  };
  const shapes = [];
  for (const tables of forms.map((form) => [form].flat())) {
    expect(await migrated.migrateTo(tables, { allowDataLoss: true })).toBeDefined();
    await fresh.engine.createAll(tables);
    shapes.push([tables, await shape(fresh, tables)]);
    expect(await shape(migrated, tables)).toEqual(shapes.at(-1)[1]);
    await fresh.engine.dropAll(tables);
  }
  for (const [tables, expected] of shapes.toReversed().slice(1)) {
    await migrated.migrator().down();
    expect(await shape(migrated, tables)).toEqual(expected);
  }
}

onEach(
  'what a declaration states',
  (database, kind) => {
    it('of a type is migrated, and so is taking it out again', () =>
      walk(
        database,
        [
          [
            integer({ bits: 16 }),
            text({ size: 'tiny' }),
            timestamp({ precision: 0 }),
            time({ precision: 3 }),
            double({ bits: 32 }),
          ],
          [
            integer({ unsigned: true }),
            varchar(9, { fixed: true }),
            timestamp({ precision: 6, zone: kind === 'mysql' }),
            time({ precision: 6 }),
            double({ bits: 64 }),
          ],
          [integer(), text(), timestamp(), time(), double()],
        ].map((columns) => table('t', Object.fromEntries(columns.map((column, i) => [`c${i}`, column])))),
      ));

    it('of comments and collations is migrated, and so is taking it out again', () => {
      const collation = { postgres: 'C', mysql: 'latin1_swedish_ci' };
      return walk(database, [
        one(varchar(9)),
        one(varchar(9).collate(collation).comment("it's \\ one"), {
          comment: 'first',
          indexes: [{ name: 'i', on: ['c'], comment: 'a' }],
        }),
        one(varchar(9).comment('two'), { comment: 'second', indexes: [{ name: 'i', on: ['c'] }] }),
        one(varchar(9)),
      ]);
    });

    it('leaves the rest as it is, and says so', async () => {
      const { run, migrator } = await bench(database);
      await run('create table t (id int primary key, c smallint not null)');
      expect(await migrator([one(integer())]).check()).toMatchObject({
        ok: true,
        notes: [expect.stringContaining('c is smallint')],
      });
      expect(summaries(await migrator([one(integer({ bits: 32 }))]).check())).toEqual([
        expect.stringMatching(/smallint.* to int/),
      ]);
    });

    it.each([
      [integer({ bits: 16 }), integer({ bits: 32 }), false],
      [integer({ bits: 32 }), integer({ bits: 16 }), true],
      [timestamp({ precision: 6 }), timestamp({ precision: 0 }), true],
      [double({ bits: 64 }), double({ bits: 32 }), true],
      [varchar(9), varchar(9, { fixed: true }), true],
    ])('needs consent only to narrow (%#)', async (from, to, needsConsent) => {
      const { engine, migrator } = await bench(database);
      await engine.createAll([one(from)]);
      expect((await migrator([one(to)]).check()).changes).toMatchObject([{ needsConsent }]);
    });
  },
  ['postgres', 'mysql'],
);

onEach(
  "PostgreSQL's options",
  (database) => {
    const columns = { id: integer().primaryKey(), a: integer().nullable(), b: text(), doc: json() };
    const indexed = (...indexes) => table('t', columns, { indexes });

    it('of indexes are migrated', () =>
      walk(database, [
        indexed({ name: 'i', on: ['doc'], using: 'gin' }),
        indexed({
          name: 'i',
          on: [{ term: 'doc', operatorClass: 'jsonb_path_ops' }],
          using: 'gin',
          with: { fastupdate: false },
        }),
        indexed({
          name: 'i',
          on: ['a', { term: 'b', collation: 'C', nulls: 'first' }],
          unique: true,
          nullsNotDistinct: true,
          include: ['id'],
        }),
        indexed({ name: 'i', on: ['a'] }),
      ]));

    it('of keys are migrated', () => {
      const parent = table('p', { tenant: integer(), id: integer() }, { primaryKey: ['tenant', 'id'] });
      const child = (key, unique) =>
        table(
          't',
          { tenant: integer(), p: integer().nullable() },
          {
            foreignKeys: [{ columns: ['tenant', 'p'], references: () => [parent.c.tenant, parent.c.id], ...key }],
            unique: [{ columns: ['p'], ...unique }],
          },
        );
      return walk(database, [
        [parent, child({}, {})],
        [
          parent,
          child(
            { onDelete: 'set null', onDeleteColumns: ['p'], deferrable: 'deferred' },
            { nullsNotDistinct: true, deferrable: 'immediate' },
          ),
        ],
        [parent, child({}, {})],
      ]);
    });

    it('of numbering and of tables are migrated', () =>
      walk(database, [
        one(bigint().generated({ sequence: 'numbers' }), { sqlOptions: { postgres: 'with (fillfactor = 70)' } }),
        one(bigint().generated({ identity: 'always', start: 100, increment: 5 })),
        one(bigint().generated()),
        one(decimal()),
      ]));

    it('of numbering go on from the last number', async () => {
      const { migrateTo, run, rows } = await bench(database);
      await migrateTo([one(integer().generated({ sequence: 'numbers' }))]);
      await run('insert into t (id) values (1), (2)', 'delete from t');
      await migrateTo([one(integer().generated({ identity: 'always' }))]);
      await run('insert into t (id) values (1)');
      expect((await rows('select c from t')).join()).toBe('3');
    });

    it('that a declaration leaves open stay', async () => {
      const { run, migrator } = await bench(database);
      await run(
        'create table t (id serial primary key, c int not null unique deferrable)',
        'create index t_c_idx on t using hash (c)',
      );
      const declared = table('t', { id: integer().primaryKey().generated(), c: integer().unique() });
      expect(await migrator([declared]).check()).toMatchObject({ changes: [], leftAlone: ['t.t_c_idx'] });
    });
  },
  ['postgres'],
);

onEach(
  "MySQL's options",
  (database) => {
    it('of indexes, columns and tables are migrated', () => {
      const at = timestamp({ precision: 0 });
      const form = (index, column, mysql) =>
        table('t', { b: text(), at: column }, { indexes: [{ name: 'i', ...index }], sqlOptions: { mysql } });
      return walk(database, [
        form({ on: [{ term: 'b', prefix: 9 }] }, at, 'collate utf8mb4_general_ci'),
        form(
          { on: ['b'], using: 'fulltext' },
          at.onUpdate(now(), { inDatabase: true }),
          'engine = MyISAM collate latin1_bin',
        ),
        form({ on: [{ term: 'b', prefix: 20 }], unique: true }, at, 'engine = InnoDB collate latin1_bin'),
      ]);
    });

    it('of an enum keep its values when a member comes first', async () => {
      const { migrateTo, run, rows } = await bench(database);
      await migrateTo([one(enumOf(['b', 'c'], { inline: true }))]);
      await run("insert into t values (1, 'c')");
      await migrateTo([one(enumOf(['a', 'b', 'c'], { inline: true }))]);
      expect(await rows('select c, c + 0 from t').then(String)).toBe('c,3');
    });

    it.each(['migrations', 'createAll'])('of a key are those of a new foreign key to it, by %s', async (way) => {
      const { engine, migrateTo, migrator, run, describe } = await bench(database);
      await run(
        'create table member (id varchar(36) collate latin1_bin primary key)',
        'create table shop (id bigint unsigned primary key)',
      );
      const member = table('member', { id: varchar(36).primaryKey() });
      const shop = table('shop', { id: bigint().primaryKey() });
      const gift = table('gift', {
        member: varchar(36).references(() => member.c.id),
        shop: bigint().references(() => shop.c.id),
      });
      await (way === 'createAll' ? engine.createAll([member, shop, gift]) : migrateTo([member, shop, gift]));
      expect((await migrator([member, shop, gift]).check()).changes).toEqual([]);
      expect((await describe('gift')).columns).toMatchObject([
        { collationName: 'latin1_bin' },
        { sqlType: expect.stringContaining('unsigned') },
      ]);
    });

    it('that cannot roll back get a note', async () => {
      const { run, migrator } = await bench(database);
      await run('create table t (id int primary key, c int not null) engine = MyISAM');
      expect((await migrator([one(integer())]).check()).notes).toEqual([expect.stringContaining('cannot roll back')]);
    });
  },
  ['mysql'],
);

onEach('a new foreign key', (database, kind) => {
  it('takes the collation of its target, and keeps it', async () => {
    const { migrateTo, run, describe } = await bench(database);
    const name = { sqlite: 'nocase', postgres: 'C', mysql: 'latin1_bin' }[kind];
    await run(`create table team (code varchar(9) collate ${kind === 'postgres' ? '"C"' : name} primary key)`);
    const team = table('team', { code: varchar(9).primaryKey() });
    await migrateTo([team, table('player', { code: varchar(9).references(() => team.c.code) })]);
    expect((await describe('player')).columns[0].collationName).toBe(name);
  });
});

onEach('a renamed column', (database) => {
  it('takes along the checks and computed columns that name it', async () => {
    const { migrateTo, migrator, run, rows } = await bench(database);
    const form = (key) =>
      table(
        't',
        {
          [key]: integer(),
          [`${key}_state`]: enumOf(['open', 'shut']),
          twice: integer().computed((c) => c[key].mul(2)),
        },
        { checks: (c) => ({ positive: c[key].gt(0) }), indexes: [{ name: 'by_twice', on: ['twice'] }] },
      );
    await migrateTo([form('a')]);
    await run("insert into t (a, a_state) values (2, 'open')");
    await migrateTo([form('b')], { rename: { 't.a': 'b', 't.a_state': 'b_state' } });
    expect(await rows('select b, b_state, twice from t').then(String)).toBe('2,open,4');
    await expect(run("insert into t (b, b_state) values (0, 'open')")).rejects.toThrow();
    await migrator().down();
    expect(await rows('select a, twice from t').then(String)).toBe('2,4');
  });
});

onEach(
  "SQLite's options",
  (database) => {
    it('are migrated, and the rows stay', async () => {
      const { migrateTo, migrator, run, rows, describe } = await bench(database);
      await migrateTo([one(varchar(9))]);
      await run("insert into t values (1, 'a')");
      const unique = [{ columns: ['c'], sqlOptions: { sqlite: 'on conflict ignore' } }];
      await migrateTo([one(varchar(9).collate('nocase'), { unique, sqlOptions: { sqlite: 'strict, without rowid' } })]);
      await run("insert into t values (2, 'A')");
      expect(await rows('select id from t').then(String)).toBe('1');
      expect((await describe('t')).options).toBe('strict, without rowid');
      await migrator().down();
      expect(await describe('t')).toMatchObject({ options: undefined, uniques: [] });
    });
  },
  ['sqlite'],
);

onEach('an option that a database lacks', (database, kind) => {
  const lacking = {
    sqlite: [
      one(decimal()),
      one(blob(), { indexes: [{ on: ['c'], using: 'gin' }] }),
      one(integer(), { unique: [{ columns: ['c'], deferrable: 'deferred' }] }),
    ],
    postgres: [one(text(), { indexes: [{ on: [{ term: 'c', prefix: 3 }] }] })],
    mysql: [
      one(decimal()),
      one(integer(), { indexes: [{ on: ['c'], include: ['id'] }] }),
      one(integer().default(sql`1`), { unique: [{ columns: ['c'], nullsNotDistinct: true }] }),
    ],
  };
  it('is refused before anything is written', async () => {
    const { engine, migrator, tableNames } = await bench(database);
    for (const declared of lacking[kind]) {
      await expect(engine.createAll([declared])).rejects.toMatchObject({ code: 'UNSUPPORTED_FEATURE' });
      await expect(migrator([declared]).generate()).rejects.toMatchObject({ code: 'UNSUPPORTED_FEATURE' });
    }
    expect(await tableNames()).toEqual([]);
  });
});
