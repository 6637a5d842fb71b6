import { describeDatabases } from '@athanor/test-databases';
import { beforeAll, describe, expect, it } from 'vitest';
import { withDependencies } from '../../scripts/pack.mjs';
import { DRIVERS, expectCompiledProgram, expectWorkingCommand, itServesEveryConsumer, READ_BACK } from './consumers.js';
import { PNPM, Project, pinned, tarballs } from './project.js';

const ours = (names: string[]) =>
  names.filter((name) => name.startsWith('@athanor/')).map((name) => name.split('/')[1]);
const drivers = (names: string[]) => Object.values(DRIVERS).filter((driver) => names.includes(driver));

describeDatabases('tarballs for one database', (scratch) => {
  const { kind } = scratch;
  async function install(name: string): Promise<Project> {
    const project = await Project.installing(...tarballs(name, kind), pinned(DRIVERS[kind]));
    project.addConsumers((text) => text.replace(/\bsqlite\b/g, kind));
    return project;
  }

  it('bring the ORM, and no other dialect or driver', async () => {
    const project = await install('orm');
    const installed = await project.installed();
    expect(ours(installed)).toEqual(
      ['collections', 'core', 'events', 'mapper', 'orm', 'registry', 'session', kind].sort(),
    );
    expect(drivers(installed)).toEqual([DRIVERS[kind]]);
    expect(await project.run('node', 'program.js', scratch.url)).toBe(READ_BACK);
    expect(await scratch.sql('select title from album order by title')).toEqual([['Blue'], ['Pastel']]);
  });

  it('bring the query builder without the ORM', async () => {
    const project = await install('core');
    const installed = await project.installed();
    expect(ours(installed)).toEqual(['core', 'events', 'registry', kind].sort());
    expect(drivers(installed)).toEqual([DRIVERS[kind]]);
    expect(await project.run('node', 'query-builder.js', scratch.url)).toBe(READ_BACK);
    expect(await scratch.sql('select title from record order by title')).toEqual([['Blue'], ['Pastel']]);
  });
});

describe('tarballs for the ORM, SQLite and the command', () => {
  let project: Project;
  beforeAll(async () => {
    project = await Project.installing(...tarballs('cli', 'sqlite'), pinned('better-sqlite3'));
    project.addConsumers();
  });

  it('bring no other driver', async () => {
    expect(drivers(await project.installed())).toEqual(['better-sqlite3']);
  });

  it('have the athanor command', () => expectWorkingCommand(project, '@athanor/orm'));

  itServesEveryConsumer(() => project);
});

it('installs tarballs with pnpm as the manual says, where declarations can name only direct dependencies', async () => {
  const project = new Project();
  const overrides = Object.fromEntries(
    withDependencies(['orm', 'sqlite']).map(({ name, manifest }) => [manifest.name, `file:${tarballs(name)[0]}`]),
  );
  const direct = ['orm', 'sqlite'].map((name) => `@athanor/${name}`);
  const dependencies = Object.fromEntries(direct.map((name) => [name, overrides[name]]));
  const settings = { overrides, onlyBuiltDependencies: ['better-sqlite3'] };
  project.write('package.json', JSON.stringify({ type: 'module', dependencies, pnpm: settings }));
  await project.run(PNPM, 'add', ...['better-sqlite3', 'typescript', '@types/node'].map(pinned));
  project.addConsumers();
  await expectCompiledProgram(project);
});
