// Runs the pnpm that package.json pins, installing it into .tools/ on first use, so that Node and npm are enough.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const spec = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).packageManager;
const tools = join(root, '.tools', spec);
const bin = join(tools, 'node_modules', '.bin');

/** Runs a command in the repository's root, and returns its exit status. */
export function attempt(command, args) {
  const { error, status } = spawnSync(command, args, {
    cwd: root,
    env: {
      ...process.env,
      PATH: bin + delimiter + process.env.PATH,
      ATHANOR_BOOTSTRAP: '1',
      TURBO_TELEMETRY_DISABLED: '1',
    },
    stdio: 'inherit',
    shell: process.platform === 'win32' && command !== process.execPath,
  });
  if (error) throw error;
  return status ?? 1;
}

/** Runs a command in the repository's root, and ends this process if it fails. */
export function run(command, args) {
  const status = attempt(command, args);
  if (status !== 0) process.exit(status);
}

export function pnpm(...args) {
  if (!existsSync(join(bin, 'pnpm'))) {
    // The last two flags undo settings inherited from an npm that is installing this repository.
    const flags = ['--no-save', '--ignore-scripts', '--global=false', '--dry-run=false'];
    run('npm', ['install', '--prefix', tools, ...flags, spec]);
  }
  run('pnpm', args);
}

/** The arguments with which pnpm installs exactly what the lock file says, without prompts. It compiles nothing. */
export const INSTALL = ['install', '--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'];

/** Those with which it gets the native part of better-sqlite3: a download where there is one, or else a compile. */
export const BUILD_SQLITE = ['rebuild', '--recursive', '--config.ignore-dep-scripts=false', 'better-sqlite3'];

export const buildArguments = (...filters) => [
  ...['turbo', 'run', 'build', '--output-logs=errors-only'],
  ...filters.map((filter) => `--filter=${filter}`),
];

/** Whether better-sqlite3 has been built for this Node. */
export function hasSqlite() {
  const probe = "new (require('better-sqlite3'))(':memory:')";
  return spawnSync(process.execPath, ['--eval', probe], { cwd: root, stdio: 'ignore' }).status === 0;
}

export function installLocked(...flags) {
  pnpm(...INSTALL, ...flags);
}

/** Installs all that the tests need. */
export function install() {
  installLocked();
  if (!hasSqlite()) pnpm(...BUILD_SQLITE);
}

export function build(...filters) {
  pnpm(...buildArguments(...filters));
}
