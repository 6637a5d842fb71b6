import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { plainSql } from './plain-sql.js';
import { createSandbox, findBinary, freePort, launch, runInSandbox, type ThrowAwayServer } from './server-process.js';

const DEBIAN_ROOT = '/usr/lib/postgresql';

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
export function findPostgresBinary(name: string): string | undefined {
  const versions = existsSync(DEBIAN_ROOT) ? readdirSync(DEBIAN_ROOT).sort((a, b) => Number(b) - Number(a)) : [];
  return findBinary(
    name,
    versions.map((version) => join(DEBIAN_ROOT, version, 'bin')),
  );
}

/** Starts PostgreSQL, or resolves to `undefined` if it is not installed. Its zone is off UTC on purpose. */
export async function startPostgres(settings: Record<string, string> = {}): Promise<ThrowAwayServer | undefined> {
  return startFrom('initdb', ['-A', 'trust', '-E', 'UTF8', '--locale=C.UTF-8'], settings);
}

/** Starts a hot standby that streams from `primary`. */
export function startPostgresReplica(primary: ThrowAwayServer): Promise<ThrowAwayServer | undefined> {
  const source = ['-h', '127.0.0.1', '-p', String(primary.port)];
  return startFrom('pg_basebackup', [...source, '--write-recovery-conf', '--checkpoint=fast'], {});
}

/** Starts a server on the data folder that `program` makes. */
async function startFrom(
  program: string,
  programArgs: readonly string[],
  settings: Record<string, string>,
): Promise<ThrowAwayServer | undefined> {
  const [maker, postgres] = [findPostgresBinary(program), findPostgresBinary('postgres')];
  if (!maker || !postgres) return undefined;
  const sandbox = createSandbox('postgres');
  const data = join(sandbox.folder, 'data');
  runInSandbox(sandbox, maker, ['-D', data, '-U', 'postgres', '--no-sync', ...programArgs]);

  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const all = {
    listen_addresses: '127.0.0.1',
    port,
    unix_socket_directories: sandbox.folder,
    fsync: 'off',
    max_connections: 300,
    timezone: 'Pacific/Chatham',
    ...settings,
  };
  const args = ['-D', data, ...Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`])];
  const ping = (): Promise<unknown> => plainSql(url, 'select 1');
  return launch({ sandbox, command: postgres, args, port, url, stopSignal: 'SIGINT', ping });
}
