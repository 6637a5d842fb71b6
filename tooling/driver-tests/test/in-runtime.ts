// Runs the cases on the SQLite that is built into this runtime, and prints what failed as JSON.
import assert from 'node:assert/strict';
import { createEngine, lower, param, select, sql } from '@athanor/core';
import { sqlite, sqlitePlugin } from '@athanor/sqlite';
import { bunSqlite } from '@athanor/sqlite/bun';
import { nodeSqlite } from '@athanor/sqlite/node';
import { cases, openWith } from './cases.js';

const OPENERS = {
  node: async () => [nodeSqlite, new (await import('node:sqlite')).DatabaseSync(':memory:')],
  bun: async () => [bunSqlite, new (await import('bun:sqlite')).Database(':memory:')],
};

const [dialectOf, handle] = await OPENERS[process.argv[2]]();
const db = await openWith(dialectOf(handle));

const ownCases = [
  {
    name: 'opens a path where better-sqlite3 is not installed, as the command line does',
    async run() {
      if (dialectOf !== nodeSqlite) return false;
      await using engine = createEngine({ url: 'sqlite::memory:', plugins: [sqlitePlugin()] });
      assert.deepEqual((await engine.run(select([lower(param('É'))]))).rows, [['é']]);
    },
  },
  {
    name: 'is named by the error of another entry point',
    run: () =>
      assert.throws(
        () => sqlite(handle),
        new RegExp(`Use ${dialectOf.name}\\(\\) from '@athanor/sqlite/${process.argv[2]}'`),
      ),
  },
  {
    name: 'takes turns with another engine on the handle, and leaves it open',
    async run() {
      const other = createEngine({ dialect: dialectOf(handle) });
      await Promise.all([other, db.engine].map((engine) => engine.transaction(() => new Promise(setImmediate))));
      await other.close();
      assert.deepEqual((await db.engine.run(sql`select 1`)).rows, [[1]]);
    },
  },
];

const failures = [];
let passed = 0;
for (const { name, run } of [...cases, ...ownCases]) {
  try {
    if ((await run(db)) !== false) passed++;
  } catch (error) {
    failures.push(`${name}: ${error.message.slice(0, 300)}`);
  }
}
await db.close();
console.log(JSON.stringify({ passed, failures }));
