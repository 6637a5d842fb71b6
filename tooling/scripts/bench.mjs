import { build, install, installLocked, pnpm, run } from './pnpm.mjs';

install();
installLocked('--dir=apps/bench', '--ignore-scripts');
build('@athanor/orm', '@athanor/sqlite', '@athanor/postgres', '@athanor/mysql');
run(process.execPath, ['apps/bench/prisma/generate.mjs']);
pnpm('exec', 'tsc', '-p', 'apps/bench');
pnpm('exec', 'tsup', '--config', 'apps/bench/tsup.config.ts');
run(process.execPath, ['apps/bench/dist/run.js', ...process.argv.slice(2)]);
