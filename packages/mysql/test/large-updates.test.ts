import { bigint, createEngine, integer, listen, now, sql, table, text, timestamp } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { describeDatabases } from '@athanor/test-databases';
import mysql2 from 'mysql2';
import { beforeEach, expect, it, onTestFinished } from 'vitest';

const BIG = 2n ** 60n;
const columns = () => ({ id: bigint().primaryKey(), version: integer(), note: text().nullable() });
const item = table('item', { ...columns(), seen: timestamp().nullable().onUpdate(now()) });
const numbers = Array.from({ length: 300 }, (_, i) => i);

describeDatabases(
  'an update of many rows',
  (scratch) => {
    beforeEach(async () => {
      await scratch.sql('drop table if exists item');
      await scratch.sql(`create table item (id bigint primary key, version int not null, note varchar(8) character set latin1,
        seen datetime(6), was int)`);
      await scratch.sql(`insert into item (id, version) values ${numbers.map((i) => `(${BIG + BigInt(i)}, 1)`)}`);
    });

    function open(source = scratch.url) {
      const engine = createEngine({ dialect: mysql(source) });
      onTestFinished(() => engine.close());
      const updates = [];
      listen(engine, 'statement', ({ node }) => node?.kind === 'update' && updates.push(node));
      return { engine, updates };
    }

    const update = (engine, { c }, count, note = (i) => `é${i}`) =>
      engine.updateRows(
        c.id.table,
        [c.note, c.version],
        [c.id, c.version],
        numbers.slice(0, count).map((i) => [note(i), 2, BIG + BigInt(i), i === 7 ? 0 : 1]),
      );

    it('is one statement, which finds rows by long keys and by the version that it sets', async () => {
      const { engine, updates } = open();
      expect([(await update(engine, item, 200)).rowCount, updates.length]).toEqual([199, 1]);
      expect(await scratch.sql('select note, version, seen is not null from item order by id')).toEqual(
        numbers.map((i) => (i < 200 && i !== 7 ? [`é${i}`, 2, 1] : [null, 1, 0])),
      );
    });

    it.each(['far too long', '日本'])('stores nothing if the column cannot hold %s', async (misfit) => {
      await expect(update(open().engine, item, 200, (i) => (i === 150 ? misfit : 'x'))).rejects.toThrow(/note/);
      expect(await scratch.sql('select distinct version from item')).toEqual([[1]]);
    });

    it.each([50, 200])('gives an enum of digits the member that a number spells, for %i rows', async (count) => {
      await scratch.sql("alter table item modify version enum('0', '1', '2', '3')");
      const { c } = item;
      const rows = numbers.slice(0, count).map((i) => [3, BIG + BigInt(i)]);
      await open().engine.updateRows(item, [c.version], [c.id], rows);
      expect(await scratch.sql(`select distinct version from item where id < ${BIG + 50n}`)).toEqual([['3']]);
    });

    it('locks no other row', async () => {
      await open().engine.transaction(async (transaction) => {
        await update(transaction, item, 200);
        expect(await scratch.sql(`select version from item where id = ${BIG + 250n} for update nowait`)).toEqual([[1]]);
      });
    });

    it('gives an onUpdate that reads the row what it gives in a small batch', async () => {
      const reading = table('item', { ...columns(), was: integer().nullable().onUpdate(sql`version`) });
      const { engine } = open();
      await update(engine, reading, 3);
      await update(engine, reading, 300);
      expect(await scratch.sql('select count(distinct was) from item')).toEqual([[1]]);
    });

    it('works under sql_safe_updates', async () => {
      const pool = mysql2.createPool(scratch.url);
      pool.on('connection', (connection) => connection.query('set sql_safe_updates = 1'));
      onTestFinished(() => pool.promise().end());
      const { c } = item;
      const rows = numbers.map((i) => [2, BIG + BigInt(i)]);
      expect((await open(pool).engine.updateRows(item, [c.version], [c.id], rows)).rowCount).toBe(300);
    });
  },
  ['mysql'],
);
