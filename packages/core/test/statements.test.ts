import {
  and,
  cast,
  count,
  cte,
  decimal,
  deleteFrom,
  double,
  Expression,
  exists,
  insert,
  integer,
  json,
  not,
  or,
  param,
  placeholder,
  recursiveCte,
  Statement,
  select,
  sql,
  table,
  text,
  timestamp,
  transform,
  update,
  walk,
} from '@athanor/core';
import { sqlite } from '@athanor/sqlite';
import { describe, expect, it } from 'vitest';

const dialect = sqlite(':memory:');
const a = table('a', {
  id: integer().primaryKey(),
  name: text(),
  price: decimal(5, 2),
  x: double(),
  at: timestamp(),
  doc: json(),
});
const b = table('b', { id: integer().primaryKey(), twice: integer().computed((c) => c.id.mul(2)) });
const ids = select({ id: a.c.id }).from(a);

describe('building a statement', () => {
  it('never changes one that is already built', () => {
    const at = new Date(0);
    const base = ids.where(a.c.at.eq(at));
    base.where(a.c.id.eq(1)).orderBy(a.c.id).limit(1).distinct();
    at.setTime(5000);
    expect(base.toSQL(dialect)).toEqual({
      sql: 'select "a"."id" from "a" where "a"."at" = ?',
      params: ['1970-01-01 00:00:00'],
    });
  });

  it('keeps the grouping of conditions and raw fragments', () => {
    const condition = and(or(a.c.id.eq(1), sql`x or y`), not(a.c.id.add(1).mul(2).gt(3)));
    expect(ids.where(condition).toSQL(dialect).sql).toBe(
      'select "a"."id" from "a" where ("a"."id" = ? or (x or y)) and not ((("a"."id" + ?) * ?) > ?)',
    );
  });

  it('binds what the sql tag is given, and quotes identifiers', () => {
    expect(
      sql`select ${sql.identifier('a"b', 'c')} from ${a} where x in (${sql.join(['; drop', 2])})`.toSQL(dialect),
    ).toEqual({
      sql: 'select "a""b"."c" from "a" where x in (?, ?)',
      params: ['; drop', 2],
    });
  });

  it.each([
    ['a column of a table that is not read', () => ids.where(b.c.id.eq(1)), /b\.id is used where "b" is not among/],
    [
      'a column that an alias hides',
      () => ids.where(exists(select([a.c.name]).from(b.as('a')))),
      /means another source/,
    ],
    ['a column that is joined only later', () => ids.join(a.as('c'), b.c.id.eq(1)).crossJoin(b), /b\.id is used where/],
    ['another table in a delete', () => deleteFrom(a).where(b.c.id.eq(1)), /b\.id is used where/],
    ['one table read twice', () => ids.crossJoin(a), /reads "a" twice/],
    ['a boolean as a condition', () => ids.where(true), /takes an expression/],
    ['a column as a condition', () => ids.where(a.c.id), /takes a condition/],
    ['a string to sort by', () => ids.orderBy('id; drop table a'), /takes an expression/],
    ['a string as SQL', () => sql('select 1'), /template tag/],
    ['an object in the sql tag', () => sql`select ${{ a: 1 }}`, /no SQL type of its own/],
    ['undefined in the sql tag', () => sql`select ${undefined}`, /undefined/],
    ['a string as a list', () => ids.where(a.c.name.in('abc')), /must be an array/],
    ['undefined in a list', () => ids.where(a.c.id.in([1, undefined])), /a\.id was given undefined/],
    ['null as a bound', () => ids.where(a.c.id.gt(null)), /Use isNull/],
    ['text compared with a number', () => ids.where(a.c.name.eq(a.c.id)), /cannot be compared/],
    ['a decimal times a double', () => a.c.price.mul(a.c.x), /would round/],
    ['a cast that differs between databases', () => cast(a.c.at, text()), /differs between databases/],
    ['a limit that is not a count', () => ids.limit('1'), /whole number/],
    ['a negative offset', () => ids.offset(-1), /whole number/],
    ['a union of other keys', () => ids.union(select({ key: b.c.id }).from(b)), /same keys/],
    ['a subquery of two columns', () => a.c.id.eq(select().from(b)), /exactly one column/],
    ['an unknown key', () => insert(a).values({ nmae: 'x' }), /no column 'nmae'/],
    ['a value for a computed column', () => insert(b).values({ id: 1, twice: 2 }), /computed/],
    ['an update of nothing', () => update(a).set({ name: undefined }).allRows(), /sets no column/],
    ['a missing placeholder', () => ids.where(a.c.id.eq(placeholder('id'))), /'id' is undefined/],
    [
      'two CTEs of one name',
      () =>
        select()
          .from(cte('c', ids))
          .crossJoin(cte('c', ids.limit(1)).as('d')),
      /Two different CTEs/,
    ],
    ['a CTE named as a table', () => select().from(cte('a', ids)), /hides the table/],
    [
      'a recursion that widens a column',
      () => recursiveCte('r', ids, (self) => select({ id: self.c.id.div(2) }).from(self)),
      /widens id/,
    ],
  ])('refuses %s', (_, build, message) => {
    expect(() => build().toSQL(dialect)).toThrow(message);
  });

  it('refuses one that is too deep or too large, without exhausting the stack or the clock', () => {
    let deep = a.c.id.eq(1);
    for (let i = 0; i < 50_000; i++) deep = not(deep);
    expect(() => ids.where(deep).toSQL(dialect)).toThrow(expect.objectContaining({ code: 'STATEMENT_TOO_DEEP' }));
    let doubling = a.c.id;
    for (let i = 0; i < 60; i++) doubling = doubling.add(doubling);
    expect(() => ids.orderBy(doubling).toSQL(dialect)).toThrow(
      expect.objectContaining({ code: 'STATEMENT_TOO_LARGE' }),
    );
    const wide = or(...Array.from({ length: 33_000 }, (_, i) => a.c.id.eq(i)));
    expect(() => ids.where(wide).toSQL(dialect)).toThrow(/33000 parameters/);
  });
});

describe('the tree', () => {
  it('is walked through subqueries, but never into a value', () => {
    const kinds: string[] = [];
    walk(and(a.c.doc.eq({ kind: 'raw' }), exists(select([count()]).from(b))).node, ({ kind }) => kinds.push(kind));
    expect(kinds).toEqual(['logical', 'comparison', 'column', 'param', 'exists', 'select', 'call', 'table']);
  });

  it('is transformed into new statements, sharing what did not change', () => {
    const other = a.as('other');
    const kept = param(1).eq(1);
    const condition = and(a.c.id.eq(2), kept);
    const moved = transform(condition.node, (node) =>
      node.kind === 'column' ? other.c[node.column.key].node : undefined,
    );
    expect(moved.operands[1]).toBe(kept.node);
    const query = select([other.c.id]).from(other).where(new Expression(moved));
    const limited = new Statement(
      transform(query.node, (node) => (node.kind === 'select' ? { ...node, distinct: true } : undefined)),
    );
    expect(limited.toSQL(dialect).sql).toBe(
      'select distinct "other"."id" from "a" as "other" where "other"."id" = ? and ? = ?',
    );
  });
});
