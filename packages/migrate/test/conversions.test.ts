import {
  array,
  blob,
  boolean,
  decimal,
  double,
  insert,
  integer,
  json,
  select,
  sql,
  table,
  timestamp,
  varchar,
} from '@athanor/core';
import { expect, it } from 'vitest';
import { bench, onEach } from './support/bench.js';

const holding = (v, more = {}) => table('t', { id: integer().primaryKey(), v: v.nullable(), ...more });

/** Tries to retype a column that holds `bad`, which must be refused, and then one that holds `good`. */
async function convert(database, { from, to, bad, good, message }) {
  const { run, migrator, rows, engine } = await bench(database);
  await run(`create table t (id integer primary key, v ${from})`, `insert into t values (1, ${bad})`);
  const [before, after] = [await rows('select v from t'), holding(to)];
  await migrator([after]).generate({ allowDataLoss: true });
  await expect(migrator().up()).rejects.toThrow(message);
  expect(await rows('select v from t')).toEqual(before);
  await run(`update t set v = ${good}`);
  await migrator().up();
  return (await engine.execute(select(after.c).from(after)))[0].v;
}

onEach('a change of type', (database) => {
  it.each([
    { from: 'text', to: decimal(5, 2), bad: "'1.239'", good: "'1.23'", message: 'decimal places', value: '1.23' },
    { from: 'text', to: integer(), bad: "'1.5'", good: "'15'", message: 'decimal places', value: 15 },
    { from: 'bigint', to: double(), bad: '9007199254740993', good: '-5', message: '2^53', value: -5 },
    { from: 'integer', to: boolean(), bad: '5', good: '1', message: '0 and 1', value: true },
  ])('does not turn the $from $bad into another value', async (change) => {
    expect(await convert(database, change)).toBe(change.value);
  });

  it('takes only JSON into a JSON column', async () => {
    expect(
      await convert(database, { from: 'text', to: json(), bad: "'oops'", good: "'[1]'", message: 'failed' }),
    ).toEqual([1]);
  });

  it('turns text into its UTF-8 bytes, and back', async () => {
    const { migrateTo, migrator, engine } = await bench(database);
    const [before, after, v] = [holding(varchar(9)), holding(blob()), 'é\\\\x'];
    await migrateTo([before]);
    await engine.execute(insert(before).values({ id: 1, v }));
    await migrateTo([after], { allowDataLoss: true });
    expect(await engine.execute(select(after.c).from(after))).toEqual([{ id: 1, v: new TextEncoder().encode(v) }]);
    await migrator().down();
    expect(await engine.execute(select(before.c).from(before))).toEqual([{ id: 1, v }]);
  });
});

onEach(
  'a change of type',
  (database) => {
    it.each([
      { from: 'numeric', to: decimal(5, 2), bad: '1.239', good: '1.2', message: 'decimal places', value: '1.20' },
      {
        from: 'numeric(6,3)[]',
        to: array(decimal(6, 1)),
        bad: "'{1.239}'",
        good: "'{1.2}'",
        message: 'rounded',
        value: ['1.2'],
      },
      { from: 'text[]', to: array(varchar(3)), bad: `'{"ab  "}'`, good: "'{ab}'", message: 'cut', value: ['ab'] },
    ])('does not turn the $from $bad into another value', async (change) => {
      expect(await convert(database, change)).toEqual(change.value);
    });
  },
  ['postgres'],
);

onEach(
  'a change of a column',
  (database) => {
    it('leaves no text in a column of numbers', async () => {
      expect(
        await convert(database, { from: 'text', to: integer(), bad: "'abc'", good: "'7'", message: 'not numbers' }),
      ).toBe(7);
    });

    it('keeps an ON CONFLICT, and the row numbers beside a descending key', async () => {
      const { run, migrateTo, rows, describe } = await bench(database);
      await run(
        "create table t (id integer primary key desc, v varchar(5) not null on conflict replace default 'x')",
        "insert into t (rowid, id, v) values (40, 7, 'a')",
      );
      expect((await describe('t')).columns[0].autoIncrement).toBe(false);
      await migrateTo([table('t', { id: integer().primaryKey(), v: varchar(9).default('x') })]);
      await run('insert into t values (8, null)');
      expect(await rows('select rowid, id, v from t order by id')).toEqual([
        [40, 7, 'a'],
        [41, 8, 'x'],
      ]);
    });

    it('gives a STRICT table the types that it takes', async () => {
      const { run, migrateTo, engine } = await bench(database);
      await run('create table t (id integer primary key, v text) strict');
      const after = holding(varchar(9), {
        at: timestamp().nullable(),
        on: boolean().default(false),
        n: double().nullable(),
      });
      const { changes } = await migrateTo([after]);
      expect(changes.map(({ summary }) => summary)).toEqual(['add column t.at', 'add column t.on', 'add column t.n']);
      const row = { id: 1, v: 'a', at: new Date(1000), on: true, n: 0.5 };
      await engine.execute(insert(after).values(row));
      expect(await engine.execute(select(after.c).from(after))).toEqual([row]);
    });
  },
  ['sqlite'],
);

onEach(
  'a change of a column',
  (database) => {
    it("converts an enum's members by their values, and not their positions", async () => {
      const { run, migrateTo, migrator, rows } = await bench(database);
      await run(
        "create table t (id int primary key, v enum('2', '1', '20'))",
        "insert into t values (1, '2'), (2, '20')",
      );
      await migrateTo([holding(integer())], { allowDataLoss: true });
      expect(await rows('select v from t order by id')).toEqual([[2], [20]]);
      await migrator().down();
      expect(await rows('select v from t order by id')).toEqual([['2'], ['20']]);
    });

    it('keeps a default that the server cannot show, and sees a change of it', async () => {
      const { run, migrateTo, migrator, rows } = await bench(database);
      await run(
        "create table t (id int primary key, v varchar(5) default '😀?', b varbinary(4) not null default x'ff00') character set utf8mb4",
      );
      const b = blob().nullable().default(sql.raw("x'ff00'"));
      await migrateTo([holding(varchar(9).default('😀?'), { b })]);
      await run('insert into t (id) values (1)');
      expect(await rows('select v, hex(b) from t')).toEqual([['😀?', 'FF00']]);
      expect((await migrator([holding(varchar(9).default('🙂?'), { b })]).check()).ok).toBe(false);
    });
  },
  ['mysql'],
);
