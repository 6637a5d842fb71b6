import { bit, setOf, year } from '@athanor/mysql';
import {
  bigint,
  boolean,
  date,
  entity,
  enumOf,
  formatJson,
  integer,
  json,
  max,
  oneToMany,
  parseJson,
  StaleDataError,
  select,
  serialize,
  sql,
  timestamp,
  uuid,
} from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { allPages, existing } from './support/existing.js';

/**
 * Takes rows that are keyed by `values`, in ascending order, through all that a program does with a row, and checks that
 * the stored values are at the end as they were.
 */
async function survives(scratch, column, sqlType, values, asText = 'k') {
  class Row extends entity('held', { k: column.primaryKey(), n: integer(), other: column.nullable() }) {}
  const { session, rows } = await existing(
    scratch.database,
    [Row],
    [
      `create table held (k ${sqlType} primary key, n int not null, other ${sqlType} null)`,
      `insert into held values ${values.map((value, n) => `(${value}, ${n}, ${value})`)}`,
    ],
  );
  const stored = () => rows(`select ${asText}, ${asText.replace(/\bk\b/, 'other')} from held order by n`);
  const before = await stored();
  const order = [...values.keys()];
  const own = session();
  const all = await own.query(Row).orderBy(Row.c.k).all();
  expect(all.map(({ n }) => n)).toEqual(order);
  for (const { k, n } of all) {
    expect((await session().get(Row, k)).n).toBe(n);
    expect(
      await own
        .query(Row)
        .where(Row.c.other.in([k]))
        .count(),
    ).toBe(1);
  }
  expect((await allPages(() => session().query(Row).orderBy(Row.c.other.desc()), 1)).map(({ n }) => n)).toEqual(
    order.toReversed(),
  );

  for (const row of all) Object.assign(row, { n: row.n + 10 }, row.other instanceof Date && { other: row.other });
  await own.commit();
  all[0].n = 0;
  await own.commit();
  expect(await stored()).toEqual(before);
  own.delete(all[1]);
  await own.commit();
  expect(await stored()).toEqual(before.toSpliced(1, 1));
}

const quoted = (...texts) => texts.map((text) => `'${text}'`);
const MICROSECONDS = quoted('2024-01-01 00:00:00.123', '2024-01-01 00:00:00.123456', '2024-01-01 00:00:00.1235');

describeDatabases('a row that another program wrote', (scratch) => {
  const cases = {
    sqlite: [
      ['microseconds', timestamp(), 'datetime', MICROSECONDS],
      [
        "Python's instants",
        timestamp({ storage: 'YYYY-MM-DDTHH:MM:SS[.SSSSSS]' }),
        'datetime',
        quoted('2020-01-01T12:00:00', '2020-01-01T12:00:00.000100', '2020-01-01T12:00:00.500000'),
      ],
      [
        'an offset',
        timestamp({ storage: 'YYYY-MM-DD HH:MM:SS[.SSSSSS]+00:00' }),
        'datetime',
        quoted('2020-01-01 12:00:00+00:00', '2020-01-01 12:00:00.250000+00:00'),
      ],
      [
        'instants in mixed forms',
        timestamp({ storage: 'mixed' }),
        'datetime',
        [...quoted('2020-01-01T13:00:00+02:00', '2020-01-01 12:00:00.000001'), 1700000000, 2460700.5],
      ],
      ['t and f', boolean({ storage: ['t', 'f'] }), 'boolean', quoted('f', 't')],
      [
        'UUIDs in capitals',
        uuid({ storage: 'upper' }),
        'text',
        quoted('0E984725-C51C-4BF4-9960-E1C80E27ABA0', 'AE984725-C51C-4BF4-9960-E1C80E27ABA0'),
      ],
      [
        'UUIDs in either case',
        uuid({ storage: 'mixed' }),
        'text',
        quoted('ae984725-c51c-4bf4-9960-e1c80e27aba0', 'BE984725-C51C-4BF4-9960-E1C80E27ABA0'),
      ],
    ],
    postgres: [
      ['microseconds', timestamp(), 'timestamptz', MICROSECONDS, 'k::text'],
      ['microseconds with no zone', timestamp({ precision: 'max', zone: false }), 'timestamp', MICROSECONDS, 'k::text'],
      ['infinite instants', timestamp(), 'timestamptz', quoted('-infinity', '2024-01-01', 'infinity'), 'k::text'],
      ['infinite days', date(), 'date', quoted('-infinity', '2024-01-01', 'infinity'), 'k::text'],
    ],
    mysql: [
      ['microseconds', timestamp(), 'datetime(6)', MICROSECONDS, 'cast(k as char)'],
      [
        'the zero instant',
        timestamp({ precision: 0 }),
        'datetime',
        quoted('0000-00-00 00:00:00', '2024-01-01'),
        'cast(k as char)',
      ],
      ['days with zeros', date(), 'date', quoted('0000-00-00', '2024-00-00', '2024-01-01'), 'cast(k as char)'],
      [
        'unsigned keys',
        bigint({ unsigned: true }),
        'bigint unsigned',
        ['1', '18446744073709551614', '18446744073709551615'],
        'cast(k as char)',
      ],
      ['bit fields', bit(64), 'bit(64)', ['5', '18446744073709551614', '18446744073709551615'], 'hex(k)'],
      ['years', year(), 'year', ['0', '1901', '2155']],
      ['sets', setOf(['b', 'a']), "set('b', 'a')", quoted('', 'a', 'b', 'a,b')],
      [
        'an enum, in its order',
        enumOf(['low', 'mid', 'high'], { inline: true }),
        "enum('low', 'mid', 'high')",
        quoted('low', 'mid', 'high'),
      ],
      [
        'UUIDs in capitals',
        uuid(),
        'char(36)',
        quoted('0E984725-C51C-4BF4-9960-E1C80E27ABA0', 'AE984725-C51C-4BF4-9960-E1C80E27ABA0'),
      ],
    ],
  };
  for (const [title, ...rest] of cases[scratch.kind])
    it(`is read, found, paged, updated and deleted with ${title}`, () => survives(scratch, ...rest));

  it('gives a new child the microseconds of its key', async () => {
    class Run extends entity('run', { at: timestamp().primaryKey(), steps: () => oneToMany(Step) }) {}
    class Step extends entity('step', {
      id: integer().primaryKey(),
      n: integer().nullable(),
      at: timestamp().references(() => Run.c.at),
    }) {}
    const type = { sqlite: 'datetime', postgres: 'timestamptz', mysql: 'datetime(6)' }[scratch.kind];
    const { db, session } = await existing(
      scratch.database,
      [Run],
      [
        `create table run (at ${type} primary key)`,
        `create table step (id int primary key, n int, at ${type} not null)`,
        `insert into run values (${MICROSECONDS.join('), (')})`,
      ],
    );
    await db.transaction(async (own) =>
      (await own.query(Run).orderBy(Run.c.at).all())[1].steps.add(new Step({ id: 1 })),
    );
    const own = session();
    const runs = await own.query(Run).orderBy(Run.c.at).with({ steps: true }).all();
    expect(runs.map(({ steps }) => steps.length)).toEqual([0, 1, 0]);
    const [step] = runs[1].steps;
    expect(await own.get(Run, step.at)).toBe(runs[1]);
    await own.query(Step).where(Step.c.at.gt(runs[0].at)).update({ n: 5 }, { synchronize: 'evaluate' });
    expect(step.n).toBe(5);
  });

  it('keeps the long numbers of a JSON value when another key is edited', async () => {
    class Doc extends entity('doc', { id: integer().primaryKey(), body: json() }) {}
    // MySQL's own JSON holds no more than a double.
    const fine = scratch.database === 'mysql' ? '0.5' : '0.12345678901234567890123';
    const { session, rows } = await existing(
      scratch.database,
      [Doc],
      [
        `create table doc (id int primary key, body ${{ sqlite: 'text', postgres: 'jsonb', mysql: 'json' }[scratch.kind]})`,
        `insert into doc values (1, '{"owner": 750727362669608961, "rate": ${fine}, "whole": 1.0, "seen": 1}')`,
      ],
    );
    const own = session();
    const doc = await own.get(Doc, 1);
    expect(doc.body.owner).toBe(750727362669608961n);
    const near = parseJson(formatJson(doc.body).replace('961', '962'));
    expect(await own.query(Doc).where(Doc.c.body.eq(near)).count()).toBe(0);
    expect(serialize(doc).body.owner).toBe('750727362669608961');
    doc.body.seen = 3;
    await own.commit();
    await own.assign(doc, { body: serialize(doc).body }, { body: true });
    doc.body = { ...doc.body, seen: 2 };
    await own.commit();
    const [text] = await rows(`select cast(body as ${scratch.kind === 'mysql' ? 'char' : 'text'}) from doc`);
    for (const part of ['"owner":750727362669608961', `"rate":${fine}`, '"whole":1.0', '"seen":2'])
      expect(text.replaceAll(' ', '')).toContain(part);
  });
});

describeDatabases(
  'an instant as a version',
  (scratch) => {
    const typeWith = (digits) => `${scratch.kind === 'mysql' ? 'datetime' : 'timestamp'}(${digits})`;
    it.each([
      ['whole seconds', 0, timestamp(), '2024-01-01 00:00:00'],
      ['declared whole seconds', 0, timestamp({ precision: 0 }), '2024-01-01 00:00:00'],
      ['microseconds', 6, timestamp(), '2024-01-01 00:00:00.123456'],
    ])('stops every second writer, and no first one, in a column of %s', async (_, digits, column, first) => {
      class Account extends entity('account', {
        id: integer().primaryKey(),
        n: integer(),
        changed: column.version(),
      }) {}
      const { session } = await existing(
        scratch.database,
        [Account],
        [
          `create table account (id int primary key, n int not null, changed ${typeWith(digits)} not null)`,
          `insert into account values (1, 0, '${first}')`,
        ],
      );
      const winner = session();
      const accounts = [await winner.get(Account, 1), new Account({ id: 2, n: 0 })];
      winner.add(accounts[1]);
      await winner.commit();
      for (const account of [...accounts, ...accounts, ...accounts]) {
        const loser = session();
        (await loser.get(Account, account.id)).n += 10;
        account.n += 1;
        await winner.commit();
        await expect(loser.commit()).rejects.toThrow(StaleDataError);
        await loser.close();
      }
    });
  },
  ['postgres', 'mysql'],
);

describeDatabases(
  "MySQL's own spellings",
  (scratch) => {
    it('page an enum column that is declared as plain text with members', async () => {
      const levels = ['low', 'mid', 'high'];
      class Task extends entity('task', { id: integer().primaryKey(), level: enumOf(levels) }) {}
      const { session } = await existing(
        scratch.database,
        [Task],
        [
          "create table task (id int primary key, level enum('low', 'mid', 'high') not null)",
          "insert into task values (1, 'low'), (2, 'mid'), (3, 'high'), (4, 'low'), (5, 'high')",
        ],
      );
      expect((await allPages(() => session().query(Task).orderBy(Task.c.level))).map(({ id }) => id)).toEqual([
        3, 5, 1, 4, 2,
      ]);
    });

    it('keep the relationships of a UUID in capitals, under a binary collation too', async () => {
      class Owner extends entity('owner', { id: uuid().primaryKey(), pets: () => oneToMany(Pet) }) {}
      class Pet extends entity('pet', { id: integer().primaryKey(), owner: uuid().references(() => Owner.c.id) }) {}
      const { db, session } = await existing(scratch.database, [Owner], []);
      await db.createAll();
      const id = '0E984725-C51C-4BF4-9960-E1C80E27ABA0';
      await db.execute(sql.raw(`insert into owner values ('${id}')`));
      await db.execute(sql.raw(`insert into pet values (1, '${id}')`));
      const owner = await session().query(Owner).with({ pets: true }).one();
      expect([owner.id, owner.pets.length]).toEqual([id.toLowerCase(), 1]);
    });

    it('give the last member of an inline enum as its greatest, and refuse a 2 as a boolean', async () => {
      const level = enumOf(['low', 'mid', 'high'], { inline: true });
      class Task extends entity('task', { id: integer().primaryKey(), level, done: boolean() }) {}
      const { db, session } = await existing(
        scratch.database,
        [Task],
        [
          "create table task (id int primary key, level enum('low', 'mid', 'high') not null, done tinyint(1))",
          "insert into task values (1, 'mid', 0), (2, 'high', 2)",
        ],
      );
      expect(await db.execute(select([max(Task.c.level)]).from(Task))).toEqual([['high']]);
      await expect(session().get(Task, 2)).rejects.toMatchObject({ code: 'UNREADABLE_VALUE' });
    });
  },
  ['mysql'],
);

describeDatabases(
  "SQLite's other spellings",
  (scratch) => {
    it('are written in the same spelling', async () => {
      class Flag extends entity('flag', {
        id: uuid({ storage: 'upper' }).primaryKey(),
        raised: boolean({ storage: ['t', 'f'] }).default(false),
        at: timestamp({ storage: 'YYYY-MM-DDTHH:MM:SS[.SSSSSS]+00:00' }),
      }) {}
      const { db, session, rows } = await existing(scratch.database, [Flag], []);
      await db.createAll();
      const own = session();
      const id = 'ae984725-c51c-4bf4-9960-e1c80e27aba0';
      own.add(new Flag({ id, at: new Date(1500) }));
      await own.commit();
      await own
        .query(Flag)
        .where(Flag.c.raised.eq(false))
        .update({ raised: Flag.c.id.eq(id) });
      await own.commit();
      expect(await rows('select * from flag')).toEqual([`${id.toUpperCase()} t 1970-01-01T00:00:01.500000+00:00`]);
    });

    it('are refused in a UUID that could not be found again', async () => {
      class Owner extends entity('owner', { id: uuid().primaryKey(), pets: () => oneToMany(Pet) }) {}
      class Pet extends entity('pet', { id: integer().primaryKey(), owner: uuid().references(() => Owner.c.id) }) {}
      const { session } = await existing(
        scratch.database,
        [Owner],
        [
          'create table owner (id text primary key)',
          "insert into owner values ('0E984725-C51C-4BF4-9960-E1C80E27ABA0')",
        ],
      );
      await expect(session().query(Owner).all()).rejects.toMatchObject({
        code: 'UNREADABLE_VALUE',
        message: expect.stringContaining('storage'),
      });
    });
  },
  ['sqlite'],
);
