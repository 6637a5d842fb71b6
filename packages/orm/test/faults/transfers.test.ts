import { describeDatabases } from '@athanor/test-databases';
import { it } from 'vitest';
import { openBank } from './bank.js';
import { entities, runTransfers, STRATEGIES } from './transfers.js';

describeDatabases('200 concurrent transfers', (scratch) => {
  it.each(Object.keys(STRATEGIES))('keep every balance exact with %s', async (name) => {
    await runTransfers(
      openBank(scratch.url, { acquireTimeout: 50_000 }, { entities }),
      scratch.url,
      STRATEGIES[name],
      200,
    );
  });
});
