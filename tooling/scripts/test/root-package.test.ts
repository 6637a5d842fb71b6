import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findDrift, writeDerived } from '../derived/files.mjs';
import { readManifest, writeManifest } from '../manifests.mjs';
import { gather } from '../root-package/gather.mjs';
import { rootFields } from '../root-package/manifest.mjs';
import { fixtureTree, manifest } from './fixture-tree.js';

const workspace = (files = {}) =>
  fixtureTree({
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions: {} },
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

  it('links CommonJS to CommonJS', () => {
    const root = workspace({
      'packages/core/dist/nodes.cjs': 'exports.b = 20;',
      'packages/cli/dist/index.cjs': "console.log(require('@athanor/core/tree').b);",
    });
    gather(root);
    expect(execFileSync(process.execPath, [join(root, 'dist/cli/index.cjs')], { encoding: 'utf8' })).toBe('20\n');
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
    const fields = rootFields(workspace());
    expect(fields.bin).toEqual({ athanor: './dist/cli/bin.js' });
    expect(fields.exports['./core/tree']).toMatchObject({
      require: './dist/core/nodes.cjs',
      default: './dist/core/nodes.js',
    });
    expect(fields.typesVersions['*']['core/tree']).toEqual(['./dist/core/nodes.d.ts']);
    expect(fields.dependencies).toEqual({ cac: '^6' });
    expect(fields.peerDependencies).toEqual({ pg: '^8' });
    expect(fields.peerDependenciesMeta).toEqual({ pg: { optional: true } });
  });

  it('reports a dependency that is missing, left over or of another range', () => {
    const root = workspace();
    writeDerived(root);
    expect(findDrift(root)).toEqual([]);
    for (const dependencies of [undefined, { cac: '^6', ms: '^2' }, { cac: '^5' }]) {
      writeManifest(root, { ...readManifest(root), dependencies });
      expect(findDrift(root)).toEqual([expect.stringContaining('"dependencies"')]);
    }
  });

  it('refuses two ranges of one dependency', () => {
    const root = workspace({ 'packages/orm/package.json': manifest('orm', { dependencies: { cac: '^5' } }) });
    expect(() => rootFields(root)).toThrow('Use one range');
  });
});

describe('a new entry point', () => {
  it('gets its conditions, its types for older resolvers, and its alias to the source', () => {
    const root = workspace();
    expect(findDrift(root)).toContainEqual(expect.stringContaining('packages/core/package.json'));
    writeDerived(root);
    expect(readManifest(join(root, 'packages/core'))).toMatchObject({
      exports: { './tree': { 'module-sync': './dist/nodes.js', require: './dist/nodes.cjs' } },
      typesVersions: { '*': { tree: ['./dist/nodes.d.ts'] } },
    });
    const { paths } = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8')).compilerOptions;
    expect(paths['@athanor/core/tree']).toEqual(['./packages/core/src/nodes.ts']);
  });
});
