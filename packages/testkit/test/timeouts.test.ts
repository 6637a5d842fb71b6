import { insert, integer, select, sql, table, update } from '@athanor/core';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { openEngine } from './open-engine.js';

const tally = table('tally', { id: integer().primaryKey(), n: integer() });
const bump = update(tally)
  .set({ n: tally.c.n.add(1) })
  .allRows();

describeDatabases(
  'a write whose time limit falls just as it ends',
  (scratch) => {
    it.runIf(scratch.kind === 'mysql')('stores nothing if the limit only cuts a sleep short', async () => {
      const engine = openEngine(scratch.url);
      await engine.createAll([tally]);
      const slow = insert(tally).values({ id: -1, n: sql`sleep(5)` });
      await expect(engine.execute(slow, { timeout: 50 })).rejects.toMatchObject({ code: 'STATEMENT_TIMEOUT' });
      expect(await scratch.sql('select n from tally')).toEqual([]);
    });

    it.each([
      ['by itself', (_engine, work) => work(), (_engine, write) => write()],
      ['in a savepoint', (engine, work) => engine.transaction(work), (engine, write) => engine.transaction(write)],
    ])('is stored exactly when it reports no timeout, %s', async (_, around, aroundEach) => {
      const engine = openEngine(scratch.url);
      await engine.dropAll([tally]);
      await engine.createAll([tally]);
      await engine.execute(insert(tally).values(Array.from({ length: 3000 }, (_, id) => ({ id, n: 0 }))));
      let [stored, stopped, timeout] = [0, 0, 1];
      await around(engine, async () => {
        // The limit follows the time that the statement takes, however fast the machine is.
        while (stored < 12 || stopped < 12) {
          const error = await aroundEach(engine, () => engine.execute(bump, { timeout })).then(
            () => undefined,
            (caught) => caught,
          );
          expect(error?.code ?? 'STATEMENT_TIMEOUT').toBe('STATEMENT_TIMEOUT');
          if (error) [stopped, timeout] = [stopped + 1, Math.ceil(timeout * 1.3)];
          else [stored, timeout] = [stored + 1, Math.ceil(timeout * 0.5)];
        }
      });
      expect(await engine.execute(select([tally.c.n]).from(tally).distinct())).toEqual([[stored]]);
    });
  },
  ['postgres', 'mysql'],
);
