import { fileURLToPath } from 'node:url';
import { preset } from '../presets/vitest.mjs';

const HALF_AN_HOUR = 1_800_000;

export default {
  ...preset,
  test: {
    ...preset.test,
    include: ['tooling/install-tests/suite/**/*.test.ts'],
    globalSetup: [...preset.test.globalSetup, fileURLToPath(new URL('suite/global-setup.ts', import.meta.url))],
    reporters: ['verbose'],
    testTimeout: HALF_AN_HOUR,
    hookTimeout: HALF_AN_HOUR,
  },
};
