import { runInNewContext } from 'node:vm';
import { blob, createEngine, insert, integer, json, select, sql, table, timestamp } from '@athanor/core';
import { sqlite } from '@athanor/sqlite';
import { expect, it } from 'vitest';

const doc = table('doc', { id: integer().primaryKey(), at: timestamp(), bytes: blob(), data: json() });

it('takes dates, bytes and JSON of another realm, as values, in lists and in raw SQL', async () => {
  const { at, bytes, data } = runInNewContext(
    '({ at: new Date(86400000), bytes: new Uint8Array([0, 1, 2]).subarray(1), data: { a: [{ b: 1 }] } })',
  );
  await using db = createEngine({ dialect: sqlite(':memory:') });
  await db.createAll([doc]);
  await db.execute(insert(doc).values({ id: 1, at, bytes, data }));

  const found = select()
    .from(doc)
    .where(doc.c.at.in([at]), doc.c.bytes.eq(bytes), doc.c.data.eq(data), sql`${doc.c.at} = ${at}`);
  expect([...(await db.execute(found))]).toEqual([
    { id: 1, at: new Date(86_400_000), bytes: new Uint8Array([1, 2]), data: { a: [{ b: 1 }] } },
  ]);
  expect(() => doc.c.id.in(bytes)).toThrow('must be an array');
});

it('is not fooled by an object that only calls itself a date', () => {
  expect(() => doc.c.at.eq({ [Symbol.toStringTag]: 'Date', getTime: () => 0 })).toThrow('takes a Date');
});
