// Builds the root package, which is what an install from a git URL gets.
import { build, installLocked, root, run } from './pnpm.mjs';

if (process.env.ATHANOR_BOOTSTRAP) process.exit(0); // an install that our own scripts started

run(process.execPath, ['tooling/scripts/sync-root.mjs', '--check']);
installLocked();
build('./packages/*');
// It needs TypeScript, which is only now installed.
const { gather } = await import('./root-package/gather.mjs');
gather(root);
