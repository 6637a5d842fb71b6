// Where a database was found to answer otherwise than the rest.
import assert from 'node:assert/strict';
import {
  bigint,
  blob,
  cast,
  coalesce,
  count,
  decimal,
  deleteFrom,
  double,
  insert,
  integer,
  json,
  max,
  param,
  select,
  table,
  text,
  time,
  tuple,
  update,
  varchar,
  when,
} from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, range } from '../check.js';

const t = table('tk_corner', {
  id: integer().primaryKey(),
  n: integer().nullable(),
  big: bigint().nullable(),
  ratio: double().nullable(),
  wide: decimal(30, 10).nullable(),
  note: text().nullable(),
  opens: time().nullable(),
  closes: time().nullable(),
  bytes: blob().nullable(),
  data: json().nullable(),
});
const { id, n, big, ratio, wide, note, opens, closes, bytes, data } = t.c;
const ids = select([id]).from(t).orderBy(id);
/** A double that a careless reader of JSON changes in its last digit. */
const LONGITUDE = 124.04545108044775;
const PREFIX = 'x'.repeat(1500);

const ROWS = [
  { id: 1, n: 3, ratio: LONGITUDE, note: `${PREFIX}b`, opens: '10:11:28', closes: '09:00:00', bytes: Uint8Array.of(1) },
  { id: 2, n: null, ratio: -1, note: `${PREFIX}c`, opens: '09:00:00', closes: '10:11:28', bytes: Uint8Array.of(255) },
  { id: 3, n: 0, ratio: 0, note: `${PREFIX}a`, opens: '09:00:00', closes: '23:59:59', bytes: Uint8Array.of(1, 0) },
];

const checks: DialectCheck[] = [
  {
    name: 'finds times in lists and tuples, and deletes only the others',
    async run({ engine }) {
      await assertColumn(engine, ids.where(opens.in(['10:11:28', '01:00:00'])), [1]);
      const listed = tuple(opens, closes).in([['09:00:00', '10:11:28']]);
      await assertColumn(engine, ids.select([listed]), [false, true, false]);
      await engine.execute(deleteFrom(t).where(closes.notIn(['09:00:00', '10:11:28'])));
      await assertColumn(engine, ids, [1, 2]);
    },
  },
  {
    name: 'keeps a time that could be read as a date, and prints it with no places',
    async run({ engine }) {
      const value = param('10:11:28', time());
      await assertRows(engine, select([value, cast(value, text())]), [['10:11:28', '10:11:28']]);
      await engine.updateRows(
        t,
        [opens],
        [id],
        [
          ['10:00:28', 1],
          ['12:12:12', 2],
        ],
      );
      await assertColumn(engine, ids.select([opens]), ['10:00:28', '12:12:12', '09:00:00']);
    },
  },
  {
    name: 'keeps every digit of a double in JSON and in a long list',
    async run({ engine }) {
      await engine.execute(
        update(t)
          .set({ data: { at: LONGITUDE } })
          .where(id.eq(1)),
      );
      await assertRows(
        engine,
        select([data, data.numberAt('at')])
          .from(t)
          .where(id.eq(1)),
        [[{ at: LONGITUDE }, LONGITUDE]],
      );
      await assertColumn(engine, ids.where(ratio.in([LONGITUDE, ...range(20_001).map((i) => i + 0.5)])), [1]);
    },
  },
  {
    name: 'finds bytes in a long list, and the greatest of them',
    async run({ engine }) {
      const many = range(20_001).map((i) => Uint8Array.of(255, i >> 8, i));
      await assertColumn(engine, ids.where(bytes.in([Uint8Array.of(255), ...many])), [2]);
      await assertColumn(engine, select([max(bytes)]).from(t), [Uint8Array.of(255)]);
    },
  },
  {
    name: 'sorts texts that begin alike by all their characters',
    run: ({ engine }) => assertColumn(engine, select([id]).from(t).orderBy(note, id).limit(2), [3, 1]),
  },
  {
    name: 'sorts NULL first in a union too',
    run({ engine }) {
      const values = select({ n }).from(t);
      return assertColumn(
        engine,
        values.union(values).orderBy((c) => c.n),
        [null, 0, 3],
      );
    },
  },
  {
    name: 'keeps text that looks like a number within an aggregate',
    run: ({ engine }) => assertColumn(engine, select([max(when(id.eq(1), '007').end())]).from(t), ['007']),
  },
  {
    name: 'shows no padding of a text of fixed length',
    async run({ engine, create }) {
      const codes = table('tk_code', { code: varchar(4, { fixed: true }), other: varchar(4) });
      await create(codes);
      await engine.execute(insert(codes).values({ code: 'a', other: 'a ' }));
      const { code, other } = codes.c;
      await assertRows(engine, select([coalesce(code, 'b'), code.eq(other)]).from(codes), [['a', false]]);
    },
  },
  {
    name: 'heeds every item of the tuples in a long list',
    async run({ engine }) {
      const many = range(10_001).map((i): [number, number] => [i % 2 ? LONGITUDE : 0, 3]);
      await assertColumn(engine, ids.where(tuple(ratio, id).notIn(many)), [1, 2]);
    },
  },
  {
    name: 'rounds the rows of a select to the columns that it fills',
    async run({ engine }) {
      await engine.execute(
        insert(t).from(select({ id: param(4), wide: param('0.25', decimal(3, 2)).mul('0.0000000006') })),
      );
      await assertColumn(engine, select([wide]).from(t).where(id.eq(4)), ['0.0000000002']);
    },
  },
  {
    name: 'gives no negative zero',
    run: ({ engine }) =>
      assertColumn(
        engine,
        select([ratio.mul(-1)])
          .from(t)
          .where(id.eq(3)),
        [0],
      ),
  },
  {
    name: 'takes a comparison of tuples for NULL where an item decides it that is NULL',
    run: ({ engine }) => assertColumn(engine, ids.where(tuple(opens, n).gte(['09:00:00', 0]).isNull()), [2]),
  },
  {
    name: 'counts no distinct value where there is none, in each group',
    async run({ engine }) {
      const none = when(id.isNull(), param(7)).end();
      const groups = select([count(none).distinct(), count(param(7)).distinct()])
        .from(t)
        .groupBy(opens);
      await assertRows(engine, groups, [
        [0, 1],
        [0, 1],
      ]);
    },
  },
  {
    name: 'groups by, and sorts distinct rows by, an expression with values and lists',
    async run({ engine }) {
      const listed = id.in([1, 3]);
      const groups = select([listed, count()]).from(t).groupBy(listed).having(listed.isNotNull());
      await assertRows(engine, groups.orderBy(listed), [
        [false, 1],
        [true, 2],
      ]);
      const filled = coalesce(n, 3);
      await assertColumn(engine, select([filled]).from(t).distinct().orderBy(filled.desc().nullsFirst()), [3, 0]);
    },
  },
  {
    name: 'computes an update from the rows as they were before it',
    async run({ engine }) {
      const other = t.as('other');
      const before = select([other.c.n])
        .from(other)
        .where(other.c.id.eq(id.sub(1)));
      await engine.execute(update(t).set({ n: before }).allRows());
      await assertColumn(engine, ids.select([n]), [null, 3, null]);
    },
  },
  {
    name: 'converts one kind of number to another with all its digits',
    orRefuses: 'sqlFunctions',
    async run({ engine }) {
      const first = update(t).where(id.eq(1));
      await engine.execute(first.set({ wide: param(123456789.12345679, double()) as never }));
      await engine.execute(first.set({ big: param('10.00', decimal(8, 2)) as never }));
      await engine.execute(first.set({ ratio: param('9007199254740993.0000000001', decimal(30, 10)) as never }));
      const [row] = await engine.execute(select([wide, big, ratio]).from(t).where(id.eq(1)));
      assert.deepEqual(row, ['123456789.1234567900', 10n, 9007199254740994]);
    },
  },
];

export const cornerChecks: DialectCheck[] = checks.map((check) => ({
  ...check,
  async run(context): Promise<void> {
    await context.create(t);
    await context.engine.execute(insert(t).values(ROWS));
    await check.run(context);
  },
}));
