import { connect, sql } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Account, Entry, openBank, resetBank } from './bank.js';

describeDatabases('the statement log', (scratch) => {
  beforeEach(() => resetBank(scratch.url));

  function logged(options) {
    const [lines, entries] = [[], []];
    const write = (line, entry) => [lines.push(line), entries.push(entry)];
    return { lines, entries, db: openBank(scratch.url, {}, { log: { ...options, write } }) };
  }
  const addSecret = (db, accountId) =>
    db.transaction((session) => session.add(new Entry({ accountId, amount: 1, note: 'hunter2' })));

  it('has a line for each statement, with its time, rows or error, and no values', async () => {
    const { db, lines, entries } = logged();
    await db.session().query(Account).all();
    await expect(addSecret(db, 9)).rejects.toMatchObject({ code: 'FOREIGN_KEY_VIOLATION' });
    expect(lines.map((line) => line.replace(/^\[\d+\.\d ms(.*?)\] (\w+).*/, '$2$1'))).toEqual([
      'select, 2 rows',
      scratch.kind === 'mysql' ? 'start' : 'begin',
      'insert, FOREIGN_KEY_VIOLATION',
      'rollback',
    ]);
    expect(JSON.stringify([lines, entries])).not.toContain('hunter2');
  });

  it('shows values when it is asked to', async () => {
    const { db, lines, entries } = logged({ params: true });
    await addSecret(db, 1);
    expect(lines[1]).toContain("'hunter2'");
    expect(entries[1].params).toContain('hunter2');
  });

  it('keeps only the statements that reach slowerThan', async () => {
    const [all, none] = [logged({ slowerThan: 5 }), logged({ slowerThan: 50_000 })];
    const slow = {
      postgres: sql`select pg_sleep(0.02)`,
      mysql: sql`select sleep(0.02)`,
      sqlite: sql`with recursive n(i) as (select 1 union all select i + 1 from n where i < 500000) select max(i) from n`,
    }[scratch.kind];
    for (const { db } of [all, none]) await db.execute(slow);
    expect([all.entries, none.entries]).toMatchObject([[{ rowCount: 1 }], []]);
  });
});

it('log: true writes to standard error, and a wrong option is refused', async () => {
  const written = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => written.mockRestore());
  await using db = connect({ dialect: sqlite(':memory:'), log: true });
  await db.execute(sql`select\n  1`);
  expect(written.mock.calls).toEqual([[expect.stringMatching(/ ms, 1 row\] select 1$/)]]);
  for (const log of [{ slow: 1 }, { slowerThan: -1 }, { write: 'file.log' }, 'all'])
    expect(() => connect({ dialect: sqlite(':memory:'), log })).toThrow(/option/);
});
