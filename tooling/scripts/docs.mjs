// Builds the site into apps/docs/dist. With --serve, then serves it on loopback.
import { installLocked, pnpm, run } from './pnpm.mjs';

installLocked();
installLocked('--dir=apps/docs', '--ignore-scripts');
run(process.execPath, ['apps/docs/src/gather.mjs']);
pnpm('--dir=apps/docs', 'exec', 'vitepress', 'build');
if (process.argv.includes('--serve')) pnpm('--dir=apps/docs', 'exec', 'vite', 'preview', '--outDir=dist');
