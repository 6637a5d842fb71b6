import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainSql } from './plain-sql.js';
import { createSandbox, findBinary, freePort, launch, type ThrowAwayServer } from './server-process.js';

/**
 * Starts PgBouncer in transaction mode before a server, or resolves to `undefined` if it is not installed.
 * It takes its server connections in turn, so that a client seldom gets the same one twice.
 */
export async function startPgBouncer(server: Pick<ThrowAwayServer, 'port'>): Promise<ThrowAwayServer | undefined> {
  const pgbouncer = findBinary('pgbouncer');
  if (!pgbouncer) return undefined;
  const sandbox = createSandbox('pgbouncer');
  const [users, config] = [join(sandbox.folder, 'users.txt'), join(sandbox.folder, 'pgbouncer.ini')];
  const port = await freePort();
  const lines = [
    '[databases]',
    `* = host=127.0.0.1 port=${server.port}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    `unix_socket_dir = ${sandbox.folder}`,
    'auth_type = trust',
    `auth_file = ${users}`,
    'pool_mode = transaction',
    'server_round_robin = 1',
    'max_client_conn = 500',
  ];
  writeFileSync(users, '"postgres" ""\n');
  writeFileSync(config, lines.join('\n'));
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const ping = (): Promise<unknown> => plainSql(url, 'select 1');
  return launch({ sandbox, command: pgbouncer, args: [config], port, url, stopSignal: 'SIGTERM', ping });
}
