// Gathers the site's Markdown in `pages/`.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { copyManual } from './manual.mjs';
import { writeReference } from './reference.mjs';

const [root, site] = ['../../..', '../pages'].map((path) => fileURLToPath(new URL(path, import.meta.url)));

rmSync(site, { recursive: true, force: true });
copyManual(root, site);
await writeReference(root, site);
