import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { inject } from 'vitest';
import { readManifest } from '../../scripts/manifests.mjs';
import { tarballName, withDependencies } from '../../scripts/pack.mjs';
import { root } from '../../scripts/pnpm.mjs';

const CONSUMERS = join(root, 'tooling/install-tests/consumers');

export const PNPM = join(root, '.tools', readManifest(root).packageManager, 'node_modules/.bin/pnpm');

/** A user's shell: with neither the repository's tools, nor what its scripts have set. */
function userEnvironment(): NodeJS.ProcessEnv {
  const inherited =
    /^(ATHANOR_|VITEST|NODE_(ENV|PATH)$|INIT_CWD|DATABASE_URL|npm_(package|lifecycle)_|npm_config_(local_prefix|user_agent|verify_deps))/i;
  const folders = process.env.PATH!.split(delimiter);
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name))),
    PATH: folders.filter((folder) => !folder.startsWith(root) && !folder.startsWith('.')).join(delimiter),
    npm_config_better_sqlite3_local_prebuilds: join(inject('scratch'), 'prebuilds'),
    NEXT_TELEMETRY_DISABLED: '1',
    DO_NOT_TRACK: '1',
    DENO_NO_UPDATE_CHECK: '1',
    NO_COLOR: '1',
  };
}

/** A third-party package, at the version that the repository tests with. */
export const pinned = (name: string): string => `${name}@${readManifest(join(root, 'node_modules', name)).version}`;

/** The tarballs that `npm run tarballs` would make for these packages. */
export const tarballs = (...names: string[]): string[] =>
  withDependencies(names).map((member) => join(inject('scratch'), 'tarballs', tarballName(member)));

/** A folder outside the checkout. */
export class Project {
  readonly folder = mkdtempSync(join(inject('scratch'), 'project-'));
  /** What its commands find in their environment, beyond a user's own. */
  variables: Record<string, string> = {};

  static async installing(...specs: string[]): Promise<Project> {
    const project = new Project();
    project.write('package.json', JSON.stringify({ name: 'consumer', private: true, type: 'module' }));
    await project.run('npm', 'install', '--prefer-offline', '--no-audit', ...specs);
    return project;
  }

  /** A git repository that holds the checkout as it is now, with changes that are not committed. */
  static async repository(): Promise<Project> {
    const project = new Project();
    const files = await project.run('git', '-C', root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
    for (const file of files.split('\0').filter((file) => file && existsSync(join(root, file))))
      cpSync(join(root, file), join(project.folder, file));
    await project.run('git', 'init', '--initial-branch=main');
    await project.run('git', 'add', '--all');
    const settings = ['user.name=test', 'user.email=test@example.test', 'commit.gpgsign=false'];
    await project.run('git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--message=Snapshot');
    return project;
  }

  /** Resolves to the command's standard output, or rejects with all that it printed. */
  run(command: string, ...args: string[]): Promise<string> {
    return new Promise((resolve, reject) => {
      execFile(command, args, { cwd: this.folder, env: this.environment(), maxBuffer: 2 ** 26 }, (error, stdout) =>
        error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
      );
    });
  }

  /** Runs a command that is installed in the project, and never one from a registry. */
  exec(command: string, ...args: string[]): Promise<string> {
    return this.run(this.bin(command), ...args);
  }

  bin(command: string): string {
    return join(this.folder, 'node_modules/.bin', command);
  }

  environment(): NodeJS.ProcessEnv {
    return { ...userEnvironment(), ...this.variables };
  }

  read(path: string): string {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  write(path: string, text: string): void {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), text);
  }

  /** Copies the programs in `consumers` here. */
  addConsumers(edit: (text: string) => string = (text) => text): void {
    for (const path of readdirSync(CONSUMERS, { recursive: true, encoding: 'utf8' }).filter((path) =>
      /\.\w+$/.test(path),
    ))
      this.write(path, edit(readFileSync(join(CONSUMERS, path), 'utf8')));
  }

  /** The name of every installed package, at any depth. */
  async installed(): Promise<string[]> {
    return JSON.parse(await this.run('npm', 'query', ':root *'))
      .map(({ name }: { name: string }) => name)
      .sort();
  }
}
