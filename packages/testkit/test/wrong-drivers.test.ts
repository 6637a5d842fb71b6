import { createEngine, Mutex } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { postgres } from '@athanor/postgres';
import { sqliteDialect } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { dialectChecks, runDialectCheck } from '@athanor/testkit';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';

async function failuresOf(dialect) {
  await using engine = createEngine({ dialect });
  const failures = [];
  for (const check of dialectChecks.driver) await runDialectCheck(engine, check).catch(() => failures.push(check.name));
  return failures;
}

const only = (name) => [expect.stringContaining(name)];

/** A driver as someone might write it from the manual, with one fault at most. */
function bareDriver(fault) {
  const handle = new Database(':memory:');
  const turns = new Mutex();
  const connection = {
    query({ sql, params }) {
      const statement = handle.prepare(sql);
      const values = params.map((value) =>
        Number.isSafeInteger(value) && fault !== 'doubles' ? BigInt(value) : value,
      );
      if (!statement.reader) return { rows: [], rowCount: statement.run(values).changes };
      const rows = fault === 'objects' ? statement.all(values).map(Object.values) : statement.raw().all(values);
      return {
        rows,
        rowCount: rows.length,
        fields: fault === 'fields' && rows.length === 0 ? [] : statement.columns(),
      };
    },
    transactionAfter: () => (fault === 'ended' ? 'ended' : 'usable'),
    release(broken) {
      if (broken && fault !== 'broken') handle.exec('rollback');
      turns.release();
    },
  };
  return {
    acquire: () => (fault === 'shared' ? connection : turns.acquire().then(() => connection)),
    close: () => handle.close(),
  };
}

describe('the checks of a driver', () => {
  it('pass a right one', async () => expect(await failuresOf(sqliteDialect(bareDriver()))).toEqual([]));

  it.each([
    ['broken', 'never lends a broken connection'],
    ['shared', 'one holder at a time'],
    ['ended', 'what an error has left'],
    ['objects', 'rows as arrays'],
    ['fields', 'describes a result with no rows'],
    ['doubles', 'binds a whole number'],
  ])('catch the fault "%s"', async (fault, name) => {
    expect(await failuresOf(sqliteDialect(bareDriver(fault)))).toEqual(only(name));
  });
});

/** A real dialect whose connections have some members replaced. */
function tampered(dialect, replace) {
  const acquire = async (request) => {
    const real = await dialect.driver.acquire(request);
    const own = ['query', 'transactionAfter', 'release'].map((name) => [name, real[name].bind(real)]);
    return { ...Object.fromEntries(own), ...(await replace(real)) };
  };
  return { ...dialect, driver: { ...dialect.driver, acquire } };
}

describeDatabases(
  'the checks of a driver with a pool',
  (scratch) => {
    const open = (replace) => tampered({ postgres, mysql }[scratch.kind](scratch.url), replace);

    it('catch one that puts a broken connection back', async () => {
      expect(await failuresOf(open((real) => ({ release: () => real.release(false) })))).toEqual(
        only('never lends a broken'),
      );
    });

    it.runIf(scratch.kind === 'postgres')('catch one that calls an aborted transaction usable', async () => {
      expect(await failuresOf(open(() => ({ transactionAfter: () => 'usable' })))).toEqual(
        only('what an error has left'),
      );
    });

    it.runIf(scratch.database === 'mariadb')("catch one that keeps the server's limit on recursion", async () => {
      const limited = open((real) => real.simple('set max_recursive_iterations = default').then(() => ({})));
      expect(await failuresOf(limited)).toEqual(only('recursive query'));
    });
  },
  ['postgres', 'mysql'],
);
