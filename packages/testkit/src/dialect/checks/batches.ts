import assert from 'node:assert/strict';
import { bigint, blob, count, integer, select, sql, table, text, varchar } from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, range, statementsDuring } from '../check.js';

const entry = table('tk_entry', {
  id: integer().primaryKey().generated(),
  n: integer(),
  note: text().nullable(),
  level: integer().default(sql`40 + 2`).onUpdate(sql`level + 1`),
  twice: integer().computed((c) => c.n.mul(2)),
  version: integer().default(1),
});
const { id, n, note, level, twice, version } = entry.c;

const pair = table('tk_pair', {
  name: varchar(10).primaryKey(),
  big: bigint().primaryKey(),
  n: integer().nullable(),
  twice: integer()
    .nullable()
    .computed((c) => c.n.mul(2)),
});
const pairKey = [pair.c.name, pair.c.big];
const pairOf = (i: number): [string, bigint] => [i % 2 ? 'a' : 'A', 2n ** 60n + BigInt(i >> 1)];

export const batchChecks: DialectCheck[] = [
  {
    name: 'gives each inserted row its own generated key, default and computed value',
    async run({ engine, create }) {
      await create(entry);
      const values = range(600).map((i) => (i * 7919) % 600);
      const stored = await engine.insertRows(
        entry,
        [n],
        values.map((value) => [value]),
        [twice, level, id],
      );
      assert.deepEqual(
        stored.map((row) => row.slice(0, 2)),
        values.map((value) => [value * 2, 42]),
      );
      await assertRows(
        engine,
        select([id, n]).from(entry).orderBy(id),
        stored.map((row, i): [number, number] => [row[2] as number, values[i]!]),
      );
      assert.deepEqual(await engine.insertRows(entry, [n], [[1], [2]], [twice]), [[2], [4]]);
    },
  },
  {
    name: 'matches returned values by key where the rows bring one, and takes rows of only defaults',
    async run({ engine, create }) {
      const counter = table('tk_counter', { id: bigint().primaryKey().generated() });
      await create(pair, counter);
      const order = range(300).reverse();
      const stored = await engine.insertRows(
        pair,
        [...pairKey, pair.c.n],
        order.map((i) => [...pairOf(i), i]),
        [pair.c.twice],
      );
      assert.deepEqual(
        stored,
        order.map((i) => [i * 2]),
      );
      await engine.insertRows(counter, [counter.c.id], [[2n ** 53n + 1n]]);
      const keys = (await engine.insertRows(counter, [], [[], [], []], [counter.c.id])).flat();
      await assertColumn(
        engine,
        select()
          .from(counter)
          .where(counter.c.id.gt(2n ** 53n + 1n))
          .orderBy(counter.c.id),
        keys,
      );
      assert.equal(keys.length, 3);
    },
  },
  {
    name: 'updates rows in few statements, by key and version, and returns what the database set',
    async run({ engine, create }) {
      await create(entry);
      const ids = (
        await engine.insertRows(
          entry,
          [n],
          range(200).map((i) => [i]),
          [id],
        )
      )
        .flat()
        .reverse();
      const rows = ids.map((key, i) => [i, i % 2 ? null : `n${i}`, 2, key, 1]);
      const sent = await statementsDuring(engine, async () => {
        const result = await engine.updateRows(entry, [n, note, version], [id, version], rows, [level, twice]);
        assert.deepEqual(result, { rowCount: 200, rows: rows.map((_, i) => [43, i * 2]) });
      });
      assert.ok(sent.length < 12);
      await assertRows(engine, select([n, note, version]).from(entry).orderBy(id.desc()).limit(2), [
        [0, 'n0', 2],
        [1, null, 2],
      ]);
      const stale = await engine.updateRows(
        entry,
        [n],
        [id, version],
        [
          [0, ids[0], 2],
          [9, ids[1], 1],
        ],
        [level],
      );
      assert.deepEqual([stale.rowCount, stale.rows[1]], [1, undefined]);
      assert.deepEqual(await engine.updateRows(entry, [n], [id], [[5, ids[1]]], [level, twice]), {
        rowCount: 1,
        rows: [[44, 10]],
      });
    },
  },
  {
    name: 'updates and deletes by composite keys, and changes keys in the order given',
    async run({ engine, create }) {
      await create(pair);
      await engine.insertRows(pair, pairKey, range(100).map(pairOf));
      assert.equal(
        (
          await engine.updateRows(
            pair,
            [pair.c.n],
            pairKey,
            range(90).map((i) => [i, ...pairOf(i)]),
          )
        ).rowCount,
        90,
      );
      assert.equal(await engine.deleteRows(pair, pairKey, range(120).slice(3).map(pairOf)), 97);
      const shifted = await engine.updateRows(
        pair,
        pairKey,
        pairKey,
        [2, 1, 0].map((i) => [...pairOf(i + 1), ...pairOf(i)]),
        [pair.c.twice],
      );
      assert.deepEqual(shifted, { rowCount: 3, rows: [[4], [2], [0]] });
      await assertRows(engine, select([pair.c.name, pair.c.big]).from(pair).orderBy(pair.c.n), [1, 2, 3].map(pairOf));
    },
  },
  {
    name: 'cuts a batch of large values to fit the server',
    async run({ engine, create }) {
      const file = table('tk_file', { id: integer().primaryKey(), bytes: blob() });
      await create(file);
      await engine.insertRows(
        file,
        file.columns,
        range(18).map((i) => [i, new Uint8Array(1_000_000)]),
      );
      await assertColumn(engine, select([count()]).from(file), [18]);
    },
  },
  {
    name: 'never commits part of a batch, even if its error is swallowed',
    async run({ engine, create }) {
      await create(pair);
      const rows = [...range(10_500).map(pairOf), pairOf(0)];
      await assert.rejects(
        engine.transaction((transaction) => transaction.insertRows(pair, pairKey, rows).catch(() => {})),
        { code: 'TRANSACTION_ABORTED' },
      );
      await assertColumn(engine, select([count()]).from(pair), [0]);
    },
  },
];
