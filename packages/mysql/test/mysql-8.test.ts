import { createEngine, deleteFrom, insert, integer, json, lower, select, table, text, varchar } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { describe, expect, it } from 'vitest';

// These pin the text that `toSQL` gives for MySQL before anything connects.
const dialect = mysql({ server: 'mysql' });
const ddl = createEngine({ dialect }).ddl();
const t = table(
  't',
  {
    id: integer().primaryKey().generated(),
    name: varchar(9).unique(),
    doc: json().default([]),
    n: integer().nullable(),
    twice: integer().computed((c) => c.n.mul(2)),
  },
  { indexes: (c) => [{ name: 'folded', on: [lower(c.name)] }] },
);
const ids = select([t.c.id]).from(t);

describe('the SQL for MySQL 8', () => {
  it.each([
    [
      insert(t)
        .values({ name: 'a' })
        .onConflict('name')
        .doUpdate((excluded) => ({ doc: excluded.doc })),
      'insert into `t` (`name`, `doc`) values (?, cast(? as json)) as `excluded` on duplicate key update `doc` = `excluded`.`doc`',
    ],
    [ids.forShare({ skipLocked: true }), 'select `t`.`id` from `t` for share skip locked'],
    [ids.where(t.c.doc.eq({ a: 1 })), 'select `t`.`id` from `t` where `t`.`doc` = cast(? as json)'],
    [ids.offset(5), 'select `t`.`id` from `t` limit 18446744073709551615 offset ?'],
    [ids.orderBy(t.c.n.asc().nullsLast()), 'select `t`.`id` from `t` order by `t`.`n` is null, `t`.`n`'],
    [ids.orderBy(t.c.name.asc().nullsLast()), 'select `t`.`id` from `t` order by `t`.`name`'],
  ])('is as its manual has it (%#)', (statement, expected) => {
    expect(statement.toSQL(dialect).sql).toBe(expected);
  });

  it('sends a limit as a string, which every version takes', () => {
    expect(ids.limit(5).toSQL(dialect).params).toEqual(['5']);
  });

  it('creates tables and indexes in its own spelling', () => {
    expect(ddl.createTable(t).split('\n')).toEqual([
      'create table `t` (',
      '  `id` int not null auto_increment,',
      '  `name` varchar(9) not null,',
      "  `doc` json not null default ('[]'),",
      '  `n` int,',
      '  `twice` int generated always as (`n` * 2) stored not null,',
      '  primary key (`id`),',
      '  constraint `t_name_key` unique (`name`)',
      ') engine = InnoDB character set utf8mb4 collate utf8mb4_0900_bin',
    ]);
    expect(ddl.createIndex(t, t.indexes[0])).toBe('create index `folded` on `t` ((lower(`name`)))');
  });

  it('refuses a name on which the driver would drop the connection', () => {
    expect(() =>
      select()
        .from(table('u', { n: integer().named('__proto__') }))
        .toSQL(dialect),
    ).toThrow(/the name __proto__/);
  });

  it('refuses by name what only MariaDB has', () => {
    expect(() => insert(t).values({ name: 'a' }).returning().toSQL(dialect)).toThrow(/returning\(\) on insert/);
    expect(() => deleteFrom(t).allRows().returning().toSQL(dialect)).toThrow(/returning\(\) on delete/);
    expect(() => ddl.createTable(table('u', { body: text().unique() }))).toThrow(/a key on u\.body/);
  });
});
