import { it } from 'vitest';
import { classes } from './support/company.js';
import { findFailure, leftOutOf, seedsOf } from './support/company-run.js';
import { suite } from './support/suite.js';

const scale = Number(process.env.ATHANOR_TEST_MODEL_SCALE ?? 1);

suite('keys, containers and subclasses under random edits', Object.values(classes), (t) => {
  it.each([true, false])(
    'agree with a simple model, with autoflush %s',
    { timeout: 60_000 * scale },
    async (autoflush) => {
      for (let run = 0; run < (t.kind === 'sqlite' ? 12 : 2) * scale; run++) {
        const name = `${t.database} ${autoflush} ${run}`;
        const failure = await findFailure(t, seedsOf(name, 200), { autoflush, without: leftOutOf(name) });
        if (failure) throw new Error(`${failure.error.message}\n${failure.log.join('\n')}`, { cause: failure.error });
      }
    },
  );
});
