import assert from 'node:assert/strict';
import {
  abs,
  bigint,
  boolean,
  cast,
  coalesce,
  concat,
  date,
  decimal,
  double,
  enumOf,
  insert,
  integer,
  json,
  jsonNull,
  length,
  lower,
  max,
  min,
  now,
  param,
  select,
  sum,
  table,
  text,
  timestamp,
  tuple,
  update,
  upper,
  uuid,
  varchar,
  when,
} from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, firstColumn } from '../check.js';

export const expressionChecks: DialectCheck[] = [
  {
    name: 'matches text by case, and escapes wildcards in contains and startsWith',
    async run({ engine, create }) {
      const note = table('tk_note', { id: integer().primaryKey(), body: varchar(20) });
      await create(note);
      const bodies = ['100%', '1000', 'a_b', 'axb', 'a\\b', 'Abc', 'abc ', '[a]*?', '😀', '😁'];
      await engine.execute(insert(note).values(bodies.map((body, id) => ({ id, body }))));
      const { body } = note.c;
      const all = select([body]).from(note).orderBy(note.c.id);
      await assertColumn(engine, all.where(body.contains('0%')), ['100%']);
      await assertColumn(engine, all.where(body.startsWith('a_')), ['a_b']);
      await assertColumn(engine, all.where(body.endsWith('\\b')), ['a\\b']);
      await assertColumn(engine, all.where(body.contains('[a]*?')), ['[a]*?']);
      await assertColumn(engine, all.where(body.like('a_b')), ['a_b', 'axb', 'a\\b']);
      await assertColumn(engine, all.where(body.like('A%')), ['Abc']);
      await assertColumn(engine, all.where(body.ilike('ABC%')), ['Abc', 'abc ']);
      await assertColumn(engine, all.where(body.ilike('[A]*_')), ['[a]*?']);
      await assertColumn(engine, all.where(body.contains('X', { ignoreCase: true })), ['axb']);
      await assertColumn(engine, all.where(body.in(['abc', '😀', 'x'.repeat(99)])), ['😀']);
    },
  },
  {
    name: 'gives the same results for arithmetic, functions, case and coalesce',
    async run({ engine, create }) {
      const t = table('tk_sums', {
        n: integer(),
        zero: integer(),
        none: integer().nullable(),
        big: bigint(),
        x: double(),
        s: text(),
      });
      await create(t);
      await engine.execute(
        insert(t).values({ n: -2_000_000_007, zero: 0, big: 9_007_199_254_740_993n, x: 7, s: 'Ab😀' }),
      );
      const { n, zero, none, big, x, s } = t.c;
      await assertRows(
        engine,
        select([n.add(n), n.div(2), n.intDiv(2), n.mod(10), n.div(zero), n.mod(zero), x.div(2), abs(n)]).from(t),
        [[-4_000_000_014, -1_000_000_003.5, -1_000_000_003, -7, null, null, 3.5, 2_000_000_007]],
      );
      await assertRows(engine, select([big.add(2), big.sub(1n).intDiv(2), x.mul(0.5), zero.add(1).mul(3)]).from(t), [
        [9_007_199_254_740_995n, 4_503_599_627_370_496n, 3.5, 3],
      ]);
      await assertRows(engine, select([length(s), concat(s, '!'), concat(s, cast(none, text()))]).from(t), [
        [3, 'Ab😀!', null],
      ]);
      const sign = when(n.gt(0), 'plus').when(n.lt(0), 'minus').else('zero');
      await assertRows(
        engine,
        select([sign, when(n.gt(0), 1).end(), coalesce(none, 5), coalesce(none, 0.5), n.lt(0), none.eq(1)]).from(t),
        [['minus', null, 5, 0.5, true, null]],
      );
      await assertColumn(
        engine,
        select([n])
          .from(t)
          .where(n.eq(2 ** 40)),
        [],
      );
      await assertColumn(
        engine,
        select([zero])
          .from(t)
          .where(zero.lt(param(0.5))),
        [0],
      );
    },
  },
  {
    name: 'changes case, and takes a pattern that is computed',
    orRefuses: 'sqlFunctions',
    async run({ engine, create }) {
      const t = table('tk_case', { s: text(), state: enumOf(['on', 'off'], { native: 'tk_switch' }) });
      await create(t);
      await engine.execute(insert(t).values({ s: 'Ab😀', state: 'on' }));
      const { s, state } = t.c;
      const matches = ['A', 'a'].map((first) => s.like(concat(first, '%')));
      await assertRows(engine, select([lower(s), upper(s), upper(state), ...matches]).from(t), [
        ['ab😀', 'AB😀', 'ON', true, false],
      ]);
    },
  },
  {
    name: 'rounds a double that is stored as a whole number to the even neighbour',
    orRefuses: 'sqlFunctions',
    async run({ engine, create }) {
      const t = table('tk_round', { a: integer(), b: integer(), x: double() });
      await create(t);
      await engine.execute(insert(t).values({ a: 0, b: 0, x: 7 }));
      const { a, b, x } = t.c;
      await engine.execute(
        update(t)
          .set({ a: x.sub(4.5), b: x.div(2) })
          .allRows(),
      );
      await assertRows(engine, select([a, b]).from(t), [[2, 4]]);
    },
  },
  {
    name: 'compares an enum with text',
    async run({ engine, create }) {
      const t = table('tk_state', { state: enumOf(['on', 'off'], { native: 'tk_switch' }), label: text() });
      await create(t);
      await engine.execute(insert(t).values({ state: 'on', label: 'on' }));
      const { state, label } = t.c;
      await assertRows(engine, select([label.eq(state), state.like('o_'), coalesce(state, 'none')]).from(t), [
        [true, true, 'on'],
      ]);
    },
  },
  {
    name: 'casts alike',
    async run({ engine }) {
      const price = param('-2.75', decimal(5, 2));
      const id = '0A0B0C0D-0000-4000-8000-000000000001';
      await assertRows(
        engine,
        select([cast(price, integer()), cast(param(2.7), bigint()), cast(price, decimal(5, 1)), cast(price, double())]),
        [[-2, 2n, '-2.8', -2.75]],
      );
      await assertRows(
        engine,
        select([
          cast(param('1.5', decimal(5, 2)), text()),
          cast(param(12345), varchar(2)),
          cast(param('42'), integer()),
        ]),
        [['1.50', '12345', 42]],
      );
      await assertRows(
        engine,
        select([
          cast(param(new Date('2024-03-10T23:59:59.999Z')), date()),
          cast(param(true), integer()),
          cast(param(id), uuid()),
        ]),
        [['2024-03-10', 1, id.toLowerCase()]],
      );
    },
  },
  {
    name: 'compares, sorts and sums long decimals and large integers exactly',
    orRefuses: 'sqlFunctions',
    async run({ engine, create }) {
      const t = table('tk_exact', { id: bigint().primaryKey(), amount: decimal(30, 4), rate: decimal(4, 2) });
      await create(t);
      const base = 9_007_199_254_740_992n;
      const amounts = [
        '-100.0000',
        '-9.5000',
        '-9.0000',
        '9.0000',
        '12345678901234567890.0001',
        '12345678901234567890.0002',
      ];
      await engine.execute(insert(t).values(amounts.map((amount, i) => ({ id: base + BigInt(i), amount, rate: '9' }))));
      const { id, amount, rate } = t.c;
      const all = select([amount]).from(t).orderBy(amount);
      await assertColumn(engine, all, amounts);
      await assertColumn(engine, all.where(amount.gt('12345678901234567890.0001')), amounts.slice(5));
      await assertColumn(engine, all.where(amount.between('-10', '10')), amounts.slice(1, 4));
      await assertColumn(engine, all.where(amount.in(['12345678901234567890.0001', '1', '2'])), amounts.slice(4, 5));
      await assertColumn(engine, all.where(amount.eq(rate)), ['9.0000']);
      await assertColumn(engine, all.where(amount.in(select([rate]).from(t))), ['9.0000']);
      await assertColumn(engine, all.where(tuple(amount, id).lt(['-9', base])), amounts.slice(0, 2));
      await assertColumn(engine, all.where(id.in([base + 1n, base + 3n])), ['-9.5000', '9.0000']);
      await assertRows(engine, select([sum(amount), min(amount), max(abs(amount)), sum(id)]).from(t), [
        ['24691357802469135670.5003', '-100.0000', '12345678901234567890.0002', base * 6n + 15n],
      ]);
      const last = id.eq(base + 5n);
      await engine.execute(
        update(t)
          .set({ amount: amount.add('0.1'), rate: rate.mul('1.115') })
          .where(last),
      );
      await assertRows(engine, select([amount, rate]).from(t).where(last).where(rate.eq('10.04')), [
        ['12345678901234567890.1002', '10.04'],
      ]);
    },
  },
  {
    name: 'reads JSON by path',
    async run({ engine, create }) {
      const t = table('tk_json', { id: integer().primaryKey(), doc: json().nullable() });
      await create(t);
      const doc = {
        name: 'é"😀',
        n: 1.5,
        yes: true,
        no: false,
        none: null,
        list: [10, { deep: '7' }],
        "it's a.b": 'found',
        0: 'key',
      };
      await engine.execute(
        insert(t).values([
          { id: 1, doc },
          { id: 2, doc: null },
          { id: 3, doc: jsonNull },
        ]),
      );
      const d = t.c.doc;
      const first = t.c.id.eq(1);
      await assertRows(
        engine,
        select([d.at('list', 1), d.at('name'), d.at('none'), d.at('absent'), d.at('list').at(0)])
          .from(t)
          .where(first),
        [[{ deep: '7' }, doc.name, null, null, 10]],
      );
      await assertRows(
        engine,
        select([
          d.textAt('name'),
          d.numberAt('n'),
          d.booleanAt('yes'),
          d.booleanAt('no'),
          d.textAt("it's a.b"),
          d.textAt('0'),
        ])
          .from(t)
          .where(first),
        [[doc.name, 1.5, true, false, 'found', 'key']],
      );
      await assertRows(
        engine,
        select([d.textAt('none'), d.textAt('n'), d.numberAt('list', 1, 'deep'), d.booleanAt('n')])
          .from(t)
          .where(first),
        [[null, null, null, null]],
      );
      await assertRows(
        engine,
        select([d.at(0), d.numberAt('n', 0), d.textAt('list', '0')])
          .from(t)
          .where(first),
        [[null, null, null]],
      );
      const ids = select([t.c.id]).from(t);
      await assertColumn(engine, ids.where(d.numberAt('list', 0).gt(9)).where(d.textAt('name').eq(doc.name)), [1]);
      await assertColumn(engine, ids.where(d.isNull()), [2]);
    },
  },
  {
    name: 'compares JSON by value, in a list of tuples too, and reads a key with any characters',
    orRefuses: 'sqlFunctions',
    async run({ engine, create }) {
      const t = table('tk_json', { id: integer().primaryKey(), doc: json().nullable() });
      await create(t);
      const odd = `it's "a.b"\\`;
      const docs = [null, jsonNull, { a: 1, b: 2 }, { [odd]: 'found' }];
      await engine.execute(insert(t).values(docs.map((doc, id) => ({ id, doc }))));
      const { id, doc } = t.c;
      const ids = select([id]).from(t);
      await assertColumn(engine, ids.where(doc.eq({ b: 2, a: 1 })), [2]);
      await assertColumn(engine, ids.where(doc.eq(jsonNull)), [1]);
      await assertColumn(
        engine,
        ids.where(
          tuple(doc, id).in([
            [{ b: 2, a: 1 }, 2],
            [{}, 3],
          ]),
        ),
        [2],
      );
      await assertColumn(engine, ids.where(doc.textAt(odd).eq('found')), [3]);
    },
  },
  {
    name: 'finds the least and greatest of booleans, UUIDs and instants',
    async run({ engine, create }) {
      const t = table('tk_extremes', { flag: boolean(), id: uuid(), at: timestamp() });
      await create(t);
      const low = { flag: false, id: '0fffffff-0000-4000-8000-000000000000', at: new Date('2020-01-01T00:00:00Z') };
      const high = { flag: true, id: 'a0000000-0000-4000-8000-000000000000', at: new Date('2020-01-01T00:00:00.001Z') };
      await engine.execute(insert(t).values([high, low]));
      await assertRows(engine, select({ flag: min(t.c.flag), id: min(t.c.id), at: min(t.c.at) }).from(t), [low]);
      await assertRows(engine, select({ flag: max(t.c.flag), id: max(t.c.id), at: max(t.c.at) }).from(t), [high]);
    },
  },
  {
    name: "reads the database's clock as an instant, whatever the time zones",
    async run({ engine, create }) {
      const t = table('tk_clock', {
        id: integer(),
        at: timestamp().default(now()),
        ms: timestamp({ storage: 'epochMilliseconds' }).default(now()),
      });
      await create(t);
      await engine.execute(insert(t).values({ id: 1 }));
      for (const column of [t.c.at, t.c.ms, now()]) {
        const [value] = await firstColumn(engine, select([column]).from(t).where(column.lte(now())));
        assert.ok(value instanceof Date && Math.abs(value.getTime() - Date.now()) < 600_000);
      }
    },
  },
];
