import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import {
  blob,
  boolean,
  CheckViolationError,
  count,
  decimal,
  deleteFrom,
  enumOf,
  ForeignKeyViolationError,
  insert,
  integer,
  json,
  lower,
  NotNullViolationError,
  select,
  sql,
  type TableTranslation,
  table,
  text,
  timestamp,
  UniqueViolationError,
  update,
  varchar,
} from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck } from '../check.js';
import { author, book, createLibrary } from '../library.js';

export const schemaChecks: DialectCheck[] = [
  {
    name: 'quotes any name, in DDL too',
    async run({ engine, create }) {
      const odd = table('tk_"odd\'`? $1', {
        id: integer().primaryKey().generated().named('select'),
        a: varchar(9).unique().named('a"b`c\'d'),
        b: integer()
          .nullable()
          .index()
          .named('x.y; -- ? \\ é')
          .references(() => odd.c.id),
      });
      await create(odd);
      const [[id]] = (await engine.insertRows(odd, [odd.c.a], [['one'], ['two']], [odd.c.id])) as [[number]];
      await engine.execute(insert(odd).values({ id: 50, a: 'three' }));
      await engine.execute(update(odd).set({ b: id }).where(odd.c.a.eq('two')));
      await assertRows(engine, select({ a: odd.c.a }).from(odd).where(odd.c.b.eq(id)), [{ a: 'two' }]);
    },
  },
  {
    name: 'reports broken constraints by portable classes, with the SQL and without the values',
    async run({ engine, create }) {
      const parent = table('tk_parent', { a: integer(), b: varchar(20) }, { primaryKey: ['b', 'a'] });
      const child = table(
        'tk_child',
        {
          a: integer(),
          b: varchar(20),
          n: integer(),
          price: decimal(30, 2).default('1'),
          state: enumOf(['on', 'off']).default('on'),
        },
        {
          unique: [['b', 'n']],
          foreignKeys: [{ columns: ['b', 'a'], references: () => [parent.c.b, parent.c.a], onDelete: 'restrict' }],
          checks: (c) => ({ tk_child_n: c.n.between(0, 9), tk_child_price: c.price.gt('-9.5') }),
        },
      );
      await create(child, parent);
      const row = { a: 1, b: 'hunter2', n: 1 };
      await engine.execute(insert(parent).values({ a: 1, b: row.b }));
      await engine.execute(insert(child).values([row, { ...row, n: 2, price: '-9' }]));
      const cases = [
        [insert(parent).values({ a: 1, b: row.b }), UniqueViolationError],
        [insert(child).values(row), UniqueViolationError],
        [insert(child).values({ ...row, a: 2, n: 3 }), ForeignKeyViolationError],
        [deleteFrom(parent).allRows(), ForeignKeyViolationError],
        [insert(child).values({ ...row, n: null as never }), NotNullViolationError],
        [insert(child).values({ a: 1, b: row.b } as never), NotNullViolationError],
        [insert(child).values({ ...row, n: 10 }), CheckViolationError],
        [insert(child).values({ ...row, n: 3, price: '-10' }), CheckViolationError],
        [insert(child).values({ ...row, n: 3, state: sql`'ON'` }), CheckViolationError],
      ] as const;
      for (const [statement, ErrorClass] of cases) {
        await assert.rejects(engine.execute(statement), (error) => {
          assert.ok(error instanceof ErrorClass, String(error));
          assert.match(error.sql ?? '', /tk_(child|parent)/);
          assert.ok(error.cause instanceof Error);
          assert.doesNotMatch(inspect(error, { depth: 5 }), /hunter2/);
          return true;
        });
      }
    },
  },
  {
    name: 'gives the database its defaults, computed columns and cascades',
    async run({ engine, create }) {
      const values = {
        s: "it's \\ é",
        d: '-1.50',
        on: true,
        at: new Date('2020-02-03T04:05:06.789Z'),
        doc: { a: ['"'] },
        bytes: new Uint8Array([0, 39]),
      };
      const t = table('tk_defaults', {
        id: integer().primaryKey(),
        s: text().default(values.s),
        d: decimal(5, 2).default('-1.5'),
        on: boolean().default(true),
        at: timestamp().default(values.at),
        doc: json().default(values.doc),
        bytes: blob().default(values.bytes),
        total: decimal(8, 2).computed((c) => c.d.mul(c.id)),
        next: integer().computed((c) => c.id.add(1), { stored: false }),
      });
      const part = table('tk_part', { of: integer().references(() => t.c.id, { onDelete: 'cascade' }) });
      await create(t, part);
      await engine.execute(sql`insert into ${t} (id) values (3)`);
      await assertRows(engine, select().from(t), [{ id: 3, ...values, total: '-4.50', next: 4 }]);
      await engine.execute(insert(part).values({ of: 3 }));
      await engine.execute(deleteFrom(t).allRows());
      await assertColumn(engine, select([count()]).from(part), [0]);
    },
  },
  {
    name: 'enforces a partial unique index, and upserts on it',
    orRefuses: 'partialIndexes',
    async run({ engine, create }) {
      const t = table(
        'tk_partial',
        { name: varchar(9), state: varchar(9), n: integer().default(0) },
        { indexes: (c) => [{ on: ['name'], unique: true, where: c.state.in(['on', 'new']) }] },
      );
      await create(t);
      await engine.execute(insert(t).values(['off', 'off', 'on'].map((state) => ({ name: 'a', state }))));
      const clash = insert(t).values({ name: 'a', state: 'new' });
      await assert.rejects(engine.execute(clash), UniqueViolationError);
      await engine.execute(clash.onConflict('name').doUpdate({ n: 1 }));
      await assertColumn(engine, select([t.c.state]).from(t).where(t.c.n.eq(1)), ['on']);
    },
  },
  {
    name: 'enforces a unique index on an expression',
    orRefuses: 'expressionIndexes',
    async run({ engine, create }) {
      const t = table(
        'tk_folded',
        { name: varchar(9) },
        { indexes: (c) => [{ name: 'tk_folded_name', on: [lower(c.name).desc()], unique: true }] },
      );
      await create(t);
      await assert.rejects(engine.execute(insert(t).values([{ name: 'a' }, { name: 'A' }])), UniqueViolationError);
    },
  },
  {
    name: 'creates and drops tables that refer to each other, and can do either twice',
    async run({ engine, create }) {
      const hen = table('tk_hen', {
        id: integer().primaryKey(),
        eggId: integer()
          .nullable()
          .references(() => egg.c.id),
      });
      const egg = table('tk_egg', {
        id: integer().primaryKey(),
        henId: integer().references(() => hen.c.id, { onDelete: 'restrict' }),
      });
      await create(hen, egg);
      await engine.execute(insert(hen).values({ id: 1 }));
      await engine.execute(insert(egg).values({ id: 2, henId: 1 }));
      await engine.createAll([egg, hen]);
      await assert.rejects(engine.execute(update(hen).set({ eggId: 9 }).allRows()), ForeignKeyViolationError);
      await assert.rejects(engine.execute(update(egg).set({ henId: 9 }).allRows()), ForeignKeyViolationError);
      await engine.execute(update(hen).set({ eggId: 2 }).allRows());
      await engine.dropAll([hen, egg]);
      await engine.dropAll([egg, hen]);
      await assert.rejects(engine.execute(select().from(hen)), { code: 'DATABASE_ERROR' });
    },
  },
  {
    name: 'refuses to drop a table that another still refers to',
    async run(context) {
      await createLibrary(context);
      await assert.rejects(context.engine.dropAll([author]), { code: 'TABLE_IN_USE', message: /tk_book/ });
      await assertColumn(context.engine, select([count()]).from(book), [5]);
    },
  },
  {
    name: "sends each tenant's statements, batches and DDL to its own tables",
    async run({ engine }) {
      const tenants = ['x', 'y'].map((key): { translate: TableTranslation } => ({
        translate: { key, resolve: ({ name }) => ({ name: `${name}_${key}` }) },
      }));
      try {
        for (const [i, options] of tenants.entries()) {
          await engine.createAll([author, book], options);
          await engine.insertRows(
            author,
            [author.c.id, author.c.name],
            [
              [1, `one${i}`],
              [2, `two${i}`],
            ],
            [],
            options,
          );
          await engine.updateRows(
            author,
            [author.c.born],
            [author.c.id],
            [
              [i, 1],
              [i, 2],
            ],
            [],
            options,
          );
          await engine.execute(deleteFrom(author).where(author.c.id.eq(2)), options);
        }
        for (const [i, options] of tenants.entries()) {
          assert.deepEqual(
            [...(await engine.execute(select([author.c.name, author.c.born]).from(author), options))],
            [[`one${i}`, i]],
          );
        }
      } finally {
        for (const options of tenants) await engine.dropAll([author, book], options);
      }
    },
  },
  {
    name: 'creates a schema, and keeps its tables apart from others of the same name',
    needs: 'schemas',
    async run({ engine, create }) {
      const schema = `tk_${Math.random().toString(36).slice(2)}`;
      const near = table('tk_twin', { id: integer().primaryKey().generated(), n: integer().index() });
      const far = near.copy('tk_twin', { schema });
      await create(near, far);
      await engine.execute(insert(far).values({ id: 4, n: 1 }));
      await engine.execute(
        update(far)
          .set({ n: far.c.n.add(1) })
          .where(far.c.id.eq(4)),
      );
      const other = near.as('other');
      await assertRows(engine, select([far.c.n, other.c.n]).from(far).leftJoin(other, other.c.id.eq(far.c.id)), [
        [2, null],
      ]);
      await engine.dropAll([far]);
      await engine.execute(sql`drop schema ${sql.identifier(schema)}`);
    },
  },
];
