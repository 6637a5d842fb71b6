// Installs programs, from conda-forge with micromamba or from their makers' npm package, and prints
// the folders that hold them: `programs.mjs mysql8`.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = {
  mysql8: ['mysql-server=8.4'],
  mysql9: ['mysql-server=9'],
  pg18: ['postgresql=18', 'pgvector'],
  node24: ['nodejs=24'],
};

const NPM_PACKAGES = { bun: 'bun@1.5.0' };

/** Not in the repository: under root the servers run as `nobody`, who may be unable to enter it. */
function ownFolder() {
  const folder = join(tmpdir(), 'athanor-programs');
  mkdirSync(folder, { recursive: true, mode: 0o755 });
  if (statSync(folder).uid === process.getuid()) return folder;
  throw new Error(`${folder} belongs to another user. Set TMPDIR to a folder of your own.`);
}

/** The `bin` folder of a program, which is installed on first use. */
export function installProgram(name) {
  const prefix = join(ownFolder(), name);
  const [installer, bin, args] =
    name in NPM_PACKAGES
      ? ['npm', 'node_modules/.bin', ['install', '--global=false', '--prefix', prefix, NPM_PACKAGES[name]]]
      : [
          'micromamba',
          'bin',
          ['create', '--quiet', '--yes', '--prefix', prefix, '--channel', 'conda-forge', ...PACKAGES[name]],
        ];
  if (!existsSync(join(prefix, bin))) {
    const { status, error } = spawnSync(installer, args, { stdio: ['ignore', 2, 2] });
    if (status !== 0) throw new Error(`${installer} ${error ? 'is needed to' : 'could not'} install ${name}.`);
  }
  return join(prefix, bin);
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log(process.argv.slice(2).map(installProgram).join(delimiter));
