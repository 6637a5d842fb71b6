import {
  and,
  cast,
  coalesce,
  compileRules,
  count,
  createEngine,
  cte,
  decimal,
  deleteFrom,
  exists,
  insert,
  integer,
  json,
  listen,
  not,
  or,
  param,
  placeholder,
  prepare,
  rowNumber,
  select,
  sql,
  sum,
  table,
  text,
  tuple,
  update,
  when,
} from '@athanor/core';
import { definePlugin } from '@athanor/registry';
import { sqlite } from '@athanor/sqlite';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const t = table('t', {
  a: integer().primaryKey(),
  b: integer().nullable(),
  s: text().default(''),
  doc: json().nullable(),
});
const u = t.copy('u');
const other = t.as('other');

async function open() {
  const counter = { compiled: 0 };
  const counting = (_node, _compiler, next) => {
    counter.compiled++;
    return next();
  };
  const plugin = definePlugin({
    name: 'counter',
    setup: (registry) => registry.add(compileRules, { rules: { select: counting } }),
  });
  const engine = createEngine({ dialect: sqlite(':memory:'), plugins: [plugin] });
  await engine.createAll([t, u]);
  counter.compiled = 0;
  return { engine, counter };
}

/** Statements that differ from one another in one field of one node, for every kind of node. */
function nearTwins(n: number) {
  const { a, b, s, doc } = t.c;
  const base = select([a]).from(t);
  const shared = param(n);
  const conditions = [
    ...['eq', 'ne', 'lt', 'lte', 'gt', 'gte', 'isDistinctFrom'].flatMap((op) => [a[op](n), b[op](n)]),
    ...['add', 'sub', 'mul', 'div', 'intDiv', 'mod'].map((op) => a[op](n).gt(0)),
    ...[and, or].flatMap((join) => [
      join(),
      join(a.eq(n), b.eq(n + 1)),
      join(a.eq(shared), b.eq(shared)),
      join(a.eq(param(n)), b.eq(param(n + 1))),
    ]),
    ...[
      a.isNull(),
      a.isNotNull(),
      not(a.isNull()),
      a.in([n]),
      a.notIn([n]),
      a.in([]),
      a.notIn([]),
      a.in(base),
      exists(base),
    ],
    ...[
      s.like(`${n}`),
      s.ilike(`${n}`),
      tuple(a, b).gt([n, 1]),
      tuple(b, a).gt([n, 1]),
      tuple(a).in([[n]]),
      a.eq(placeholder('p')),
      a.eq(placeholder('q')),
    ],
    ...[doc.textAt('x'), doc.textAt('y'), doc.textAt(0), doc.textAt('0'), doc.numberAt('x'), doc.at('x')].map((part) =>
      part.isNull(),
    ),
    ...[
      sql`${n} > 1`,
      sql`${n} > 2`,
      sql`${sql.identifier('a')}`,
      sql`${sql.identifier('b')}`,
      sql`${n + 0.5} > 1`,
      sql`${new Date(n)} > 1`,
    ],
  ];
  const values = [
    ...[
      count(),
      count(a),
      count(a).distinct(),
      sum(a),
      sum(a).over(),
      sum(a).over({ rows: [-1, 0] }),
      sum(a).over({ rows: [null, 0] }),
    ],
    ...[
      rowNumber().over({ orderBy: a }),
      rowNumber().over({ partitionBy: a }),
      cast(a, text()),
      cast(a, decimal(5, 1)),
      cast(a, decimal(5, 2)),
    ],
    ...[when(a.eq(n), 1).end(), when(a.eq(n), 1).else(2), coalesce(b, n), base.limit(1).scalar()],
  ];
  return [
    ...conditions.map((condition) => base.where(condition)),
    ...values.map((value) => select([value]).from(t)),
    ...[a, a.desc(), b.asc().nullsLast(), b.asc().nullsFirst()].map((term) => base.orderBy(term)),
    ...['join', 'leftJoin', 'rightJoin', 'fullJoin'].map((join) => base[join](other, other.c.a.eq(a))),
    ...['union', 'unionAll', 'intersect', 'except'].map((operator) => base[operator](base)),
    ...[
      base.limit(n),
      base.offset(n),
      base.distinct(),
      base.groupBy(a),
      base.groupBy(a).having(a.eq(n)),
      select([u.c.a]).from(u),
    ],
    ...[base.as('x'), base.as('y'), cte('x', base), cte('y', base)].map((source) => select().from(source)),
    ...[
      update(t).set({ a: n }),
      update(t).set({ b: n }),
      update(u).set({ b: n }),
      deleteFrom(t),
      deleteFrom(t).returning(),
    ].map((write) => write.where(or())),
    insert(t).values({ a: n }).onConflict().doNothing(),
    ...['a', 'b'].map((key) =>
      insert(t)
        .values({ a: n })
        .onConflict(a)
        .doUpdate((excluded) => ({ b: excluded[key] })),
    ),
  ];
}

it('sends exactly what a fresh compilation would, in whatever order shapes and values come', async () => {
  const { length } = nearTwins(1);
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray([...Array(length).keys()], { minLength: length }), async (order) => {
      const { engine } = await open();
      let sent: unknown;
      listen(engine, 'statement', ({ sql, params }) => (sent = { sql, params }));
      for (const n of [3, 8]) {
        const statements = nearTwins(n);
        const options = { values: { p: n, q: -n } };
        for (const i of order) {
          await engine.execute(statements[i], options);
          expect(sent).toEqual(statements[i].toSQL(engine, options));
        }
      }
      await engine.close();
    }),
    { seed: 1, numRuns: 5 },
  );
});

it('compiles a shape once, whatever its values, aliases built anew and list lengths', async () => {
  const { engine, counter } = await open();
  for (let i = 1; i < 20; i++) {
    const x = t.as('x');
    await engine.execute(
      select()
        .from(x)
        .where(x.c.a.in(Array(i).fill(i)))
        .where(x.c.s.contains(`${i}`))
        .limit(i),
    );
  }
  expect(counter.compiled).toBe(1);
});

it('forgets shapes that have gone out of use, and keeps those that have not', async () => {
  const { engine, counter } = await open();
  const shaped = (name) => select().from(t.as(name));
  await engine.execute(shaped('cold'));
  for (let i = 0; i < 6000; i++) for (const name of ['hot', `once${i}`]) await engine.run(shaped(name));
  expect(counter.compiled).toBe(6002);
  await engine.execute(shaped('cold'));
  expect(counter.compiled).toBe(6003);
});

it('holds on to no value', async () => {
  const { engine } = await open();
  const watched = await (async () => {
    const statement = select()
      .from(t)
      .where(t.c.doc.eq({ secret: 1 }))
      .where(t.c.a.in([1, 2]));
    const [comparison, membership] = statement.node.where.operands;
    await engine.execute(statement);
    return [new WeakRef(comparison.right.value), new WeakRef(membership.source.values)];
  })();
  await new Promise((resolve) => setImmediate(resolve));
  globalThis.gc();
  expect(watched.map((reference) => reference.deref())).toEqual([undefined, undefined]);
  await engine.close();
});

it('keeps the translations of one prepared statement apart', async () => {
  const { engine } = await open();
  await engine.execute(insert(u).values({ a: 1 }));
  const all = prepare(select([t.c.a]).from(t));
  const translate = { key: 'u', resolve: () => ({ name: 'u' }) };
  expect([await engine.execute(all), await engine.execute(all, { translate }), await engine.execute(all)]).toEqual([
    [],
    [[1]],
    [],
  ]);
  await expect(engine.execute(all, { translate: { resolve: translate.resolve } })).rejects.toThrow(
    /needs a string key/,
  );
});
