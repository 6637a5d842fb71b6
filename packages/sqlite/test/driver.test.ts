import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { setImmediate as tick } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  createEngine,
  decimal,
  insert,
  integer,
  loadDriver,
  lower,
  select,
  sql,
  table,
  text,
  timestamp,
  update,
} from '@athanor/core';
import { sqlite } from '@athanor/sqlite';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';

const t = table('t', { id: integer().primaryKey().generated(), name: text().nullable() });
const ids = select([t.c.id]).from(t);

function newFile(name = 'test.db') {
  const folder = mkdtempSync(join(tmpdir(), 'athanor-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

async function open(source, options = {}) {
  const engine = createEngine({ dialect: sqlite(source, options) });
  onTestFinished(() => engine.close({ timeout: 0 }));
  await engine.createAll([t]);
  return engine;
}

describe('opening', () => {
  it('takes a path or a URL in any usual spelling', async () => {
    const file = newFile('my data.db');
    await (await open(file)).execute(insert(t).values({}));
    const near = relative('.', file);
    for (const url of [
      `sqlite:${file}`,
      `sqlite://${file}`,
      `sqlite:${near}`,
      `sqlite://${near}`,
      `file:${near}?mode=rw`,
      pathToFileURL(file).href,
    ]) {
      expect(await (await open(url)).execute(ids)).toEqual([[1]]);
    }
    await using readOnly = createEngine({ dialect: sqlite(`sqlite:${file}?mode=ro`) });
    await expect(readOnly.execute(insert(t).values({}))).rejects.toThrow(/readonly/);
  });

  it('explains a missing file, option or driver', async () => {
    await expect(open(newFile(), { mustExist: true })).rejects.toMatchObject({
      code: 'CONNECTION_FAILED',
      message: expect.stringContaining('test.db'),
    });
    expect(() => sqlite(undefined)).toThrow(/takes a path/);
    expect(() => sqlite(':memory:', { readonly: true })).toThrow(/no option 'readonly'/);
    expect(() => loadDriver('absent-driver', import.meta.url)).toThrow(
      /^The absent-driver driver is not installed. Run: npm install absent-driver$/,
    );
  });

  it("uses the caller's handle whatever its modes, turns foreign keys on, and leaves it open", async () => {
    const handle = new Database(':memory:').defaultSafeIntegers(true);
    handle.pragma('foreign_keys = off');
    const engine = await open(handle);
    expect(await engine.execute(insert(t).values({}).returning())).toEqual([{ id: 1, name: null }]);
    await engine.close();
    expect(handle.pragma('foreign_keys', { simple: true })).toBe(1n);
  });

  it('takes a schema to be an attached database', async () => {
    const far = table('far', { n: integer().index() }, { schema: 'other' });
    await expect((await open(':memory:')).createAll([far])).rejects.toThrow(/attach option/);
    const engine = await open(':memory:', { attach: { other: ':memory:' } });
    await engine.createAll([far]);
    expect(await engine.execute(insert(far).values({ n: 1 }).returning())).toEqual([{ n: 1 }]);
    await engine.dropAll([far]);
  });
});

describe('values', () => {
  it('binds whole numbers as integers, and reads large ones exactly', async () => {
    const engine = await open(':memory:');
    expect(
      await engine.execute(sql`select cast(${42} as text) as a, json_array(${1}) as b, 9007199254740993 as c`),
    ).toEqual([{ a: '42', b: '[1]', c: 2n ** 53n + 1n }]);
  });

  it('writes instants so that they compare with CURRENT_TIMESTAMP, or in the storage chosen', async () => {
    const storages = [undefined, 'iso', 'microseconds', 'epochSeconds', 'epochMilliseconds'];
    const moment = table(
      'moment',
      Object.fromEntries(storages.map((storage) => [storage ?? 'plain', timestamp({ storage })])),
    );
    const engine = await open(':memory:');
    await engine.createAll([moment]);
    await engine.insertRows(
      moment,
      moment.columns,
      [1000, 1500].map((ms) => storages.map(() => new Date(ms))),
    );
    expect((await engine.run(sql`select * from moment`)).rows).toEqual([
      ['1970-01-01 00:00:01', '1970-01-01T00:00:01.000Z', '1970-01-01 00:00:01.000000', 1, 1000],
      ['1970-01-01 00:00:01.500', '1970-01-01T00:00:01.500Z', '1970-01-01 00:00:01.500000', 1.5, 1500],
    ]);
    for (const column of moment.columns)
      expect(await engine.execute(select().from(moment).where(column.eq(moment.c.plain)))).toHaveLength(2);
  });

  it('reads the decimals of an existing file, and refuses text in a number column', async () => {
    const engine = await open(':memory:');
    await engine.execute(sql`create table old as select 0.1 + 0.2 as price, 'abc' as n union all select 2, 1`);
    const old = table('old', { price: decimal(10, 2), n: integer() });
    expect(await engine.execute(select([old.c.price]).from(old))).toEqual([['0.30'], ['2.00']]);
    await expect(engine.execute(select().from(old))).rejects.toMatchObject({ code: 'UNREADABLE_VALUE' });
  });

  it('folds case beyond ASCII', async () => {
    const engine = await open(':memory:');
    await engine.execute(insert(t).values({ name: 'ÉCOLE' }));
    expect(
      await engine.execute(
        select([lower(t.c.name)])
          .from(t)
          .where(t.c.name.ilike('éc%')),
      ),
    ).toEqual([['école']]);
  });

  it('never gives out the key of a deleted row again', async () => {
    const engine = await open(':memory:');
    await engine.deleteRows(t, [t.c.id], await engine.insertRows(t, [], [[]], [t.c.id]));
    expect(await engine.insertRows(t, [], [[]], [t.c.id])).toEqual([[2]]);
  });
});

describe('transactions', () => {
  it('reports a commit that fails on a deferred key, and leaves no transaction open', async () => {
    const engine = await open(':memory:');
    await engine.execute(sql`create table child (id integer references t deferrable initially deferred)`);
    const orphan = sql`insert into child values (9) returning id`;
    await expect(engine.execute(orphan)).rejects.toMatchObject({ code: 'FOREIGN_KEY_VIOLATION' });
    await expect(engine.transaction(() => engine.execute(orphan))).rejects.toMatchObject({
      code: 'FOREIGN_KEY_VIOLATION',
    });
    expect(await engine.transaction(() => engine.execute(sql`select * from child`))).toEqual([]);
  });

  it('refuses further statements once OR ROLLBACK has ended the transaction', async () => {
    const engine = await open(':memory:');
    const work = engine.transaction(async () => {
      await engine.execute(sql`insert or rollback into t (id) values (1), (1)`).catch(() => {});
      await engine.execute(insert(t).values({}));
    });
    await expect(work).rejects.toMatchObject({ code: 'TRANSACTION_ABORTED' });
    expect(await engine.execute(ids)).toEqual([]);
  });

  it('makes a second engine on the file wait without blocking the event loop', async () => {
    const file = newFile();
    const engines = [await open(file, { busyTimeout: 0 }), await open(relative('.', file), { busyTimeout: 0 })];
    const log = [];
    const work = (engine, i) =>
      engine.transaction(async () => {
        log.push(`begin ${i}`);
        await engine.execute(insert(t).values({}));
        await tick();
        log.push(`end ${i}`);
      });
    await Promise.all(engines.map(work));
    expect(log).toEqual(['begin 0', 'end 0', 'begin 1', 'end 1']);
  });

  it('lets queries on a file read what is committed while a transaction is open', async () => {
    const engine = await open(newFile());
    await engine.execute(insert(t).values({ name: 'old' }));
    await using transaction = await engine.begin();
    await transaction.execute(update(t).set({ name: 'NEW' }).allRows());
    expect(await engine.execute(select([lower(t.c.name)]).from(t))).toEqual([['old']]);
  });

  it("reports another program's lock as a lock timeout, and works again afterwards", async () => {
    const file = newFile();
    const engine = await open(file, { busyTimeout: 0 });
    const other = new Database(file).exec('begin immediate');
    await expect(engine.transaction(() => {})).rejects.toMatchObject({ code: 'LOCK_TIMEOUT' });
    other.close();
    expect(await engine.transaction(() => engine.execute(ids))).toEqual([]);
  });

  it('lets a loop over a stream write outside of any transaction', async () => {
    const engine = await open(newFile());
    await engine.insertRows(t, [], [[], [], []]);
    for await (const _ of engine.stream(ids, { batchSize: 1 })) await engine.execute(insert(t).values({}));
    expect(await engine.execute(ids)).toHaveLength(6);
  });
});

describe('binding and reading', () => {
  it.each([3, 2500])('binds %i integers as integers', async (count) => {
    const engine = await open(':memory:');
    const numbers = Array.from({ length: count }, (_, index) => (index - 1) * 4095);
    const rows = sql.join(
      numbers.map((number) => sql`(${number})`),
      sql`, `,
    );
    await engine.execute(sql`insert into t (name) values ${rows}`);
    expect((await engine.execute(select([t.c.name]).from(t).orderBy(t.c.id))).flat()).toEqual(numbers.map(String));
  });

  it('reads the columns that a table of one has gained, and that text as a built statement too', async () => {
    const engine = await open(':memory:');
    await engine.execute(sql`create table narrow as select 1 as a`);
    const all = () => engine.execute(sql`select * from narrow`);
    expect(await all()).toEqual([{ a: 1 }]);
    await engine.execute(sql`alter table narrow add b default 2`);
    expect(await all()).toEqual([{ a: 1, b: 2 }]);

    await engine.execute(insert(t).values({}));
    const raw = sql`select "t"."id" from "t"`;
    const answers = [await engine.execute(ids), await engine.execute(raw), await engine.execute(ids)];
    expect(answers).toEqual([[[1]], [{ id: 1 }], [[1]]]);
  });
});

it('works with a wrapped handle whose statements take one array', async () => {
  const real = new Database(':memory:');
  const prepare = (text) => {
    const statement = real.prepare(text);
    return {
      reader: statement.reader,
      readonly: statement.readonly,
      raw: (on) => statement.raw(on),
      safeIntegers: (on) => statement.safeIntegers(on),
      columns: () => statement.columns(),
      all: (params) => statement.all(params),
      run: (params) => statement.run(params),
      iterate: (params) => statement.iterate(params),
    };
  };
  const handle = new Proxy(real, {
    get: (_, key) => (key === 'prepare' ? prepare : (real[key]?.bind?.(real) ?? real[key])),
  });
  const engine = await open(handle);
  expect(await engine.insertRows(t, [t.c.name], [['a'], ['b']], [t.c.id])).toEqual([[1], [2]]);
});

it("has a query wait for another program's lock, without blocking, while a read-only transaction is open", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'athanor-busy-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'app.db');
  await using engine = createEngine({ dialect: sqlite(path) });
  await engine.execute(sql`create table counter as select 1 as n`);
  await using _idle = await engine.begin({ readOnly: true });
  const other = new Database(path).exec('begin exclusive; update counter set n = 2');
  const reading = engine.execute(sql`select n from counter`);
  setTimeout(() => other.exec('commit').close(), 30);
  expect(await reading).toEqual([{ n: 2 }]);
});
