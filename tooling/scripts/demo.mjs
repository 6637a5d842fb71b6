import { join } from 'node:path';
import { BUILD_SQLITE, buildArguments, hasSqlite, INSTALL, root, run } from './pnpm.mjs';
import { step } from './progress.mjs';

const args = process.argv.slice(2);
const usesServer = args.some((arg) => /^(--url=)?(postgres|mysql|mariadb)/i.test(arg));
const pnpm = join(root, 'tooling/scripts/run.mjs');

await step('Installing the tools', [pnpm, ...INSTALL]);
if (!usesServer && !hasSqlite()) await step('Building better-sqlite3, which can take minutes', [pnpm, ...BUILD_SQLITE]);
await step('Building Athanor', [pnpm, ...buildArguments('@athanor/demo')]);
run(process.execPath, ['apps/demo/dist/index.js', ...args]);
