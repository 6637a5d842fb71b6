import { createEngine, integer, listen, select, sql, table, varchar } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { describeDatabases } from '@athanor/test-databases';
import mysql2 from 'mysql2';
import { beforeEach, expect, it, onTestFinished } from 'vitest';

const item = table('item', { id: integer().primaryKey().generated(), name: varchar(20) });

describeDatabases(
  'generated keys without RETURNING',
  (scratch) => {
    beforeEach(async () => {
      await scratch.sql('drop table if exists item');
      await scratch.sql('create table item (id int primary key auto_increment, name varchar(20) not null)');
    });

    function open(source = scratch.url, options = {}) {
      const engine = createEngine({ dialect: mysql(source, { returning: false, ...options }) });
      onTestFinished(() => engine.close());
      return engine;
    }

    /** Inserts rows, checks that each got the key under which it is stored, and gives the number of inserts sent. */
    async function insertsFor(engine, count, prefix = '') {
      const names = Array.from({ length: count }, (_, i) => `${prefix}${i}`);
      let inserts = 0;
      const stop = listen(engine, 'statement', ({ node }) => {
        if (node?.kind === 'insert') inserts++;
      });
      const keys = await engine.insertRows(
        item,
        [item.c.name],
        names.map((name) => [name]),
        [item.c.id],
      );
      stop();
      const stored = new Map(await engine.execute(select([item.c.id, item.c.name]).from(item)));
      expect(keys.map(([key]) => stored.get(key))).toEqual(names);
      return inserts;
    }

    it('are counted, so that 1,000 rows take four inserts', async () => {
      expect(await insertsFor(open(), 1000)).toBe(4);
    });

    it('follow auto_increment_increment', async () => {
      const pool = mysql2.createPool(scratch.url);
      pool.on('connection', (connection) =>
        connection.query('set auto_increment_increment = 7, auto_increment_offset = 3'),
      );
      onTestFinished(() => pool.promise().end());
      expect(await insertsFor(open(pool), 20)).toBe(1);
    });

    it('are right among other writers', async () => {
      const engine = open();
      await Promise.all([...'abcdef'].map((prefix) => insertsFor(engine, 600, prefix)));
    });

    it.each([
      [
        'a trigger gives the keys',
        'create trigger far before insert on item for each row set new.id = 500 - 7 * new.name',
      ],
      ['the table is no longer InnoDB', 'alter table item engine = MyISAM'],
    ])('are no longer counted once %s', async (_, change) => {
      const engine = open();
      expect([await insertsFor(engine, 5, 'a'), await insertsFor(engine, 5, 'b')]).toEqual([1, 1]);
      await scratch.sql(change);
      // The first insert is refused by its guard.
      expect(await insertsFor(engine, 5)).toBe(6);
      expect(await insertsFor(engine, 5, '1')).toBe(5);
      expect(await scratch.sql('select count(*) from item')).toEqual([[20]]);
    });

    it('follow a step that changes while they are being counted', async () => {
      const engine = open();
      await insertsFor(engine, 5, 'a');
      await engine.execute(sql`set auto_increment_increment = 3`);
      expect([await insertsFor(engine, 5, 'b'), await insertsFor(engine, 5, 'c')]).toEqual([2, 1]);
    });

    it('are counted for rows so wide that the guard would pass the limit on parameters', async () => {
      const names = Array.from({ length: 771 }, (_, i) => `c${i}`);
      const columns = Object.fromEntries(names.map((name) => [name, integer()]));
      const wide = table('wide', { id: integer().primaryKey().generated(), ...columns });
      await scratch.sql(`create table wide (id int primary key auto_increment, ${names.join(' int, ')} int)`);
      const [engine, rows] = [open(), Array.from({ length: 85 }, (_, i) => names.map(() => i))];
      const insert = () => engine.insertRows(wide, wide.columns.slice(1), rows, [wide.c.id]);
      const keys = [...(await insert()), ...(await insert())];
      expect(keys).toEqual(await scratch.sql('select id from wide order by id'));
    });

    it.runIf(scratch.database === 'mariadb')('are returned, however many, where a sequence gives them', async () => {
      await scratch.sql('create sequence numbers increment by 5');
      await scratch.sql('alter table item modify id int default nextval(numbers), add seq int auto_increment unique');
      expect(await insertsFor(open(scratch.url, { returning: true }), 500)).toBe(2);
    });

    it('are not looked up by a unique column that a trigger may change', async () => {
      await scratch.sql('create trigger shout before insert on item for each row set new.name = upper(new.name)');
      const named = table('item', { id: integer().primaryKey().generated(), name: varchar(20).unique() });
      const rows = await open().insertRows(named, [named.c.name], [['a'], ['b'], ['c']], [named.c.id, named.c.name]);
      expect(rows).toEqual([
        [1, 'A'],
        [2, 'B'],
        [3, 'C'],
      ]);
    });

    it.each([
      ['a trigger', 'create trigger meddle before insert on item for each row set new.name = new.name', {}],
      ['MyISAM', 'alter table item engine = MyISAM', {}],
      ['countKeys off', 'do 0', { countKeys: false }],
    ])('are asked for row by row with %s', async (_, change, options) => {
      await scratch.sql(change);
      expect(await insertsFor(open(scratch.url, options), 10)).toBe(10);
    });
  },
  ['mysql'],
);
