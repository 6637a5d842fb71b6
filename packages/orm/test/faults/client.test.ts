import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { listen, select } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { beforeEach, describe, expect, it } from 'vitest';
import {
  Account,
  captureWarnings,
  expectPayments,
  expectRecovered,
  expectUndone,
  openBank,
  pay,
  resetBank,
} from './bank.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

describeDatabases('a fault of the client', (scratch) => {
  beforeEach(() => resetBank(scratch.url));

  it('kill -9 in the middle of a flush stores nothing, and leaves no lock', async () => {
    const args = ['--import=tsx', path('doomed-client.ts'), scratch.url];
    const running = promisify(execFile)(process.execPath, args, { cwd: path('../../../..'), timeout: 50_000 });
    await expect(running).rejects.toMatchObject({ signal: 'SIGKILL', stdout: 'half-way' });
    await expectRecovered(openBank(scratch.url), scratch.url);
  });

  describe('a listener that throws', () => {
    const failure = new Error('The listener failed.');
    async function commitWith(name, when = () => true) {
      const db = openBank(scratch.url, { poolSize: 1 });
      const session = db.session();
      const payment = await pay(session);
      const stop = listen(db, name, (event) => {
        if (when(event)) throw failure;
      });
      const error = await session.commit().catch((caught) => caught);
      stop();
      return { db, payment, error };
    }

    it.each([
      ['beforeFlush'],
      ['flushPlan'],
      ['beforeInsert'],
      ['afterUpdate'],
      ['afterFlush'],
      ['beforeCommit'],
      ['statement', ({ sql }) => /^(begin|start)/.test(sql)],
      ['statement', ({ sql }) => /^(insert|rollback)/.test(sql)],
      ['statement', ({ sql }) => sql === 'commit'],
    ])('in %s undoes everything (%#)', async (name, when) => {
      captureWarnings();
      const { db, payment, error } = await commitWith(name, when);
      expect(error).toBe(failure);
      expectUndone(payment);
      await expectRecovered(db, scratch.url);
    });

    it('in afterCommit reaches the caller, and undoes nothing', async () => {
      const { db, payment, error } = await commitWith('afterCommit');
      expect([error, payment.from.balance]).toEqual([failure, 90]);
      await expectRecovered(db, scratch.url, 1);
    });

    it.each(['statementEnd', 'transaction', 'transactionEnd', 'flush', 'flushEnd'])(
      'in %s becomes a warning',
      async (name) => {
        const warnings = captureWarnings();
        const { db, error } = await commitWith(name);
        expect([error, warnings[0].message]).toEqual([undefined, failure.message]);
        await expectRecovered(db, scratch.url, 1);
      },
    );

    it('asynchronously, where it is not awaited, becomes a warning', async () => {
      const warnings = captureWarnings();
      const db = openBank(scratch.url);
      listen(db, 'statement', () => Promise.reject(failure), { once: true });
      await expectRecovered(db, scratch.url);
      expect(warnings).toMatchObject([{ message: failure.message }]);
    });

    it('or that misuses around(), cannot make the work run twice or not at all', async () => {
      captureWarnings();
      const db = openBank(scratch.url);
      for (const name of ['transaction', 'flush']) {
        listen(db, name, ({ around }) => {
          around((start) => [start(), start()]);
          around(() => {
            throw failure;
          });
        });
      }
      await expectRecovered(db, scratch.url);
    });
  });

  describe('db.close()', () => {
    it('lets a transaction finish, and refuses new work meanwhile', async () => {
      const db = openBank(scratch.url);
      const paying = db.transaction(async (session) => {
        await sleep(30);
        await pay(session);
        await db.execute(select().from(Account));
      });
      const closing = db.close();
      for (const late of [db.transaction(pay), db.session().get(Account, 1), db.execute(select().from(Account))].map(
        (work) => work.catch((error) => error),
      ))
        expect(await late).toMatchObject({ code: 'ENGINE_CLOSED' });
      await Promise.all([paying, closing]);
      await expectPayments(scratch.url, 1);
    });

    it('lets a commit that has yet to connect finish, and a query of several statements', async () => {
      const db = openBank(scratch.url);
      const [writer, reader] = [db.session(), db.session()];
      await pay(writer);
      const work = [reader.query(Account).with({ entries: true }).all(), writer.commit()];
      const [accounts] = await Promise.all([...work, db.close()]);
      expect(accounts).toHaveLength(2);
      await expectPayments(scratch.url, 1);
    });

    it('rolls back a session that was left open, and says where it was opened', async () => {
      const warnings = captureWarnings();
      const db = openBank(scratch.url);
      const forgetfulHandler = () => db.session({ name: 'import' });
      const session = forgetfulHandler();
      const payment = await pay(session);
      await session.flush();
      await db.close();
      expectUndone(payment);
      expect(warnings).toEqual([
        {
          code: 'ATHANOR_SESSION_LEFT_OPEN',
          message: expect.stringMatching(/\(import\), opened at forgetfulHandler \(.*client\.test\.ts:\d+/),
        },
      ]);
      await expectRecovered(openBank(scratch.url), scratch.url);
    });

    it('ends a transaction that outlasts the deadline, and names it', async () => {
      const warnings = captureWarnings();
      const db = openBank(scratch.url);
      const stuck = db.transaction(async (session) => {
        await pay(session);
        await session.flush();
        await db.close({ timeout: 20 });
      });
      await expect(stuck).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
      expect(warnings).toEqual([
        { code: 'ATHANOR_WORK_STOPPED', message: expect.stringMatching(/callback, opened at .*client\.test\.ts:\d+/) },
      ]);
      await expectRecovered(openBank(scratch.url), scratch.url);
    });
  });
});
