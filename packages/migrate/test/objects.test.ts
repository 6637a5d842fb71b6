import { readFileSync } from 'node:fs';
import { bigint, enumOf, integer, sql, sqlObject, table, text, varchar } from '@athanor/core';
import { expect, it } from 'vitest';
import { bench, onEach } from './support/bench.js';

const summaries = ({ changes }) => changes.map(({ summary }) => summary);
const item = (more = {}) => table('item', { id: integer().primaryKey(), n: integer(), ...more });
const view = (name, query, options?) => sqlObject(name, `create view ${name} as ${query}`, options);

onEach('SQL objects', (database, kind) => {
  it('are created in the order that they need each other, replaced, dropped, and brought back', async () => {
    const { migrateTo, migrator, rows, run, tableNames } = await bench(database);
    const top = view('a_top', 'select n from big');
    const first = await migrateTo([top, view('big', 'select n from item where n > 1'), item()]);
    expect(summaries(first)).toEqual(['create table item', 'create view big', 'create view a_top']);
    expect(readFileSync(first.path, 'utf8')).toContain('format: 2');
    await run('insert into item values (1, 1), (2, 2), (3, 3)');

    const second = await migrateTo([top, view('big', 'select n from item where n > 2'), item()]);
    expect(summaries(second)).toEqual([
      'drop view a_top, to create it again',
      'drop view big, to create it again',
      'create view big',
      'create view a_top',
    ]);
    expect((await rows('select n from a_top')).join()).toBe('3');

    const third = await migrateTo([item()]);
    expect(summaries(third)).toEqual(['drop view a_top', 'drop view big']);
    expect(readFileSync(third.path, 'utf8')).toContain('format: 1');
    await migrator().down({ steps: 2 });
    expect((await rows('select n from a_top order by n')).join()).toBe('2,3');
    await migrator().down();
    expect(await tableNames()).toEqual(['athanor_migrations']);
  });

  it('let go of a column before it is dropped', async () => {
    const { migrateTo, migrator, rows } = await bench(database);
    await migrateTo([item({ old: integer().nullable() }), view('shown', 'select id, old from item')]);
    await migrateTo([item(), view('shown', 'select id from item')], { drop: ['item.old'] });
    await migrator().down();
    expect(await rows('select old from shown')).toEqual([]);
  });

  it('are left alone unless they are declared or named, and made again if they go missing', async () => {
    const { migrateTo, migrator, run, tableNames } = await bench(database);
    const declared = [item(), view('ours', 'select n from item')];
    await migrateTo(declared);
    await run('create view theirs as select n from item', 'drop view ours');
    expect(summaries(await migrator(declared).check())).toEqual(['create view ours']);
    await migrateTo(declared, { drop: ['theirs'] });
    expect(await tableNames()).toEqual(['athanor_migrations', 'item', 'ours']);
    await migrator().down();
    expect(await tableNames()).toContain('theirs');
  });

  it('come and go with createAll and dropAll, which can be repeated', async () => {
    const { engine, tableNames } = await bench(database);
    const all = [view('shown', 'select n from item'), view('elsewhere', 'select 1', { dialect: 'other' }), item()];
    for (const _ of [1, 2]) await engine.createAll(all);
    expect(await tableNames()).toEqual(['item', 'shown']);
    for (const _ of [1, 2]) await engine.dropAll(all);
    expect(await tableNames()).toEqual([]);
  });

  it('need a drop where none follows from their SQL, and a name of their own', async () => {
    const { migrator } = await bench(database);
    await expect(migrator([item(), sqlObject('seed', 'insert into item values (1, 1)')]).check()).rejects.toThrow(
      /option drop/,
    );
    await expect(migrator([item(), view('a', 'select 1'), view('a', 'select 2')]).check()).rejects.toThrow(/named a/);
  });

  it.runIf(kind !== 'postgres')(
    'keep a trigger through a change of its table, and lose it with that table',
    async () => {
      const { migrateTo, migrator, rows, run } = await bench(database);
      const body = kind === 'sqlite' ? 'begin insert into log values (new.id); end' : 'insert into log values (new.id)';
      const logging = sqlObject('logging', `create trigger logging after insert on item for each row ${body}`);
      const log = table('log', { id: integer() });
      await migrateTo([item(), log, logging]);
      await migrateTo([item({ n: integer().nullable() }), log, logging]);
      await run('insert into item values (1, null)');
      await migrateTo([log], { drop: ['item'] });
      await migrator().down();
      await run('insert into item values (2, null)');
      expect((await rows('select id from log order by id')).join()).toBe('1,2');
    },
  );
});

onEach(
  "PostgreSQL's objects",
  (database) => {
    const doubled = (factor) =>
      sqlObject(
        'scaled',
        `create function scaled(n int) returns int immutable language sql as $$ select n * ${factor} $$`,
      );
    const positive = (least) => sqlObject('positive', `create domain positive as integer check (value >= ${least})`);
    const counter = (step) => sqlObject('counter', `create sequence counter increment by ${step}`);
    const using = () =>
      table('item', {
        id: bigint().primaryKey().default(sql`nextval('counter')`),
        n: integer().storedAs({ postgres: 'positive' }).default(sql`scaled(5)`),
      });

    it('that tables are made of come first, and are changed in place', async () => {
      const { migrateTo, migrator, rows, run } = await bench(database);
      await migrateTo([using(), doubled(2), positive(1), counter(1)]);
      await run('insert into item default values');
      const changed = await migrateTo([using(), doubled(3), positive(5), counter(10)]);
      expect(summaries(changed)).toEqual([
        'replace domain positive',
        'replace sequence counter',
        'replace function scaled',
      ]);
      await run('insert into item default values');
      expect((await rows('select id, n from item order by id')).join(' ')).toBe('1,10 11,15');
      await expect(run('insert into item (n) values (2)')).rejects.toThrow(/positive/);
      await migrator().down();
      await run('insert into item (n) values (2)');
      await migrator().down();
    });

    it('that a column has are changed under another name, or refused', async () => {
      const { migrateTo, migrator, rows, run } = await bench(database);
      const form = (name, length) => [
        table('item', { code: varchar(length).storedAs({ postgres: name }) }),
        sqlObject('code', `create domain ${name} as varchar(${length})`),
      ];
      await migrateTo(form('code', 2));
      await run("insert into item values ('ab')");
      await expect(migrator(form('code', 9)).generate()).rejects.toMatchObject({ code: 'OBJECT_IN_USE' });
      await migrateTo(form('long_code', 9), { allowDataLoss: true });
      await migrator().down();
      expect(await rows('select code from item')).toEqual([['ab']]);
    });

    it('that hold rows are dropped only with consent', async () => {
      const { migrateTo, migrator, run } = await bench(database);
      const event = table('event', { n: integer() }, { sqlOptions: { postgres: 'partition by range (n)' } });
      await migrateTo([sqlObject('low', 'create table low partition of event for values from (0) to (10)'), event]);
      await run('insert into event values (1)');
      await expect(migrator([event]).generate()).rejects.toMatchObject({ code: 'DATA_LOSS' });
      await migrateTo([event], { drop: ['low'] });
    });

    it('rest on a column whose type or enum changes, and are there afterwards', async () => {
      const { migrateTo, migrator, rows, run } = await bench(database);
      const ticket = (length, states) =>
        table(
          'ticket',
          {
            id: integer().primaryKey(),
            owner: varchar(length),
            state: enumOf(states, { native: 'state' }).default('open'),
            note: text().nullable(),
          },
          {
            indexes: (c) => [{ name: 'one_open', on: ['owner'], unique: true, where: c.state.eq('open') }],
            checks: (c) => ({ known: c.state.ne('closed') }),
          },
        );
      const resting = [
        sqlObject(
          'totals',
          "create materialized view totals as select owner, count(*) from ticket where state = 'open' group by owner",
        ),
        view('over_totals', 'select owner from totals'),
        sqlObject('own', "create policy own on ticket using (owner = current_user and state = 'open')"),
        sqlObject('alone', 'alter table ticket add constraint alone exclude (owner with =)'),
      ];
      await migrateTo([ticket(9, ['open', 'held', 'closed']), ...resting]);
      await run(
        "insert into ticket (id, owner) values (1, 'a')",
        'create view theirs as select owner, state from ticket',
      );
      const catalog = () =>
        rows(`select polname::text from pg_policy union all select indexname::text from pg_indexes where tablename = 'ticket'
          union all select relname::text from pg_class where relkind in ('v', 'm') and relnamespace = 'public'::regnamespace order by 1`);
      const before = await catalog();
      await migrateTo([ticket(20, ['open', 'closed']), ...resting], { allowDataLoss: true });
      expect(await catalog()).toEqual(before);
      await migrator().down();
      expect(await catalog()).toEqual(before);
    });
  },
  ['postgres'],
);
