import { expect, it } from 'vitest';
import { readManifest } from '../../scripts/manifests.mjs';
import { gatheredPackages } from '../../scripts/root-package/layout.mjs';
import { Project } from './project.js';

it('takes every package and the root to the next minor version, and leaves a tree that installs', async () => {
  const clone = await Project.repository();
  const [major, minor] = readManifest(clone.folder).version.split('.');
  clone.write('.changeset/trial.md', "---\n'@athanor/events': minor\n---\n\nA line for users.\n");
  await clone.run('npm', 'run', 'version');

  const manifests = [readManifest(clone.folder), ...gatheredPackages(clone.folder).map(({ manifest }) => manifest)];
  expect(new Set(manifests.map(({ version }) => version))).toEqual(new Set([`${major}.${Number(minor) + 1}.0`]));
  expect(clone.read('packages/events/CHANGELOG.md')).toContain('A line for users.');
  await clone.run('npm', 'run', 'pnpm', '--', 'install', '--frozen-lockfile');
  await clone.run('node', 'tooling/scripts/sync-root.mjs', '--check');
  await clone.exec('biome', 'check', '--error-on-warnings', '--linter-enabled=false');
});
