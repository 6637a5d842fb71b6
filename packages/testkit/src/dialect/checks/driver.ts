// The duties of a driver that no statement shows by itself. Some of these speak to it with no engine between.
import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import {
  count,
  DatabaseError,
  type DriverConnection,
  type DriverResult,
  type Engine,
  insert,
  integer,
  type MaybePromise,
  param,
  recursiveCte,
  select,
  sql,
  table,
  update,
  varchar,
} from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, range } from '../check.js';

const t = table('tk_lent', { id: integer().primaryKey(), note: varchar(20).default('') });
const ids = select([t.c.id]).from(t).orderBy(t.c.id);

const borrow = ({ dialect }: Engine): MaybePromise<DriverConnection> =>
  dialect.driver.acquire({ purpose: 'write', holder: 'a check of the driver' });

const send = (connection: DriverConnection, text: string): MaybePromise<DriverResult> =>
  connection.query({ sql: text, params: [], describe: false, bigIntegers: false, reusable: false });

/** Borrows a connection, and leaves the row 1 uncommitted on it. */
async function borrowWithWork(engine: Engine): Promise<DriverConnection> {
  const connection = await borrow(engine);
  for (const text of engine.dialect.syntax.begin({})) await send(connection, text);
  await send(connection, 'insert into tk_lent (id) values (1)');
  return connection;
}

/** Reads the rows' keys on as many connections as a pool is likely to have, since any of them may be the one at fault. */
async function assertEverywhere(engine: Engine, expected: readonly number[]): Promise<void> {
  await Promise.all(range(30).map(() => assertColumn(engine, ids, expected)));
}

/** Ends whatever transaction a faulty driver has left, so that the tables can be dropped. */
async function thenRollBack(engine: Engine, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    const rollBack = async (): Promise<void> => {
      const connection = await borrow(engine);
      await Promise.allSettled([(async () => send(connection, 'rollback'))()]);
      connection.release(false);
    };
    await Promise.all(range(30).map(rollBack));
    throw error;
  }
}

const checks: DialectCheck[] = [
  {
    name: 'never lends a broken connection again as it is',
    run: ({ engine }) =>
      thenRollBack(engine, async () => {
        (await borrowWithWork(engine)).release(true);
        await assertEverywhere(engine, []);
        await engine.transaction(() => engine.execute(insert(t).values({ id: 2 })));
        await assertEverywhere(engine, [2]);
      }),
  },
  {
    name: 'lends a connection to one holder at a time',
    async run({ engine }) {
      const connection = await borrowWithWork(engine);
      const reading = assertEverywhere(engine, []);
      // With a single connection, they wait.
      await Promise.race([reading.catch(() => {}), pause(50)]);
      await send(connection, 'rollback');
      connection.release(false);
      await reading;
    },
  },
  {
    name: 'tells truly what an error has left of a transaction',
    async run({ engine }) {
      await engine.transaction(async () => {
        await engine.execute(insert(t).values({ id: 1 }));
        const failing = engine.transaction(() => engine.execute(insert(t).values({ id: 1 })));
        await assert.rejects(failing, { code: 'UNIQUE_VIOLATION' });
        await assert.doesNotReject(engine.execute(insert(t).values({ id: 2 })), 'A savepoint did not restore it.');
      });
      await using transaction = await engine.begin();
      await assert.rejects(transaction.execute(insert(t).values({ id: 1 })));
      if (!transaction.isAborted)
        await assert.doesNotReject(transaction.execute(ids), 'It was called usable, and is not.');
    },
  },
  {
    name: 'counts the rows that an update matched, changed or not',
    async run({ engine }) {
      await engine.execute(insert(t).values([{ id: 1 }, { id: 2, note: 'same' }]));
      assert.equal((await engine.execute(update(t).set({ note: 'same' }).allRows())).rowCount, 2);
    },
  },
  {
    name: 'gives rows as arrays, with every column of a repeated name, and describes a result with no rows',
    async run({ engine }) {
      const { rows, columns } = await engine.run(sql`select 1 as a, 2 as a`);
      assert.deepEqual({ rows, columns }, { rows: [[1, 2]], columns: ['a', 'a'] });
      assert.deepEqual((await engine.run(sql`select id, note from ${t}`)).columns, ['id', 'note']);
    },
  },
  {
    name: 'binds a whole number as one',
    async run({ engine }) {
      await engine.execute(sql`insert into ${t} (id, note) values (1, ${42})`);
      await assertRows(engine, select().from(t), [{ id: 1, note: '42' }]);
    },
  },
  {
    name: 'refuses several statements in one text, and runs none',
    async run({ engine }) {
      const both = sql`insert into tk_lent (id) values (1); insert into tk_lent (id) values (2)`;
      await assert.rejects(engine.execute(both), DatabaseError);
      await assertColumn(engine, ids, []);
    },
  },
  {
    name: 'gives a new column to a select that ran before it was added, and counts no rows for the change',
    async run({ engine }) {
      const all = sql`select * from tk_lent`;
      await engine.execute(sql`insert into tk_lent (id) values (1)`);
      await engine.execute(all);
      const { rowCount } = await engine.execute(sql`create index tk_lent_note on tk_lent (id)`);
      await engine.execute(sql`alter table tk_lent add extra integer default 9`);
      assert.deepEqual([rowCount, ...(await engine.execute(all))], [0, { id: 1, note: '', extra: 9 }]);
    },
  },
  {
    name: 'follows a recursive query to its end',
    run({ engine }) {
      const numbers = recursiveCte('tk_numbers', select({ n: param(1) }), (self) =>
        select({ n: self.c.n.add(1) })
          .from(self)
          .where(self.c.n.lt(3000)),
      );
      return assertColumn(engine, select([count()]).from(numbers), [3000]);
    },
  },
];

export const driverChecks: DialectCheck[] = checks.map((check) => ({
  ...check,
  run: (context) => context.create(t).then(() => check.run(context)),
}));
