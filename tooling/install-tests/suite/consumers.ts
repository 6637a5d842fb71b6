import { expect, it } from 'vitest';
import { type Project, pinned } from './project.js';

/** What each of the programs in `consumers` prints, once it has saved its data and read it back. */
export const READ_BACK = 'Nina: Blue, Pastel\n';

export const DRIVERS = { sqlite: 'better-sqlite3', postgres: 'pg', mysql: 'mysql2' };

/** Declares a test for each kind of program, in a project that has the ORM, SQLite and the consumers. */
export function itServesEveryConsumer(current: () => Project): void {
  const install = (...specs: string[]) =>
    current().run('npm', 'install', '--prefer-offline', '--no-audit', '--save-dev', ...specs);

  it.each(['program.js', 'program.cjs'])('runs %s', async (file) => {
    expect(await current().run('node', file, ':memory:')).toBe(READ_BACK);
  });

  it.each([pinned('typescript'), 'typescript@7.1.2'])(
    'compiles a library of entities and its user with %s',
    async (spec) => {
      const project = current();
      await install(spec, pinned('@types/node'));
      expect(await project.exec('tsc', '--version')).toContain(spec.split('@')[1]);
      await expectCompiledProgram(project);
    },
  );

  it('runs minified bundles', async () => {
    const project = current();
    await install('esbuild@0.28.2');
    const flags = ['--bundle', '--minify', '--platform=node'];
    await project.exec('esbuild', 'program.js', ...flags, '--format=esm', '--outfile=bundle.js');
    await project.exec('esbuild', 'program.cjs', ...flags, '--format=cjs', '--outfile=bundle.cjs');
    for (const bundle of ['bundle.js', 'bundle.cjs']) {
      expect(project.read(bundle)).not.toMatch(/(from|require\()"@?athanor/);
      expect(await project.run('node', bundle, ':memory:')).toBe(READ_BACK);
    }
  });
}

/** Takes the `athanor` command from an empty project to a migrated database. */
export async function expectWorkingCommand(project: Project, specifier: string): Promise<void> {
  await project.exec('athanor', 'init');
  expect(project.read('src/entities.ts')).toContain(`from '${specifier}'`);
  await project.exec('athanor', 'migrate', 'generate', 'start');
  await expect(project.exec('athanor', 'migrate', 'check')).rejects.toThrow();
  await project.exec('athanor', 'migrate', 'up');
  await project.exec('athanor', 'migrate', 'check');
  await project.exec('athanor', 'pull', '--out', 'pulled.ts');
  expect(project.read('pulled.ts')).toContain("class User extends entity('users'");
}

/** Compiles the library with its declarations, compiles the application against those, and runs it. */
export async function expectCompiledProgram(project: Project): Promise<void> {
  await project.run('rm', '-rf', 'typescript/library/dist', 'typescript/application/main.js');
  await project.exec('tsc', '-p', 'typescript/library');
  await project.exec('tsc', '-p', 'typescript/application');
  expect(await project.run('node', 'typescript/application/main.js')).toBe(READ_BACK);
}
