import { build, install, run } from './pnpm.mjs';

install();
build('@athanor/demo');
run(process.execPath, ['apps/demo/dist/index.js', ...process.argv.slice(2)]);
