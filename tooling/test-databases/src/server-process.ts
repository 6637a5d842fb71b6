import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** A database server on loopback that this process started, in a folder of its own. */
export interface ThrowAwayServer {
  readonly url: string;
  readonly port: number;
  readonly folder: string;
  /** Stops the server and keeps its data. With `SIGKILL` it is a crash. */
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** Starts it again, on the same port. */
  start(): Promise<void>;
  /** Stops it and deletes its data. */
  remove(): Promise<void>;
}

/** A temporary folder, and the account that programs in it run as. */
export interface Sandbox {
  readonly folder: string;
  readonly account: { uid?: number; gid?: number };
}

const foldersIn = (variable: string): string[] => process.env[variable]?.split(delimiter).filter(Boolean) ?? [];

export function findBinary(name: string, extraFolders: readonly string[] = []): string | undefined {
  const chosen = foldersIn('ATHANOR_TEST_PROGRAMS');
  const folders = [...chosen, ...extraFolders, ...foldersIn('PATH'), '/usr/sbin', '/usr/local/sbin'];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Database servers refuse to run as root, so root lends the folder to `nobody`. */
export function createSandbox(name: string): Sandbox {
  const folder = mkdtempSync(join(tmpdir(), `athanor-${name}-`));
  if (process.getuid?.() !== 0) return { folder, account: {} };
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  const account = { uid: id('-u'), gid: id('-g') };
  chownSync(folder, account.uid, account.gid);
  return { folder, account };
}

export function runInSandbox({ folder, account }: Sandbox, command: string, args: readonly string[]): void {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd: folder, encoding: 'utf8', ...account });
  if (status !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`, { cause: error });
}

interface Launch {
  readonly sandbox: Sandbox;
  readonly command: string;
  readonly args: readonly string[];
  readonly port: number;
  readonly url: string;
  readonly stopSignal: NodeJS.Signals;
  /** Rejects until the server accepts connections. */
  ping(): Promise<unknown>;
}

export async function launch({
  sandbox,
  command,
  args,
  port,
  url,
  stopSignal,
  ping,
}: Launch): Promise<ThrowAwayServer> {
  const { folder, account } = sandbox;
  const log = join(folder, 'server.log');
  let child: ChildProcess;
  const running = (): boolean => child.exitCode === null && child.signalCode === null;
  const kill = (): boolean => child.kill(stopSignal);

  async function stop(signal = stopSignal): Promise<void> {
    process.off('exit', kill);
    if (running() && child.kill(signal)) await once(child, 'exit');
  }

  async function start(): Promise<void> {
    const output = openSync(log, 'a');
    child = spawn(command, args, { cwd: folder, stdio: ['ignore', output, output], ...account });
    process.on('exit', kill);
    for (const deadline = Date.now() + 90_000; ; await sleep(100)) {
      try {
        await ping();
        return;
      } catch (cause) {
        if (running() && Date.now() < deadline) continue;
        await stop();
        throw new Error(`${command} did not start:\n${readFileSync(log, 'utf8').slice(-3000)}`, { cause });
      }
    }
  }

  async function remove(): Promise<void> {
    await stop();
    rmSync(folder, { recursive: true, force: true });
  }

  await start();
  return { url, port, folder, start, stop, remove };
}
