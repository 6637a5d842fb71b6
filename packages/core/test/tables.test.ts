import { alias, createEngine, insert, integer, select, table, text, varchar } from '@athanor/core';
import { tableSymbol } from '@athanor/core/internal';
import { sqlite } from '@athanor/sqlite';
import { describe, expect, it } from 'vitest';

describe('a table', () => {
  it('names columns by its convention, unless they are named', () => {
    const t = table(
      't',
      { userID: integer(), parseHTMLText2: text(), kept: text().named('AsIs') },
      { naming: 'snake_case' },
    );
    expect(t.columns.map(({ name }) => name)).toEqual(['user_id', 'parse_html_text2', 'AsIs']);
  });

  it('leaves a declaration unchanged by its modifiers', () => {
    const plain = integer();
    const t = table('t', { a: plain.nullable().unique(), b: plain });
    expect([t.c.b.nullable, t.uniques.map(({ columns }) => columns)]).toEqual([false, [[t.c.a]]]);
  });

  it.each([
    [() => table('', { a: integer() }), /needs a name/],
    [() => table('t', {}), /at least one column/],
    [() => table('t', { a: integer }), /t\.a must be a column/],
    [() => table('t', { a: integer(), A: integer() }), /two columns named 'A'/],
    [() => table('t', { a: integer().primaryKey().nullable() }), /cannot be nullable/],
    [() => table('t', { a: integer() }, { primaryKey: ['b'] }), /no column 'b'. It has: a/],
    [() => table('t', { a: integer().default('1') }), /t\.a takes an integer/],
    [() => table('t', { a: integer().references(() => undefined) }).foreignKeys, /t\.a: its target must be a column/],
    [
      () => table('t', { a: integer().references(() => table('u', { b: text() }).c.b) }).foreignKeys,
      /Give them one type/,
    ],
    [
      () =>
        table('t', { a: integer().references(() => table('u', { b: integer() }).c.b, { onDelete: 'set null' }) })
          .foreignKeys,
      /nullable/,
    ],
    [() => table('t', { a: integer() }, { indexes: (c) => [{ on: [c.a.add(1)] }] }).indexes, /needs a name/],
  ])('explains a wrong declaration (%#)', (declare, message) => {
    expect(declare).toThrow(message);
  });

  it('takes more columns and constraints after it is declared', () => {
    const t = table('t', { id: integer().primaryKey() }, { naming: 'snake_case' });
    expect(t.foreignKeys).toEqual([]);
    const [parentId] = t.extend(
      {
        parentId: integer()
          .nullable()
          .references(() => t.c.id),
      },
      { unique: [['parentId', 'id']] },
    );
    expect([parentId.name, t.foreignKeys[0].columns, t.uniqueKeys]).toEqual([
      'parent_id',
      [parentId],
      [[t.c.id], [parentId, t.c.id]],
    ]);
  });

  it('can be copied, with constraints of its own and references to itself', async () => {
    const node = table(
      'node',
      {
        id: integer().primaryKey(),
        up: integer()
          .nullable()
          .references(() => node.c.id),
      },
      { indexes: [{ name: 'by_up', on: ['up'] }], checks: (c) => ({ positive: c.id.gt(0) }) },
    );
    const copy = node.copy('copy');
    await using engine = createEngine({ dialect: sqlite(':memory:') });
    await engine.createAll([node, copy]);
    await engine.execute(insert(copy).values([{ id: 1 }, { id: 2, up: 1 }]));
    await expect(engine.execute(insert(copy).values({ id: 0 }))).rejects.toMatchObject({
      code: 'CHECK_VIOLATION',
      constraint: 'copy_positive',
    });
  });

  it('may be carried by something else, such as a class', async () => {
    const carried = table('person', { name: varchar(9) });
    const Person = Object.assign(class {}, { [tableSymbol]: carried });
    await using engine = createEngine({ dialect: sqlite(':memory:') });
    await engine.createAll([Person]);
    await engine.execute(insert(Person).values({ name: 'Ada' }));
    expect(await engine.execute(select().from(Person).crossJoin(alias(Person, 'other')))).toEqual([{ name: 'Ada' }]);
  });

  it("refuses a check on another table's column", async () => {
    const other = table('other', { n: integer() });
    await using engine = createEngine({ dialect: sqlite(':memory:') });
    await expect(
      engine.createAll([table('t', { n: integer() }, { checks: { bad: other.c.n.gt(0) } })]),
    ).rejects.toThrow(/only its own columns/);
  });
});
