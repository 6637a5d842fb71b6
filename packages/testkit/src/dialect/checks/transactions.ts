import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import {
  DeadlockError,
  type Engine,
  insert,
  integer,
  LockTimeoutError,
  listen,
  select,
  sql,
  table,
  update,
} from '@athanor/core';
import { assertColumn, type DialectCheck, gate, range } from '../check.js';

const t = table('tk_row', { id: integer().primaryKey(), n: integer().default(0) });
const ids = select([t.c.id]).from(t).orderBy(t.c.id);
const add = (engine: Pick<Engine, 'execute'>, ...keys: number[]): Promise<unknown> =>
  engine.execute(insert(t).values(keys.map((id) => ({ id }))));
const bump = (id: number): ReturnType<typeof update<typeof t>> =>
  update(t)
    .set({ n: t.c.n.add(1) })
    .where(t.c.id.eq(id));
const failure = new Error('undo');

const checks: DialectCheck[] = [
  {
    name: 'commits only once an async callback has returned, and rolls back when it throws',
    async run({ engine }) {
      const work = async (id: number): Promise<void> => {
        await add(engine, id);
        await tick();
        await add(engine, id + 1);
        if (id > 1) throw failure;
      };
      await engine.transaction(() => work(1));
      await assert.rejects(
        engine.transaction(() => work(3)),
        failure,
      );
      await assertColumn(engine, ids, [1, 2]);
    },
  },
  {
    name: 'lets overlapping transactions take turns without losing an update',
    async run({ engine }) {
      await add(engine, 1);
      const increment = (): Promise<unknown> =>
        engine.transaction(async () => {
          const [row] = await engine.execute(select().from(t).forUpdate());
          await tick();
          await engine.execute(
            update(t)
              .set({ n: row!.n + 1 })
              .allRows(),
          );
        });
      await Promise.all(range(15).map(increment));
      await assertColumn(engine, select([t.c.n]).from(t), [15]);
    },
  },
  {
    name: 'runs sibling savepoints one after another, whole, and undoes only the one that throws',
    async run({ engine }) {
      await engine.transaction(async (transaction) => {
        const step = (id: number): Promise<void> =>
          engine.transaction(async () => {
            await add(transaction, id);
            await tick();
            await engine.transaction(() => add(engine, id + 1));
            if (id === 10) await add(engine, 1);
          });
        await add(engine, 1);
        const results = await Promise.allSettled([step(10), add(engine, 2), step(20)]);
        assert.deepEqual(
          results.map(({ status }) => status),
          ['rejected', 'fulfilled', 'fulfilled'],
        );
      });
      await assertColumn(engine, ids, [1, 2, 20, 21]);
    },
  },
  {
    name: 'refuses work that outlives its transaction or savepoint',
    async run({ engine }) {
      const [ended, end] = gate();
      const late: Promise<unknown>[] = [];
      const straggle = (): void =>
        void late.push(
          assert.rejects(
            ended.then(() => add(engine, 1)),
            { code: 'TRANSACTION_CLOSED' },
          ),
        );
      await engine.transaction(straggle);
      await engine.transaction(async () => {
        await engine.transaction(straggle);
        end();
        await Promise.all(late);
      });
      await assertColumn(engine, ids, []);
    },
  },
  {
    name: 'never reports a commit that the database turned into a rollback',
    async run({ engine }) {
      const outcome = await engine
        .transaction(async () => {
          await add(engine, 1);
          await add(engine, 1).catch(() => {});
        })
        .then(
          () => 'committed',
          (error) => error.code,
        );
      assert.match(outcome, /^(committed|TRANSACTION_ABORTED)$/);
      await assertColumn(engine, ids, outcome === 'committed' ? [1] : []);
    },
  },
  {
    name: 'takes an isolation level, and refuses writes in a read-only transaction',
    async run({ engine }) {
      await engine.transaction(() => add(engine, 1), { isolation: 'serializable' });
      await assert.rejects(
        engine.transaction(() => add(engine, 2), { readOnly: true }),
        { code: 'DATABASE_ERROR' },
      );
      await add(engine, 3);
      await engine.transaction(() => assertColumn(engine, ids, [1, 3]), {
        readOnly: true,
        isolation: 'repeatable read',
      });
    },
  },
  {
    name: 'gives the connection back when a transaction fails to begin',
    async run({ engine }) {
      const stop = listen(engine, 'statement', () => {
        throw failure;
      });
      try {
        for (const _ of range(30))
          await assert.rejects(
            engine.transaction(() => {}),
            failure,
          );
      } finally {
        stop();
      }
      await assert.rejects(engine.execute(sql`/* by hand */ BEGIN`), { code: 'RAW_TRANSACTION_CONTROL' });
      await engine.transaction(() => add(engine, 1));
      await assertColumn(engine, ids, [1]);
    },
  },
  {
    name: 'streams in batches, and frees the connection of a stream that is left half-way',
    async run({ engine }) {
      await add(engine, ...range(2500));
      const sizes: number[] = [];
      for await (const { rows } of engine.batches(ids)) sizes.push(rows.length);
      assert.deepEqual(sizes, [1000, 1000, 500]);
      for (const _ of range(15)) {
        for await (const row of engine.stream(select().from(t).orderBy(t.c.id), { batchSize: 10 })) {
          assert.deepEqual(row, { id: 0, n: 0 });
          break;
        }
      }
      await assert.rejects(engine.stream(sql`select * from tk_absent`).next(), { code: 'DATABASE_ERROR' });
      await add(engine, -1);
    },
  },
  {
    name: 'runs other statements between the batches of a stream, which does not see them',
    async run({ engine }) {
      await add(engine, ...range(30));
      const seen: number[] = [];
      await engine.transaction(async () => {
        for await (const [id] of engine.stream(ids, { batchSize: 4 })) {
          seen.push(id);
          await add(engine, id + 100);
        }
        for await (const _ of engine.stream(ids, { batchSize: 4 })) break;
        await add(engine, 999);
      });
      assert.deepEqual(seen, range(30));
      assert.equal((await engine.execute(ids)).length, 61);
    },
  },
  {
    name: 'sends nothing once its signal has fired',
    async run({ engine }) {
      const signal = AbortSignal.abort(failure);
      const cancelled = { code: 'STATEMENT_CANCELLED', cause: failure };
      await assert.rejects(engine.execute(insert(t).values({ id: 1 }), { signal }), cancelled);
      await engine.transaction(() =>
        assert.rejects(engine.execute(insert(t).values({ id: 1 }), { signal }), cancelled),
      );
      await assertColumn(engine, ids, []);
    },
  },
  {
    name: 'skips locked rows, or fails on them at once',
    needs: 'rowLocks',
    async run({ engine }) {
      await add(engine, 1, 2);
      await using holder = await engine.begin();
      const other = t.as('other');
      await holder.execute(ids.leftJoin(other, other.c.id.eq(-1)).where(t.c.id.eq(1)).forUpdate());
      await engine.transaction(() => assertColumn(engine, ids.forUpdate({ skipLocked: true }), [2]));
      await assert.rejects(
        engine.transaction(() => engine.execute(ids.forShare({ nowait: true }))),
        LockTimeoutError,
      );
    },
  },
  {
    name: 'runs the loser of a deadlock again, even if it swallowed the error',
    needs: 'rowLocks',
    async run({ engine }) {
      await add(engine, 1, 2);
      const gates = [gate(), gate()];
      const errors: unknown[] = [];
      const cross = (mine: number, theirs: number): Promise<void> =>
        engine.transaction(
          async () => {
            await engine.execute(bump(mine));
            gates[mine - 1]?.[1]();
            await gates[theirs - 1]?.[0];
            await engine.execute(bump(theirs)).catch((error) => errors.push(error));
          },
          { retries: 5 },
        );
      await Promise.all([cross(1, 2), cross(2, 1)]);
      assert.ok(errors.length > 0 && errors.every((error) => error instanceof DeadlockError));
      await assertColumn(engine, select([t.c.n]).from(t), [2, 2]);
    },
  },
  {
    name: 'stops a statement on the server at its timeout or signal, so that it never commits',
    needs: 'cancellation',
    async run({ engine }) {
      await add(engine, 1);
      const holder = await engine.begin();
      try {
        await holder.execute(bump(1));
        await assert.rejects(engine.execute(bump(1), { timeout: 20 }), { code: 'STATEMENT_TIMEOUT' });
        await assert.rejects(engine.execute(bump(1), { signal: AbortSignal.timeout(20) }), {
          code: 'STATEMENT_CANCELLED',
        });
      } finally {
        await holder.commit();
      }
      await engine.transaction(() => assertColumn(engine, select([t.c.n]).from(t).forUpdate(), [1]));
    },
  },
  {
    name: 'ends only its savepoint when a statement times out',
    needs: 'cancellation',
    async run({ engine }) {
      await add(engine, 1);
      await using holder = await engine.begin();
      await holder.execute(bump(1));
      await engine.transaction(async () => {
        await add(engine, 2);
        const waiting = engine.transaction(() => engine.execute(bump(1), { timeout: 20 }));
        await assert.rejects(waiting, { code: 'STATEMENT_TIMEOUT' });
        await add(engine, 3);
      });
      await assertColumn(engine, ids, [1, 2, 3]);
    },
  },
];

export const transactionChecks: DialectCheck[] = checks.map((check) => ({
  ...check,
  run: (context) => context.create(t).then(() => check.run(context)),
}));
