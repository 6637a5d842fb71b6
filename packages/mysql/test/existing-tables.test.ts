import { cast, createEngine, insert, integer, select, sql, table, text, varchar } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { describeDatabases } from '@athanor/test-databases';
import mysql2 from 'mysql2';
import { expect, it, onTestFinished } from 'vitest';

describeDatabases(
  'what others have set up',
  (scratch) => {
    it.each(['utf8mb4_unicode_ci', 'utf8mb4_bin', 'latin1_swedish_ci'])(
      'compares a column in %s with casts and long lists',
      async (collation) => {
        await using engine = createEngine({ dialect: mysql(scratch.url) });
        await scratch.sql(
          `create table ${collation}_codes (id int primary key, code varchar(20)) collate ${collation}`,
        );
        const codes = table(`${collation}_codes`, { id: integer().primaryKey(), code: varchar(20) });
        await engine.execute(insert(codes).values({ id: 1, code: '1' }));
        const { id, code } = codes.c;
        const many = ['1', ...Array.from({ length: 20_000 }, (_, i) => `other ${i}`)];
        for (const condition of [code.eq(cast(id, text())), code.in(many)])
          expect(await engine.execute(select([id]).from(codes).where(condition))).toEqual([[1]]);
      },
    );

    it("passes by a pool's queryFormat", async () => {
      const pool = mysql2.createPool({ uri: scratch.url, queryFormat: (text) => text.replace(/:\w+/g, 'null') });
      onTestFinished(() => pool.promise().end());
      await using engine = createEngine({ dialect: mysql(pool) });
      expect(await engine.execute(sql`select @@time_zone as zone`)).toEqual([{ zone: '+00:00' }]);
    });

    it('lets a spread of the dialect learn which server it has', async () => {
      const original = mysql(scratch.url);
      await using engine = createEngine({
        dialect: { ...original, capabilities: { ...original.capabilities, rowLocks: false } },
      });
      await engine.ready();
      expect(engine.dialect.capabilities).toMatchObject({
        rowLocks: false,
        insertReturning: scratch.database === 'mariadb',
      });
    });
  },
  ['mysql'],
);
