import { inspect } from 'node:util';
import {
  createEngine,
  date,
  insert,
  integer,
  json,
  select,
  sql,
  table,
  text,
  timestamp,
  tuple,
  update,
  varchar,
} from '@athanor/core';
import { postgres } from '@athanor/postgres';
import { describeDatabases } from '@athanor/test-databases';
import pg from 'pg';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const t = table('t', { id: integer().primaryKey().generated(), name: varchar(3).nullable() });

describe('a wrong setting', () => {
  it.each([
    () => postgres(undefined),
    () => postgres('mysql://me:hunter2@127.0.0.1/db'),
    () => postgres('postgres://me:hunter2#x@127.0.0.1/db'),
    () => postgres('postgres://me:hunter2@127.0.0.1/db?sslmode=maybe'),
    () => postgres({ password: 'hunter2', ssl: true }),
    () => postgres({ poolSize: 0 }),
  ])('is refused at once, without the password (%#)', (open) => {
    expect(open).toThrow(
      expect.objectContaining({
        code: expect.stringMatching(/^INVALID_/),
        message: expect.not.stringContaining('hunter2'),
      }),
    );
  });
});

describeDatabases(
  'pg',
  (scratch) => {
    async function open(source = scratch.url, options = {}) {
      const engine = createEngine({ dialect: postgres(source, options) });
      onTestFinished(() => engine.close());
      await engine.dropAll([t]);
      await engine.createAll([t]);
      return engine;
    }
    const backend = async (executor) => (await executor.execute(sql`select pg_backend_pid() as id`))[0].id;
    const kill = (id) => scratch.sql(`select pg_terminate_backend(${id}, 5000)`);

    it('connects by URLs as people paste them, or by options', async () => {
      const { hostname: host, port, pathname, username: user, password } = new URL(scratch.url);
      const sources = [
        ` ${scratch.url.replace(/^\w+/, 'postgresql')}?sslmode=prefer&schema=public\n`,
        `postgres://${user}:${password}@${pathname}?host=${host}&port=${port}&sslmode=disable`,
        {
          host,
          port: Number(port),
          user,
          password: decodeURIComponent(password),
          database: pathname.slice(1),
          poolSize: 1,
        },
      ];
      for (const source of sources) expect(await (await open(source)).execute(select().from(t))).toEqual([]);
    });

    it('reports a database that it cannot reach, without the password', async () => {
      const url = Object.assign(new URL(scratch.url), { password: 'hunter2', pathname: '/absent' }).href;
      const error = await open(url).catch((caught) => caught);
      expect(error.code).toBe('CONNECTION_FAILED');
      expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
    });

    it("is exact on the caller's pool or client, whatever its parsers and date style, and leaves it open", async () => {
      const original = pg.types.getTypeParser(20);
      pg.types.setTypeParser(20, Number);
      onTestFinished(() => pg.types.setTypeParser(20, original));
      const config = { connectionString: scratch.url, options: '-c datestyle=SQL,DMY -c bytea_output=escape' };
      const client = new pg.Client(config);
      await client.connect();
      for (const handle of [new pg.Pool(config), client]) {
        const engine = await open(handle);
        const [row] = await engine.execute(
          sql`select 9007199254740993 as big, '{1.10}'::numeric[] as list, to_timestamp(1) as at, '2024-03-10'::date as day, '\\x00'::bytea as bytes`,
        );
        expect(row).toEqual({
          big: 2n ** 53n + 1n,
          list: ['1.10'],
          at: new Date(1000),
          day: '2024-03-10',
          bytes: new Uint8Array(1),
        });
        await Promise.all([1, 2].map(() => engine.transaction(() => engine.execute(insert(t).values({})))));
        await engine.close();
        expect((await handle.query('select count(*) from t')).rows).toEqual([{ count: 2 }]);
        await handle.end();
      }
    });

    it('writes batches to columns of other types than those declared', async () => {
      const engine = await open();
      await scratch.sql(
        "create type mood as enum ('ok', 'sad'); create table old (m mood, at timestamp, doc json, s varchar(3), day date)",
      );
      const old = table('old', { m: text(), at: timestamp(), doc: json(), s: text(), day: date() });
      const rows = ['ok', 'sad'].map((m) => [m, new Date(0), [], 'abc', '2024-03-10']);
      await engine.insertRows(old, old.columns, rows);
      expect(
        (
          await engine.run(
            select()
              .from(old)
              .where(tuple(old.c.m, old.c.s).in([['sad', 'abc']])),
          )
        ).rows,
      ).toEqual([rows[1]]);
      await expect(engine.insertRows(old, [old.c.s], [['a'], ['abcd']])).rejects.toThrow(/too long/);
    });

    it('refuses a name that the server would cut, and several statements in one text', async () => {
      const engine = await open();
      await expect(engine.createAll([table('é'.repeat(32), { n: integer() })])).rejects.toMatchObject({
        code: 'NAME_TOO_LONG',
      });
      await expect(engine.execute(sql`select 1; drop table t`)).rejects.toThrow(/multiple commands/);
    });

    it('keeps a value that it could not convert out of the error', async () => {
      const error = await (await open()).execute(sql`select ${'hunter2'}::int`).catch((caught) => caught);
      expect(error.driverCode).toBe('22P02');
      expect(inspect(error)).not.toContain('hunter2');
    });

    it("survives another program's DDL and DISCARD ALL under its prepared statements", async () => {
      const engine = await open(scratch.url, { poolSize: 1 });
      const read = () => engine.execute(select().from(t));
      await read();
      await scratch.sql('alter table t alter name type varchar(9)');
      expect([await read(), await read()]).toEqual([[], []]);
      await scratch.sql('alter table t alter name type text');
      expect(await engine.transaction(read, { retries: 1 })).toEqual([]);
      await engine.execute(sql`discard all`);
      expect(await engine.transaction(read)).toEqual([]);
    });

    it('keeps a bounded number of statements prepared, or none', async () => {
      const prepared = async (options) => {
        const engine = await open(scratch.url, { poolSize: 1, ...options });
        for (let i = 0; i < 400; i++) await engine.execute(select().from(t.as(`t${i}`)));
        return (await engine.execute(sql`select count(*) as n from pg_prepared_statements`))[0].n;
      };
      expect(await prepared({})).toSatisfy((n) => n > 0 && n <= 300);
      expect(await prepared({ prepare: false })).toBe(0);
    });

    it('lives through the loss of an idle or a borrowed connection', async () => {
      const engine = await open(scratch.url, { poolSize: 1 });
      await kill(await backend(engine));
      const lost = engine.transaction(async () => {
        await engine.execute(insert(t).values({}));
        await kill(await backend(engine));
      });
      await expect(lost).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
      expect(await engine.execute(select().from(t))).toEqual([]);
    });

    it('says that the outcome is unknown when the connection dies during COMMIT, and does not retry', async () => {
      const engine = await open();
      await scratch.sql(`create function die() returns trigger language plpgsql as 'begin perform pg_terminate_backend(pg_backend_pid()); perform pg_sleep(5); return null; end';
        create constraint trigger dying after insert on t initially deferred for each row execute function die()`);
      const work = vi.fn(() => engine.execute(insert(t).values({})));
      await expect(engine.transaction(work, { retries: 3 })).rejects.toMatchObject({ code: 'COMMIT_OUTCOME_UNKNOWN' });
      expect(work).toHaveBeenCalledOnce();
    });

    it('stops a slow statement at statementTimeout, and keeps the connection', async () => {
      const engine = await open(scratch.url, { poolSize: 1 });
      await using hasty = createEngine({ dialect: postgres(scratch.url, { poolSize: 1, statementTimeout: 50 }) });
      const id = (await hasty.execute(sql`select pg_backend_pid() as id`, { timeout: 9000 }))[0].id;
      await expect(hasty.execute(sql`insert into t (id) select 1 from pg_sleep(30)`)).rejects.toMatchObject({
        code: 'STATEMENT_TIMEOUT',
      });
      expect(await hasty.execute(sql`select pg_backend_pid() as id`, { timeout: 9000 })).toEqual([{ id }]);
      expect(await engine.execute(select().from(t))).toEqual([]);
    });

    it('reports a clash under repeatable read as a serialization error', async () => {
      const engine = await open();
      await engine.execute(insert(t).values({}));
      await using transaction = await engine.begin({ isolation: 'repeatable read' });
      await transaction.execute(select().from(t));
      await engine.execute(update(t).set({ name: 'a' }).allRows());
      await expect(transaction.execute(update(t).set({ name: 'b' }).allRows())).rejects.toMatchObject({
        code: 'SERIALIZATION_FAILURE',
      });
    });

    it('matches keys to rows when the sequence runs downwards', async () => {
      const engine = await open();
      await scratch.sql('alter table t alter id set increment by -1 restart with 50');
      expect(await engine.insertRows(t, [t.c.name], [['a'], ['b'], ['c']], [t.c.name, t.c.id])).toEqual([
        ['a', 50],
        ['b', 49],
        ['c', 48],
      ]);
    });
  },
  ['postgres'],
);
