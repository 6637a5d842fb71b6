import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { plainSql } from './plain-sql.js';
import {
  createSandbox,
  findBinary,
  freePort,
  launch,
  runInSandbox,
  type Sandbox,
  type ThrowAwayServer,
} from './server-process.js';

type Settings = Record<string, string | number>;

// A starting server deletes the temporary tables that it finds in its tmpdir, which crashes another that shares it.
const ownFolders = ({ folder }: Sandbox): string[] => [
  '--no-defaults',
  `--datadir=${join(folder, 'data')}`,
  `--tmpdir=${folder}`,
];

/** The zone is off UTC on purpose. */
async function start(sandbox: Sandbox, command: string, settings: Settings): Promise<ThrowAwayServer> {
  const port = await freePort();
  const root = `mysql://root@127.0.0.1:${port}`;
  const all = {
    'bind-address': '127.0.0.1',
    port,
    socket: join(sandbox.folder, 'socket'),
    'pid-file': join(sandbox.folder, 'pid'),
    'innodb-flush-log-at-trx-commit': 2,
    'max-connections': 300,
    'character-set-server': 'utf8mb4',
    'default-time-zone': '+12:45',
    ...settings,
  };
  const args = [...ownFolders(sandbox), ...Object.entries(all).map(([name, value]) => `--${name}=${value}`)];
  const ping = (): Promise<unknown> => plainSql(root, 'create database if not exists athanor');
  return launch({ sandbox, command, args, port, url: `${root}/athanor`, stopSignal: 'SIGTERM', ping });
}

/** Starts MariaDB, or resolves to `undefined` if it is not installed. */
export async function startMariadb(settings: Settings = {}): Promise<ThrowAwayServer | undefined> {
  const [installDb, mariadbd] = [findBinary('mariadb-install-db'), findBinary('mariadbd')];
  if (!installDb || !mariadbd) return undefined;
  const sandbox = createSandbox('mariadb');
  runInSandbox(sandbox, installDb, [
    ...ownFolders(sandbox),
    '--innodb-log-file-size=32M',
    '--auth-root-authentication-method=normal',
    '--skip-test-db',
  ]);
  const lean = { 'innodb-log-file-size': '32M', 'innodb-file-per-table': 0, 'debug-no-sync': 1 };
  return start(sandbox, mariadbd, { ...lean, ...settings });
}

/** MariaDB installs a `mysqld` too, which is passed over. */
export function findMysql(): string | undefined {
  const mysqld = findBinary('mysqld');
  return mysqld && !execFileSync(mysqld, ['--version'], { encoding: 'utf8' }).includes('MariaDB') ? mysqld : undefined;
}

/** Starts MySQL itself, or resolves to `undefined` if it is not installed. */
export async function startMysql(settings: Settings = {}): Promise<ThrowAwayServer | undefined> {
  const mysqld = findMysql();
  if (!mysqld) return undefined;
  const sandbox = createSandbox('mysql');
  runInSandbox(sandbox, mysqld, [...ownFolders(sandbox), '--initialize-insecure']);
  const lean = { mysqlx: 'OFF', 'skip-log-bin': 1, 'performance-schema': 'OFF', 'innodb-doublewrite': 'OFF' };
  return start(sandbox, mysqld, { ...lean, ...settings });
}
