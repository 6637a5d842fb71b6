import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Entry } from '../contenders/entries.js';
import { inDist } from '../paths.js';
import type { DataSet } from '../workloads/seed.js';
import type { Commands } from './child.js';
import { hashRows } from './hash-rows.js';
import type { Venue } from './servers.js';

/** A contender in a process of its own. */
export class LaneProcess {
  readonly #child: ChildProcess;

  private constructor(
    readonly entry: Entry,
    readonly venue: Venue,
    nodeFlags: string[],
  ) {
    this.#child = fork(inDist('harness/child.js'), { execArgv: ['--expose-gc', ...nodeFlags] });
  }

  static async start(
    entry: Entry,
    venue: Venue,
    nodeFlags: string[],
    url = venue.scratch?.url ?? '',
  ): Promise<LaneProcess> {
    const lane = new LaneProcess(entry, venue, nodeFlags);
    const connection = { db: venue.db, url, variant: entry.variant };
    try {
      await lane.call('open', inDist(`${entry.file}.lane.js`).href, connection);
      return lane;
    } catch (error) {
      lane.kill();
      throw error;
    }
  }

  call<C extends keyof Commands>(
    command: C,
    ...args: Parameters<Commands[C]>
  ): Promise<Awaited<ReturnType<Commands[C]>>> {
    return new Promise((resolve, reject) => {
      const fail = (why: string): void => reject(new Error(`${this.entry.name} on ${this.entry.db}: ${why}`));
      const exited = (code: number | null): void => fail(`its process ended with code ${code}`);
      this.#child.once('exit', exited).once('message', ({ result, error }: { result: never; error?: string }) => {
        this.#child.off('exit', exited);
        if (error) fail(error);
        else resolve(result);
      });
      this.#child.send({ command, args }, (error) => error && fail(error.message));
    });
  }

  async seed(data: DataSet): Promise<void> {
    const { db, scratch } = this.venue;
    if (!scratch) return this.call('seed', data.seed(db));
    for (const sql of data.seed(db)) await scratch.sql(sql);
  }

  /** A hash of the stored rows. */
  async dump({ dumps }: DataSet): Promise<string> {
    const { scratch } = this.venue;
    return scratch ? hashRows(await Promise.all(dumps.map((sql) => scratch.sql(sql)))) : this.call('dump', dumps);
  }

  async stop(): Promise<void> {
    await this.call('close');
    this.#child.disconnect();
    await once(this.#child, 'exit');
  }

  kill(): void {
    this.#child.kill();
  }
}
