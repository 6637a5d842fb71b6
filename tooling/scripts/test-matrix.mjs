// Runs `npm test` on the newest versions: PostgreSQL 18 with pgvector, MySQL 9 and Node 24. Arguments go to vitest.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { root } from './pnpm.mjs';
import { installProgram } from './programs.mjs';

const node = installProgram('node24');
const programs = ['pg18', 'mysql9', 'bun'].map(installProgram);

// A copy, because better-sqlite3 is built for one version of Node.
const copy = mkdtempSync(join(tmpdir(), 'athanor-matrix-'));
const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root });
for (const file of String(listing).split('\0')) {
  if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
}

const { status } = spawnSync(join(node, 'node'), ['tooling/scripts/test.mjs', ...process.argv.slice(2)], {
  cwd: copy,
  stdio: 'inherit',
  env: {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^ATHANOR_TEST_\w+_URL$/.test(name))),
    PATH: node + delimiter + process.env.PATH,
    npm_config_nodedir: dirname(node),
    ATHANOR_TEST_PROGRAMS: programs.join(delimiter),
    ATHANOR_TEST_REQUIRE_ALL: '1',
  },
});
rmSync(copy, { recursive: true, force: true });
process.exitCode = status ?? 1;
