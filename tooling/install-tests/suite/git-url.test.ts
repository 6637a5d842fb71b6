import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { root } from '../../scripts/pnpm.mjs';
import { gatheredPackages } from '../../scripts/root-package/layout.mjs';
import { expectWorkingCommand, itServesEveryConsumer, READ_BACK } from './consumers.js';
import { installLinters } from './lint.js';
import { Project, pinned } from './project.js';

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
