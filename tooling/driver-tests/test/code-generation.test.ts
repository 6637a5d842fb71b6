import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { createScratchDatabase, isAvailable } from '@athanor/test-databases';
import { build } from 'esbuild';
import { beforeAll, it } from 'vitest';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const program = path('../dist/without-code-generation.mjs');

beforeAll(() =>
  build({
    entryPoints: [path('without-code-generation.ts')],
    outfile: program,
    tsconfig: path('../../../tsconfig.json'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    external: ['better-sqlite3', '@libsql/client', 'pg', 'postgres', '@electric-sql/pglite', 'mysql2'],
  }),
);

it.for([
  ['better-sqlite3', 'sqlite'],
  ['libSQL', 'sqlite'],
  ['pg', 'postgres'],
  ['postgres.js', 'postgres'],
  ['PGlite', 'sqlite'],
  ['mysql2', 'mariadb'],
  ['mysql2', 'mysql'],
  ['your own pool of mysql2', 'mariadb'],
])(
  'runs where code generation is disallowed, on %s (%s)',
  async ([driver, database], { expect, skip, onTestFinished }) => {
    skip(!isAvailable(database));
    const scratch = await createScratchDatabase(database);
    const folder = mkdtempSync(join(tmpdir(), 'athanor-no-eval-'));
    onTestFinished(async () => {
      await scratch.drop();
      rmSync(folder, { recursive: true });
    });
    const args = ['--disallow-code-generation-from-strings', program, driver, scratch.url, folder];
    const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 55_000 });
    expect(stdout).toBe('done');
  },
);
