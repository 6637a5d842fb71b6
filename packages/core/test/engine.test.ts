import { createEngine, DeadlockError, insert, integer, listen, select, sql, table } from '@athanor/core';
import { sqlite, sqlitePlugin } from '@athanor/sqlite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const t = table('t', { id: integer().primaryKey() });
const all = select([t.c.id]).from(t);
const add = (id) => insert(t).values({ id });

async function open(options = {}) {
  const engine = createEngine({ dialect: sqlite(':memory:', options) });
  onTestFinished(() => engine.close({ timeout: 0 }));
  await engine.createAll([t]);
  return engine;
}

describe('creating an engine', () => {
  it('finds the dialect of a URL among its own plugins only', async () => {
    await using engine = createEngine({ url: 'SQLite::memory:', plugins: [sqlitePlugin()] });
    expect(await engine.execute(sql`select 1 as one`)).toEqual([{ one: 1 }]);
    expect(() => createEngine({ url: 'sqlite::memory:' })).toThrow(
      expect.objectContaining({ code: 'UNKNOWN_DIALECT' }),
    );
  });

  it.each([{}, { url: undefined }, { dialect: sqlite }, { dialect: sqlite(':memory:'), url: 'sqlite:x' }])(
    'refuses unclear options (%#)',
    (options) => {
      expect(() => createEngine(options)).toThrow(expect.objectContaining({ code: 'INVALID_CONFIGURATION' }));
    },
  );

  it('keeps the password out of the error for a URL that it cannot open', () => {
    for (const url of ['oracle://me:hunter2@db/x', '//me:hunter2@db'])
      expect(() => createEngine({ url })).toThrow(/^(?!.*hunter2)/);
  });
});

describe('running statements', () => {
  it('answers without a promise while a synchronous driver is free', async () => {
    const engine = await open();
    expect(engine.run(add(1))).toMatchObject({ rowCount: 1 });
    const transaction = await engine.begin();
    expect(transaction.run(all)).toMatchObject({ rows: [[1]] });
    const waiting = engine.run(all);
    expect(waiting).toBeInstanceOf(Promise);
    transaction.run(add(2));
    await transaction.commit();
    expect((await waiting).rows).toEqual([[1], [2]]);
  });

  it('refuses a string, and raw columns that would share a key', async () => {
    const engine = await open();
    await expect(engine.execute('select 1')).rejects.toThrow(/Expected a statement/);
    await expect(engine.execute(sql`select 1 as a, 2 as a`)).rejects.toThrow(/"a". Give them aliases/);
  });

  it('announces every statement, and then its outcome', async () => {
    const engine = await open();
    const log = [];
    listen(engine, 'statement', ({ sql, params }) => log.push([sql, ...params]));
    listen(engine, 'statementEnd', ({ duration, rowCount, error }) =>
      log.push([duration >= 0, error?.code ?? rowCount]),
    );
    await engine.transaction(() => Promise.all([engine.execute(add(1)), engine.execute(add(1))])).catch(() => {});
    const inserting = ['insert into "t" ("id") values (?)', 1];
    expect(log).toEqual([
      ['begin immediate'],
      [true, 0],
      inserting,
      [true, 1],
      inserting,
      [true, 'UNIQUE_VIOLATION'],
      ['rollback'],
      [true, 0],
    ]);
  });

  it('rolls back although listeners throw, and never reports a stored commit as failed', async () => {
    const engine = await open();
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const fail = () => {
      throw new Error('listener');
    };
    const stop = listen(engine, 'statement', ({ sql }) => /^(commit|rollback)/.test(sql) && fail());
    await expect(engine.transaction(() => engine.execute(add(1)))).rejects.toThrow('listener');
    stop();
    listen(engine, 'statementEnd', fail);
    await engine.transaction(() => engine.execute(add(2)));
    expect(await engine.execute(all)).toEqual([[2]]);
    expect(warn).toHaveBeenCalled();
  });
});

describe('waiting for a connection', () => {
  it('ends at the deadline with the name of the holder, or at a signal', async () => {
    const engine = await open({ acquireTimeout: 20 });
    const holder = await engine.begin({ holder: 'the nightly import' });
    await expect(engine.execute(all)).rejects.toMatchObject({
      code: 'ACQUIRE_TIMEOUT',
      message: expect.stringContaining('the nightly import'),
    });
    const controller = new AbortController();
    const waiting = engine.execute(add(1), { signal: controller.signal });
    controller.abort();
    await expect(waiting).rejects.toMatchObject({ code: 'STATEMENT_CANCELLED' });
    await holder.rollback();
    expect(await engine.execute(all)).toEqual([]);
  });
});

describe('a transaction', () => {
  it('is ambient only for its own engine, and can be left', async () => {
    const [one, two] = [await open(), await open()];
    let later: Promise<unknown>;
    const undone = one.transaction(async () => {
      await two.transaction(() => one.execute(add(1)));
      await two.execute(add(2));
      later = one.withoutTransaction(() => one.execute(add(3)));
      throw new Error('undo');
    });
    await expect(undone).rejects.toThrow('undo');
    await later;
    expect([await one.execute(all), await two.execute(all)]).toEqual([[[3]], [[2]]]);
  });

  it('cannot be committed from a savepoint, twice, or after a rollback', async () => {
    const engine = await open();
    const transaction = await engine.begin();
    await expect(transaction.savepoint(() => transaction.commit())).rejects.toMatchObject({ code: 'INSIDE_SAVEPOINT' });
    await transaction.execute(add(1));
    await transaction.commit();
    await transaction.rollback();
    await expect(transaction.commit()).rejects.toMatchObject({ code: 'TRANSACTION_CLOSED' });
    expect(await engine.execute(all)).toEqual([[1]]);
  });

  it('rolls back without waiting for a savepoint or a batch that is under way', async () => {
    const engine = await open();
    const transaction = await engine.begin();
    let resume: () => void;
    const stuck = transaction.savepoint(async () => {
      await new Promise((resolve) => (resume = resolve));
      await transaction.execute(add(1));
    });
    await vi.waitFor(() => resume.name);
    await transaction.rollback();
    resume();
    await expect(stuck).rejects.toMatchObject({ code: 'TRANSACTION_CLOSED' });

    const second = await engine.begin();
    const batch = expect(
      second.insertRows(
        t,
        [t.c.id],
        Array.from({ length: 5000 }, (_, i) => [i]),
      ),
    ).rejects.toThrow();
    await second.rollback();
    await batch;
    expect(await engine.execute(all)).toEqual([]);
  });

  it('refuses a mode that a savepoint cannot have, and a level that does not exist', async () => {
    const engine = await open();
    await expect(engine.transaction(() => engine.transaction(() => {}, { readOnly: true }))).rejects.toMatchObject({
      code: 'NESTED_TRANSACTION_MODE',
    });
    await expect(engine.transaction(() => {}, { isolation: 'serializable; drop' })).rejects.toMatchObject({
      code: 'INVALID_CONFIGURATION',
    });
  });

  it('is tried again only after errors that allow it, and only so often', async () => {
    const deadlocking = vi.fn().mockRejectedValue(new DeadlockError('deadlock'));
    const failing = vi.fn().mockRejectedValue(new Error('other'));
    const engine = await open();
    await expect(engine.transaction(deadlocking, { retries: 2 })).rejects.toThrow('deadlock');
    await expect(engine.transaction(failing, { retries: 2 })).rejects.toThrow('other');
    expect([deadlocking.mock.calls.length, failing.mock.calls.length]).toEqual([3, 1]);
  });
});

describe('a reserved connection', () => {
  it('keeps its settings across transactions, and is refused once given back', async () => {
    const engine = await open();
    const kept = await engine.withConnection(async (connection) => {
      await connection.execute(sql`pragma foreign_keys = off`);
      await connection.transaction(async () => {
        await connection.execute(add(1));
        expect(await engine.execute(sql`pragma foreign_keys`)).toEqual([{ foreign_keys: 0 }]);
      });
      await connection.insertRows(t, [t.c.id], [[2]]);
      return connection;
    });
    await expect(kept.execute(all)).rejects.toMatchObject({ code: 'CONNECTION_RELEASED' });
    expect(await engine.execute(all)).toEqual([[1], [2]]);
  });
});

describe('closing', () => {
  it('lets work under way finish, and refuses new work', async () => {
    const engine = await open();
    const transaction = await engine.begin();
    const queued = engine.execute(all);
    const closing = engine.close();
    await expect(engine.execute(all)).rejects.toMatchObject({ code: 'ENGINE_CLOSED' });
    await transaction.execute(add(1));
    await transaction.commit();
    expect(await queued).toEqual([[1]]);
    await closing;
  });

  it('ends a transaction that outlasts the deadline, which then cannot commit', async () => {
    const engine = await open();
    const transaction = await engine.begin();
    await engine.close({ timeout: 1 });
    await expect(transaction.commit()).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
  });
});
