import { ConnectionError, listen } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { plainSql, startPostgres, startPostgresReplica, type ThrowAwayServer } from '@athanor/test-databases';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Account, Entry, expectPayments, openBank, pay, resetBank } from '../test/faults/bank.js';
import { inWorkers } from '../test/faults/transfers.js';

let primary: ThrowAwayServer;
const replicas = [];
const eventually = (check) => vi.waitFor(check, { timeout: 30_000 });

async function caughtUp() {
  const [[position]] = await plainSql(primary.url, 'select pg_current_wal_lsn()');
  const replayed = `select pg_last_wal_replay_lsn() >= '${position}'`;
  for (const { url } of replicas) await eventually(async () => expect(await plainSql(url, replayed)).toEqual([[true]]));
}

/** Stops the replicas' replay until the end of the test, so that they lag for certain. */
async function pauseReplay() {
  for (const { url } of replicas) {
    await plainSql(url, 'select pg_wal_replay_pause()');
    onTestFinished(() => plainSql(url, 'select pg_wal_replay_resume()'));
    await eventually(async () =>
      expect(await plainSql(url, 'select pg_get_wal_replay_pause_state()')).toEqual([['paused']]),
    );
  }
}

function open() {
  const db = openBank(primary.url, {}, { replicas: replicas.map(({ url }) => postgres(url)) });
  let last: number | 'primary';
  listen(db, 'statementEnd', ({ replica }) => {
    last = replica ?? 'primary';
  });
  const source = async (session = db.session()) => {
    expect(await session.query(Account).count()).toBe(2);
    return last;
  };
  return { db, source };
}

beforeAll(async () => {
  primary = await startPostgres();
  for (let i = 0; i < 2; i++) replicas.push(await startPostgresReplica(primary));
});
afterAll(() => Promise.all([primary, ...replicas].map((server) => server?.remove())));
beforeEach(async () => {
  await resetBank(primary.url);
  await caughtUp();
});

it('gives sessions the streaming replicas in turn, and keeps each to its own', async () => {
  expect(await plainSql(primary.url, 'select state from pg_stat_replication')).toEqual([['streaming'], ['streaming']]);
  const { db, source } = open();
  const [first, second] = [db.session(), db.session()];
  expect([await source(first), await source(second), await source(second), await source(first)]).toEqual([0, 1, 1, 0]);
});

it('shows a session its own commit, while the replicas lag', async () => {
  await pauseReplay();
  const { db } = open();
  await using session = db.session();
  await pay(session);
  await session.commit();
  await expectPayments(primary.url, 1);
  const balance = async (reader) => (await reader.get(Account, 1)).balance;
  expect(await balance(session)).toBe(90);
  expect(await balance(db.session())).toBe(100);
  expect(await balance(db.session({ primary: true }))).toBe(90);
  expect(await db.session().query(Account).where(Account.c.balance.eq(90)).exists()).toBe(false);
});

it('locks, and cascades a delete, by what the primary holds', async () => {
  await pauseReplay();
  const { db } = open();
  await db.transaction(pay);
  await using session = db.session();
  const account = await session.get(Account, 1, { with: { entries: true } });
  expect([account.balance, [...account.entries]]).toEqual([100, []]);
  await session.get(Account, 1, { forUpdate: true });
  expect(account.balance).toBe(90);
  session.delete(account);
  await session.commit();
  expect(await plainSql(primary.url, 'select id from entry')).toEqual([]);
});

it('fails no read while the replicas die, and takes them back when they return', async () => {
  const { db, source } = open();
  const reports = [];
  listen(db, 'replicaStatus', ({ replica, available }) => reports.push([replica, available]));
  for (const [index, survivor] of [1, 'primary'].entries()) {
    await inWorkers(8, 400, (i) => (i === 100 ? replicas[index].stop('SIGQUIT') : source()));
    expect([await source(), await source()]).toEqual([survivor, survivor]);
  }
  expect(reports).toEqual([
    [0, false],
    [1, false],
  ]);
  for (const replica of replicas) await replica.start();
  await eventually(async () => expect([await source(), await source()].sort()).toEqual([0, 1]));
  expect(reports.slice(2).sort()).toEqual([
    [0, true],
    [1, true],
  ]);
  expect(db.engine.connections).toEqual({ inUse: 0, waiting: 0 });
});

it('ends a stream whose replica dies with an error, and repeats no row', async () => {
  await plainSql(primary.url, 'insert into entry ("accountId", amount) select 1, 0 from generate_series(1, 5000)');
  await caughtUp();
  const { db } = open();
  const seen = [];
  const read = async () => {
    for await (const { id } of db.session().query(Entry).stream()) if (seen.push(id) === 1) await replicas[0].stop();
  };
  await expect(read()).rejects.toThrow(ConnectionError);
  await replicas[0].start();
  expect(seen).toHaveLength(1000);
});
