import { readFileSync } from 'node:fs';
import { createEngine, sql } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { postgres } from '@athanor/postgres';
import { pglite } from '@athanor/postgres/pglite';
import { postgresJs } from '@athanor/postgres/postgres-js';
import { sqlite } from '@athanor/sqlite';
import { bunSqlite } from '@athanor/sqlite/bun';
import { libsql } from '@athanor/sqlite/libsql';
import { nodeSqlite } from '@athanor/sqlite/node';
import { describeDatabases } from '@athanor/test-databases';
import { PGlite } from '@electric-sql/pglite';
import { createClient } from '@libsql/client';
import Database from 'better-sqlite3';
import mysql2 from 'mysql2/promise';
import pg from 'pg';
import postgresLibrary from 'postgres';
import { afterAll, expect, it, onTestFinished } from 'vitest';

const ENTRY_POINTS = { sqlite, nodeSqlite, bunSqlite, libsql, postgres, postgresJs, pglite, mysql };

// None of the pools connects until it is used.
const HANDLES = {
  sqlite: new Database(':memory:'),
  libsql: createClient({ url: ':memory:' }),
  postgres: new pg.Pool(),
  postgresJs: postgresLibrary(),
  pglite: new PGlite(),
  mysql: mysql2.createPool({}),
};
afterAll(() => Promise.all(Object.values(HANDLES).map((handle) => (handle.end ?? handle.close).call(handle))));

it.each(Object.keys(HANDLES))("names %s() when its driver's handle is given to another entry point", (right) => {
  for (const [name, open] of Object.entries(ENTRY_POINTS)) {
    if (name === right) expect(open(HANDLES[right]).driver).toBeDefined();
    else
      expect(() => open(HANDLES[right]), name).toThrow(
        new RegExp(`^${name}\\(\\) takes .* Use ${right}\\(\\) from '@athanor/`),
      );
  }
});

it.each([nodeSqlite, bunSqlite, libsql, postgresJs, pglite])('%o refuses what is no handle', (open) => {
  for (const given of [undefined, 'app.db', {}, Promise.resolve()])
    expect(() => open(given)).toThrow(/and this is none/);
});

it.each(['sqlite/src/node', 'sqlite/src/bun', 'sqlite/src/libsql', 'postgres/src/postgres-js', 'postgres/src/pglite'])(
  '%s imports no driver, and nothing internal',
  (file) => {
    const source = readFileSync(new URL(`../../../packages/${file}.ts`, import.meta.url), 'utf8');
    const imported = Array.from(source.matchAll(/ from '(.*)';/g), ([, name]) => name);
    // The one is the driver's own shape of a handle, which sqlite() falls back on too.
    expect(imported.filter((name) => name !== './handle/node-handle.js')).toEqual(['@athanor/core', './index.js']);
  },
);

it('refuses a libSQL client that gives integers as text', async () => {
  await using engine = createEngine({ dialect: libsql(createClient({ url: ':memory:', intMode: 'string' })) });
  await expect(engine.ready()).rejects.toThrow(/intMode/);
});

describeDatabases(
  'postgres.js',
  (scratch) => {
    function open(options) {
      const library = postgresLibrary(scratch.url, options);
      const engine = createEngine({ dialect: postgresJs(library) });
      onTestFinished(() => engine.close().then(() => library.end()));
      return engine;
    }

    it("passes by the library's own types and transforms", async () => {
      const engine = open({ transform: postgresLibrary.camel, types: { bigint: postgresLibrary.BigInt } });
      const statement = sql`select ${'{"a_b": 1}'}::jsonb as the_json, ${'2024-01-01 00:00:00.123456+00'}::timestamptz::text as the_time`;
      expect(await engine.execute(statement)).toEqual([
        { the_json: { a_b: 1 }, the_time: '2024-01-01 00:00:00.123456+00' },
      ]);
    });

    it('fails a transaction whose connection is killed, stores none of it, and goes on', async () => {
      const engine = open({ max: 1 });
      await scratch.sql('create table note (id int)');
      const work = engine.transaction(async () => {
        const [{ pid }] = await engine.execute(sql`select pg_backend_pid() as pid`);
        await scratch.sql(`select pg_terminate_backend(${pid}, 5000)`);
        await engine.execute(sql`insert into note values (1)`);
      });
      await expect(work).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
      expect(await engine.execute(sql`select id from note`)).toEqual([]);
    });
  },
  ['postgres'],
);
