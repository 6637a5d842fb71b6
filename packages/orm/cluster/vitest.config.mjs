import { fileURLToPath } from 'node:url';
import { preset } from '../../../tooling/presets/vitest.mjs';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const PARTS = {
  load: { globalSetup: preset.test.globalSetup },
  replicas: {},
  // The session tests run as they are, on a URL that leads through the pooler.
  pgbouncer: {
    globalSetup: [path('../../../tooling/test-databases/src/pooled-setup.ts')],
    include: ['packages/orm/cluster/pgbouncer.test.ts', 'packages/orm/test/**/*.test.ts'],
    // These kill backends, or make servers of their own.
    exclude: ['packages/orm/test/faults/**'],
    testNamePattern: /\(postgres\)/,
    reporters: ['default'],
    maxWorkers: 2,
  },
  galera: {},
};

/** The mode names the part to run. */
export default ({ mode }) => ({
  ...preset,
  root: path('../../..'),
  test: {
    ...preset.test,
    globalSetup: [],
    include: [`packages/orm/cluster/${mode}.test.ts`],
    reporters: ['verbose'],
    testTimeout: 600_000,
    hookTimeout: 300_000,
    maxWorkers: 1,
    ...PARTS[mode],
  },
});
