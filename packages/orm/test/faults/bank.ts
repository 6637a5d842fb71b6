import { mysql } from '@athanor/mysql';
import { connect, inspect } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { plainSql } from '@athanor/test-databases';
import { expect, onTestFinished, vi } from 'vitest';
import { Account, Entry } from './model.js';

export { Account, Entry };

const kindOf = (url) => /^[a-z]+/.exec(url)[0].replace('postgresql', 'postgres').replace('mariadb', 'mysql');

/** A database that is closed after the test. `pool` are the dialect's options. */
export function openBank(url, pool = {}, options = {}) {
  const { poolSize, statementTimeout, ...common } = pool;
  const kind = kindOf(url);
  const dialect = kind === 'sqlite' ? sqlite(url, common) : { postgres, mysql }[kind](url, pool);
  const db = connect({ dialect, entities: [Account, Entry], ...options });
  onTestFinished(() => db.close());
  return db;
}

/** Leaves two accounts of 100, and no entries. */
export async function resetBank(url) {
  const db = openBank(url);
  await db.dropAll();
  await db.createAll();
  await db.transaction((session) => session.addAll([1, 2].map((id) => new Account({ id, balance: 100 }))));
  await db.close();
}

/** Moves 10 from the first account to the second, with an entry, and does not flush. */
export async function pay(session) {
  const [from, to] = await session.query(Account).orderBy(Account.c.id).all();
  from.balance -= 10;
  to.balance += 10;
  return { from, to, entry: session.add(new Entry({ account: from, amount: 10 })) };
}

/** The bare driver must see exactly so many whole payments. */
export async function expectPayments(url, count) {
  const stored = await plainSql(url, 'select balance, (select count(*) from entry) from account order by id');
  expect(stored.map((row) => row.map(Number))).toEqual([
    [100 - 10 * count, count],
    [100 + 10 * count, count],
  ]);
}

/** What must hold after any fault: `count` whole payments, no connection or lock left over, and a working database. */
export async function expectRecovered(db, url, count = 0) {
  await expectPayments(url, count);
  expect(db.engine.connections).toEqual({ inUse: 0, waiting: 0 });
  await db.transaction(pay);
  await expectPayments(url, count + 1);
}

/** The objects of a payment that failed must be as they were before it. */
export function expectUndone({ from, to, entry }) {
  expect([from.balance, to.balance, entry.id, inspect(entry).status]).toEqual([100, 100, undefined, 'transient']);
}

const OTHERS = {
  postgres: `select pid, state = 'active' from pg_stat_activity
    where datname = current_database() and pid <> pg_backend_pid() and backend_type = 'client backend'`,
  mysql: `select id, command <> 'Sleep' from information_schema.processlist where db = database() and id <> connection_id()`,
};

/** How many statements the server is running in this scratch database. */
export async function runningStatements({ kind, sql }) {
  return (await sql(OTHERS[kind])).filter(([, active]) => active).length;
}

export async function untilRunning(scratch, count) {
  await vi.waitFor(async () => expect(await runningStatements(scratch)).toBe(count), { timeout: 20_000 });
}

/** Has the server end the connections to this scratch database: all, or those that are running a statement. */
export async function killConnections({ kind, sql }, which = 'all') {
  for (const [id] of (await sql(OTHERS[kind])).filter(([, active]) => active || which === 'all'))
    await sql(kind === 'postgres' ? `select pg_terminate_backend(${id}, 5000)` : `kill ${id}`).catch(unlessGone);
}

function unlessGone(error) {
  if (error.code !== 'ER_NO_SUCH_THREAD') throw error;
}

/** Locks the second account from a connection of its own, so that a payment stops in the middle of its flush. */
export async function blockPayments(url) {
  const session = openBank(url).session();
  await session.get(Account, 2, { forUpdate: true });
  onTestFinished(() => session.close());
  return session;
}

/** Collects the warnings of the process, for the length of the test. */
export function captureWarnings() {
  const warnings = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((warning, options) => {
    warnings.push({ message: warning.message ?? warning, code: options?.code });
  });
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
