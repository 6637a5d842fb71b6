// Copies into the root's package.json what its packages need. With --check, fails if that would change anything.
import { readManifest, writeManifest } from './manifests.mjs';
import { root } from './pnpm.mjs';
import { derivedFields, findDrift } from './root-package/manifest.mjs';

if (process.argv.includes('--check')) {
  const drift = findDrift(root);
  if (drift.length > 0) {
    console.error(`${drift.join('\n')}\nRun \`npm run sync-root\`, then \`npm run pnpm -- install\`.`);
    process.exitCode = 1;
  }
} else {
  writeManifest(root, { ...readManifest(root), ...derivedFields(root) });
}
