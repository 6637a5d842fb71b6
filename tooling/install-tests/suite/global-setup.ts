import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { readManifest } from '../../scripts/manifests.mjs';
import { pack } from '../../scripts/pack.mjs';
import { root } from '../../scripts/pnpm.mjs';
import { gatheredPackages } from '../../scripts/root-package/layout.mjs';

declare module 'vitest' {
  interface ProvidedContext {
    scratch: string;
  }
}

/** Offers the repository's build of better-sqlite3 to that package's installer, so that no install compiles it again. */
function offerPrebuild(folder: string): void {
  const driver = join(root, 'node_modules/better-sqlite3');
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const archive = join(folder, `better-sqlite3-v${readManifest(driver).version}-${target}.tar.gz`);
  mkdirSync(folder);
  execFileSync('tar', ['-czf', archive, 'build/Release/better_sqlite3.node'], { cwd: driver });
}

export default function setUp(project: TestProject): () => void {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'athanor-install-')));
  pack(gatheredPackages(root), join(scratch, 'tarballs'));
  offerPrebuild(join(scratch, 'prebuilds'));
  project.provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
