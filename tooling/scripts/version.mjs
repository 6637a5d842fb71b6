// The root is no workspace member, so changesets leaves its version alone.
import { join } from 'node:path';
import { readManifest, writeManifest } from './manifests.mjs';
import { install, pnpm, root } from './pnpm.mjs';

install();
pnpm('exec', 'changeset', 'version', ...process.argv.slice(2));
writeManifest(root, { ...readManifest(root), version: readManifest(join(root, 'packages/orm')).version });
