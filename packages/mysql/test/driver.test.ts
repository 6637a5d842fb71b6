import { inspect } from 'node:util';
import {
  bigint,
  boolean,
  createEngine,
  decimal,
  insert,
  integer,
  json,
  now,
  select,
  sql,
  table,
  timestamp,
  varchar,
} from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { describeDatabases } from '@athanor/test-databases';
import callbacks from 'mysql2';
import promises from 'mysql2/promise';
import { expect, it, onTestFinished } from 'vitest';

const t = table('t', { id: integer().primaryKey().generated(), name: varchar(3).nullable() });

describeDatabases(
  'mysql2',
  (scratch) => {
    async function open(source = scratch.url, options = {}) {
      const engine = createEngine({ dialect: mysql(source, options) });
      onTestFinished(() => engine.close());
      await engine.dropAll([t]);
      await engine.createAll([t]);
      return engine;
    }
    const thread = async (executor) => (await executor.execute(sql`select connection_id() as id`))[0].id;

    it('connects by URLs as people paste them, or by options, and learns which server it has', async () => {
      const { hostname: host, port, pathname, username: user, password } = new URL(scratch.url);
      const [[version]] = await scratch.sql('select version()');
      const sources = [
        `${scratch.url.replace(/^\w+/, 'mariadb')}?ssl-mode=PREFERRED`,
        { host, port: Number(port), user, password: decodeURIComponent(password), database: pathname.slice(1) },
      ];
      for (const source of sources)
        expect((await open(source)).dialect.capabilities.insertReturning).toBe(version.includes('MariaDB'));
      expect(() => mysql(`${scratch.url}?ssl-mode=maybe`)).toThrow(/not one of/);
    });

    it('reports a login that fails, without the password', async () => {
      const error = await open(
        Object.assign(new URL(scratch.url), { username: 'nobody', password: 'hunter2' }).href,
      ).catch((caught) => caught);
      expect(error.code).toBe('CONNECTION_FAILED');
      expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
    });

    it("is exact on the caller's pool or connection, whatever its settings, and leaves it open", async () => {
      const config = {
        uri: scratch.url,
        decimalNumbers: true,
        timezone: '+05:30',
        namedPlaceholders: true,
        typeCast: () => 'cast',
      };
      const resetting = callbacks.createPool({ ...config, resetOnRelease: true });
      const exact = table('exact', { big: bigint(), price: decimal(30, 2), at: timestamp(), doc: json() });
      const row = { big: 2n ** 53n + 1n, price: '12345678901234567890.10', at: new Date(1500), doc: '"text"' };
      for (const handle of [promises.createPool(config), resetting, await promises.createConnection(config)]) {
        const engine = await open(handle);
        await engine.createAll([exact]);
        await engine.transaction(() => engine.execute(insert(exact).values(row)));
        expect(await engine.execute(select().from(exact))).toEqual([row]);
        const [[clock]] = await engine.execute(select([now()]));
        expect(Math.abs(clock - Date.now())).toBeLessThan(600_000);
        await engine.dropAll([exact]);
        await engine.close();
        const usable = handle === resetting ? resetting.promise() : handle;
        await usable.query('select 1');
        // mysql2 may fail to end a pool that is still resetting a connection.
        await usable.end().catch((error) => handle === resetting || Promise.reject(error));
      }
    });

    it('refuses a pool that counts only changed rows', async () => {
      const pool = promises.createPool({ uri: scratch.url, flags: ['-FOUND_ROWS'] });
      await expect(open(pool)).rejects.toThrow(/FOUND_ROWS/);
      await pool.end();
    });

    it.each([true, false])('gives rows their own keys when the step is not 1 (returning: %s)', async (returning) => {
      const engine = await open(scratch.url, { poolSize: 1, returning });
      await engine.execute(sql`set auto_increment_increment = 5, auto_increment_offset = 2`);
      expect(await engine.insertRows(t, [t.c.name], [['a'], ['b'], ['c']], [t.c.id, t.c.name])).toEqual([
        [2, 'a'],
        [7, 'b'],
        [12, 'c'],
      ]);
    });

    it('cuts no value and misreads no backslash under a lax sql_mode', async () => {
      const pool = callbacks
        .createPool(scratch.url)
        .on('connection', (connection) => connection.query("set sql_mode = 'NO_BACKSLASH_ESCAPES'"));
      const engine = await open(pool);
      await expect(engine.execute(sql`insert into t (name) values (${'abcd'})`)).rejects.toThrow(/too long/);
      await engine.execute(insert(t).values([{ name: "\\'%" }, { name: "\\'x" }]));
      expect(await engine.execute(select([t.c.name]).from(t).where(t.c.name.endsWith("\\'%")))).toEqual([["\\'%"]]);
      await pool.promise().end();
    });

    it("reads an existing table's BIT, and searches it by its own collation with a list of any length", async () => {
      const engine = await open();
      await scratch.sql('create table old (flag bit(1), name varchar(9) collate utf8mb4_unicode_ci)');
      await scratch.sql("insert into old values (1, 'Ada'), (0, 'Bo')");
      const old = table('old', { flag: boolean(), name: varchar(9) });
      for (const length of [3, 30_000]) {
        const names = ['ADA', ...Array.from({ length }, (_, i) => `n${i}`)];
        expect(await engine.execute(select().from(old).where(old.c.name.in(names)))).toEqual([
          { flag: true, name: 'Ada' },
        ]);
      }
    });

    it('refuses DDL in a transaction, which it would commit', async () => {
      const engine = await open();
      const work = engine.transaction(async () => {
        await engine.execute(insert(t).values({}));
        await engine.execute(sql`create temporary table fine (n int)`);
        await engine.execute(sql`-- a comment\n  ALTER table t add n int`);
      });
      await expect(work).rejects.toMatchObject({ code: 'IMPLICIT_COMMIT' });
      expect(await engine.execute(select().from(t))).toEqual([]);
    });

    it('closes prepared statements that have gone out of use', async () => {
      const engine = await open(scratch.url, { poolSize: 1 });
      for (let i = 0; i < 400; i++) await engine.execute(select().from(t.as(`t${i}`)));
      const { rows } = await engine.run(
        sql`show session status where variable_name in ('Com_stmt_prepare', 'Com_stmt_close')`,
      );
      const [closed, prepared] = rows.map(([, value]) => Number(value));
      expect(prepared - closed).toSatisfy((open) => open > 0 && open < 200);
    });

    it('lives through the loss of an idle, a borrowed or a streaming connection', async () => {
      const engine = await open(scratch.url, { poolSize: 1 });
      await scratch.sql(`kill ${await thread(engine)}`);
      const lost = engine.transaction(async () => {
        await engine.execute(insert(t).values({}));
        await scratch.sql(`kill ${await thread(engine)}`);
        await engine.execute(insert(t).values({}));
      });
      await expect(lost).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
      const digits = sql.raw([...'0123456789'].map((digit) => `select ${digit}`).join(' union all '));
      const streaming = async () => {
        let killed = false;
        for await (const { id } of engine.stream(
          sql`select connection_id() as id, repeat('x', 500) as padding from ${sql.join([...'abcdefg'].map((name) => sql`(${digits}) as ${sql.identifier(name)}`))}`,
        )) {
          if (!killed) await scratch.sql(`kill ${id}`);
          killed = true;
        }
      };
      await expect(streaming()).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
      expect(await engine.execute(select().from(t))).toEqual([]);
    });
  },
  ['mysql'],
);
