// Hosts one contender, and obeys the runner over IPC. It imports no driver, so that `cold` counts that import.
import type { Connection, Contender, Open } from '../contenders/contender.js';
import type { Shop } from '../contenders/shop.js';
import { createDigest, type Digest } from '../workloads/digest.js';
import { sizesOf } from '../workloads/index.js';
import type { Sample } from '../workloads/workload.js';
import { hashRows } from './hash-rows.js';

let contender: Contender;
let openMs: number;
let digests: { thorough: Digest; quick: Digest };
let openedShop: Promise<Shop> | undefined;
const shop = (): Promise<Shop> => (openedShop ??= contender.openShop!());

const commands = {
  async open(file: string, connection: Connection): Promise<void> {
    const start = performance.now();
    const lane: { open: Open } = await import(file);
    contender = await lane.open(connection);
    openMs = performance.now() - start;
    digests = { thorough: createDigest(contender, true), quick: createDigest(contender, false) };
  },
  admitted: (name: string): boolean => sizesOf(name)[0]!.admits?.(contender) ?? true,
  round: (name: string, size: number, thorough: boolean): Promise<Sample> =>
    sizesOf(name)[size]!.run({ contender, digest: thorough ? digests.thorough : digests.quick, openMs, shop }),

  // An in-memory database can be reached only from inside its process.
  seed(statements: string[]): void {
    for (const sql of statements) contender.sqlite!.exec(sql);
  },
  dump: (queries: readonly string[]): string =>
    hashRows(queries.map((sql) => contender.sqlite!.prepare(sql).pluck().all())),

  async close(): Promise<void> {
    await (await openedShop)?.close?.();
    await contender.close();
  },
};

export type Commands = typeof commands;

process.on('message', async ({ command, args }: { command: keyof Commands; args: unknown[] }) => {
  try {
    process.send!({ result: await Reflect.apply(commands[command], undefined, args) });
  } catch (error) {
    process.send!({ error: String((error as Error).stack ?? error).slice(0, 4000) });
  }
});
process.on('disconnect', () => process.exit());
