import { fileURLToPath } from 'node:url';
import { entrySources } from '../scripts/manifests.mjs';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** Tests import the packages by their public names, which resolve to the source. */
export const preset = {
  esbuild: { target: 'es2022' },
  resolve: {
    alias: [
      { find: '@athanor/test-databases', replacement: path('../test-databases/src/index.ts') },
      ...entrySources(path('../..')).map(([specifier, source]) => ({
        find: new RegExp(`^${specifier}$`),
        replacement: path(`../../${source}`),
      })),
    ],
  },
  test: {
    include: ['{packages,apps,tooling}/*/test/**/*.test.ts'],
    globalSetup: [path('../test-databases/src/global-setup.ts')],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    chaiConfig: { truncateThreshold: 300 },
    execArgv: ['--expose-gc'],
  },
};
