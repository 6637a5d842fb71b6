import {
  bigint,
  blob,
  createEngine,
  decimal,
  double,
  enumOf,
  insert,
  integer,
  json,
  max,
  select,
  table,
  text,
  time,
  timestamp,
  update,
  varchar,
} from '@athanor/core';
import { bit, mysql, setOf, year } from '@athanor/mysql';
import { bit as bitString, citext, inet, interval, postgres, tsvector } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { afterAll, beforeAll, expect, it } from 'vitest';

const bytes = (...values) => new Uint8Array(values);

/** A type, two values that it keeps, and one that it refuses. */
const EVERYWHERE = {
  tiny: [integer({ bits: 8 }), -128, 127, 128],
  small: [integer({ bits: 16, unsigned: true }), 0, 65_535, -1],
  unsigned: [integer({ unsigned: true }), 0, 2 ** 32 - 1, 2 ** 32],
  unsignedBig: [bigint({ unsigned: true }), 0n, 2n ** 63n - 1n, -1n],
  real: [double({ bits: 32 }), 0.1, 1234567.9, 0.123456789],
  char: [varchar(4, { fixed: true }), '', 'é b', 'abcde'],
  binary: [blob({ length: 2, fixed: true }), bytes(0, 0), bytes(32, 255), bytes(1)],
  varbinary: [blob({ length: 2 }), bytes(), bytes(1, 0), bytes(1, 2, 3)],
  tinyText: [text({ size: 'tiny' }), 'a', 'b'.repeat(255), 'c'.repeat(256)],
  seconds: [
    timestamp({ precision: 0, zone: false }),
    new Date(1000),
    new Date('2024-03-10T00:30:00Z'),
    new Date(Number.NaN),
  ],
  zoned: [timestamp({ precision: 6, zone: true }), new Date(1001), new Date('2024-03-10T00:30:00.120Z'), 'soon'],
  fineTime: [time({ precision: 6 }), '00:00:00', '10:11:28.00025', '10:11:28.1234567'],
  plainJson: [json({ binary: false }), { b: 1, a: [2] }, 'text', Number.NaN],
  inline: [enumOf(['a', 'b'], { inline: true }), 'a', 'b', 'c'],
  year: [year(), 1901, 2155, 24],
  set: [setOf(['a', 'b']), '', 'a,b', 'a,c'],
  bits: [bit(9), bytes(0, 5), bytes(1, 255), bytes(2, 0)],
};

const POSTGRES = {
  numeric: [decimal(), '1.50', '123456789012345678901234567890.000000000000000000000000000000001', 'many'],
  citext: [citext(), 'a', 'B', 1],
  inet: [inet(), '10.0.0.0/8', '::1', '10.0.0'],
  interval: [interval(), '00:00:01.5', '1 mon 2 days', 1],
  tsvector: [tsvector(), "'a':1", "'cat':2 'fat':1", 1],
  bitString: [bitString(3, { varying: true }), '', '101', '1010'],
};

describeDatabases('a type with options', (scratch) => {
  let engine;
  beforeAll(async () => {
    engine = createEngine({ dialect: { sqlite, postgres, mysql }[scratch.kind](scratch.url) });
    if (scratch.kind === 'postgres') await scratch.sql('create extension citext');
  });
  afterAll(() => engine.close());

  const own = { ...EVERYWHERE, ...(scratch.kind === 'postgres' && POSTGRES) };
  it.each(Object.keys(own))('keeps, finds and refuses values: %s', async (name) => {
    const [column, low, high, unfit] = own[name];
    const held = table(`held_${name}`, { id: integer().primaryKey(), v: column.default(high) });
    await engine.createAll([held]);
    await engine.execute(
      insert(held).values([
        { id: 1, v: high },
        { id: 2, v: low },
      ]),
    );
    await engine.updateRows(
      held,
      [held.c.v],
      [held.c.id],
      [
        [low, 1],
        [high, 2],
      ],
      [],
    );
    await scratch.sql(`insert into "${held.name}" (id) values (3)`);
    const values = async (condition) =>
      (await engine.execute(select().from(held).where(condition).orderBy(held.c.id))).map(({ v }) => v);
    expect(await values(held.c.id.gt(0))).toEqual([low, high, high]);
    expect(await values(held.c.v.eq(high))).toEqual([high, high]);
    expect(await values(held.c.v.notIn([high]))).toEqual([low]);
    if (!/json|binary|tsvector|bitString|bits/i.test(name)) {
      expect(await values(held.c.v.lt(high))).toEqual([low]);
      expect(await engine.execute(select([max(held.c.v)]).from(held))).toEqual([[high]]);
    }
    expect(() => update(held).set({ v: unfit })).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
  });

  it('computes past the range of its operands', async () => {
    const pair = table('pair', {
      a: integer({ bits: 8, unsigned: true }),
      b: integer({ bits: 16 }),
      r: double({ bits: 32 }),
    });
    await engine.createAll([pair]);
    await engine.execute(insert(pair).values({ a: 1, b: 32_767, r: 0.5 }));
    const { a, b, r } = pair.c;
    expect(await engine.execute(select([a.sub(2), b.mul(b), b.add(1), r.div(3)]).from(pair))).toEqual([
      [-1, 32_767 ** 2, 32_768, 0.5 / 3],
    ]);
  });

  it.runIf(scratch.kind !== 'postgres').each(Object.keys(POSTGRES))(
    'is refused where nothing is exact: %s',
    async (name) => {
      await expect(engine.createAll([table('refused', { v: POSTGRES[name][0] })])).rejects.toMatchObject({
        code: 'UNSUPPORTED_FEATURE',
      });
    },
  );
});
