import {
  bigint,
  blob,
  boolean,
  customType,
  date,
  decimal,
  double,
  enumOf,
  formatInstant,
  integer,
  json,
  parseInstant,
  table,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from '@athanor/core';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';

const columnOf = (declaration) => table('t', { value: declaration }).c.value;
const circular: Record<string, unknown> = {};
circular.self = circular;

describe('checking a value', () => {
  it.each([
    ['integer', integer(), ['1', 1.5, 1n, Number.NaN, 2 ** 53, true]],
    ['bigint', bigint(), [1, '1', 2n ** 63n]],
    ['double', double(), ['1', Number.NaN, Number.POSITIVE_INFINITY]],
    ['decimal', decimal(4, 2), [1.5, '1.005', '100', '', '.', '1,5', 'NaN', '1e9']],
    ['boolean', boolean(), [0, 'true']],
    ['text', text(), [1, {}, ['a'], 'a\0b', '\ud83d']],
    ['varchar', varchar(2), ['abc', '😀😀😀']],
    ['uuid', uuid(), ['123e4567e89b12d3a456426614174000', 1]],
    ['enum', enumOf(['a']), ['A', 0]],
    ['timestamp', timestamp(), ['2020-01-01', 0, new Date(Number.NaN), new Date('+010000-01-01')]],
    ['date', date(), [new Date(), '2023-02-29', '2024-04-31', '2024-1-1', '0000-01-01']],
    ['time', time(), ['24:00:00', '12:00', '12:00:00.5']],
    ['json', json(), [1n, Number.NaN, [undefined], { at: new Date() }, new Map(), { a: '\0' }, circular, () => 1]],
    ['blob', blob(), ['a', [1], new ArrayBuffer(1)]],
  ])('refuses what does not fit %s, naming the column', (_, declaration, values) => {
    for (const value of [...values, undefined]) {
      expect(() => columnOf(declaration).check(value)).toThrow(
        expect.objectContaining({ code: 'INVALID_VALUE', message: expect.stringContaining('t.value') }),
      );
    }
  });

  it('gives a value its normal form', () => {
    const price = columnOf(decimal(6, 2));
    expect(['1.5', '-0', '+007', '.5', '1.500', '12e-1', '1e3'].map((value) => price.check(value))).toEqual([
      '1.50',
      '0.00',
      '7.00',
      '0.50',
      '1.50',
      '1.20',
      '1000.00',
    ]);
    expect(columnOf(uuid()).check('123E4567-E89B-12D3-A456-426614174000')).toBe('123e4567-e89b-12d3-a456-426614174000');
    expect(columnOf(double()).check(-0)).toBe(0);
    expect(columnOf(date()).check('2000-02-29')).toBe('2000-02-29');
  });

  it('keeps the value out of the message', () => {
    expect(() => columnOf(varchar(3)).check('hunter2')).toThrow(/^(?!.*hunter2)/);
  });

  it('validates JSON by a Standard Schema, and refuses one that is asynchronous', () => {
    const settings = columnOf(json(z.object({ tags: z.array(z.string()) })));
    const value = { tags: ['a'] };
    expect(settings.check(value)).toBe(value);
    expect(() => settings.check({ tags: [1] })).toThrow(/t\.value does not fit its schema: tags\.0: /);
    expect(() => columnOf(json(z.string().refine(async () => true))).check('a')).toThrow(/synchronous/);
  });

  it("names the column when a custom type's value cannot be encoded", () => {
    const link = columnOf(
      customType({
        name: 'url',
        base: varchar(25),
        is: (value) => value instanceof URL,
        encode: (url: URL) => url.href,
        decode: (href) => new URL(href),
      }),
    );
    expect(() => link.check('https://example.com')).toThrow(/t\.value takes a value of its url type/);
    expect(() => link.check(new URL('https://example.com/rather/long'))).toThrow(/t\.value.*at most 25/);
  });
});

describe('tracking a value', () => {
  const tags = customType({
    base: json<string[]>(),
    encode: (set: Set<string>) => [...set],
    decode: (list) => new Set(list),
  });

  it.each([
    ['timestamp', timestamp(), new Date(5), (value) => value.setTime(6)],
    ['json', json(), { a: [{ b: 1 }] }, (value) => value.a[0].b++],
    ['blob', blob(), Buffer.from([1]), (value) => value.fill(2)],
    ['custom', tags, new Set(['a']), (value) => value.add('b')],
  ])('tells an edited %s from its copy', (_, declaration, value, edit) => {
    const { type } = columnOf(declaration);
    const copy = type.copy(value);
    expect([type.mutable, type.equals(value, copy)]).toEqual([true, true]);
    edit(value);
    expect(type.equals(value, copy)).toBe(false);
  });

  it('ignores the order of keys in JSON, and only that', () => {
    const { type } = columnOf(json());
    expect(type.equals({ a: 1, b: 2, c: undefined }, { b: 2, a: 1 })).toBe(true);
    expect([
      type.equals({}, []),
      type.equals({ a: null }, {}),
      type.equals({}, { a: 1 }),
      type.equals([1, 2], [2, 1]),
    ]).not.toContain(true);
  });
});

describe('reading an instant', () => {
  it.each([
    ['2024-03-10', '2024-03-10T00:00:00.000Z'],
    ['2024-03-10 01:02', '2024-03-10T01:02:00.000Z'],
    ['2024-03-10T01:02:03Z', '2024-03-10T01:02:03.000Z'],
    ['2024-03-10 01:02:03.4+00', '2024-03-10T01:02:03.400Z'],
    ['2024-03-10 01:02:03.456789', '2024-03-10T01:02:03.456Z'],
    ['2024-03-10 01:02:03.4Z', '2024-03-10T01:02:03.400Z'],
    ['2024-03-10 05:30:00 +0530', '2024-03-10T00:00:00.000Z'],
    ['1899-12-31 20:53:32-03:06:28', '1900-01-01T00:00:00.000Z'],
    ['infinity', '+275760-09-13T00:00:00.000Z'],
    ['0000-00-00 00:00:00', '0000-01-01T00:00:00.000Z'],
  ])('takes %s', (stored, iso) => {
    expect(parseInstant(stored).toISOString()).toBe(iso);
  });

  it.each(['2024-00-10 00:00:00', '2024-02-30 00:00:00', '0044-03-15 00:00:00+00 BC', ''])('refuses %j', (stored) => {
    expect(() => parseInstant(stored)).toThrow(expect.objectContaining({ code: 'UNREADABLE_VALUE' }));
  });
});

it('writes an instant as toISOString does, in SQL spelling and without a fraction of zero', () => {
  const [first, last] = [Date.parse('0001-01-01T00:00:00Z'), Date.parse('9999-12-31T23:59:59.999Z')];
  const spread = Array.from({ length: 2000 }, (_, step) => first + Math.floor(((last - first) / 2003) * step));
  const dates = [last, 0, -1, 1000, 7, 70, ...spread].map((time) => new Date(time));
  expect(dates.map(formatInstant)).toEqual(
    dates.map((date) =>
      date
        .toISOString()
        .replace('T', ' ')
        .replace(/(\.000)?Z/, ''),
    ),
  );
});
