import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { findRuntime } from '@athanor/test-databases';
import { build } from 'esbuild';
import { beforeAll, expect, it } from 'vitest';
import { cases } from './cases.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
// As deep as the source that looks for the shared data.
const program = path('../dist/in-runtime.mjs');

beforeAll(() =>
  build({
    entryPoints: [path('in-runtime.ts')],
    outfile: program,
    tsconfig: path('../../../tsconfig.json'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    external: ['bun:sqlite'],
  }),
);

it.for(['node', 'bun'])(
  '%s:sqlite passes the conformance suite and the scenarios',
  { timeout: 120_000 },
  async (name, { skip }) => {
    const runtime = findRuntime(name) ?? skip(`no ${name} with SQLite is installed`);
    const { stdout } = await promisify(execFile)(runtime, [program, name], { timeout: 110_000 });
    const { passed, failures } = JSON.parse(stdout);
    expect(failures).toEqual([]);
    expect(passed).toBeGreaterThan(cases.length - 10);
  },
);
