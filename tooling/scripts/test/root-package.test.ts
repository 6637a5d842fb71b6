import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeManifest } from '../manifests.mjs';
import { gather } from '../root-package/gather.mjs';
import { derivedFields, findDrift } from '../root-package/manifest.mjs';
import { fixtureTree, manifest } from './fixture-tree.js';

const workspace = (files = {}) =>
  fixtureTree({
    'package.json': { type: 'module' },
    'packages/core/package.json': manifest('core', {
      exports: { '.': './dist/index.js', './tree': { default: './dist/nodes.js' } },
      peerDependencies: { pg: '^8' },
    }),
    'packages/core/dist/index.js': 'export const a = 1;',
    'packages/core/dist/nodes.js': 'export const b = 2;',
    'packages/cli/package.json': manifest('cli', {
      bin: { athanor: './dist/bin.js' },
      dependencies: { '@athanor/core': 'workspace:^', cac: '^6' },
    }),
    'packages/cli/dist/index.js': '',
    ...files,
  });

describe('the root package', () => {
  it('links the copies to one another, and leaves text that only looks like an import', () => {
    const root = workspace({
      'packages/cli/dist/bin.js': `#!/usr/bin/env node
        import { a } from '@athanor/core';
        export * from "@athanor/core";
        // import '@athanor/missing';
        const { b } = await import('@athanor/core/tree');
        console.log(a + b, \`import { x } from '@athanor/core';\`);`,
    });
    gather(root);
    const output = execFileSync(process.execPath, [join(root, 'dist/cli/bin.js')], { encoding: 'utf8' });
    expect(output).toBe("3 import { x } from '@athanor/core';\n");
  });

  it('rewrites augmentations and import types, but not string types', () => {
    const declarations = (core: string) =>
      `declare module '${core}' {}\nexport type A = import('${core}').A<'@athanor/core'>;`;
    const root = workspace({ 'packages/cli/dist/deep/index.d.ts': declarations('@athanor/core') });
    gather(root);
    expect(readFileSync(join(root, 'dist/cli/deep/index.d.ts'), 'utf8')).toBe(declarations('../../core/index.js'));
  });

  it('refuses an import that it cannot link', () => {
    const root = workspace({ 'packages/cli/dist/index.js': "import '@athanor/core/secret';" });
    expect(() => gather(root)).toThrow('@athanor/core/secret, which is no entry point');
  });

  it('takes its commands, subpaths and third-party dependencies from the packages', () => {
    const fields = derivedFields(workspace());
    expect(fields.bin).toEqual({ athanor: './dist/cli/bin.js' });
    expect(fields.exports['./core/tree']).toBe('./dist/core/nodes.js');
    expect(fields.dependencies).toEqual({ cac: '^6' });
    expect(fields.peerDependencies).toEqual({ pg: '^8' });
    expect(fields.peerDependenciesMeta).toEqual({ pg: { optional: true } });
  });

  it('reports a dependency that is missing, left over or of another range', () => {
    const root = workspace();
    writeManifest(root, derivedFields(root));
    expect(findDrift(root)).toEqual([]);
    for (const dependencies of [undefined, { cac: '^6', ms: '^2' }, { cac: '^5' }]) {
      writeManifest(root, { ...derivedFields(root), dependencies });
      expect(findDrift(root)).toEqual([expect.stringContaining('"dependencies"')]);
    }
  });

  it('refuses two ranges of one dependency', () => {
    const root = workspace({ 'packages/orm/package.json': manifest('orm', { dependencies: { cac: '^5' } }) });
    expect(() => derivedFields(root)).toThrow('Use one range');
  });
});
