import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { fixtureTree, manifest } from './fixture-tree.js';

const script = fileURLToPath(new URL('../check-arrows.mjs', import.meta.url));

function member(folder: string, source = 'export {};', siblings: string[] = [], fields = {}) {
  const dependencies = Object.fromEntries(siblings.map((name) => [`@athanor/${name}`, 'workspace:^']));
  return {
    [`${folder}/package.json`]: manifest(folder.split('/')[1], { dependencies, ...fields }),
    [`${folder}/src/index.ts`]: source,
  };
}

const library = (name: string) => ({
  [`node_modules/${name}/package.json`]: { name, main: 'index.js' },
  [`node_modules/${name}/index.js`]: '',
});

function check(...parts: object[]) {
  const root = fixtureTree(Object.assign({ 'package.json': {} }, member('packages/events'), ...parts));
  const { status, stderr } = spawnSync(process.execPath, [script, root], { encoding: 'utf8' });
  return { status, problems: stderr.split('\n').filter(Boolean).sort() };
}

const failure = (...patterns: RegExp[]) => ({
  status: 1,
  problems: patterns.map((pattern) => expect.stringMatching(pattern)),
});

describe('the arrows check', () => {
  it('passes declared imports of entry points that follow the arrows', () => {
    const result = check(
      library('pg'),
      member('packages/core', "import '@athanor/events'; import 'node:fs'; import './inner.js';", ['events'], {
        exports: { '.': './dist/index.js', './inner': './dist/inner.js' },
      }),
      { 'packages/core/src/inner.ts': 'export const template = "import \'@athanor/orm\'";' },
      member('packages/postgres', "import '@athanor/core/inner'; import 'pg';", ['core'], {
        peerDependencies: { pg: '*' },
      }),
      member('packages/plugin-audit', "import '@athanor/postgres';", ['postgres']),
      member('apps/demo', "import '@athanor/plugin-audit';", ['plugin-audit']),
    );
    expect(result).toEqual({ status: 0, problems: [] });
  });

  it('fails an import upward or sideways, of whatever form', () => {
    const result = check(
      member('packages/orm'),
      member('packages/cli'),
      member('packages/collections', "import type { A } from '@athanor/core';", ['core']),
      member('packages/core', "export * from '@athanor/orm';", ['orm']),
      member('packages/mysql', "await import('@athanor/cli');", ['cli']),
      member('packages/sqlite', "export type A = import('@athanor/mysql').A;", ['mysql']),
    );
    expect(result).toEqual(
      failure(/collections.*core.*against/, /core.*orm.*against/, /mysql.*cli.*against/, /sqlite.*mysql.*against/),
    );
  });

  it('fails a deep import, and a relative one that leaves its package', () => {
    const result = check(
      member('apps/demo', "import '../../../packages/events/src/index.js';", ['events']),
      member('packages/cli', "import '@athanor/events/src/index.js';", ['events']),
      member('packages/core', "import '../../events/src/index.js';", ['events']),
    );
    expect(result).toEqual(failure(/demo.*past an entry/, /cli.*past an entry/, /core.*past an entry/));
  });

  it('fails an import that is undeclared, or declared only for development', () => {
    const result = check(
      library('pg'),
      member('apps/demo', "import '@athanor/events';"),
      member('packages/core', "import '@athanor/events';", [], { devDependencies: { '@athanor/events': '*' } }),
      member('packages/mysql', "import 'not-installed';"),
      member('packages/postgres', "import type { Pool } from 'pg';"),
      member('packages/sqlite', "import 'pg';", [], { devDependencies: { pg: '*' } }),
    );
    const names = ['demo', 'core', 'mysql', 'postgres', 'sqlite'];
    expect(result).toEqual(failure(...names.map((name) => new RegExp(`${name}.*not among the dependencies`))));
  });

  it('fails a circle of packages, even where no files form one', () => {
    const { status, problems } = check(
      member('packages/cli', "import '@athanor/plugin-a';", ['plugin-a']),
      member('packages/plugin-a', "import '@athanor/testkit';", ['testkit']),
      member('packages/testkit', 'export {};', ['cli']),
      { 'packages/testkit/src/suites/other.ts': "import '@athanor/cli';" },
    );
    expect(status).toBe(1);
    expect(problems).toContainEqual(expect.stringMatching(/cli.*plugin-a.*circle/));
  });

  it('fails a circle of folders at any depth, also one of types, or through a file beside them', () => {
    const result = check(member('packages/core', "import './a/one.js'; import './c/inner/one.js';"), {
      'packages/core/src/a/one.ts': "import '../b/one.js';",
      'packages/core/src/a/two.ts': 'export type A = 1;',
      'packages/core/src/b/one.ts': 'export {};',
      'packages/core/src/b/two.ts': "import type { A } from '../a/two.js';",
      'packages/core/src/c/inner/one.ts': "import '../beside.js';",
      'packages/core/src/c/inner/two.ts': 'export {};',
      'packages/core/src/c/beside.ts': "import './inner/two.js';",
    });
    expect(result).toEqual(failure(/src\/a\/ is in a circle/, /src\/b\/ is in a circle/, /c\/inner\/ is in a circle/));
  });

  it('passes folders that point one way, and files of one folder that need each other', () => {
    const result = check(member('packages/core', "import './a/one.js';"), {
      'packages/core/src/a/one.ts': "import './two.js'; import '../b/one.js';",
      'packages/core/src/a/two.ts': "import './one.js'; import '../errors.js';",
      'packages/core/src/b/one.ts': "import '../errors.js';",
      'packages/core/src/errors.ts': 'export {};',
    });
    expect(result).toEqual({ status: 0, problems: [] });
  });

  it('fails a package that the arrows do not name', () => {
    expect(check(member('packages/stray'))).toEqual(failure(/stray has no place/));
  });
});
