import { join } from 'node:path';
import { plainSql } from './plain-sql.js';
import { createSandbox, findBinary, freePort, launch, runInSandbox, type ThrowAwayServer } from './server-process.js';

/** Starts MariaDB, or resolves to `undefined` if it is not installed. Its zone is off UTC on purpose. */
export async function startMariadb(settings: Record<string, string> = {}): Promise<ThrowAwayServer | undefined> {
  const [installDb, mariadbd] = [findBinary('mariadb-install-db'), findBinary('mariadbd')];
  if (!installDb || !mariadbd) return undefined;
  const sandbox = createSandbox('mariadb');
  // A starting server deletes the temporary tables that it finds in its tmpdir, which crashes another that shares it.
  const folders = [`--datadir=${join(sandbox.folder, 'data')}`, `--tmpdir=${sandbox.folder}`];
  const common = ['--no-defaults', ...folders, '--innodb-log-file-size=32M'];
  runInSandbox(sandbox, installDb, [...common, '--auth-root-authentication-method=normal', '--skip-test-db']);

  const port = await freePort();
  const root = `mysql://root@127.0.0.1:${port}`;
  const all = {
    'bind-address': '127.0.0.1',
    port,
    socket: join(sandbox.folder, 'socket'),
    'pid-file': join(sandbox.folder, 'pid'),
    'innodb-flush-log-at-trx-commit': 2,
    'innodb-file-per-table': 0,
    'debug-no-sync': 1,
    'max-connections': 300,
    'character-set-server': 'utf8mb4',
    'default-time-zone': '+12:45',
    ...settings,
  };
  const args = [...common, ...Object.entries(all).map(([name, value]) => `--${name}=${value}`)];
  const ping = (): Promise<unknown> => plainSql(root, 'create database if not exists athanor');
  return launch({ sandbox, command: mariadbd, args, port, url: `${root}/athanor`, stopSignal: 'SIGTERM', ping });
}
