import { CommitOutcomeUnknownError, ConnectionError, UniqueViolationError } from '@athanor/orm';
import { plainSql, startGalera } from '@athanor/test-databases';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { openBank } from '../test/faults/bank.js';
import {
  entities,
  expectTransfers,
  inWorkers,
  openWallets,
  Receipt,
  STRATEGIES,
  transfer,
} from '../test/faults/transfers.js';

const TRANSFERS = 10_000;
let nodes = [];

const openAll = (options) =>
  nodes.map(({ url }) => openBank(url, { poolSize: 22, acquireTimeout: 120_000, ...options }, { entities }));
const status = async ({ url }, name) => (await plainSql(url, `show status like 'wsrep_${name}'`))[0][1];

async function untilSynced(members) {
  for (const node of members) {
    await vi.waitFor(
      async () =>
        expect([await status(node, 'cluster_size'), await status(node, 'local_state_comment')]).toEqual([
          String(members.length),
          'Synced',
        ]),
      { timeout: 120_000, interval: 200 },
    );
  }
}

beforeAll(async () => {
  nodes = await startGalera(3);
});
afterAll(async () => {
  for (const node of nodes.toReversed()) await node.remove();
});

it.each([true, false])('gives each object its own key where the step is 3, with returning: %s', async (returning) => {
  await untilSynced(nodes);
  const dbs = openAll({ returning });
  await openWallets(dbs[0], STRATEGIES.versions);
  for (const { url } of nodes) expect(await plainSql(url, 'select @@auto_increment_increment')).toEqual([[3]]);
  const receipts = Array.from({ length: 3600 }, (_, serial) => new Receipt({ serial }));
  await inWorkers(6, 12, (batch, worker) =>
    dbs[worker % 3].transaction((session) => session.addAll(receipts.slice(batch * 300, (batch + 1) * 300))),
  );
  expect(await plainSql(nodes[0].url, 'select id, serial from receipt order by serial')).toEqual(
    receipts.map(({ id, serial }) => [id, serial]),
  );
  expect(new Set(receipts.map(({ id }) => id % 3)).size).toBe(3);
});

it.each([
  ['versions', 'SIGTERM'],
  ['row locks', 'SIGKILL'],
  ['serializable isolation', 'SIGTERM'],
])(
  'keeps every balance exact with %s, with writers on all nodes and one ended by %s half-way',
  async (name, signal) => {
    await untilSynced(nodes);
    const strategy = STRATEGIES[name];
    const dbs = openAll();
    await openWallets(dbs[0], strategy);
    const receipts = Array(TRANSFERS);
    const counts = { byNode: [0, 0, 0], attempts: 0, failedOver: 0, unknown: 0 };

    /** What an application must do: go to another node, and let the unique serial settle a commit in doubt. */
    async function failOver(serial, error) {
      const doubtful = error instanceof CommitOutcomeUnknownError;
      if (!doubtful && !(error instanceof ConnectionError)) throw error;
      counts[doubtful ? 'unknown' : 'failedOver']++;
      return transfer(dbs[0], strategy, serial).catch((again) => {
        if (!doubtful || !(again instanceof UniqueViolationError)) throw again;
        return dbs[0].session().query(Receipt).where(Receipt.c.serial.eq(serial)).one();
      });
    }

    let stopping = Promise.resolve();
    const lost = new Set();
    await inWorkers(64, TRANSFERS, async (serial, worker) => {
      if (serial === TRANSFERS / 2) stopping = nodes[2].stop(signal);
      const node = lost.has(worker) ? worker % 2 : worker % 3;
      try {
        receipts[serial] = await transfer(dbs[node], strategy, serial, () => counts.attempts++);
        counts.byNode[node]++;
      } catch (error) {
        if (node !== 2) throw error;
        lost.add(worker);
        receipts[serial] = await failOver(serial, error);
      }
    });
    await stopping;
    console.log(`${name}: ${JSON.stringify(counts)}`);
    expect(Math.min(...counts.byNode)).toBeGreaterThan(500);
    expect(lost.size).toBe(21);
    for (const db of dbs) expect(db.engine.connections).toEqual({ inUse: 0, waiting: 0 });

    await nodes[2].start();
    await untilSynced(nodes);
    for (const { url } of nodes) await expectTransfers(url, strategy, receipts);
  },
);
