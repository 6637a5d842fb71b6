import { entity, integer, manyToOne, or, select, sql } from '@athanor/orm';
import { expect, it } from 'vitest';
import { suite } from '../support/suite.js';

class Step extends entity('step', {
  id: integer().primaryKey(),
  previousId: integer()
    .nullable()
    .references(() => Step.c.id),
  previous: () => manyToOne(Step).nullable(),
}) {}

const nested = (levels, wrap, innermost) => Array.from({ length: levels }).reduce(wrap, innermost);
const sumOf = (levels) => nested(levels, (sum) => sum.add(1), Step.c.id).eq(levels + 1);
const specOf = (levels) => nested(levels, (inner) => ({ previous: inner }), true);
const anyOf = (count) => or(...Array.from({ length: count }, (_, id) => Step.c.id.eq(id)));

suite('the limits', [Step], (t) => {
  it('are above what a program needs', async () => {
    await t.save(...Array.from({ length: 65 }, (_, id) => new Step({ id, previousId: id > 0 ? id - 1 : null })));
    const steps = t.session().query(Step);
    expect(await steps.where(sumOf(200)).count()).toBe(1);
    expect(await steps.where(anyOf(2000)).count()).toBe(65);
    expect(await steps.where(Step.c.id.in(Array.from({ length: 100_000 }, (_, id) => id))).count()).toBe(65);
    const last = await steps.where(Step.c.id.eq(64)).with(specOf(64)).one();
    expect(nested(64, (step) => step.previous, last).id).toBe(0);
  });

  it.runIf(t.kind === 'mysql')("refuse what is larger than the server's packet, and keep the transaction", async () => {
    const [[limit]] = await t.sql('select @@max_allowed_packet');
    await t.db.transaction(async (session) => {
      const measure = (bytes) => session.execute(select({ n: sql`length(${'é'.repeat(bytes / 2)})` }));
      session.add(new Step({ id: 1 }));
      expect(await measure(limit - 100)).toEqual([{ n: limit - 100 }]);
      await expect(measure(limit)).rejects.toMatchObject({ code: 'STATEMENT_TOO_LARGE' });
    });
    expect(await t.sql('select id from step')).toEqual([[1]]);
  });

  it.each([
    ['STATEMENT_TOO_DEEP', (steps) => steps.where(sumOf(251))],
    ['STATEMENT_TOO_DEEP', (steps) => steps.where(sumOf(20_000))],
    ['STATEMENT_TOO_LARGE', (steps) => steps.where(anyOf(70_000))],
    ['WITH_TOO_DEEP', (steps) => steps.with(specOf(65))],
    ['WITH_TOO_DEEP', (steps) => steps.with(specOf(20_000))],
  ])('give %s, and send nothing (%#)', async (code, build) => {
    const run = async () => build(t.session().query(Step)).all();
    expect(await t.statements(() => expect(run()).rejects.toMatchObject({ code }))).toEqual([]);
  });
});
