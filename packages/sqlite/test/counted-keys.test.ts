import { createEngine, integer, select, table, text } from '@athanor/core';
import { listen } from '@athanor/events';
import { sqlite } from '@athanor/sqlite';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';

const t = table('t', { id: integer().primaryKey().generated(), name: text().nullable() });

function open(handle) {
  const engine = createEngine({ dialect: sqlite(handle) });
  onTestFinished(() => engine.close());
  return engine;
}

describe('the keys of a large insert', () => {
  const names = Array.from({ length: 650 }, (_, index) => `n${index}`);
  const plain = 'create table t (id integer primary key, name text)';
  const shadow = `after insert on t when new.name like 'n%7' begin insert into t (name) values ('extra'); end`;

  /** Whether it was sent with RETURNING. Each key must be that of its row either way. */
  async function insertAll(script, target = t) {
    const engine = open(new Database(':memory:').exec(script));
    const sent = [];
    listen(engine, 'statement', (event) => sent.push(event.sql));
    const keys = await engine.insertRows(
      target,
      [target.c.name],
      names.map((name) => [name]),
      [target.c.id],
    );
    const stored = new Map(await engine.execute(select([target.c.name, target.c.id]).from(target)));
    expect(keys.flat()).toEqual(names.map((name) => stored.get(name)));
    return sent.some((text) => text.includes('returning'));
  }

  it.each([
    ['an empty table', plain],
    ['rows with gaps', `${plain}; insert into t values (-5, 'a'), (7, 'b'), (900, 'c')`],
    [
      'a counter ahead of the rows',
      `${plain.replace('key', 'key autoincrement')}; insert into t values (50, 'a'); delete from t`,
    ],
    [
      'a trigger on another table',
      `${plain}; create table u (a); create trigger x after insert on u begin select 1; end`,
    ],
  ])('are counted, with %s', async (_, script) => {
    expect(await insertAll(script)).toBe(false);
  });

  it.each([
    ['a trigger that adds rows', `${plain}; create trigger x ${shadow}`],
    ['a temporary trigger', `${plain}; create temp trigger x ${shadow}`],
    ['a trigger that spells the table otherwise', `${plain}; create trigger x ${shadow.replace('on t', 'on T')}`],
    ['a conflict clause', plain.replace('name text', 'name text unique on conflict replace')],
    [
      'a temporary table of the same name',
      `${plain}; ${plain.replace('table', 'temp table')}; create temp trigger x ${shadow}`,
    ],
  ])('are returned, with %s', async (_, script) => {
    expect(await insertAll(script)).toBe(true);
  });

  it('are right beside a view that cannot be read', async () => {
    await insertAll(`${plain}; create table u (a); create view v as select * from u; drop table u`);
  });

  it('are counted with statements that are all announced', async () => {
    const [run, heard] = [[], []];
    const engine = open(new Database(':memory:', { verbose: (text) => run.push(text.slice(0, 25)) }).exec(plain));
    await engine.execute(select([t.c.id]).from(t));
    run.length = 0;
    listen(engine, 'statement', (event) => heard.push(event.sql.slice(0, 25)));
    await engine.insertRows(
      t,
      [t.c.name],
      names.map((name) => [name]),
      [t.c.id],
    );
    expect(heard).toEqual(run);
  });

  it.each([
    ['a key that is not the rowid', 'create table t (id int primary key default (0), name text)'],
    ['a descending key', 'create table t (id integer primary key desc default (0), name text)'],
    ['no rowid', 'create table t (id integer primary key default (0), name text) without rowid'],
    ['another column as the rowid', 'create table t (own integer primary key, id integer default (0), name text)'],
  ])('are returned, with %s', async (_, script) => {
    const handle = new Database(':memory:');
    let last = 0;
    handle.function('next_key', () => 3 * ++last);
    const engine = open(handle.exec(script.replace('(0)', '(next_key())')));
    const keys = await engine.insertRows(
      t,
      [t.c.name],
      names.map((name) => [name]),
      [t.c.id],
    );
    expect(keys.flat()).toEqual(names.map((_, index) => 3 * index + 3));
  });

  it("look at the attached table that they are for, and not at main's", async () => {
    const other = table('t', { id: integer().primaryKey().generated(), name: text().nullable() }, { schema: 'other' });
    const both = `attach ':memory:' as other; ${plain}; ${plain.replace('table t', 'table other.t')}`;
    expect(await insertAll(`${both}; create trigger other.x ${shadow}`, other)).toBe(true);
    expect(await insertAll(`${both}; create trigger main.x ${shadow}`, other)).toBe(false);
  });

  it('are refused beyond 2^53', async () => {
    const script = `${plain.replace('key', 'key autoincrement')}; insert into t values (${2 ** 53 - 300}, 'a'); delete from t`;
    await expect(insertAll(script)).rejects.toThrow(/t\.id/);
  });
});
