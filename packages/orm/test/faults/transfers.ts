import { entity, integer, StaleDataError } from '@athanor/orm';
import { plainSql } from '@athanor/test-databases';
import { expect } from 'vitest';

const columns = () => ({ id: integer().primaryKey(), balance: integer() });
class Wallet extends entity('wallet', columns()) {}
class VersionedWallet extends entity('versioned_wallet', { ...columns(), version: integer().version() }) {}

/** The record of one transfer. Its `serial` is the transfer's own number, so none can be stored twice. */
export class Receipt extends entity('receipt', {
  id: integer().primaryKey().generated(),
  serial: integer().unique(),
}) {}

export const entities = [Wallet, VersionedWallet, Receipt];

const WALLETS = 200;
const OPENING = 1000;
const MAX_TRIES = 200;

/** Three ways to keep a read, a change and a write from losing another's update. */
export const STRATEGIES = {
  'row locks': { Class: Wallet, table: 'wallet', read: { forUpdate: true }, options: {} },
  versions: { Class: VersionedWallet, table: 'versioned_wallet', read: {}, options: {} },
  'serializable isolation': { Class: Wallet, table: 'wallet', read: {}, options: { isolation: 'serializable' } },
};

/** The same transfers on every run, scattered by multiplicative hashing. */
function transferNumbered(serial) {
  const draw = (salt, below) => (Math.imul(serial * 7919 + salt, 2_654_435_761) >>> 8) % below;
  const from = draw(1, WALLETS);
  return { from, to: (from + 1 + draw(2, WALLETS - 1)) % WALLETS, amount: 1 + draw(3, 50) };
}

export async function openWallets(db, { Class }) {
  await db.dropAll();
  await db.createAll();
  await db.transaction((session) =>
    session.addAll(Array.from({ length: WALLETS }, (_, id) => new Class({ id, balance: OPENING }))),
  );
}

/** Commits one transfer, and resolves to its receipt. `onAttempt` is called for each try. */
export async function transfer(db, { Class, read, options }, serial, onAttempt = () => {}) {
  const { from, to, amount } = transferNumbered(serial);
  const work = async (session) => {
    onAttempt();
    for (const id of [from, to].sort((a, b) => a - b)) await session.get(Class, id, read);
    (await session.get(Class, from)).balance -= amount;
    (await session.get(Class, to)).balance += amount;
    return session.add(new Receipt({ serial }));
  };
  for (let tries = 1; ; tries++) {
    try {
      return await db.transaction(work, { ...options, retries: MAX_TRIES });
    } catch (error) {
      if (!(error instanceof StaleDataError) || tries === MAX_TRIES) throw error;
    }
  }
}

/** Shares out the numbers below `count` among concurrent workers. The first error stops them all. */
export async function inWorkers(workers, count, work) {
  let next = 0;
  const results = await Promise.allSettled(
    Array.from({ length: workers }, async (_, worker) => {
      try {
        while (next < count) await work(next++, worker);
      } finally {
        next = count;
      }
    }),
  );
  for (const { status, reason } of results) if (status === 'rejected') throw reason;
}

/** Every balance must be exact, and not just the total; and every receipt must have the key of its own row. */
export async function expectTransfers(url, { table }, receipts) {
  const balances = Array(WALLETS).fill(OPENING);
  for (let serial = 0; serial < receipts.length; serial++) {
    const { from, to, amount } = transferNumbered(serial);
    balances[from] -= amount;
    balances[to] += amount;
  }
  const stored = (await plainSql(url, `select balance from ${table} order by id`)).flat();
  expect(stored.reduce((sum, balance) => sum + balance)).toBe(WALLETS * OPENING);
  expect(stored).toEqual(balances);
  expect((await plainSql(url, 'select id from receipt order by serial')).flat()).toEqual(receipts.map(({ id }) => id));
}

/** Runs `count` transfers by 64 workers on one database, checks them, and resolves to the number of tries. */
export async function runTransfers(db, url, strategy, count) {
  await openWallets(db, strategy);
  const receipts = Array(count);
  let attempts = 0;
  await inWorkers(64, count, async (serial) => {
    receipts[serial] = await transfer(db, strategy, serial, () => attempts++);
  });
  await expectTransfers(url, strategy, receipts);
  expect(db.engine.connections).toEqual({ inUse: 0, waiting: 0 });
  return attempts;
}
