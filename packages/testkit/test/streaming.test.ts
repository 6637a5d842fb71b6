import { param, recursiveCte, select, sql } from '@athanor/core';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { openEngine } from './open-engine.js';

const numbersUpTo = (last) =>
  recursiveCte('numbers', select({ n: param(1) }), (self) =>
    select({ n: self.c.n.add(1) })
      .from(self)
      .where(self.c.n.lt(last)),
  );

function memoryInUse() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

describeDatabases('a stream', (scratch) => {
  it('holds only a batch of a result of 100 MB', async () => {
    const engine = openEngine(scratch.url);
    const numbers = numbersUpTo(50_000);
    const before = memoryInUse();
    let [count, most] = [0, 0];
    for await (const _ of engine.stream(select([numbers.c.n, param('x'.repeat(2000))]).from(numbers), {
      batchSize: 200,
    })) {
      if (count++ % 10_000 === 5) most = Math.max(most, memoryInUse() - before);
    }
    expect(count).toBe(50_000);
    expect(most).toBeLessThan(25e6);
  });

  it('stops an endless query when it is left, and its transaction goes on', async () => {
    const engine = openEngine(scratch.url);
    const numbers = numbersUpTo(100_000);
    // Two sides only: MySQL builds all but the last side of a join before it gives a row.
    const endless = select([numbers.c.n]).from(numbers).crossJoin(numbers.as('b'));
    await engine.transaction(async () => {
      for await (const _ of engine.stream(endless)) break;
      expect(await engine.execute(sql`select 1 as one`)).toEqual([{ one: 1 }]);
    });
  });

  it('lets other queries run meanwhile, and fails rather than ends early when the database is closed', async () => {
    const engine = openEngine(scratch.url);
    const stream = engine.stream(select().from(numbersUpTo(100_000)), { batchSize: 1 });
    await stream.next();
    expect(await engine.execute(sql`select 1 as one`)).toEqual([{ one: 1 }]);
    await engine.close({ timeout: 0 });
    await expect(stream.next()).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
  });
});
