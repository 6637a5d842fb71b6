import { signalsManager } from '@athanor/plugin-signals';
import { describeDatabases } from '@athanor/test-databases';
import { managerSuite } from '@athanor/testkit';
import { afterAll, describe, it } from 'vitest';
import { checkAgainstModel } from '../../orm/test/support/model-check.js';
import { dialectFor } from '../../orm/test/support/suite.js';

describeDatabases('signals', (scratch) =>
  managerSuite({ describe, it, afterAll }, () => dialectFor(scratch), signalsManager),
);

checkAgainstModel('random edits under signals', { instrumentation: signalsManager });
