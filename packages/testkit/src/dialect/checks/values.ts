import assert from 'node:assert/strict';
import {
  array,
  bigint,
  blob,
  boolean,
  type Column,
  count,
  customType,
  date,
  decimal,
  double,
  enumOf,
  insert,
  integer,
  json,
  select,
  table,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, type DialectContext, statementsDuring } from '../check.js';

const LARGE_BATCH = 120;

/** Writes values by each way there is, reads them back, and finds each by `eq` and by `in`. */
export async function assertRoundTrip(
  { engine, create }: DialectContext,
  type: Column,
  values: readonly unknown[],
): Promise<void> {
  const t = table('tk_value', { id: integer().primaryKey(), value: type.nullable() });
  await create(t);
  const { id, value } = t.c;
  const stored = [...values, null];
  const read = select([value]).from(t).orderBy(id);
  await engine.execute(insert(t).values(stored.map((item, i) => ({ id: i, value: item }))));
  await assertColumn(engine, read, stored);
  const reversed = stored.map((item, i) => [item, stored.length - 1 - i]);
  await engine.updateRows(t, [value], [id], reversed);
  await assertColumn(engine, read, stored.toReversed());
  await engine.deleteRows(
    t,
    [id],
    stored.map((_, i) => [i]),
  );
  await engine.insertRows(
    t,
    [id, value],
    stored.map((item, i) => [i, item]),
  );
  await assertColumn(engine, read, stored);
  const canFind = engine.dialect.capabilities.sqlFunctions !== false || type.definition.type.family !== 'json';
  for (const item of canFind ? values : []) {
    const same = values.filter((other) => type.definition.type.equals(item, other));
    await assertColumn(engine, read.where(value.eq(item)), same);
    await assertColumn(engine, read.where(value.in([item, item, item])), same);
  }
  // A large batch may be sent in another way. Its further keys match no row.
  const padding = Array.from({ length: LARGE_BATCH }, (_, i) => [null, -1 - i]);
  assert.equal((await engine.updateRows(t, [value], [id], [...reversed, ...padding])).rowCount, stored.length);
  await assertColumn(engine, read, stored.toReversed());
  await engine.dropAll([t]);
}

const instants = [
  '2024-03-10T00:00:00Z',
  '2018-11-04T03:30:00.120Z',
  '1900-01-01T00:00:00.001Z',
  '0050-06-01T12:00:00Z',
  '9999-12-31T23:59:59.999Z',
].map((iso) => new Date(iso));
const strings = ['', ' ', 'a ', 'A', '007', '1e3', 'null', 'NULL', `'"\`\\$1?{a,b}`, 'é😀\n\t'];
const point = customType({
  name: 'point',
  encode: ({ x, y }: { x: number; y: number }) => `${x},${y}`,
  decode: (stored) => ({ x: Number(stored.split(',')[0]), y: Number(stored.split(',')[1]) }),
});

const SAMPLES: Record<string, readonly [Column, readonly unknown[]]> = {
  integer: [integer(), [0, -1, 2_147_483_647, -2_147_483_648]],
  bigint: [bigint(), [0n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)]],
  double: [double(), [0, 0.1, 0.1 + 0.2, 42, 1e21, -1.7976931348623157e308, 2.2250738585072014e-308]],
  'short decimal': [decimal(15, 2), ['0.00', '-0.01', '1.10', '9999999999999.99']],
  'long decimal': [
    decimal(40, 10),
    ['0.0000000000', '-0.0000000001', `${'9'.repeat(30)}.9999999998`, `${'9'.repeat(30)}.9999999999`],
  ],
  boolean: [boolean(), [true, false]],
  text: [text(), [...strings, 'x'.repeat(70_000)]],
  varchar: [varchar(12), [...strings, '😀'.repeat(12)]],
  uuid: [uuid(), ['00000000-0000-0000-0000-000000000000', '123e4567-e89b-12d3-a456-426614174000']],
  enum: [enumOf(['a', 'A', "it's\\"]), ['a', 'A', "it's\\"]],
  'native enum': [enumOf(['a', "it's\\"], { native: 'tk_mood' }), ['a', "it's\\"]],
  timestamp: [timestamp(), instants],
  'ISO timestamp': [timestamp({ storage: 'iso' }), instants],
  'microsecond timestamp': [timestamp({ storage: 'microseconds' }), instants],
  'epoch second timestamp': [timestamp({ storage: 'epochSeconds' }), instants],
  'epoch millisecond timestamp': [timestamp({ storage: 'epochMilliseconds' }), instants],
  date: [date(), ['2024-03-10', '2018-11-04', '0001-01-01', '9999-12-31']],
  time: [time(), ['00:00:00', '23:59:59']],
  JSON: [json(), [{}, [], [1, 2], 'abc', '123', '{"a":1}', 123, 1.5, true, { a: { b: [null, '😀"\\'] } }]],
  blob: [blob(), [new Uint8Array(), new Uint8Array([0, 255, 39, 92]), new Uint8Array([1, 2, 3, 4]).subarray(1, 3)]],
  custom: [
    point,
    [
      { x: 1, y: 2 },
      { x: -1.5, y: 0 },
    ],
  ],
};

export const valueChecks: DialectCheck[] = [
  ...Object.entries(SAMPLES).map(
    ([name, [type, values]]): DialectCheck => ({
      name: `stores, returns and finds ${name} values unchanged`,
      run: (context) => assertRoundTrip(context, type, values),
    }),
  ),
  {
    name: 'stores, returns and finds arrays unchanged',
    orRefuses: 'arrays',
    async run(context) {
      await assertRoundTrip(context, array(text().nullable()), [[], strings, [null, 'NULL']]);
      for (const name of [
        'integer',
        'bigint',
        'long decimal',
        'boolean',
        'timestamp',
        'native enum',
        'JSON',
        'blob',
        'custom',
      ]) {
        const [type, values] = SAMPLES[name]!;
        await assertRoundTrip(context, array(type), [values, []]);
      }
    },
  },
  {
    name: 'refuses an object or an array where a string belongs, naming the column',
    async run({ engine, create }) {
      const user = table('tk_user', { name: varchar(20) });
      await create(user);
      await engine.execute(insert(user).values({ name: 'Ada' }));
      const sent = await statementsDuring(engine, async () => {
        for (const body of ['{"name":1}', '["Ada"]', '{"node":{"kind":"raw","parts":["name"]}}', '0', 'false']) {
          const name = JSON.parse(body);
          const refused = { code: 'INVALID_VALUE', message: /tk_user\.name/ };
          await assert.rejects(async () => engine.execute(select().from(user).where(user.c.name.eq(name))), refused);
          await assert.rejects(async () => engine.execute(insert(user).values({ name })), refused);
        }
      });
      assert.deepEqual(sent, []);
      await assertRows(engine, select([count()]).from(user), [[1]]);
    },
  },
  {
    name: 'refuses to read a stored value that its type would change',
    async run({ engine, create }) {
      const stored = table('tk_wider', { n: bigint(), price: decimal(10, 3) });
      const declared = table('tk_wider', { n: integer(), price: decimal(10, 2) });
      await create(stored);
      await engine.execute(insert(stored).values({ n: 2n ** 53n + 1n, price: '1.005' }));
      for (const column of declared.columns) {
        await assert.rejects(engine.execute(select([column]).from(declared)), {
          code: 'UNREADABLE_VALUE',
          message: new RegExp(column.label),
        });
      }
    },
  },
];
