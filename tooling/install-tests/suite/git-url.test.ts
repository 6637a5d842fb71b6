import { readdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { root } from '../../scripts/pnpm.mjs';
import { gatheredPackages } from '../../scripts/root-package/layout.mjs';
import { expectWorkingCommand, itServesEveryConsumer, READ_BACK } from './consumers.js';
import { installLinters } from './lint.js';
import { PNPM, Project, pinned } from './project.js';

describe('the root package, from a git URL', () => {
  const names = gatheredPackages(root).map(({ name }) => name);
  let project: Project;
  beforeAll(async () => {
    const { folder } = await Project.repository();
    project = await Project.installing(`git+${pathToFileURL(folder)}`, pinned('better-sqlite3'));
    project.addConsumers((text) => text.replaceAll('@athanor/orm', 'athanor').replaceAll('@athanor/', 'athanor/'));
  });

  it('holds every package, and brings only the driver that was asked for', async () => {
    expect(readdirSync(join(project.folder, 'node_modules/athanor/dist')).sort()).toEqual(names);
    const optional = /^(@athanor\/|pg$|mysql2$|better-sqlite3$|@opentelemetry|@preact)/;
    expect((await project.installed()).filter((name) => optional.test(name))).toEqual(['better-sqlite3']);
    expect(await project.run('node', 'query-builder.js', ':memory:')).toBe(READ_BACK);
  });

  it('has the athanor command', () => expectWorkingCommand(project, 'athanor'));

  it('passes publint and attw', async () => {
    const lint = await installLinters();
    await project.run('tar', '-czf', 'athanor.tgz', '--exclude=athanor/node_modules', '-C', 'node_modules', 'athanor');
    await lint(join(project.folder, 'athanor.tgz'), '.', ...names);
  });

  itServesEveryConsumer(() => project);
});

it.each(['npm', 'pnpm'])('compiles nothing when %s installs it for PostgreSQL', async (manager) => {
  const repository = await Project.repository();
  const commit = (await repository.run('git', 'rev-parse', 'HEAD')).trim();
  const url = `git+${pathToFileURL(repository.folder)}#${commit}`;
  const project = new Project();
  project.write('package.json', '{ "private": true }');
  // Every native build runs make, and none has a download or an earlier build to fall back on.
  project.write('make', `#!/bin/sh\ntouch ${project.folder}/compiled\nexit 1\n`);
  await project.run('chmod', '+x', 'make');
  project.variables = {
    MAKE: join(project.folder, 'make'),
    npm_config_build_from_source: 'true',
    npm_config_side_effects_cache: 'false',
  };
  if (manager === 'npm') await project.run('npm', 'install', '--no-audit', url, pinned('pg'));
  else {
    // To prepare a git dependency pnpm calls itself, by the name under which its users have it.
    project.variables.PATH = dirname(PNPM) + delimiter + project.environment().PATH;
    await project.run('pnpm', 'add', `--allow-build=athanor@${url}`, url, pinned('pg'));
  }

  expect(readdirSync(project.folder)).not.toContain('compiled');
  expect(await project.run('node', '--print', "require('athanor/postgres').postgres('postgres:///a').name")).toBe(
    'postgres\n',
  );
});
