// Writes what follows from the packages' manifests. With --check, fails if that would change anything.
import { findDrift, writeDerived } from './derived/files.mjs';
import { pnpm, root } from './pnpm.mjs';

if (process.argv.includes('--check')) {
  const drift = findDrift(root);
  if (drift.length > 0) {
    console.error(`${drift.join('\n')}\nRun \`npm run sync-root\`, then \`npm run pnpm -- install\`.`);
    process.exitCode = 1;
  }
} else {
  pnpm('exec', 'biome', 'format', '--write', ...writeDerived(root));
}
