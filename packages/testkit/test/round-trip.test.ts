import {
  bigint,
  blob,
  boolean,
  customType,
  date,
  decimal,
  double,
  enumOf,
  formatDecimal,
  insert,
  integer,
  json,
  parseDecimal,
  select,
  table,
  text,
  time,
  timestamp,
  update,
  uuid,
  varchar,
} from '@athanor/core';
import { describeDatabases } from '@athanor/test-databases';
import { assertRoundTrip } from '@athanor/testkit';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { openEngine } from './open-engine.js';

const strings = (maxLength) =>
  fc
    .string({
      unit: fc.oneof(fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }), fc.constantFrom(...`'"\`\\%_?$ {},`)),
      maxLength,
    })
    .filter((value) => !value.includes('\0'));
const decimals = (precision, scale) =>
  fc
    .bigInt(1n - 10n ** BigInt(precision), 10n ** BigInt(precision) - 1n)
    .map((units) => formatDecimal(parseDecimal(`${units}e-${scale}`), scale));
const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const between = (min, max) => fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true });
const instants = fc.oneof(
  between('0001-01-01T00:00:00Z', '9999-12-31T23:59:59.999Z'),
  between('2018-11-03', '2018-11-05'),
);
const documents = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    strings(8),
    doubles,
    fc.boolean(),
    fc.array(tie('item'), { maxLength: 3 }),
    fc.dictionary(strings(4), tie('item'), { maxKeys: 3, noNullPrototype: true }),
  ),
  item: fc.option(tie('value')),
})).value;

const TYPES = {
  integer: [integer(), fc.integer()],
  bigint: [bigint(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  double: [double(), doubles],
  'short decimal': [decimal(15, 4), decimals(15, 4)],
  'fractional decimal': [decimal(15, 15), decimals(15, 15)],
  'long decimal': [decimal(65, 30), decimals(65, 30)],
  boolean: [boolean(), fc.boolean()],
  text: [text(), strings(50)],
  varchar: [varchar(5), strings(5)],
  uuid: [uuid(), fc.uuid()],
  enum: [enumOf(['', 'é', 'e', '😀']), fc.constantFrom('', 'é', 'e', '😀')],
  timestamp: [timestamp(), instants],
  'epoch timestamp': [timestamp({ storage: 'epochSeconds' }), instants],
  date: [date(), instants.map((at) => at.toISOString().slice(0, 10))],
  time: [time(), instants.map((at) => at.toISOString().slice(11, 19))],
  json: [json(), documents],
  blob: [blob(), fc.uint8Array()],
  custom: [
    customType({ base: bigint(), encode: (hex: string) => BigInt(hex), decode: (n) => `0x${n.toString(16)}` }),
    fc.bigInt(0n, 2n ** 62n).map((n) => `0x${n.toString(16)}`),
  ],
};

// MySQL allows no name beyond the basic plane or with a space at its end, and its table names must fit a file name.
const names = strings(12).filter((name) => /^[^\u{10000}-\u{10ffff}]*[^\s\u{10000}-\u{10ffff}]$/u.test(name));

describeDatabases('values, with the server off UTC', (scratch) => {
  describe.each([
    ['America/Sao_Paulo', 180],
    ['Asia/Kolkata', -330],
  ])('in %s', (zone, offset) => {
    beforeAll(() => {
      vi.stubEnv('TZ', zone);
      expect(new Date('2024-03-10').getTimezoneOffset()).toBe(offset);
    });
    afterAll(() => vi.unstubAllEnvs());

    it.each(Object.keys(TYPES))('come back unchanged, and can be found, as %s', async (name) => {
      const engine = openEngine(scratch.kind === 'sqlite' ? 'sqlite::memory:' : scratch.url);
      const [type, values] = TYPES[name];
      const create = async (...tables) => {
        await engine.dropAll(tables);
        await engine.createAll(tables);
      };
      await fc.assert(
        fc.asyncProperty(fc.array(values, { minLength: 25, maxLength: 25 }), (sample) =>
          assertRoundTrip({ engine, create }, type, sample),
        ),
        { seed: offset, numRuns: 2, endOnFailure: true },
      );
    });

    it('reach tables, columns and aliases of any name', async () => {
      const engine = openEngine(scratch.kind === 'sqlite' ? 'sqlite::memory:' : scratch.url);
      const distinct = fc.uniqueArray(names, { minLength: 4, maxLength: 4, selector: (name) => name.toLowerCase() });
      await fc.assert(
        fc.asyncProperty(distinct, strings(9), async ([name, key, column, alias], value) => {
          const t = table(`t${name}`, {
            id: integer().primaryKey().generated().named(key),
            value: varchar(9).default(value).index().named(column),
          });
          await engine.createAll([t]);
          await engine.execute(insert(t).values({ id: 1 }));
          await engine.insertRows(t, [t.c.value], [['a'], ['b']], [t.c.id]);
          await engine.execute(update(t).set({ value: t.c.value }).where(t.c.id.eq(1)));
          const inner = select({ [`k${alias}`]: t.c.value })
            .from(t)
            .where(t.c.id.eq(1));
          expect(await engine.execute(select().from(inner.as(alias)))).toEqual([{ [`k${alias}`]: value }]);
          await engine.dropAll([t]);
        }),
        { seed: offset, numRuns: 25, endOnFailure: true },
      );
    });

    it("are right as seen from the database's own shell", async () => {
      const engine = openEngine(scratch.url);
      const t = table('moment', { at: timestamp(), day: date(), doc: json(), list: json() });
      await engine.createAll([t]);
      await engine.execute(
        insert(t).values({ at: new Date('2024-03-10T00:30:00Z'), day: '2024-03-10', doc: { a: 1 }, list: [] }),
      );
      const shell = {
        sqlite: 'select at, day, json_type(doc), json_type(list) from moment',
        postgres: "select (at at time zone 'UTC')::text, day::text, jsonb_typeof(doc), jsonb_typeof(list) from moment",
        mysql: "select date_format(at, '%Y-%m-%d %T'), day, lower(json_type(doc)), lower(json_type(list)) from moment",
      };
      expect(await scratch.sql(shell[scratch.kind])).toEqual([
        ['2024-03-10 00:30:00', '2024-03-10', 'object', 'array'],
      ]);
      await engine.dropAll([t]);
    });
  });
});
