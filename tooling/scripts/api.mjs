// Builds the packages and updates each one's api.md. With --check, builds nothing and fails if one would change.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, root } from './pnpm.mjs';

const check = process.argv.includes('--check');
if (!check) {
  install();
  build('./packages/*');
}

// It needs API Extractor, which may only now be installed.
const { outdatedReports } = await import('./api/reports.mjs');
for (const { path, text } of outdatedReports(root)) {
  if (check) {
    console.error(`The API differs from ${path}. Run \`npm run api\`, and review the diff.`);
    process.exitCode = 1;
  } else {
    writeFileSync(join(root, path), text);
    console.log(`Updated ${path}`);
  }
}
