import { double, insert, integer, select, table, text, timestamp } from '@athanor/core';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { openEngine } from './open-engine.js';

const visit = table('visit', { id: integer().primaryKey(), zip: text(), at: timestamp(), weight: double() });

const WIDEN = {
  postgres: 'alter table visit alter zip type text, alter at type timestamptz, alter weight type float8',
  mysql: 'alter table visit modify zip text, modify at datetime(3), modify weight double',
};

describeDatabases(
  'a prepared statement',
  (scratch) => {
    it("stores what it was given after another program has changed its columns' types", async () => {
      const engine = openEngine(scratch.url);
      await scratch.sql('create table visit (id int primary key, zip int, at date, weight float4)');
      for (const id of [1, 2, 3])
        await engine.execute(
          insert(visit).values({ id, zip: '90210', at: new Date('2024-01-01T00:00:00Z'), weight: 1 }),
        );
      await scratch.sql(WIDEN[scratch.kind]);
      const row = { id: 4, zip: '00501', at: new Date('2024-01-01T10:11:12Z'), weight: 0.1 };
      await engine.execute(insert(visit).values(row));
      expect(await engine.execute(select().from(visit).where(visit.c.zip.eq('00501')))).toEqual([row]);
    });
  },
  ['postgres', 'mysql'],
);
