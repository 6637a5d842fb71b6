// Arguments go to vitest: `npm test -- packages/core`.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt, build, install, pnpm, run } from './pnpm.mjs';
import { tally } from './tally.mjs';

install();
build('./packages/*');
pnpm('exec', 'biome', 'check', '--error-on-warnings');
pnpm('exec', 'tsc', '-p', '.');
pnpm('exec', 'tsc', '-p', 'tsconfig.types.json');
run(process.execPath, ['tooling/scripts/check-arrows.mjs']);
run(process.execPath, ['tooling/scripts/sync-root.mjs', '--check']);
run(process.execPath, ['tooling/scripts/check-doc-comments.mjs']);
run(process.execPath, ['tooling/scripts/api.mjs', '--check']);

const folder = mkdtempSync(join(tmpdir(), 'athanor-results-'));
const file = join(folder, 'results.json');
const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${file}`];
process.exitCode = attempt('pnpm', ['exec', 'vitest', 'run', ...reporters, ...process.argv.slice(2)]);
console.log(tally(existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined, process.exitCode));
rmSync(folder, { recursive: true });
