import { createEngine, integer, lower, select, sql, table, text } from '@athanor/core';
import { postgres } from '@athanor/postgres';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';

const person = table(
  'person',
  { id: integer().primaryKey(), name: text(), age: integer().nullable().index() },
  { indexes: (c) => [{ name: 'person_by_name', on: [lower(c.name)] }] },
);

describeDatabases(
  'PostgreSQL',
  (scratch) => {
    it('reads a plain index to sort by a term that cannot be null', async () => {
      await using engine = createEngine({ dialect: postgres(scratch.url) });
      await engine.createAll([person]);
      await scratch.sql('insert into person select i, md5(i::text), i from generate_series(1, 5000) as i');
      await scratch.sql('analyze person');
      const first = select().from(person).limit(5);
      const { name, age } = person.c;
      for (const query of [first.orderBy(lower(name)), first.where(age.gt(7)).orderBy(age.desc())]) {
        const { rows } = await engine.run(sql`explain ${query}`);
        expect(rows.join()).toMatch(/Index Scan/);
        expect(rows.join()).not.toMatch(/Sort/);
      }
    });

    it.each(['schema', 'currentSchema', 'search_path'])('refuses a URL whose %s does not exist', async (parameter) => {
      await using engine = createEngine({ dialect: postgres(`${scratch.url}?${parameter}=staging`) });
      await expect(engine.ready()).rejects.toMatchObject({
        code: 'INVALID_URL',
        message: expect.stringContaining('"staging"'),
      });
    });

    it('stores NULL as NULL for a role whose array_nulls is off', async () => {
      await using engine = createEngine({ dialect: postgres(`${scratch.url}?options=-c%20array_nulls%3Doff`) });
      const note = table('note', { id: integer().primaryKey(), body: text().nullable() });
      await engine.createAll([note]);
      await engine.insertRows(
        note,
        [note.c.id, note.c.body],
        [
          [1, null],
          [2, 'NULL'],
        ],
      );
      expect(await scratch.sql('select body from note order by id')).toEqual([[null], ['NULL']]);
    });
  },
  ['postgres'],
);
